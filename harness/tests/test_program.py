"""A run is compared with what the same Python prints for the same file."""

import subprocess
import sys

import pytest

from harness.tests.support import run

NOISY = "class Part:\n    def __init__(self, name, inner=None):\n        self.name, self.inner = name, inner\n"
NOISY += "    def __del__(self):\n        print('gone', self.name)\n"

PROGRAMS = {
    "objects that are left at the end": NOISY + "a = Part('a')\nb = Part('b', Part('c'))\nprint('end')",
    "an object in a cycle": NOISY + "a = Part('a')\na.inner = a\ndel a\nb = Part('b')\nprint('end')",
    "a __del__ that reads a variable": "log = ['x']\nclass A:\n    def __del__(self):\n        print(log)\na = A()",
    "objects that are left by an exception": NOISY + "a = Part('a')\nprint('end')\n1 / 0",
    "objects that are left by exit": NOISY + "import sys\na = Part('a')\nsys.exit()",
    "an object whose class typing has cached": NOISY + "from typing import List\nList[Part]\na = Part('a')",
    "atexit handlers": NOISY + "import atexit\na = Part('a')\natexit.register(print, 1)\natexit.register(print, 2)",
    "a finalizer": "import weakref\nclass A: pass\na = A()\nweakref.finalize(a, print, 'finalized')",
    "a second finalizer": "import weakref\nclass A: pass\na = A()\nweakref.finalize(a, print, 'again')\ndel a",
    "a thread that is not joined": "import threading\nthreading.Timer(0.01, print, ['late']).start()",
    "an executor that is not shut down": "from concurrent.futures import *\nThreadPoolExecutor().submit(print, 1)",
    "its own file": "import os, sys\nprint(sys.argv, os.path.basename(__file__), open(__file__).read())",
}


@pytest.mark.parametrize("code", PROGRAMS.values(), ids=PROGRAMS)
def test_a_run_prints_what_python_prints(code, tmp_path):
    (tmp_path / "your_code.py").write_text(code)
    real = subprocess.run([sys.executable, "your_code.py"], cwd=tmp_path, capture_output=True, text=True)
    assert real.stdout != ""
    assert run(code).output == real.stdout


@pytest.mark.parametrize(
    ("code", "suggestion"),
    [
        ("pritn(1)", "Did you mean: 'print'?"),
        ("math.pi", "Did you forget to import 'math'?"),
        ("[].apend(1)", "Did you mean: 'append'?"),
        ("import math\nmath.sqr(4)", "Did you mean: 'sqrt'?"),
        ("zzzzzz", None),
        ("raise NameError('No. Did you try?')", None),
    ],
)
def test_pythons_suggestion_is_reported_beside_the_message(code, suggestion):
    result = run(code)
    assert (result.error.get("suggestion"), result.output) == (suggestion, "")


def test_a_failing_unittest_main_shows_its_report_and_no_error():
    result = run("""import unittest
class SumTest(unittest.TestCase):
    def test_sum(self):
        self.assertEqual(1 + 1, 3)
unittest.main()""")
    assert (result.error, result.all("finding")) == (None, [])
    assert "AssertionError: 2 != 3" in result.output
    assert result.output.endswith("FAILED (failures=1)\n")
    assert run("import unittest, sys\nsys.exit(1)").error["type"] == "SystemExit"

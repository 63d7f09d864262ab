import subprocess
import sys
from pathlib import Path

from harness.warm_up import PRELOADED

SLOW_MODULES = {"ctypes", "threading", "dataclasses", "inspect", "traceback", "unittest", "typing", "json", "signal"}

RIGHT_ANSWER = """
import sys
from harness.jobs import run_job
import harness.runtime.supervisor

class Channel:
    def report(self, event):
        if event["event"] == "observed":
            print(*sys.modules, file=sys.__stdout__)

    def ask(self):
        return None

job = {"kind": "check", "code": "class A: pass", "checks": [["A()"]], "setup": "", "fakeTime": False}
run_job(job | {"outputKept": 100, "outputKill": 100}, Channel())
"""


def modules_after(code):
    ran = subprocess.run([sys.executable, "-S", "-c", code], cwd=Path(__file__).parents[2], capture_output=True)
    assert ran.stderr == b""
    return set(ran.stdout.decode().split())


def test_a_right_answer_is_reported_without_the_slow_imports():
    modules = modules_after(RIGHT_ANSWER)
    assert "harness.checks.runner" in modules
    assert modules & {*SLOW_MODULES, *PRELOADED[:3]} == set()
    # Before 3.13, `linecache` imports `re` itself.
    assert sys.version_info < (3, 13) or modules & {"re", "enum", "warnings"} == set()


def test_the_warm_up_stops_when_the_job_has_come():
    code = "import sys; from harness.warm_up import *; warm_up(lambda: {}); print(*sys.modules)"
    assert set(PRELOADED) <= modules_after(code.format(False))
    assert PRELOADED[0] not in modules_after(code.format(True))

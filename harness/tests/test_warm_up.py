import json
import subprocess
import sys
from pathlib import Path

from harness.tests.support import job
from harness.warm_up import PRELOADED, REHEARSAL, REHEARSAL_REPLY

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

WRONG_ANSWER = """
import sys
from harness.warm_up import *

run_job(REHEARSAL, WireChannel(lambda: REHEARSAL_REPLY, len, len, sys.exit))
print(*sys.modules)
"""


def words_printed(code):
    ran = subprocess.run([sys.executable, "-S", "-c", code], cwd=Path(__file__).parents[2], capture_output=True)
    assert ran.stderr == b""
    return set(ran.stdout.decode().split())


def test_a_right_answer_is_reported_without_the_slow_imports():
    modules = words_printed(RIGHT_ANSWER)
    assert "harness.checks.runner" in modules
    assert modules & {*SLOW_MODULES, *PRELOADED[:3]} == set()
    # Before 3.13, `linecache` imports `re` itself.
    assert sys.version_info < (3, 13) or modules & {"re", "enum", "warnings"} == set()


def test_the_warm_up_stops_when_the_job_has_come():
    code = "import sys; from harness.warm_up import *; warm_up(lambda: {}); print(*sys.modules)"
    assert set(PRELOADED) <= words_printed(code.format(False))
    assert PRELOADED[0] not in words_printed(code.format(True))


def test_the_rehearsal_goes_the_whole_way_of_a_wrong_answer():
    result = job(**REHEARSAL, reply=json.loads(REHEARSAL_REPLY))
    assert result.one("source")["repairs"] == ["curly-quotes"]
    assert result.one("check")["steps"][3]["error"]["type"] == "IndexError"
    assert {event["event"] for event in result.events} == {"source", "check", "observed", "finding", "values"}


def test_a_wrong_answer_is_diagnosed_without_the_slow_imports():
    modules = words_printed(WRONG_ANSWER)
    assert "harness.diagnoses.rules.no_error.setter_skipped" in modules
    assert modules & {*SLOW_MODULES, "copy", "harness.repair.program", "harness.job_types"} == set()


def test_random_numbers_do_not_follow_from_the_rehearsal():
    code = """
import random
from harness.tests.support import run
from harness.warm_up import warm_up
warm_up()
print(run("import random; print(random.random())").output)
"""
    assert words_printed(code) != words_printed(code)

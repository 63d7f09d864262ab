"""Calls of `time.sleep` that use up the time limit."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name

# The limit is five seconds, and the rest of the code needs some of them.
SECONDS = 4


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run = failure.run
    calls = [each for each in code.every(ast.Call) if last_name(each) == "sleep" and each.args and run.ran(each)]

    def seconds(call: ast.Call) -> float:
        return sum(each for each in run.values(call.args[0]) if isinstance(each, (int, float)))

    if calls and run.slept >= SECONDS:
        yield Finding("sleep", max(calls, key=seconds))


RULE = Rule(explain=explain, tier="symptom")

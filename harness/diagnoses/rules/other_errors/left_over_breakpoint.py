"""A call that starts the debugger, where nobody can type to it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if type(failure.error).__name__ in ("BdbQuit", "SystemExit"):
        for call in code.every(ast.Call):
            if last_name(call) in ("breakpoint", "set_trace") and (failure.run.ran(call) or not failure.run.now):
                yield Finding("call", call, name=last_name(call))


RULE = Rule(explain=explain)

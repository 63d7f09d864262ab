"""A function that was called where it should have been handed over, to be called later."""

import ast
import builtins
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import callee, trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, last_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    for seen in failure.operands if failure.says(TypeError, "object is not callable") else ():
        steps = trail(failure.run, seen)
        call = next((each for each in steps if isinstance(each.node, ast.Call) and callee(failure.run, each)), None)
        keepers = (ast.Call, ast.keyword, ast.List, ast.Dict, ast.Assign)
        if call and call is not seen and isinstance(code.parent(call.node), keepers):
            function = callee(failure.run, call)
            if function and not code.inside(function, Function) and not hasattr(builtins, last_name(seen.node)):
                yield Finding("result", call.node, method=function.name, used=seen.node)


RULE = Rule(explain=explain, tier="name")

"""A None where an object or a number was needed, that no more specific rule explains."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_name, last_name, path_of


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    for seen in failure.blamed("NoneType"):
        made, name = origin(failure.run, seen).node, path_of(seen.node)
        parent = code.parent(made)
        if isinstance(parent, ast.Return) and (function := code.around(made, Function)):
            yield Finding("returned", seen.node, name=name, method=function.name, source=made).general()
        elif isinstance(parent, ast.arguments):
            yield Finding("default", seen.node, name=name, source=made).general()
        elif isinstance(made, ast.Constant):
            yield Finding("stored", seen.node, name=name, source=made).general()
        elif isinstance(made, ast.Call) and is_name(made.func, "print"):
            yield Finding("print", made)
        elif isinstance(made, ast.Call) and last_name(made):
            yield Finding("result", made, method=last_name(made), used=seen.node).general()


RULE = Rule(explain=explain, tier="symptom")

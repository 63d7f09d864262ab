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


RULE = Rule(
    title="None where a value was needed",
    wording={
        "stored": (
            "On line {line}, {name:value} is `None`: that comes from {source:line}, and nothing has replaced it. Give "
            "it a real value before this line runs, or test for `None` first."
        ),
        "default": (
            "On line {line}, {name:value} is `None`, the default from {source:line}, because no argument was given "
            "for it. Test for `None` before you use it, or pass a value."
        ),
        "returned": (
            "On line {line}, {name:value} is `None`, because `{method}` returned that on {source:line}. Test for "
            "`None` before you use the result, or find out why nothing else was returned."
        ),
        "result": (
            "`{method}()` on line {line} gave `None`, and {used:line} needs a real value. Test for `None` first, or "
            "check what `{method}` returns."
        ),
        "print": (
            "Line {line} goes on working with the result of `print(...)`, which is always `None`. Check where its "
            "closing parenthesis stands: all that is to be printed belongs inside."
        ),
    },
    explain=explain,
    tier="symptom",
)

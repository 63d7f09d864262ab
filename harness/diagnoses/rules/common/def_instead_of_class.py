"""A class that was written with `def`, or a function that was written with `class`."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class
from harness.diagnoses.origins import callee, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, parameters


def _meant_as_class(code: Outline, function: Function | None) -> Iterator[Finding]:
    if function and not code.owner(function) and not code.returned(function):
        if any(parameters(each)[:1] == ["self"] for each in code.inside(function, Function)):
            yield Finding("def", function, name=function.name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run, bad = failure.run, bad_call(code, failure)
    yield from _meant_as_class(code, bad.function if bad else None)
    for seen in failure.blamed("NoneType"):
        yield from _meant_as_class(code, callee(run, origin(run, seen)))
    for seen in failure.blamed("function"):
        yield from _meant_as_class(code, run.function_of(seen.value))
    if (owner := failure.class_being_defined) and type(failure.error) is TypeError:
        for base in owner.bases:
            yield from _meant_as_class(code, None if as_class(value := run.value(base)) else run.function_of(value))
    if isinstance(header := code.parent(failure.node or code.tree), ast.ClassDef) and failure.missing_name:
        if code.around(header, ast.ClassDef) and failure.missing_name == "self":
            yield Finding("class", header, name=header.name)


RULE = Rule(explain=explain, tier="definition")

"""A value stored under the name of a method, which can then no longer be called."""

import ast
from collections.abc import Iterator
from types import FunctionType

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import class_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import class_variables, find_method, is_property, parameters


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    call = failure.refused_call
    if not call or not isinstance(call.func, ast.Attribute):
        return
    name, classes = call.func.attr, failure.run.classes_of(failure.value_of(call.func.value))
    method = find_method(classes, name)
    if not method or is_property(method):
        return
    stores = [target for target, _ in code.assignments if isinstance(target, ast.Attribute) and target.attr == name]
    places: list[ast.AST] = [each for each in stores if code.around(each, ast.ClassDef) in (None, *classes)]
    places += [statement for each in classes for variable, statement in class_variables(each) if variable == name]
    for place in places:
        yield Finding("stored", place, name=name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for target, value in code.assignments:
        if not isinstance(target, ast.Attribute) or not (seen := run.last(value)) or callable(seen.value):
            continue
        found = class_attribute(type(run.value(target.value)), target.attr)
        method = run.function_of(found) if type(found) is FunctionType else None
        if method and not code.around(target, ast.ClassDef) and len(parameters(method)) > 1:
            yield Finding("assigned", target, name=target.attr)
        elif method:
            yield Finding("replaced", target, name=target.attr).doubtful()


RULE = Rule(explain=explain, observe=observe, tier="setup")

"""A method with no parameter for the object that it is called on."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import Function, decorators, is_name, parameters


def _has_receiver(code: Outline, owner: ast.ClassDef, function: Function) -> bool:
    """Whether its first parameter stands for the object, under whatever name."""
    first = next(iter(parameters(function)), None)
    if first in ("self", "cls", "this", "me", "_") or closest("self", parameters(function)[:1]):
        return True
    if first is None or any(each.id == "self" for each in code.inside(function, ast.Name)):
        return False
    members = code.members(owner)
    return any(is_name(each.value, first) and each.attr in members for each in code.inside(function, ast.Attribute))


def _overfed(code: Outline, failure: Failure) -> Function | None:
    """The function that got exactly one argument too many."""
    bad = bad_call(code, failure)
    if not bad or not (function := code.function_named(bad.qualified_name)):
        return None
    is_first_given_twice = bad.problem == "twice" and parameters(function)[:1] == bad.names
    return function if is_first_given_twice or bad.got == bad.takes + 1 else None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    running = failure.function
    is_swapped = running and "self" in parameters(running)[1:] and failure.missing_attribute
    function = running if failure.missing_name in ("self", "cls") or is_swapped else _overfed(code, failure)
    owner = function and code.owner(function)
    if not function or not owner:
        return
    marks = decorators(function) & {"staticmethod", "classmethod"}
    if marks and failure.missing_name == "self":
        yield Finding("has-no-object", function, method=function.name, decorator=marks.pop())
    elif "staticmethod" in marks or _has_receiver(code, owner, function):
        return
    elif marks:
        yield Finding("cls", function, method=function.name)
    elif function.name == "__init__" or any(each.id == "self" for each in code.inside(function, ast.Name)):
        yield Finding("self", function, method=function.name)
    elif failure.missing_name is None:
        yield Finding("self-or-static", function, method=function.name)


RULE = Rule(explain=explain, tier="definition")

"""A method that does something other than what its name promises."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import has_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import plain
from harness.diagnoses.syntax import (
    Function,
    decorators,
    is_dunder,
    is_name,
    is_property,
    last_name,
    parameters,
    path_of,
)


def _accessor(code: Outline, owner: ast.ClassDef, function: Function) -> Iterator[Finding]:
    """`get_age` that returns `self.name`, or `set_age` that stores it, in a class that has an `age`."""
    found = re.fullmatch(r"(?:get|set)_?(\w+)", function.name)
    name = plain(found[1] if found else function.name if is_property(function) else "")
    data = {plain(key): key for key, place in code.members(owner).items() if isinstance(place, ast.Attribute)}
    used = [each for each in code.inside(function, ast.Attribute) if is_name(each.value, code.self_name(function))]
    if name in data and len(used) == 1 and plain(used[0].attr) in data.keys() - {name}:
        if isinstance(code.parent(used[0]), (ast.Return, ast.Assign)):
            yield Finding("other-attribute", used[0], method=function.name, found=used[0].attr, meant=data[name])


def _emptiness(code: Outline, run: Recording, function: Function) -> Iterator[Finding]:
    for result in code.returned(function) if plain(function.name) in ("isempty", "empty") else ():
        lengths = [each for each in ast.walk(result) if isinstance(each, ast.Call) and is_name(each.func, "len")]
        for seen in run.all(result) if len(lengths) == 1 and isinstance(result, ast.Compare) else ():
            if seen.value is bool(run.value(lengths[0], seen.time)):
                yield Finding("empty", result, method=function.name)


def _two_objects(code: Outline, run: Recording, function: Function) -> Iterator[Finding]:
    """In `__eq__` or `__add__`, a pair of attributes that should be one from each object."""
    if not is_dunder(function.name) or len(parameters(function)) != 2:
        return
    for node in code.inside(function, ast.expr):
        match node:
            case ast.Compare(ast.Attribute() as left, _, [ast.Attribute() as right]) if path_of(left) == path_of(right):
                yield Finding("with-itself", node, name=path_of(left), other=parameters(function)[1])
            case ast.BinOp(
                ast.Attribute(ast.Name(mine), first), ast.Add() | ast.Sub(), ast.Attribute(ast.Name(theirs), second)
            ):
                # An object of another class has its own names for things.
                is_same_kind = has_attribute(run.value(getattr(node.right, "value")), first)
                if function.name in ("__add__", "__sub__") and mine != theirs and first != second and is_same_kind:
                    yield Finding("mixed", node, first=first, second=second)
                elif function.name in ("__add__", "__sub__") and mine == theirs and first == second:
                    yield Finding("with-itself", node, name=f"{mine}.{first}", other=parameters(function)[1])


def _adding_setter(code: Outline, function: Function) -> Iterator[Finding]:
    for statement in code.inside(function, ast.AugAssign) if "setter" in decorators(function) else ():
        is_own_attribute = plain(last_name(statement.target)) == plain(function.name)
        if is_own_attribute and is_name(statement.value, parameters(function)[-1]):
            yield Finding("setter-adds", statement, name=function.name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, function, _ in code.instance_methods():
        if run.ran(function):
            yield from _accessor(code, owner, function)
            yield from _emptiness(code, run, function)
            yield from _two_objects(code, run, function)
            yield from _adding_setter(code, function)


RULE = Rule(observe=observe)

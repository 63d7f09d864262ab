"""Getters and setters that do nothing but read and write one attribute."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import own_attribute, statements
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, decorators, parameters


def _attribute_read(function: Function, me: str) -> str | None:
    match statements(function):
        case [ast.Return(value)] if len(parameters(function)) == 1:
            return own_attribute(value, me)
    return None


def _attribute_written(function: Function, me: str) -> str | None:
    match statements(function):
        case [ast.Assign([target], ast.Name(given))] if parameters(function)[1:] == [given]:
            return own_attribute(target, me)
    return None


def _notes_on(code: Outline, exercise: Exercise, owner: ast.ClassDef) -> Iterator[Note]:
    own = [(function, me) for each, function, me in code.instance_methods() if each is owner]
    readers = [(name, function) for function, me in own if (name := _attribute_read(function, me))]
    writers = [(name, function) for function, me in own if (name := _attribute_written(function, me))]
    chosen = {function for function, _ in own if function.name not in exercise.names}
    getters = {name: each for name, each in readers if each in chosen and each.name.lower().startswith("get")}
    setters = {name: each for name, each in writers if each in chosen and each.name.lower().startswith("set")}
    for name, getter in getters.items():
        if name in setters:
            yield Note("pair", getter, getter=getter.name, setter=setters[name].name, name=name)
    # A getter alone keeps a private attribute from being changed, which is a purpose.
    for name, accessor in (getters | setters).items():
        if not name.startswith("_") and name.lower() in accessor.name.lower():
            yield Note("public", accessor, method=accessor.name, name=name)
    for name, getter in readers:
        is_set = any(name == written and "setter" in decorators(each) for written, each in writers)
        is_prescribed = any(each.name == getter.name for each in exercise.solution.functions)
        if "property" in decorators(getter) and is_set and not is_prescribed:
            yield Note("property", getter, name=getter.name)


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for owner in code.classes:
        yield from _notes_on(code, exercise, owner)

"""Code that uses an underscore name of another class's object."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import own_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, is_name, is_super_call, last_name, mutated_by, path_of
from harness.light_typing import NamedTuple

# These are public. They have an underscore so that they cannot clash with a named tuple's fields.
_NAMED_TUPLE_NAMES = frozenset(["_asdict", "_field_defaults", "_fields", "_make", "_replace"])
# A descriptor and an iterator are helpers that belong to the class whose data they use.
_HELPER_METHODS = frozenset(["__get__", "__set__", "__next__"])


class Use(NamedTuple):
    place: ast.expr
    holder: ast.expr
    name: str
    is_change: bool


def _use_in(code: Outline, node: ast.expr) -> Use | None:
    match node:
        case ast.Attribute(holder, name, context):
            is_mutated = any(mutated_by(each) is node for each in list(code.ancestors(node))[:2])
            return Use(node, holder, name, is_mutated or not isinstance(context, ast.Load))
        case ast.Call(called, [holder, ast.Constant(str(name)), _]) if last_name(called).strip("_") == "setattr":
            return Use(node, holder, name, True)
    return None


def _is_private(name: str) -> bool:
    return name.startswith("_") and not name.endswith("_") and name not in _NAMED_TUPLE_NAMES


def _is_named_after(holder: ast.expr, classes: list[ast.ClassDef]) -> bool:
    """True for `key`, `old_key` and `self._keys[0]`, if one of the classes is `Key`."""
    name = last_name(holder).replace("_", "").lower()
    return any(name.endswith((each.name.lower(), f"{each.name.lower()}s")) for each in classes)


def _is_foreign(code: Outline, use: Use, function: Function) -> bool:
    holder, owner = use.holder, code.around(use.place, ast.ClassDef)
    others = code.classes_that_define(use.name)
    is_mangled = any(use.name.startswith(f"_{each.name}__") for each in code.classes)
    if not owner:
        # A decorator may keep its own data on the object or the function that it is given.
        is_read_inside = any(own_attribute(each, "self") == use.name for each in code.every(ast.Attribute))
        return bool(others) or is_mangled or is_read_inside
    if path_of(holder) in ("self", "cls", code.self_name(function)) or is_super_call(holder):
        return False
    family = [*code.lineage(owner), *code.subclasses(owner)]
    if _HELPER_METHODS & set(code.members(owner)) or last_name(holder) in ("type", "__class__"):
        return False
    if any(each in family for each in others):
        unrelated = [each for each in others if not set(code.lineage(each)) & set(family)]
        # A variable may hold another object of the same class, but an attribute more likely holds a part.
        is_part = isinstance(holder, ast.Attribute) and bool(unrelated)
        return is_part or (_is_named_after(holder, unrelated) and not _is_named_after(holder, family))
    return not is_name(holder, owner.name) and path_of(holder) not in {each.name for each in code.every(ast.alias)}


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    uses = [
        (use, function)
        for function in code.functions
        for node in code.inside(function, ast.expr)
        if (use := _use_in(code, node)) and _is_private(use.name) and _is_foreign(code, use, function)
    ]
    for use, function in sorted(uses, key=lambda each: not each[0].is_change):
        yield Note("changed" if use.is_change else "used", use.place, method=function.name, name=use.name)

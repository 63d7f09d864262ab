"""Code that uses an underscore name of another class's object."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Kind, Note
from harness.design.shapes import in_functions, own_attribute, subclasses
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import (
    Function,
    is_name,
    is_super_call,
    last_name,
    mutated_by,
    path_of,
)

# These are public. They have an underscore so that they cannot clash with a named tuple's fields.
_NAMED_TUPLE_NAMES = frozenset(["_asdict", "_field_defaults", "_fields", "_make", "_replace"])
# A descriptor and an iterator are helpers that belong to the class whose data they use.
_HELPER_METHODS = frozenset(["__get__", "__set__", "__next__"])


def _is_foreign(code: Outline, node: ast.Attribute, function: Function) -> bool:
    holder, owner = node.value, code.around(node, ast.ClassDef)
    others = code.classes_that_define(node.attr)
    is_mangled = any(node.attr.startswith(f"_{each.name}__") for each in code.classes)
    if not owner:
        # A decorator may keep its own data on the object or the function that it is given.
        is_read_inside = any(own_attribute(each, "self") == node.attr for each in code.every(ast.Attribute))
        return bool(others) or is_mangled or is_read_inside
    if path_of(holder) in ("self", "cls", code.self_name(function)) or is_super_call(holder):
        return False
    family = [*code.lineage(owner), *subclasses(code, owner)]
    if _HELPER_METHODS & set(code.members(owner)) or last_name(holder) in ("type", "__class__"):
        return False
    if any(each in family for each in others):
        # A variable may hold another object of the same class, but an attribute more likely holds a part.
        return isinstance(holder, ast.Attribute) and any(not set(code.lineage(each)) & set(family) for each in others)
    return not is_name(holder, owner.name) and path_of(holder) not in {each.name for each in code.every(ast.alias)}


def _is_changed(code: Outline, node: ast.Attribute) -> bool:
    nearby = list(code.ancestors(node))[:2]
    return not isinstance(node.ctx, ast.Load) or any(mutated_by(each) is node for each in nearby)


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    uses = [
        (node, function)
        for node, function in in_functions(code, ast.Attribute)
        if node.attr.startswith("_") and not node.attr.endswith("_") and node.attr not in _NAMED_TUPLE_NAMES
        if _is_foreign(code, node, function)
    ]
    for node, function in sorted(uses, key=lambda each: not _is_changed(code, each[0])):
        yield Note("changed" if _is_changed(code, node) else "used", node, method=function.name, name=node.attr)


KIND = Kind(
    title="Using another object's private attribute",
    wording={
        "changed": (
            "On line {line}, `{method}` changes `{name}` of another object, so that object cannot protect its own "
            "data. Give its class a method that makes the change, and call that."
        ),
        "used": (
            "On line {line}, `{method}` uses `{name}` of another object, although the underscore says that only that "
            "object's class should. Ask the object through a public method or attribute."
        ),
    },
    find=find,
)

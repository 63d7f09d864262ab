"""An operation on an object whose class lacks the special method for it."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_container, is_own_object
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_dataclass, last_name
from harness.runtime.introspect import own_attributes

_BY_MESSAGE = {
    r"has no len\(\)": "__len__",
    r"argument of type .* not (a container or )?iterable": "__contains__",
    r"not iterable|non-iterable|can only join an iterable": "__iter__",
    r"not an iterator": "__next__",
    r"not subscriptable|not reversible": "__getitem__",
    r"support item assignment": "__setitem__",
    r"missed __exit__": "__exit__",
    r"context manager": "__enter__",
    r"unary -": "__neg__",
    r"abs\(\)": "__abs__",
}
_BY_OPERATOR = {"+": "add", "-": "sub", "*": "mul", "/": "truediv", "//": "floordiv", "%": "mod", "**": "pow"}
_BY_COMPARISON = {"<": "lt", ">": "gt", "<=": "le", ">=": "ge"}
_NAMED_TYPE = r"(\w+)'? object|type '(?:\w+\.)?(\w+)'"


def _operators(code: Outline, failure: Failure, node: ast.AST) -> Iterator[Finding]:
    comparison = failure.says(TypeError, r"^'([<>]=?)' not supported between instances of '(\w+)' and '(\w+)'")
    operation = failure.says(
        TypeError, r"^unsupported operand type\(s\) for (\S+?)=?(?: or pow\(\))?: '(\w+)' and '(\w+)'"
    )
    found = comparison or operation
    name = found and {**_BY_OPERATOR, **_BY_COMPARISON}.get(found[1])
    if not found or not name:
        return
    left, right = code.class_named(found[2]), code.class_named(found[3])
    owner = left or right
    if not owner or "str" in (found[2], found[3]) or "NoneType" in (found[2], found[3]):
        return
    method, members = f"__{name}__", code.members(owner)
    if comparison and left is right and is_dataclass(owner) and not {"__lt__", "__gt__"} & members.keys():
        yield Finding("dataclass-order", owner.decorator_list[-1], owner=owner.name, used=node)
    elif comparison and isinstance(node, ast.Call):
        yield Finding("sorting", node, owner=owner.name, function=last_name(node))
    elif last_name(node) == "sum":
        yield Finding("sum", node, owner=owner.name)
    elif not left and operation and method in members:
        yield Finding("right-side", owner, owner=owner.name, method=f"__r{name}__", used=node)
    elif left and right and method not in members or not code.holds(node):
        yield Finding("lacks", owner, owner=owner.name, method=method, used=node)
    elif method not in members:
        yield Finding("with-number", node, owner=owner.name, method=method)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.node
    if not node or not failure.says(TypeError):
        return
    yield from _operators(code, failure, node)
    if (found := failure.says(TypeError, r"unhashable type: '(\w+)'")) and (owner := code.class_named(found[1])):
        place = code.members(owner).get("__eq__", owner)
        yield Finding("hash" if place is not owner else "dataclass-hash", place, owner=owner.name, used=node)
    method = next((method for pattern, method in _BY_MESSAGE.items() if re.search(pattern, failure.message)), None)
    named = (first or second for first, second in re.findall(_NAMED_TYPE, failure.message))
    owner = next(filter(None, map(code.class_named, named)), None)
    if not method or not owner:
        return
    value = next((each.value for each in failure.operands if is_own_object(each.value)), None)
    held = [name for name, each in own_attributes(value).items() if is_container(each)] if value is not None else []
    key = failure.value_of(node.slice) if isinstance(node, ast.Subscript) else None
    if type(key) is str and key in code.members(owner):
        yield Finding("attribute-as-key", node, owner=owner.name, name=key)
    elif len(held) == 1 and code.holds(node) and "__next__" not in code.members(owner):
        yield Finding("holds-collection", node, owner=owner.name, method=method, name=held[0])
    else:
        yield Finding("lacks", owner, owner=owner.name, method=method, used=node)


RULE = Rule(explain=explain)

"""A condition that does not test what it seems to test."""

import ast
from collections.abc import Iterator

from harness.diagnoses.objects import as_class, class_attribute, is_own_class, is_own_object, items_of, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import container_kind, is_name, last_name
from harness.runtime.introspect import ancestry, class_name, own_attributes


def _has_same_data(first: object, second: object) -> bool:
    mine, theirs = own_attributes(first), own_attributes(second)
    is_plain = all(type(each) in (int, float, str, bool) for each in (*mine.values(), *theirs.values()))
    return bool(mine) and is_plain and mine == theirs


def _is_size_and_collection(node: ast.Compare) -> bool:
    sides = [node.left, node.comparators[0]]
    has_size = any(isinstance(each, ast.Call) and is_name(each.func, "len") for each in sides)
    has_collection = any(container_kind(each) or isinstance(each, ast.Tuple) for each in sides)
    has_text = any(isinstance(each, ast.Constant) and each.value == "" for each in sides)
    return isinstance(node.ops[0], (ast.Eq, ast.NotEq)) and has_size and (has_collection or has_text)


def _compared(code: Outline, run: Recording, node: ast.Compare) -> Iterator[Finding]:
    operator, result = node.ops[0], run.all(node)
    for seen in result[-5:]:
        left, right = run.value(node.left, seen.time), run.value(node.comparators[0], seen.time)
        cls = as_class(left)
        # `in` looks at the keys of a dict.
        members = list(right) if type(right) is dict else right
        others = items_of(members) if isinstance(operator, (ast.In, ast.NotIn)) else [right]
        if isinstance(operator, (ast.Is, ast.IsNot)):
            if type(left) in (int, float, str) and type(left) is type(right) and left == right and left is not right:
                yield Finding("is", node)
            elif is_own_object(left) and type(left) is right and isinstance(code.parent(node), ast.If):
                yield Finding("object-and-class", node, owner=type_name(left))
        elif not isinstance(operator, (ast.Eq, ast.NotEq, ast.In, ast.NotIn)) or any(each is left for each in others):
            continue
        elif cls and type(right) is str and last_name(node.left) == "type":
            yield Finding("type-and-text", node)
        elif is_own_object(left) and type(left) is right:
            yield Finding("object-and-class", node, owner=type_name(left))
        elif last_name(node.left) == "type" and is_own_class(right) and cls and right in ancestry(cls):
            is_shown = run.calls_to("isinstance") or not isinstance(code.parent(node), ast.If)
            finding = Finding("exact-type", node, child=class_name(cls), parent=last_name(node.comparators[0]))
            yield finding.doubtful(is_shown)
        else:
            yield from _objects(code, run, node, left, others)


def _objects(code: Outline, run: Recording, node: ast.Compare, left: object, others: list[object]) -> Iterator[Finding]:
    for first, second in (pair for other in others for pair in ((left, other), (other, left))):
        classes = run.classes_of(first) if is_own_object(first) else []
        if not classes or class_attribute(type(first), "__eq__") is not object.__eq__:
            continue
        if type(second) is type(first) and _has_same_data(first, second):
            is_about_identity = any(isinstance(each.ops[0], ast.Is) for each in code.every(ast.Compare))
            yield Finding("no-eq", classes[0], owner=classes[0].name, used=node).doubtful(is_about_identity)
        elif type(second) in (str, int):
            attributes = own_attributes(first).items()
            held = [name for name, each in attributes if type(each) is type(second) and each == second]
            if held:
                name = "value" if held[0] == "_value_" else held[0].strip("_")
                yield Finding("object-and-value", node, owner=classes[0].name, name=name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for choice in code.every(ast.BoolOp):
        first, *rest = choice.values
        is_test = isinstance(code.parent(choice), (ast.If, ast.While, ast.Return, ast.UnaryOp))
        if isinstance(choice.op, ast.Or) and isinstance(first, ast.Compare) and is_test and run.ran(choice):
            if any(isinstance(each, ast.Constant) and each.value and each.value is not True for each in rest):
                yield Finding("or", choice)
    for node in code.every(ast.Compare):
        if _is_size_and_collection(node) and run.last(node):
            yield Finding("size-and-collection", node)
        yield from _compared(code, run, node)


RULE = Rule(observe=observe, tier="usage")

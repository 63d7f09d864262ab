"""The same lines, pasted into several methods."""

import ast
from collections import defaultdict
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import shape, size, statements
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, container_kind, within
from harness.light_typing import NamedTuple

# How many nodes a block needs before it is worth a method. A short check may well stand in two places.
SMALLEST_BLOCK_TWICE = 14
SMALLEST_BLOCK_MORE_OFTEN = 6
SMALLEST_TWO_LINES_TWICE = 22
LONGEST_BLOCK = 8


class Copy(NamedTuple):
    block: list[ast.stmt]
    function: Function


def _blocks(code: Outline, function: Function) -> Iterator[tuple[tuple[str, ...], list[ast.stmt]]]:
    """Every run of neighbouring statements, with its shape."""
    shapes = {each: shape(code, each) for each in code.inside(function, ast.stmt)}
    for first in shapes:
        siblings = code.block(first)
        rest = siblings[siblings.index(first) :][:LONGEST_BLOCK]
        for end in range(1, len(rest) + 1):
            yield tuple(shapes[each] for each in rest[:end]), rest[:end]


def _weight(block: list[ast.stmt]) -> int:
    """Its size, without the lines that every method of its sort has."""

    def weigh(statement: ast.stmt) -> int:
        match statement:
            case ast.If(_, [ast.Return(ast.Name("NotImplemented"))]) | ast.Expr(ast.Constant()):
                return 0
            case ast.Assign([ast.Attribute()], value) if size(value) == 1 or container_kind(value):
                return 0
            case ast.Expr(ast.Call(ast.Attribute(attr="__init__"))):
                return 0
        # The length of an error's message says nothing about the code.
        return size(statement) - sum(size(each) - 2 for each in within(statement, ast.Raise))

    return sum(map(weigh, block))


def _is_worth_a_method(copies: list[Copy]) -> bool:
    block = copies[0].block
    lines = sum(len(within(each, ast.stmt)) for each in block)
    if len(copies) > 2:
        return _weight(block) >= (SMALLEST_BLOCK_MORE_OFTEN if lines > 1 else SMALLEST_BLOCK_TWICE)
    return lines > 1 and _weight(block) >= (SMALLEST_BLOCK_TWICE if lines > 2 else SMALLEST_TWO_LINES_TWICE)


def _pasted_blocks(code: Outline) -> Iterator[Note]:
    found: dict[tuple[ast.AST | None, tuple[str, ...]], dict[Function, Copy]] = defaultdict(dict)
    for function in code.functions:
        for key, block in _blocks(code, function):
            found[code.parent(function), key].setdefault(function, Copy(block, function))
    repeated = [list(each.values()) for each in found.values() if len(each) > 1]
    for first, second, *_ in sorted(filter(_is_worth_a_method, repeated), key=lambda each: -_weight(each[0].block)):
        gaps = {"method": second.function.name, "other": first.function.name}
        yield Note("methods", second.block[0], first=first.block[0], **gaps)


def _pasted_methods(code: Outline, exercise: Exercise) -> Iterator[Note]:
    """The same method in two classes that have a parent in common, or could have one."""
    found: dict[tuple[str, ...], list[tuple[ast.ClassDef, Function]]] = defaultdict(list)
    for owner, function, _ in code.instance_methods():
        if sum(map(size, statements(function))) >= SMALLEST_BLOCK_MORE_OFTEN:
            found[function.name, *(shape(code, each) for each in statements(function))].append((owner, function))
    for (one, first), (another, second), *rest in (each for each in found.values() if len(each) > 1):
        is_family = set(code.superclasses(one)) & set(code.superclasses(another))
        is_own_design = not {one.name, another.name} & exercise.names
        is_large = _weight(statements(first)) >= (SMALLEST_BLOCK_MORE_OFTEN if rest else SMALLEST_BLOCK_TWICE)
        if is_large and (is_family or is_own_design):
            yield Note("classes", second, method=second.name, owner=another.name, other=one.name)


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    yield from _pasted_blocks(code)
    yield from _pasted_methods(code, exercise)

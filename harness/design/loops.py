"""Finds the loops that count through the positions of a collection."""

import ast
from collections.abc import Iterator

from harness.design.shapes import only_value
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import bound_name, is_name, mutated_by, within
from harness.light_typing import NamedTuple


class IndexLoop(NamedTuple):
    place: ast.stmt | ast.expr
    counter: str
    collection: ast.expr
    # Where the counter is read for something other than `collection[index]`.
    other_uses: list[ast.Name]


def _measured(code: Outline, node: ast.expr) -> ast.expr | None:
    """`x` for `len(x)`, also through a variable that is set once."""
    match only_value(code, node) or node:
        case ast.Call(ast.Name("len"), [collection]):
            return collection
    return None


def _counting(code: Outline, loop: ast.AST) -> tuple[str, ast.expr, list[ast.AST]] | None:
    """The index, its limit and the code that uses it, for a loop that counts up from 0 in steps of 1."""
    match loop:
        case ast.For(ast.Name(index), counted) | ast.comprehension(ast.Name(index), counted):
            match counted:
                case ast.Call(
                    ast.Name("range"), [end] | [ast.Constant(0), end] | [ast.Constant(0), end, ast.Constant(1)]
                ):
                    return index, end, list(loop.body) if isinstance(loop, ast.For) else [code.parent(loop) or loop]
        case ast.While(ast.Compare(ast.Name(index), [ast.Lt() | ast.NotEq()], [end]), [*body, last]):
            before = [ast.unparse(each) for each in code.block(loop) if each.lineno < loop.lineno]
            steps = (f"{index} += 1", f"{index} = {index} + 1")
            is_set_inside = any(bound_name(each) == index for part in body for each in within(part, ast.Name))
            if f"{index} = 0" in before and ast.unparse(last) in steps and not is_set_inside:
                return index, end, list(body)
    return None


def index_loops(code: Outline) -> Iterator[IndexLoop]:
    for function in code.functions:
        for loop in code.inside(function, ast.AST):
            counting = _counting(code, loop)
            collection = _measured(code, counting[1]) if counting else None
            # A class that loops over its own positions may be defining how to loop over it.
            if not counting or not collection or is_name(collection, code.self_name(function)):
                continue
            index, _, body = counting
            source = ast.unparse(collection)
            uses = [each for part in body for each in code.reads(part, index)]
            lookups = [each for each in uses if _is_lookup(code.parent(each), source)]
            changed = (mutated_by(each) for part in body for each in ast.walk(part))
            if lookups and not any(each and ast.unparse(each) == source for each in changed):
                place = loop if isinstance(loop, ast.stmt) else counting[1]
                yield IndexLoop(place, index, collection, [each for each in uses if each not in lookups])


def _is_lookup(node: ast.AST | None, collection: str) -> bool:
    return isinstance(node, ast.Subscript) and ast.unparse(node.value) == collection

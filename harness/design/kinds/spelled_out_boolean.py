"""`True` and `False` written out, where a condition already is one of them."""

import ast
import re
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import in_functions
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import last_name


def _is_boolean(node: ast.expr | None) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, bool)


def _outcome(block: list[ast.stmt]) -> tuple[str, object] | None:
    """Where a block of one line puts `True` or `False`, and which of them."""
    match block:
        case [ast.Return(ast.Constant(bool(value)))]:
            return "return", value
        case [ast.Assign([target], ast.Constant(bool(value)))]:
            return ast.unparse(target), value
    return None


def _chooses_boolean(code: Outline, node: ast.If) -> bool:
    block = code.block(node)
    before, after = block[: block.index(node)][-1:], block[block.index(node) + 1 :][:1]
    # The last of a row of such tests reads best when it is written like the others.
    is_elif = isinstance(parent := code.parent(node), ast.If) and parent.orelse == [node]
    if is_elif or (not node.orelse and any(isinstance(each, ast.If) and _outcome(each.body) for each in before)):
        return False
    first = _outcome(node.body)
    second = _outcome(node.orelse or (after if first and first[0] == "return" else before))
    return first is not None and second == (first[0], not first[1])


def _is_condition(node: ast.expr) -> bool:
    """Whether its value is `True` or `False` already, as far as its form or its name tells."""
    match node:
        case ast.Compare() | ast.UnaryOp(ast.Not()):
            return True
        case ast.BoolOp(_, parts):
            return all(map(_is_condition, parts))
    return bool(re.match("_*(is|has|can|any$|all$|startswith|endswith)", last_name(node)))


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    choices: list[ast.If | ast.IfExp] = [each for each, _ in in_functions(code, ast.If) if _chooses_boolean(code, each)]
    expressions = (each for each, _ in in_functions(code, ast.IfExp))
    choices += [each for each in expressions if _is_boolean(each.body) and _is_boolean(each.orelse)]
    for node in choices:
        yield Note("branches" if _is_condition(node.test) else "converted", node)
    for test, _ in in_functions(code, ast.Compare):
        # `is True` tells `True` from 1, and `is False` tells `False` from `None`, which may be the point.
        is_equality = isinstance(test.ops[0], (ast.Eq, ast.NotEq))
        if _is_boolean(test.comparators[0]) and (is_equality or _is_condition(test.left)):
            yield Note("compared", test)

"""The rows of the table that complete or replace a formula, with the member's own values."""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import path_of
from harness.repair.edit import Edit, attribute, call, changed, name
from harness.repair.program import Site
from harness.repair.terms import Terms, of_kind

_UNUSED = 0.9
_CONVERSIONS = ("sorted", "list", "tuple", "abs", "round", "int", "float", "str")
_TEXT_METHODS = ("lower", "upper", "strip", "title")
_WHOLE = (ast.Return, ast.Assign, ast.AugAssign)


def formula_edits(site: Site, terms: Terms) -> Iterator[Edit]:
    node = site.node
    if site.field == "func" or not site.is_read:
        return
    numbers = of_kind(terms.values, "int")
    is_whole = isinstance(site.parent, _WHOLE)
    is_constant = isinstance(node, (ast.Constant, ast.UnaryOp))
    is_number = is_constant and type(getattr(getattr(node, "operand", node), "value", None)) is int
    if is_number or (isinstance(node, (ast.Call, ast.BinOp, ast.Subscript)) and (is_whole or site.field == "slice")):
        kind = "wrong-constant/fixed" if is_number else "wrong-calculation/formula"
        # A number from the task's example often stands where an attribute belongs.
        is_example = isinstance(node, ast.Constant) and is_number and node.value not in (0, 1)
        for term in terms.values if is_whole and not is_number else numbers:
            cost = 2.3 if is_example and term in terms.attributes else 3
            yield site.edit(kind, cost - _UNUSED * term.is_unused, term.node)
    others = [each for each in numbers if path_of(each.node) != path_of(node)]
    is_operand = isinstance(site.parent, (ast.BinOp, ast.Compare, *_WHOLE))
    is_number_term = len(others) < len(numbers)
    if is_operand and (is_number_term or isinstance(node, ast.BinOp)):
        for term in others:
            for operator in (ast.Sub(), ast.Add(), ast.Mult()):
                longer = ast.BinOp(node, operator, term.node)
                yield site.edit("wrong-calculation/missing-part", 3.2 - _UNUSED * term.is_unused, longer)


def conversion_edits(site: Site, terms: Terms) -> Iterator[Edit]:
    """A value lacks a last step that the solution takes, wherever and however it gets its own value."""
    node = site.node
    is_result = isinstance(site.parent, (ast.Return, ast.Assign, ast.For, ast.Compare)) and site.field != "target"
    if not is_result or not site.is_read or isinstance(node, (ast.Constant, ast.Compare, ast.BoolOp)):
        return
    for each in (each for each in (*_CONVERSIONS, *_TEXT_METHODS) if each in terms.solution_calls):
        converted = call(name(each), node) if each in _CONVERSIONS else call(attribute(node, each))
        yield site.edit("wrong-calculation/unfinished", 1.5 if each in terms.forgotten_calls else 2.5, converted)


def limit_edits(site: Site, terms: Terms) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.AugAssign):
        node = ast.Assign([node.target], ast.BinOp(changed(node.target, ctx=ast.Load()), node.op, node.value))
    if isinstance(node, (ast.Assign, ast.Return)) and isinstance(node.value, ast.BinOp):
        limits = [*terms.numbers, *(each.node for each in of_kind(terms.attributes, "int"))]
        for limited in (call(name(each), node.value, limit) for each in ("min", "max") for limit in limits):
            yield site.edit("wrong-calculation/limit", 2.5, changed(node, value=limited))

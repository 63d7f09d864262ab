"""Rewrites a copy of a syntax tree, so that each expression reports its value as it is worked out."""

import ast
from collections.abc import Callable

from harness.diagnoses.syntax import Function, all_parameters, is_docstring
from harness.light_typing import TypeVar, cast

Node = TypeVar("Node", bound=ast.AST)

# The built-in that the copy calls, with a node's number and its value. It returns the value.
RECORD = "__dunder_record__"

# Python reads these as syntax or as text, so a call in their place would change their meaning.
_UNTOUCHED_FIELDS = frozenset(["annotation", "returns", "pattern", "type_params", "ctx", "op", "ops"])
_NOT_VALUES = (ast.Starred, ast.Slice, ast.FormattedValue)
_LOAD = ast.Load()


def instrument(node: Node, number_of: Callable[[ast.AST], int]) -> Node:
    """The copy keeps every position. A function also reports its parameters, each time that it starts."""

    def recorded(original: ast.expr | ast.stmt, value: ast.expr) -> ast.Call:
        record = _placed(ast.Name, original, id=RECORD, ctx=_LOAD)
        number = _placed(ast.Constant, original, value=number_of(original))
        return _placed(ast.Call, original, func=record, args=[number, value], keywords=[])

    def visit(node: ast.AST, is_value: bool = True) -> ast.AST:
        kind = type(node)
        if is_docstring(node) or kind.__name__ == "TemplateStr":
            return node
        twin = kind.__new__(kind)
        fields = twin.__dict__ = vars(node).copy()
        for name in node._fields:
            child = fields.get(name)
            if name in _UNTOUCHED_FIELDS:
                continue
            if isinstance(child, ast.AST):
                fields[name] = visit(child, name != "format_spec")
            elif isinstance(child, list):
                is_text = kind is ast.JoinedStr
                fields[name] = [visit(each, not is_text) if isinstance(each, ast.AST) else each for each in child]
        if isinstance(node, Function):
            names = [_placed(ast.Name, node, id=each, ctx=_LOAD) for each in all_parameters(node)]
            given = _placed(ast.Tuple, node, elts=names, ctx=_LOAD)
            fields["body"].insert(int(is_docstring(node.body[0])), _placed(ast.Expr, node, value=recorded(node, given)))
        elif is_value and isinstance(node, ast.expr) and not isinstance(node, _NOT_VALUES):
            if isinstance(fields.get("ctx", _LOAD), ast.Load):
                return recorded(node, cast(ast.expr, twin))
        return twin

    return cast(Node, visit(node))


def _placed(kind: type[Node], original: ast.expr | ast.stmt, **fields: object) -> Node:
    """A new node in the place of `original`. This skips the class's `__init__`, whose checks are slow."""
    node = kind.__new__(kind)
    fields["lineno"], fields["col_offset"] = original.lineno, original.col_offset
    fields["end_lineno"], fields["end_col_offset"] = original.end_lineno, original.end_col_offset
    node.__dict__ = fields
    return node

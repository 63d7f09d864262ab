"""Rewrites a copy of a syntax tree, so that each expression reports its value as it is worked out."""

import ast
from collections.abc import Callable

from harness.diagnoses.syntax import Function, all_parameters
from harness.light_typing import Any, TypeVar, cast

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
        at = _position(original)
        return ast.Call(ast.Name(RECORD, _LOAD, **at), [ast.Constant(number_of(original), **at), value], [], **at)

    def visit(node: ast.AST, is_value: bool = True) -> ast.AST:
        kind = type(node)
        if _is_docstring(node) or kind.__name__ == "TemplateStr":
            return node
        twin = kind.__new__(kind)
        fields = vars(twin)
        fields.update(vars(node))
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
            at = _position(node)
            given = ast.Tuple([ast.Name(each, _LOAD, **at) for each in all_parameters(node)], _LOAD, **at)
            fields["body"].insert(int(_is_docstring(node.body[0])), ast.Expr(recorded(node, given), **at))
        elif is_value and isinstance(node, ast.expr) and not isinstance(node, _NOT_VALUES):
            if isinstance(fields.get("ctx", _LOAD), ast.Load):
                return recorded(node, cast(ast.expr, twin))
        return twin

    return cast(Node, visit(node))


def _is_docstring(node: ast.AST) -> bool:
    return type(node) is ast.Expr and type(node.value) is ast.Constant and type(node.value.value) is str


def _position(node: ast.expr | ast.stmt) -> dict[str, Any]:
    return {
        "lineno": node.lineno,
        "col_offset": node.col_offset,
        "end_lineno": node.end_lineno,
        "end_col_offset": node.end_col_offset,
    }

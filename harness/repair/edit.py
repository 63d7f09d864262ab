"""A change to a syntax tree. It is made in place and undone, which is many times faster than copying the tree."""

import ast
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

# A node, one of its fields, and the new value of that field.
Change = tuple[ast.AST, str, Any]


class Edit(NamedTuple):
    # The id of the mistake and the form of its wording, as in "wrong-condition/boundary".
    kind: str
    # The less likely it is to be the member's real mistake, the more it costs. The commonest slips cost 1.
    cost: float
    line: int
    changes: Sequence[Change]
    # The edit can make a difference only to a check that runs this statement. None stands for any check.
    statement: ast.stmt | None
    # The function whose body holds all the changes, if there is one. Only that is compiled again.
    function: ast.FunctionDef | None
    # The code that is changed, if the diagnosis names it or its values.
    subject: ast.AST | None = None
    # For a mistake that a rule proposed: its place in the job's list.
    proposal: int | None = None


@contextmanager
def applied(edit: Edit) -> Iterator[None]:
    before = [(node, field, getattr(node, field)) for node, field, _ in edit.changes]
    for node, field, value in edit.changes:
        _locate(value, edit.line)
        setattr(node, field, value)
    try:
        yield
    finally:
        for node, field, value in reversed(before):
            setattr(node, field, value)


def _locate(value: Any, line: int) -> None:
    """Give new nodes the position that the compiler demands."""
    if type(value) is list:
        for each in value:
            _locate(each, line)
    elif isinstance(value, ast.AST) and not hasattr(value, "lineno"):
        if value._attributes:
            vars(value).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)
        for field in value._fields:
            _locate(getattr(value, field, None), line)


def is_written(node: ast.stmt | ast.expr) -> bool:
    """Whether the member wrote it. A change to what an earlier edit added says nothing about their code."""
    return bool(node.end_col_offset)


def changed(node: Any, **fields: object) -> Any:
    """A shallow copy with other values in some fields."""
    kind: Any = type(node)
    twin = kind.__new__(kind)
    vars(twin).update(vars(node), **fields)
    if hasattr(node, "lineno"):
        _locate([*fields.values()], node.lineno)
    return twin


def name(identifier: str) -> ast.Name:
    return ast.Name(identifier, ast.Load())


def attribute(owner: ast.expr, identifier: str) -> ast.Attribute:
    return ast.Attribute(owner, identifier, ast.Load())


def call(function: ast.expr, *arguments: ast.expr) -> ast.Call:
    return ast.Call(function, list(arguments), [])


def negated(test: ast.expr) -> ast.expr:
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            return operand
    return ast.UnaryOp(ast.Not(), test)

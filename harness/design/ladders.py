"""Finds the ladders in a function: rows of tests that ask the same thing for different classes or values."""

import ast
from collections import defaultdict
from collections.abc import Iterator

from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, last_name, within
from harness.light_typing import NamedTuple


class Branch(NamedTuple):
    """One test of a ladder: `subject` is what it asks about, and `labels` are the classes or values that it names."""

    place: ast.stmt | ast.expr
    subject: ast.expr
    labels: list[ast.expr]
    body: list[ast.stmt] | list[ast.expr]


def _questions(code: Outline, test: ast.expr) -> Iterator[tuple[ast.expr, list[ast.expr]]]:
    match test:
        case ast.BoolOp(_, parts):
            yield from (each for part in parts for each in _questions(code, part))
        case ast.Call(ast.Name("isinstance" | "issubclass"), [subject, label]):
            yield subject, getattr(label, "elts", [label])
        case ast.Compare(ast.Constant() as label, [ast.Eq()], [subject]):
            yield subject, [label]
        case ast.Compare(subject, [ast.Eq() | ast.Is()], [label]):
            yield subject, [label]
        case ast.Compare(subject, [ast.NotEq()], [ast.Constant(str()) as label]):
            yield subject, [label]
        case ast.Compare(subject, [ast.In()], [ast.Tuple(labels) | ast.List(labels) | ast.Set(labels)]):
            yield subject, labels
        case ast.Name(flag) | ast.Attribute(attr=flag):
            values = [value for target, value in code.assignments if last_name(target) == flag]
            if len(values) == 1 and isinstance(values[0], ast.Compare):
                yield from _questions(code, values[0])


def _branches(code: Outline, function: Function) -> Iterator[Branch]:
    for node in code.inside(function, ast.AST):
        match node:
            case ast.If(test, body):
                yield from (Branch(node, *each, body) for each in _questions(code, test))
            case ast.IfExp(test, value):
                yield from (Branch(node, *each, [value]) for each in _questions(code, test))
            case ast.Match(subject, cases):
                for case in cases:
                    labels = [each.value for each in within(case.pattern, ast.MatchValue)]
                    labels += [each.cls for each in within(case.pattern, ast.MatchClass)]
                    yield Branch(node, subject, labels, case.body)


def _without_wrapping(subject: ast.expr) -> ast.expr:
    """`x` for `type(x)`, `x.__class__.__name__` and `x.lower()`."""
    match subject:
        case (
            ast.Call(ast.Name("type"), [inner])
            | ast.Attribute(inner, "__class__" | "__name__")
            | ast.Call(ast.Attribute(inner, "lower" | "upper" | "strip"))
        ):
            return _without_wrapping(inner)
    return subject


def ladders(code: Outline, function: Function) -> list[list[Branch]]:
    """The function's branches, grouped by their subject."""
    found: dict[str, list[Branch]] = defaultdict(list)
    for branch in _branches(code, function):
        # A branch that only raises, or only lets a value through, is a check of the input.
        if not isinstance(branch.body[0], (ast.Raise, ast.Pass)):
            subject = _without_wrapping(branch.subject)
            found[ast.dump(subject)].append(branch._replace(subject=subject))
    return list(found.values())


def has_several_outcomes(ladder: list[Branch]) -> bool:
    """Several tests that lead to one branch only ask whether a value is allowed."""
    return len({each.body[0] for each in ladder}) > 1


def parts_of(ladder: list[Branch]) -> list[ast.AST]:
    """Every node of the code in its branches."""
    return [each for branch in ladder for part in branch.body for each in ast.walk(part)]

"""More inputs: the checks with one value or one step changed, and the solution's results for them.

A change that merely suits the checks' own inputs tends to disagree with the solution on these.
"""

import ast
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, zip_longest
from types import CodeType
from typing import Any

from harness.repair.expectations import Expectation, Result
from harness.repair.trials import PASSED, Check, Trials

MOST_VARIANTS = 32


def variants(trials: Trials, checks: list[Check], solutions: list[CodeType]) -> list[Check]:
    """Only those on which all the solutions agree, because the statement may leave the others open."""
    foreseen = {each.text for check in checks for each in check.expected if each.kind == "raises"}
    rounds = zip_longest(*map(_varied, checks))
    found = []
    for check in islice((each for one_of_each in rounds for each in one_of_each if each), MOST_VARIANTS):
        expected = []
        for original, result in zip(check.expected, trials.results(solutions[0], check)):
            if (expectation := _expectation(original, result, foreseen)) is None:
                break
            expected.append(expectation)
        trials.limits.stop()
        variant = Check(check.steps[: len(expected)], expected, check.most_lines)
        if expected and all(trials.reach(each, variant) == PASSED for each in solutions[1:] or solutions):
            found.append(variant)
    return found


def _expectation(original: Expectation, result: Result, foreseen: set[str]) -> Expectation | None:
    if result.error is not None:
        name = type(result.error).__name__
        return Expectation("raises", name) if name in foreseen else None
    if original.kind != "shows" or "..." in original.text:
        return Expectation("nothing")
    with suppress(Exception):
        is_printed = not result.has_value or (result.value is None and result.printed)
        return Expectation.showing(result.printed if is_printed else repr(result.value))
    return None


def _varied(check: Check) -> Iterator[Check]:
    """One change at each place, and then a second change at each place, and so on."""
    trees = [ast.parse(step) for step in check.steps]
    values = [each.value for tree in trees for each in ast.walk(tree) if isinstance(each, ast.Constant)]
    places = [_changed_steps(check, at, node, values) for at, tree in enumerate(trees) for node in _inputs(tree)]
    places.insert(0, _other_steps(check, trees))
    return (each for one_of_each in zip_longest(*places) for each in one_of_each if each)


def _inputs(tree: ast.Module) -> Iterator[ast.expr]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            yield from (each for each in node.args if isinstance(each, (ast.Constant, ast.List, ast.Tuple)))


def _changed_steps(check: Check, at: int, node: ast.expr, values: list[Any]) -> Iterator[Check]:
    others: list[Any] = []
    with suppress(ValueError):
        before = ast.literal_eval(node)
        if type(before) in (int, float):
            others = [before + 1, before - 1 if before > 0 else before + 2, before * 2 + 3, before // 2]
        elif type(before) is str:
            others = [each for each in dict.fromkeys(values) if type(each) is str and each != before][:2]
        elif type(before) in (list, tuple) and len(before) > 1:
            others = [before[1:], before[:-1], before[::2]]
    # Columns count bytes.
    lines = check.steps[at].encode().splitlines(keepends=True)
    start = sum(map(len, lines[: node.lineno - 1])) + node.col_offset
    end = sum(map(len, lines[: (node.end_lineno or 1) - 1])) + (node.end_col_offset or 0)
    source = b"".join(lines)
    for other in others:
        step = (source[:start] + repr(other).encode() + source[end:]).decode()
        yield check._replace(steps=[*check.steps[:at], step, *check.steps[at + 1 :]])


def _other_steps(check: Check, trees: list[ast.Module]) -> Iterator[Check]:
    """Repeat an action, or leave it out."""
    for at, tree in enumerate(trees[:-1]):
        if tree.body and isinstance(tree.body[-1], ast.Expr):
            for count in (2, 0):
                steps = [*check.steps[:at], *[check.steps[at]] * count, *check.steps[at + 1 :]]
                expected = [*check.expected[:at], *[check.expected[at]] * count, *check.expected[at + 1 :]]
                yield check._replace(steps=steps, expected=expected)

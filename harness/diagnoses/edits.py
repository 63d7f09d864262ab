"""The change that a rule proposes for a suspected mistake. The search tries it, and nobody sees it."""

import ast

from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function
from harness.light_typing import Literal, NamedTuple


class Edit(NamedTuple):
    node: ast.stmt | ast.expr
    source: str
    # An expression can only be replaced.
    where: Literal["instead", "before", "after"] = "instead"


def returning(code: Outline, function: Function, value: str) -> list[Edit]:
    """Has the function return `value` wherever it returned nothing."""
    values = code.returned(function)
    empty = [each for each in code.inside(function, ast.Return) if each.value not in values]
    return [*(Edit(each, f"return {value}") for each in empty), Edit(function.body[-1], f"return {value}", "after")]

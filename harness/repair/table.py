"""Lists the edits to try on a program, each with a cost that takes account of how suspect its place is."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from harness.repair import expressions, statements
from harness.repair.additions import Additions
from harness.repair.definitions import heading_edits
from harness.repair.edit import Edit
from harness.repair.pairing import Pairing
from harness.repair.pieces import piece_edits
from harness.repair.program import Program, Scope, own_lines
from harness.repair.translation import copied, shape

_MISSED_BY_A_FAILED_CHECK = 0.6
_RUN_BY_EVERY_PASSED_CHECK = 0.4
_ALSO_IN_THE_SOLUTION = 1.0
# The solution often has the same statements, and differs in where they stand or in one more.
_KINDS_THAT_KEEP_THE_STATEMENT = ("misplaced-statement", "missing-step")


class Coverage(NamedTuple):
    """The lines that each check ran. A failed check ends at its failing step."""

    failed: dict[int, set[int]]
    passed: list[set[int]]

    def failed_checks(self, statement: ast.stmt) -> list[int]:
        lines = own_lines(statement)
        return [index for index, ran in self.failed.items() if not ran.isdisjoint(lines)]

    def cost(self, statement: ast.stmt) -> float:
        lines = own_lines(statement)
        passed = sum(not ran.isdisjoint(lines) for ran in self.passed) / max(1, len(self.passed))
        is_missed = len(self.failed_checks(statement)) < len(self.failed)
        return _RUN_BY_EVERY_PASSED_CHECK * passed + _MISSED_BY_A_FAILED_CHECK * is_missed


def statement_costs(
    program: Program, scope: Scope, pairing: Pairing, coverage: Coverage
) -> dict[ast.stmt, tuple[float, float]]:
    """For each statement that a failed check ran: what any edit there costs more, and what changing it does."""
    partner = pairing.partner(scope)
    theirs = set()
    if partner:
        translated = (copied(site.node, {}, pairing.attributes) for site in partner.statements)
        theirs = {shape(each, partner.variables if partner.is_function else {}) for each in translated}
    variables = scope.variables if scope.is_function else {}
    return {
        site.node: (coverage.cost(site.node), _ALSO_IN_THE_SOLUTION * (shape(site.node, variables) in theirs))
        for site in scope.statements
        if coverage.failed_checks(site.node)
    }


def table_edits(program: Program, scope: Scope, pairing: Pairing, coverage: Coverage) -> Iterator[Edit]:
    costs = statement_costs(program, scope, pairing, coverage)
    yield from heading_edits(pairing, program, scope)
    if not costs:
        return
    edits = list(piece_edits(pairing, program, scope, costs.__contains__))
    for rows, sites in ((expressions.ROWS, scope.expressions), (statements.ROWS, scope.statements)):
        edits += [edit for site in sites if site.statement in costs for row in rows for edit in row(site, program)]
    if scope.is_function:
        additions = Additions(pairing, program, scope)
        edits += [edit for site in scope.statements if site.node in costs for edit in additions.edits(site)]
    for edit in edits:
        place, change = costs.get(edit.statement, (0, 0)) if edit.statement else (0, 0)
        is_kept = edit.kind.startswith(_KINDS_THAT_KEEP_THE_STATEMENT)
        yield edit._replace(cost=edit.cost + place + (0 if is_kept else change))

"""Lists the edits to try on a program, each with a cost that takes account of how suspect its place is."""

import ast
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from harness.diagnoses.syntax import own_lines
from harness.repair import expressions, statements
from harness.repair.additions import added_steps
from harness.repair.definitions import heading_edits
from harness.repair.edit import Edit, is_written
from harness.repair.formulas import conversion_edits, formula_edits, limit_edits
from harness.repair.guards import guard_edits
from harness.repair.items import item_edits
from harness.repair.kinds import Trait, has_trait
from harness.repair.pairing import Pairing
from harness.repair.pieces import piece_edits
from harness.repair.program import Program, Scope
from harness.repair.terms import Terms
from harness.repair.translation import copied, shape

_MISSED_BY_A_FAILED_CHECK = 0.6
_RUN_BY_EVERY_PASSED_CHECK = 0.4
_ALSO_IN_THE_SOLUTION = 1.0


class Coverage(NamedTuple):
    """The lines that each check ran. A failed check ends at its failing step."""

    failed: dict[int, set[int]]
    passed: list[set[int]]
    # For each failed check: the lines of its failing step alone, and the exception if it should have raised one.
    failing_step: dict[int, set[int]]
    not_raised: dict[int, str]

    def exceptions_missed_in(self, scope: Scope) -> list[str]:
        lines = scope.lines()
        return [*dict.fromkeys(name for check, name in self.not_raised.items() if self.failing_step[check] & lines)]

    def failed_checks(self, statement: ast.stmt) -> list[int]:
        lines = own_lines(statement)
        return [index for index, ran in self.failed.items() if not ran.isdisjoint(lines)]

    def cost(self, statement: ast.stmt) -> float:
        lines = own_lines(statement)
        passed = sum(not ran.isdisjoint(lines) for ran in self.passed) / max(1, len(self.passed))
        is_missed = len(self.failed_checks(statement)) < len(self.failed)
        return _RUN_BY_EVERY_PASSED_CHECK * passed + _MISSED_BY_A_FAILED_CHECK * is_missed


def statement_costs(scope: Scope, pairing: Pairing, coverage: Coverage) -> dict[ast.stmt, tuple[float, float]]:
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
        if coverage.failed_checks(site.node) and is_written(site.node)
    }


class Batch(NamedTuple):
    """Edits that are made only when the search gets to their cost, because most searches end before that."""

    cost: float
    edits: Iterable[Edit]


def table_edits(program: Program, scope: Scope, pairing: Pairing, coverage: Coverage, extra: float) -> Iterator[Batch]:
    costs = statement_costs(scope, pairing, coverage)
    ran = [site for site in scope.statements if site.node in costs]
    evaluated = [site for site in scope.expressions if site.statement in costs and is_written(site.node)]

    def small() -> Iterator[Edit]:
        yield from heading_edits(pairing, program, scope)
        for rows, sites in ((expressions.ROWS, evaluated), (statements.ROWS, ran)):
            yield from (edit for site in sites for row in rows for edit in row(site, program))

    def composed() -> Iterator[Edit]:
        yield from piece_edits(pairing, program, scope, costs.__contains__)
        if scope.is_function:
            terms, exceptions = Terms(pairing, program, scope), coverage.exceptions_missed_in(scope)
            for site in ran:
                yield from (*added_steps(site, terms), *guard_edits(site, terms, exceptions), *limit_edits(site, terms))
            for site in evaluated:
                yield from (*formula_edits(site, terms), *conversion_edits(site, terms), *item_edits(site, terms))

    def placed(edits: Iterable[Edit]) -> Iterator[Edit]:
        for edit in edits:
            place, change = costs.get(edit.statement, (0, 0)) if edit.statement else (0, 0)
            # The solution often has the same statements, and differs in where they stand or in one more.
            is_kept = has_trait(edit.kind, Trait.MOVES_CODE) or has_trait(edit.kind, Trait.ADDS_CODE)
            yield edit._replace(cost=edit.cost + extra + place + (0 if is_kept else change))

    least = extra + min((place for place, _ in costs.values()), default=0)
    yield Batch(least + 1, placed(small()))
    if costs:
        yield Batch(least + 1.5, placed(composed()))

"""Tries edits in the order of their cost, and follows those that help, until a repair is found or the time is up."""

import ast
import math
from collections.abc import Iterable
from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from time import monotonic, process_time
from types import CodeType

from harness.diagnoses.syntax import own_lines
from harness.job_types import Proposal
from harness.repair.definitions import rewrite
from harness.repair.edit import Edit, applied
from harness.repair.expectations import Expectation
from harness.repair.kinds import Trait, has_trait
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope, attributes_read
from harness.repair.proposed import proposed_edits
from harness.repair.reference import Reference
from harness.repair.simpler import simpler_edits
from harness.repair.steps import Reach, Repair, Step
from harness.repair.table import Batch, Coverage, table_edits
from harness.repair.trials import PASSED

PROCESSOR_SECONDS = 1.0
# The sandbox stops a job after 5 s by the clock, however busy the machine is.
WALL_SECONDS = 3.5
# Once one edit is a confirmed repair, a better one is looked for only in this many more runs of a check.
TRIALS_TO_IMPROVE = 500
# Each round tries the edits up to a cost, alone and after each lead. The first has only the rules' proposals.
ROUNDS = (0.9, 2.4, 3.4, 4.4, 9)
MOST_EDITS = 4
_FURTHER_EDIT = 0.7
_CHEAP_LEAD = 1.5
# A repair that does without one of the member's attributes is likely to hide that it is not kept up to date.
_BYPASS = 1.5
_LEADS_FOLLOWED = (3, 2, 1)
_CHECKS_TRIED = 3
# What an edit costs more in a function that is not to blame, as far as the solution's version of it shows.
_OTHER_FUNCTION_IS_TO_BLAME, _SOLUTION_DOES_THE_SAME, _NOTHING_IS_KNOWN = 2.2, 1.5, 0.4


class Search:
    def __init__(self, tree: ast.Module, nodes: list[ast.AST], reference: Reference, proposals: list[Proposal]) -> None:
        self.tree, self.nodes, self.reference, self.proposals = tree, nodes, reference, proposals
        self.best: Repair | None = None
        self._deadline = process_time() + PROCESSOR_SECONDS
        self._wall_deadline = monotonic() + WALL_SECONDS
        self._last_trial = math.inf
        self.start = Stage(self, [])

    def run(self) -> None:
        for limit in ROUNDS:
            self.start.advance(limit)

    def is_worth(self, cost: float) -> bool:
        is_better = self.best is None or cost < self.best.cost
        has_trials_left = self.reference.trials.count < self._last_trial
        return is_better and has_trials_left and process_time() < self._deadline and monotonic() < self._wall_deadline

    def offer(self, steps: list[Step], code: CodeType) -> None:
        cost = _cost_of(steps)
        if self.best and cost >= self.best.cost:
            return
        has_rewrite = any(each.is_rewrite for each in steps)
        needs_confirming = any(each.edit.cost > ROUNDS[0] and not each.is_rewrite for each in steps)
        doubt = self.reference.doubt(code, self._lines_kept(steps)) if needs_confirming else 0
        is_bypass = needs_confirming and not has_rewrite and self._leaves_an_attribute_unread(steps[-1].edit)
        cost += _BYPASS * is_bypass
        if self.best is None or cost + doubt < self.best.cost:
            self.best = Repair(steps, cost + doubt, not doubt)
            if not (has_rewrite or doubt or is_bypass) and len(steps) == 1:
                self._last_trial = min(self._last_trial, self.reference.trials.count + TRIALS_TO_IMPROVE)

    def switches_code_off(self, lead: Step) -> bool:
        """Whether a first edit gets further only because some of the member's lines no longer run."""
        code = self.start.program.compile_with(lead.edit)
        return code is None or bool(self.reference.lines_not_run(code, self._lines_kept([lead])))

    def _leaves_an_attribute_unread(self, last: Edit) -> bool:
        program = self.start.program
        with applied(last):
            return not program.attributes_read & program.attributes.keys() <= attributes_read(self.tree)

    def _lines_kept(self, steps: list[Step]) -> set[int]:
        """The lines that ran before the repair, other than those that it replaces."""
        lines = set().union(*self.start.coverage.failed.values(), *self.start.coverage.passed)
        # Python also reports the line of a docstring that is not the first statement.
        lines &= set().union(*(each.lines() for each in self.start.program.scopes))
        for edit in (each.edit for each in steps if not has_trait(each.edit.kind, Trait.ADDS_CODE)):
            node = edit.subject if isinstance(edit.subject, ast.stmt) else edit.statement
            is_whole = node is edit.subject
            if node:
                lines -= set(range(node.lineno, (node.end_lineno or 0) + 1) if is_whole else own_lines(node))
        return lines


def _cost_of(steps: list[Step]) -> float:
    return sum(each.edit.cost for each in steps) + _FURTHER_EDIT * (len(steps) - 1)


class Stage:
    """The search from one version of the program. Use it only while the edits of its steps are applied."""

    def __init__(self, search: Search, steps: list[Step]) -> None:
        self._search, self._steps = search, steps
        self._spent = _cost_of(steps) + _FURTHER_EDIT
        self._trials, self._checks = search.reference.trials, search.reference.checks
        self._uncounted_checks = [each._replace(most_lines=None) for each in self._checks]
        self.program = Program(search.tree)
        self.coverage = Coverage({}, [], {}, {})
        reach = []
        for index, check in enumerate(self._checks):
            reach.append(self._trials.reach(self.program.code, check))
            if reach[-1] == PASSED:
                self.coverage.passed.append(set(self._trials.limits.lines))
            else:
                lines = self._trials.limits.lines
                self.coverage.failed[index] = set(lines)
                self.coverage.failing_step[index] = set(lines[self._trials.step_start :])
                if (expected := check.expected[int(reach[-1])]).kind == "raises":
                    self.coverage.not_raised[index] = expected.text
        self.reach = tuple(reach)
        # The cheapest edit for each way of getting further.
        self.leads: dict[Reach, Step] = {}
        self._followed: dict[int, Stage] = {}
        self._targets: dict[ast.stmt | None, list[int]] = {}
        used = {each.edit.proposal for each in steps}
        proposed = proposed_edits(self.program, search.nodes, search.proposals) if self.coverage.failed else ()
        self._waiting: list[tuple[float, int, Edit | Batch]] = []
        self._arrivals = count()
        self._add(each for each in proposed if each.proposal not in used)
        self._has_table = False

    @cached_property
    def pairing(self) -> Pairing:
        return self._search.reference.pairing(self.program)

    def advance(self, limit: float) -> None:
        if not self.coverage.failed or not self._search.is_worth(self._spent + min(limit, 1) * (limit > ROUNDS[0])):
            return
        if limit > ROUNDS[0] and self._search.reference.solutions and not self._has_table:
            self._has_table = True
            for scope in self.program.scopes:
                self._add(table_edits(self.program, scope, self.pairing, self.coverage, self.suspicion_cost(scope)))
        while self._waiting and (cost := self._waiting[0][0]) <= limit and self._search.is_worth(self._spent + cost):
            work = heappop(self._waiting)[2]
            if isinstance(work, Batch):
                self._add(work.edits)
            else:
                self._try(work)
        for lead in self._leads_to_follow(limit):
            if self._search.is_worth(self._spent + lead.edit.cost + _FURTHER_EDIT):
                with applied(lead.edit):
                    if id(lead.edit) not in self._followed:
                        self._followed[id(lead.edit)] = Stage(self._search, [*self._steps, lead])
                    # After a costly lead, one edit elsewhere is likelier than a second costly one.
                    delay = 0 if lead.is_rewrite else max(0, lead.edit.cost - _CHEAP_LEAD)
                    self._followed[id(lead.edit)].advance(limit - delay)

    def _add(self, work: Iterable[Edit | Batch]) -> None:
        for each in work:
            heappush(self._waiting, (each.cost, next(self._arrivals), each))

    def _leads_to_follow(self, limit: float) -> list[Step]:
        if len(self._steps) + 1 >= MOST_EDITS:
            return []
        leads = sorted(self.leads.values(), key=lambda each: each.promise)
        small = [each for each in leads if not each.is_rewrite][: _LEADS_FOLLOWED[len(self._steps)]]
        return small + [each for each in leads if each.is_rewrite and limit > ROUNDS[1]][:1]

    @cached_property
    def rewrites(self) -> dict[Scope, Reach]:
        """How far the checks get with the solution's version of each function that a failed check ran."""
        found = {}
        for scope in self.program.functions:
            edit = rewrite(self.pairing, self.program, scope)
            if edit and self._targets_of(edit.statement) and (code := self.program.compile_with(edit)):
                found[scope] = self._reach_of(code)
                # It would undo the earlier edits in this function, and they would still be told as part of the repair.
                if all(each.edit.function is not scope.node for each in self._steps):
                    self._note(edit, code, found[scope])
        return found

    def suspicion_cost(self, scope: Scope) -> float:
        reach = next((reach for each, reach in self.rewrites.items() if each.node is scope.function), None)
        if self.ignores_a_parameter(scope):
            return 0
        if reach is None:
            return _NOTHING_IS_KNOWN
        if any(new > old for new, old in zip(reach, self.reach)):
            return 0
        if not self.pairing.is_complete:
            return _NOTHING_IS_KNOWN
        if any(min(each) == PASSED for each in self.rewrites.values()):
            return _OTHER_FUNCTION_IS_TO_BLAME
        return _SOLUTION_DOES_THE_SAME if reach == self.reach else _NOTHING_IS_KNOWN

    def ignores_a_parameter(self, scope: Scope) -> bool:
        """A stub, an override or a special method may have no use for one. The solution shows whether this does."""
        if not scope.statements or not scope.unused_parameters():
            return False
        partner = self.pairing.partner(scope)
        if partner:
            return not partner.unused_parameters()
        return sum(each.name == scope.name for each in self.program.functions) == 1 and not scope.name.endswith("__")

    def _targets_of(self, statement: ast.stmt | None) -> list[int]:
        """The failed checks to try an edit on first. Checks that ran other lines may fail for another slip."""
        if statement not in self._targets:
            failed = self.coverage.failed
            if statement is None:
                self._targets[statement] = list(failed)
            else:
                distinct = {frozenset(failed[each]): each for each in reversed(self.coverage.failed_checks(statement))}
                self._targets[statement] = sorted(distinct.values())[:_CHECKS_TRIED]
        return self._targets[statement]

    def _try(self, edit: Edit) -> None:
        if not (code := self.program.compile_with(edit)):
            return
        checks = self._checks if self.program.may_loop_with(edit) else self._uncounted_checks
        reach: dict[int, float] = {}
        may_break = self._proposal_says(edit, "isAlwaysAMistake")
        for index in self._targets_of(edit.statement):
            reach[index] = self._trials.reach(code, checks[index])
            if reach[index] > self.reach[index]:
                break
            if reach[index] < int(self.reach[index]) and not may_break:
                return
        else:
            return
        for index, check in enumerate(checks):
            if index not in reach:
                reach[index] = self._trials.reach(code, check)
                if reach[index] < _steps_of(self.reach[index]) and not may_break:
                    return
        self._note(edit, code, tuple(reach[index] for index in range(len(reach))))

    def _note(self, edit: Edit, code: CodeType, reach: Reach) -> None:
        gains = [
            1 if new == PASSED else 0.7 * (new - old) / (len(check.steps) - old)
            for old, new, check in zip(self.reach, reach, self._checks)
            if new > old
        ]
        step = Step(edit, self.reach, reach, sum(gains) / len(self.coverage.failed))
        is_harmless = all(new >= _steps_of(old) for old, new in zip(self.reach, reach))
        if edit.proposal is not None and not self._supports_proposal(edit, reach):
            return
        if min(reach) == PASSED:
            if not self._has_a_simpler_account(edit, reach):
                self._search.offer([*self._steps, step], code)
        elif gains and (is_harmless or edit.proposal is not None) and not self._proposal_says(edit, "mustFixAll"):
            is_cheapest = reach not in self.leads or edit.cost < self.leads[reach].edit.cost
            if is_cheapest and not self._has_a_simpler_account(edit, reach):
                self.leads[reach] = step

    def _has_a_simpler_account(self, edit: Edit, reach: Reach) -> bool:
        if edit.proposal is not None:
            return False
        simpler = simpler_edits(edit, self.program, self.pairing)
        helped = next(index for index, (old, new) in enumerate(zip(self.reach, reach)) if new > old)
        return any(
            self._trials.reach(code, self._checks[helped]) == reach[helped] and self._reach_of(code) == reach
            for code in filter(None, map(self.program.compile_with, simpler))
        )

    def _reach_of(self, code: CodeType) -> Reach:
        return tuple(self._trials.reach(code, check) for check in self._checks)

    def _supports_proposal(self, edit: Edit, reach: Reach) -> bool:
        if all(_steps_of(new) <= _steps_of(old) for old, new in zip(self.reach, reach)):
            return False
        return self._proposal_says(edit, "isAlwaysAMistake") or not self._breaks_a_later_step(reach)

    def _breaks_a_later_step(self, reach: Reach) -> bool:
        """Whether a check now gets further only to fail at a step that was right."""
        moved = ((check, int(new)) for check, old, new in zip(self._checks, self.reach, reach) if old < new < PASSED)
        for check, at in moved:
            only_that = [each if index == at else Expectation("anything") for index, each in enumerate(check.expected)]
            if self._trials.reach(self.program.code, check._replace(expected=only_that)) == PASSED:
                return True
        return False

    def _proposal_says(self, edit: Edit, trait: str) -> bool:
        return edit.proposal is not None and bool(self._search.proposals[edit.proposal].get(trait))


def _steps_of(reach: float) -> float:
    """The number of steps that are wholly right."""
    return reach if reach == PASSED else int(reach)

"""What the search knows from the exercise: its checks, and what its solutions do."""

import ast
from functools import cached_property
from types import CodeType

from harness.repair.pairing import Pairing, Samples
from harness.repair.program import Program
from harness.repair.trials import PASSED, Check, Trials
from harness.repair.variants import variants

# A candidate may run this many times the solution's lines in a check, and some more.
_LINES_FACTOR, _SPARE_LINES = 20, 600


class Reference:
    def __init__(self, trials: Trials, checks: list[Check], solutions: list[ast.Module]) -> None:
        self.trials = trials
        self.checks = checks
        self._trees = solutions
        # Empty if the solution fails its own checks. Nothing can then be confirmed.
        self.solutions: list[Program] = []
        if solutions:
            self._measure(Program(solutions[0]))

    def _measure(self, solution: Program) -> None:
        limited = []
        for check in self.checks:
            if self.trials.reach(solution.code, check) != PASSED:
                return
            limited.append(check._replace(most_lines=_LINES_FACTOR * len(self.trials.limits.lines) + _SPARE_LINES))
        self.checks, self.solutions = limited, [solution]

    def pairing(self, answer: Program) -> Pairing:
        return Pairing(self.solutions[0], self._their_samples, answer, self._samples(answer))

    def doubt(self, code: CodeType, lines_kept: set[int]) -> float:
        """What a repair costs more if it differs from the solution on more inputs, or bypasses the faulty code."""
        wrong, unused = 0, set(lines_kept)
        for check in self._variants:
            wrong += self.trials.reach(code, check) != PASSED
            unused.difference_update(self.trials.limits.lines)
        unused = self.lines_not_run(code, unused)
        return (1.5 + 5 * wrong / len(self._variants) if wrong else 0) + (1 + len(unused) if unused else 0)

    def lines_not_run(self, code: CodeType, lines: set[int]) -> set[int]:
        for check in self.checks:
            if lines:
                self.trials.reach(code, check)
                lines = lines.difference(self.trials.limits.lines)
        return lines

    @cached_property
    def _variants(self) -> list[Check]:
        codes = [each.code for each in (*self.solutions, *map(Program, self._trees[1:]))]
        return variants(self.trials, self.checks, codes) if self.solutions else []

    @cached_property
    def _their_samples(self) -> Samples:
        return self._samples(self.solutions[0])

    def _samples(self, program: Program) -> Samples:
        samples = Samples()
        for index, check in enumerate(self.checks):
            for _ in self.trials.results(program.code, check, samples.watcher(index)):
                pass
        return samples

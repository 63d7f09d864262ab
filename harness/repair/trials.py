"""Runs checks on a candidate. It does what `CheckRunner` does, without the reports, in a small part of the time."""

import builtins
import io
import math
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, nullcontext
from functools import partial
from types import CodeType, GeneratorType
from typing import NamedTuple, cast

from harness.checks.programs import RUN_PROGRAM, is_program, run_on_input
from harness.checks.runner import NO_VALUE, Checks, run_step
from harness.repair.expectations import Expectation, Result
from harness.repair.limits import MOST_LINES, Limits, Watcher
from harness.runtime.fake_time import fake_time
from harness.runtime.module import fresh_module, run_given_code

PASSED = math.inf


class Check(NamedTuple):
    steps: list[str]
    expected: list[Expectation]
    most_lines: int | None = MOST_LINES


class Trials:
    def __init__(self, checks: Checks, is_random: bool) -> None:
        self.limits = Limits()
        self.count = 0
        # Where the lines of the latest step begin in `limits.lines`.
        self.step_start = 0
        self._checks = checks
        self._is_random = is_random
        self._builtins = {name for name in vars(builtins) if name[0] != "_"} - set(checks.solution_names or ())

    @contextmanager
    def prepared(self, source: str) -> Iterator[None]:
        """Every trial runs inside this. None of them sleeps, reads input or prints."""
        before = sys.stdin, sys.stdout, sys.stderr
        try:
            with fresh_module("submission", source), fake_time(), self.limits.enforced():
                sys.stdin = io.StringIO()
                yield
        finally:
            sys.stdin, sys.stdout, sys.stderr = before

    def reach(self, code: CodeType, check: Check, watcher: Watcher | None = None) -> float:
        """How far the code gets: the number of right steps plus the credit for the first wrong one, or `PASSED`."""
        at = 0
        with closing(cast("GeneratorType[Result, None, None]", self.results(code, check, watcher))) as results:
            try:
                for result in results:
                    if (credit := check.expected[at].credit(result)) < 1:
                        return at + credit
                    at += 1
            except BaseException:
                # The candidate's own `__repr__` or `__str__` raised.
                return at
        return PASSED if at == len(check.steps) else at

    def results(self, code: CodeType, check: Check, watcher: Watcher | None = None) -> Iterator[Result]:
        """Ends early if the definitions raise, or if a limit is reached."""
        self.count += 1
        output = sys.stdout = sys.stderr = io.StringIO()
        if self._is_random:
            __import__("random").seed(0)
        with fake_time() if self._checks.fake_time else nullcontext() as clock:
            self.limits.start(check.most_lines, watcher)
            try:
                if (namespace := self._namespace(code, clock, check, output)) is None:
                    return
                for step in check.steps:
                    start, self.step_start = output.tell(), len(self.limits.lines)
                    try:
                        value, error = run_step(step, namespace), None
                    except BaseException as raised:
                        value, error = NO_VALUE, raised.with_traceback(None)
                    if self.limits.is_stopped or type(error) is MemoryError:
                        return
                    has_value = value is not NO_VALUE and not step.startswith(("print(", RUN_PROGRAM))
                    yield Result(value, has_value, error, output.getvalue()[start:])
            finally:
                self.limits.stop()

    def _namespace(self, code: CodeType, clock: object, check: Check, output: io.StringIO) -> dict[str, object] | None:
        members: dict[str, object] = {"__name__": "__main__" if is_program(check.steps) else "submission"}
        run_given_code(members)
        if is_program(check.steps):
            on_read = partial(_drop_prompt, output, check.expected[0].text)
            return members | {RUN_PROGRAM: partial(run_on_input, code, members, on_read=on_read)}
        try:
            exec(code, members)
            namespace = {name: value for name, value in members.items() if name not in self._builtins}
            if clock:
                namespace["clock"] = clock
            run_step(self._checks.setup, namespace)
        except BaseException:
            return None
        return namespace


def _drop_prompt(output: io.StringIO, expected: str) -> None:
    """A question that is printed just before `input()` is no slip. See src/grading/compare-output.ts."""
    before, line_break, last = output.getvalue().removesuffix("\n").rpartition("\n")
    if last.rstrip().endswith((":", "?", ">")) and last.rstrip() not in expected.split("\n"):
        output.truncate(output.seek(len(before + line_break)))

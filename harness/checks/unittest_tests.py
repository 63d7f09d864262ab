"""Runs tests with `unittest`."""

import sys
import unittest
from collections.abc import Iterable
from functools import partial
from importlib import import_module

from harness.checks.frameworks import Choose, Finished, Outcome, Test
from harness.light_typing import Any
from harness.runtime.attempt import attempt


class UnitTests:
    def __init__(self, modules: list[str]) -> None:
        self._tests: list[unittest.TestCase] = []
        values = (value for name in modules for value in vars(import_module(name)).values())
        _, self._error = attempt(lambda: self._tests.extend(_collect(values)))

    def run(self, choose: Choose, finished: Finished) -> BaseException | None:
        if self._error is None:
            chosen = list(choose([Test(_method_name(each), type(each).__name__) for each in self._tests]))
            run_cases([self._tests[at] for at in chosen], lambda at, outcome: finished(chosen[at], outcome))
        return self._error


def _method_name(test: unittest.TestCase) -> str:
    return test.id().rpartition(".")[2]


def _collect(values: Iterable[object]) -> list[unittest.TestCase]:
    """Keep the order of the files, where authors put the simplest test first, and leave out skipped tests."""
    classes = [value for value in values if isinstance(value, type) and issubclass(value, unittest.TestCase)]
    tests = []
    for case in dict.fromkeys(classes):
        declared = [name for base in reversed(case.__mro__) for name in vars(base)]
        for name in sorted(unittest.defaultTestLoader.getTestCaseNames(case), key=declared.index):
            if not any(getattr(each, "__unittest_skip__", False) for each in (case, getattr(case, name))):
                tests.append(case(name))
    return tests


class _Result(unittest.TestResult):
    """Reports every test once and in order, those whose class could not be set up included."""

    def __init__(self, tests: list[unittest.TestCase], finished: Finished) -> None:
        super().__init__()
        self._indexes = {id(test): index for index, test in enumerate(tests)}
        self._finished = finished
        self._next = 0
        self._outcome = Outcome()

    def finish_up_to(self, end: int) -> None:
        for index in range(self._next, end):
            self._finished(index, self._outcome)
        self._next = end
        self._outcome = Outcome()

    def startTest(self, test: unittest.TestCase) -> None:
        self.finish_up_to(self._indexes[id(test)])

    def stopTest(self, test: unittest.TestCase) -> None:
        # An exception that passes through unittest, as KeyboardInterrupt does, is reported to nobody else.
        if isinstance(error := sys.exception(), KeyboardInterrupt):
            self._fail(error)
        self.finish_up_to(self._next + 1)

    def addError(self, test: unittest.TestCase, err: Any) -> None:
        self._fail(err[1])

    def addFailure(self, test: unittest.TestCase, err: Any) -> None:
        self._fail(err[1])

    def addSubTest(self, test: unittest.TestCase, subtest: unittest.TestCase, err: Any) -> None:
        if err is not None:
            self._fail(err[1], subtest.id().removeprefix(test.id()).strip())

    def addUnexpectedSuccess(self, test: unittest.TestCase) -> None:
        self._fail(AssertionError("This test is marked as one that should fail, and it passed."))

    def addSkip(self, test: unittest.TestCase, reason: str) -> None:
        error = sys.exception()
        if error is not None and not _is_raised_by_tests(error, test):
            self._fail(error)
        elif self._outcome.error is None:
            self._outcome = Outcome(skipped=True)

    def _fail(self, error: BaseException, case: str = "") -> None:
        if self._outcome.error is None:
            self._outcome = Outcome(error, case)


def _is_raised_by_tests(error: BaseException, test: unittest.TestCase) -> bool:
    """Tell whether the skip came from `skipTest` or the test's own file. The member's code may not skip a test."""
    entry = error.__traceback__
    while entry is not None and entry.tb_next is not None:
        entry = entry.tb_next
    raiser = entry.tb_frame.f_globals.get("__name__") if entry is not None else None
    return not isinstance(test, unittest.TestCase) or raiser in ("unittest.case", type(test).__module__)


def run_cases(tests: list[unittest.TestCase], finished: Finished) -> None:
    result = _Result(tests, finished)
    _, error = attempt(partial(unittest.TestSuite(tests).run, result))
    if error is not None:
        # What unittest lets through ends the run, and fails the tests that are left.
        result.addError(tests[-1], (type(error), error))
    result.finish_up_to(len(tests))

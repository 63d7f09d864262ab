"""Runs `unittest` files that import the member's code as a module, and reports each test as it ends."""

import ast
import importlib
import os
import sys
import tempfile
import unittest
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager
from functools import partial
from types import CodeType, ModuleType
from typing import Any, NamedTuple

from harness.checks.definitions import Rewrite, compile_definitions
from harness.checks.suite_failures import FailureWriter
from harness.job_types import SuiteFields
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.fake_time import fake_time
from harness.runtime.module import FILENAME, fresh_module
from harness.runtime.values import clip


class Suite(NamedTuple):
    module: str
    files: dict[str, str]
    fake_time: bool

    @staticmethod
    def of_job(job: SuiteFields) -> "Suite":
        return Suite(job["module"], job["files"], job["fakeTime"])


class _Outcome(NamedTuple):
    error: BaseException | None = None
    # The parameters of the `subTest` that failed.
    case: str = ""
    skipped: bool = False


class _Loaded(NamedTuple):
    variables: dict[str, object]
    tests: list[unittest.TestCase]
    definition_error: BaseException | None
    import_error: BaseException | None


class SuiteRunner:
    def __init__(self, code: str, tree: ast.Module, suite: Suite, console: Console, folder: str) -> None:
        self._code = code
        self._tree = tree
        self._suite = suite
        self._console = console
        self._folder = folder
        # The file has the module's name, since a test may look for that name on the stack or on disk.
        self._path = os.path.join(folder, f"{suite.module}.py")
        self._failures = FailureWriter(code, self._path)
        self._first_failed: int | None = None

    def run_all(self, channel: Channel) -> bool:
        """Run the tests, and tell whether all of them passed."""
        if self._run_round(channel, whole=False):
            return True
        # Leaving out try-out code is a guess, and must not fail what passes under plain `unittest`.
        left_code_out = len(compile_definitions(self._tree, self._uses())) != len(self._tree.body)
        return left_code_out and self._run_round(channel, whole=True)

    @contextmanager
    def first_error(self, rewrite: Rewrite) -> Iterator[tuple[BaseException | None, dict[str, object]]]:
        """Run the first failed test again, under the file name by which the diagnoses know the member's lines."""
        with self._load(FILENAME, whole=False, rewrite=rewrite) as loaded:
            outcomes: list[_Outcome] = []
            if self._first_failed is not None:
                _run(loaded.tests[self._first_failed :][:1], lambda _, outcome: outcomes.append(outcome))
            error = next((outcome.error for outcome in outcomes), loaded.definition_error or loaded.import_error)
            yield None if isinstance(error, AssertionError) else error, loaded.variables

    @contextmanager
    def one_test(self, name: str) -> Iterator[Callable[[], None]]:
        """Load the member's code under its usual file name, and give a function that runs the test of this name."""
        with self._console.attached(), self._load(FILENAME, whole=False) as loaded:
            tests = [test for test, each in zip(loaded.tests, _names(loaded.tests)) if each == name]
            yield partial(_run, tests[:1], lambda index, outcome: None)

    def _run_round(self, channel: Channel, whole: bool) -> bool:
        failed: list[int] = []
        loaded: _Loaded

        def report(event: Json) -> None:
            channel.report({**event, "whole": whole})

        def explain(outcome: _Outcome, test: unittest.TestCase | None) -> Json:
            assert outcome.error is not None
            if isinstance(outcome.error, MemoryError):
                channel.abort("memory")
            error = outcome.error
            # A missing name is only the symptom when its definition raised.
            if loaded.definition_error is not None and isinstance(error, (ImportError, NameError)):
                error = loaded.definition_error
            return self._failures.describe(error, test, outcome.case, self._console.take(), loaded.variables)

        def finished(index: int, outcome: _Outcome) -> None:
            event: Json = {"event": "test", "index": index, "status": "skipped" if outcome.skipped else "passed"}
            if outcome.error is not None:
                event["status"] = "failed"
                if not failed or isinstance(outcome.error, MemoryError):
                    event["failure"] = explain(outcome, loaded.tests[index])
                failed.append(index)
            self._console.take()
            report(event)

        with self._console.attached(), self._load(self._path, whole) as loaded:
            self._console.take()
            if loaded.import_error is not None:
                report({"event": "tests", "names": [], "failure": explain(_Outcome(loaded.import_error), None)})
                return False
            report({"event": "tests", "names": _names(loaded.tests)})
            _run(loaded.tests, finished)
        if failed and not whole:
            self._first_failed = failed[0]
        return not failed

    def _uses(self) -> list[str]:
        """Give the names that the tests take from the module, as sources that read them."""
        uses = []
        for source in self._suite.files.values():
            tree, _ = attempt(partial(ast.parse, source))
            nodes = list(ast.walk(tree)) if isinstance(tree, ast.AST) else []
            module = self._suite.module
            aliases = {node.asname or module for node in nodes if isinstance(node, ast.alias) and node.name == module}
            for node in nodes:
                match node:
                    case ast.ImportFrom(name, names) if name == module:
                        uses += [source if each.name == "*" else each.name for each in names]
                    case ast.Attribute(ast.Name(name), attribute) if name in aliases:
                        uses.append(attribute)
        return uses

    def _execute(
        self, variables: dict[str, object], filename: str, whole: bool, rewrite: Rewrite | None
    ) -> BaseException | None:
        def run(code: CodeType) -> BaseException | None:
            return attempt(partial(exec, code, variables))[1]

        if whole:
            return run(compile(self._tree, filename, "exec", dont_inherit=True))
        definitions = compile_definitions(self._tree, self._uses(), filename, rewrite)
        errors = [run(each.code) for each in definitions if not each.is_try_out(variables)]
        return next((error for error in errors if error is not None), None)

    @contextmanager
    def _load(self, filename: str, whole: bool, rewrite: Rewrite | None = None) -> Iterator[_Loaded]:
        names = [name.removesuffix(".py") for name in self._suite.files]
        with ExitStack() as stack:
            stack.enter_context(_importable(self._folder, names))
            if self._suite.fake_time:
                stack.enter_context(fake_time())
            module = stack.enter_context(fresh_module(self._suite.module, self._code))
            module.__file__ = self._path
            definition_error = self._execute(vars(module), filename, whole, rewrite)
            tests: list[unittest.TestCase] = []
            _, error = attempt(lambda: tests.extend(_collect([importlib.import_module(name) for name in names])))
            # As with a real import, the tests cannot use a module that raised.
            yield _Loaded(vars(module), tests, definition_error, (definition_error if whole else None) or error)


@contextmanager
def suite_runner(code: str, tree: ast.Module, suite: Suite, console: Console) -> Iterator[SuiteRunner]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        for name, source in {**suite.files, f"{suite.module}.py": code}.items():
            with open(name, "w", encoding="utf-8", errors="replace") as file:
                file.write(source + "\n")
        yield SuiteRunner(code, tree, suite, console, folder)


@contextmanager
def _importable(folder: str, names: list[str]) -> Iterator[None]:
    """Remove the test modules afterwards: they refer to the member's code, and the interpreter may be used again."""
    hidden = {name: sys.modules.pop(name) for name in names if name in sys.modules}
    path = sys.path[:]
    sys.path.insert(0, folder)
    try:
        yield
    finally:
        sys.path[:] = path
        sys.path_importer_cache.pop(folder, None)
        for name in names:
            sys.modules.pop(name, None)
        sys.modules.update(hidden)


def _method_name(test: unittest.TestCase) -> str:
    return test.id().rpartition(".")[2]


def _collect(modules: list[ModuleType]) -> list[unittest.TestCase]:
    """Keep the order of the files, where authors put the simplest test first, and leave out skipped tests."""
    values = [value for module in modules for value in vars(module).values()]
    classes = [value for value in values if isinstance(value, type) and issubclass(value, unittest.TestCase)]
    tests = []
    for case in dict.fromkeys(classes):
        declared = [name for base in reversed(case.__mro__) for name in vars(base)]
        for name in sorted(unittest.defaultTestLoader.getTestCaseNames(case), key=declared.index):
            if not any(getattr(each, "__unittest_skip__", False) for each in (case, getattr(case, name))):
                tests.append(case(name))
    return tests


def _names(tests: list[unittest.TestCase]) -> list[str]:
    words = [_method_name(test).removeprefix("test").replace("_", " ").strip() or "test" for test in tests]
    names = [each[0].upper() + each[1:] for each in words]
    return [
        clip(name if names.count(name) == 1 else f"{name} ({type(test).__name__})", 200)
        for name, test in zip(names, tests)
    ]


class _Result(unittest.TestResult):
    """Reports every test once and in order, those whose class could not be set up included."""

    def __init__(self, tests: list[unittest.TestCase], finished: Callable[[int, _Outcome], None]) -> None:
        super().__init__()
        self._indexes = {id(test): index for index, test in enumerate(tests)}
        self._finished = finished
        self._next = 0
        self._outcome = _Outcome()

    def finish_up_to(self, end: int) -> None:
        for index in range(self._next, end):
            self._finished(index, self._outcome)
        self._next = end
        self._outcome = _Outcome()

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
            self._outcome = _Outcome(skipped=True)

    def _fail(self, error: BaseException, case: str = "") -> None:
        if self._outcome.error is None:
            self._outcome = _Outcome(error, case)


def _is_raised_by_tests(error: BaseException, test: unittest.TestCase) -> bool:
    """Tell whether the skip came from `skipTest` or the test's own file. The member's code may not skip a test."""
    entry = error.__traceback__
    while entry is not None and entry.tb_next is not None:
        entry = entry.tb_next
    raiser = entry.tb_frame.f_globals.get("__name__") if entry is not None else None
    return not isinstance(test, unittest.TestCase) or raiser in ("unittest.case", type(test).__module__)


def _run(tests: list[unittest.TestCase], finished: Callable[[int, _Outcome], None]) -> None:
    result = _Result(tests, finished)
    _, error = attempt(partial(unittest.TestSuite(tests).run, result))
    if error is not None:
        # What unittest lets through ends the run, and fails the tests that are left.
        result.addError(tests[-1], (type(error), error))
    result.finish_up_to(len(tests))

"""Runs test files that import the member's code as a module, and reports each test as it ends."""

import ast
import os
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, contextmanager
from functools import partial
from importlib import import_module
from types import CodeType

from harness.checks.definitions import Rewrite, compile_definitions
from harness.checks.frameworks import Outcome, Test, Tests, files_need_pytest
from harness.checks.suite_failures import FailureWriter
from harness.checks.unittest_tests import UnitTests
from harness.job_types import SuiteFields
from harness.light_typing import NamedTuple
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.fake_time import fake_time
from harness.runtime.module import FILENAME, fresh_module, given_code
from harness.runtime.values import clip


class Suite(NamedTuple):
    module: str
    files: dict[str, str]
    fake_time: bool
    # The Python files that compile.
    trees: dict[str, ast.Module]
    needs_pytest: bool

    @staticmethod
    def of_job(job: SuiteFields) -> "Suite":
        files = job["files"]
        parsed = {name: attempt(partial(ast.parse, files[name]))[0] for name in files if name.endswith(".py")}
        trees = {name: tree for name, tree in parsed.items() if isinstance(tree, ast.Module)}
        return Suite(job["module"], files, job["fakeTime"], trees, files_need_pytest(trees))

    @property
    def module_file(self) -> str:
        return os.path.join(*self.module.split(".")) + ".py"

    @property
    def packages(self) -> list[str]:
        """The packages around a module such as `src.card`, outermost first."""
        parts = self.module.split(".")
        return [".".join(parts[:count]) for count in range(1, len(parts))]


class _Loaded(NamedTuple):
    variables: dict[str, object]
    tests: Tests
    definition_error: BaseException | None


class SuiteRunner:
    def __init__(self, code: str, tree: ast.Module, suite: Suite, console: Console, folder: str) -> None:
        self._code = code
        self._tree = tree
        self._suite = suite
        self._console = console
        self._folder = folder
        # The file has the module's name, since a test may look for that name on the stack or on disk.
        self._path = os.path.join(folder, suite.module_file)
        self._failures = FailureWriter(code, folder, self._path)
        self._first_failed: list[int] = []

    def run_all(self, channel: Channel) -> bool:
        """Run the tests, and tell whether all of them passed."""
        if self._run_round(channel, whole=False):
            return True
        # Leaving out try-out code is a guess, and must not fail what passes under plain pytest or `unittest`.
        left_code_out = len(compile_definitions(self._tree, self._uses())) != len(self._tree.body)
        return left_code_out and self._run_round(channel, whole=True)

    @contextmanager
    def first_error(self, rewrite: Rewrite) -> Iterator[tuple[BaseException | None, dict[str, object]]]:
        """Run the first failed test again, under the file name by which the diagnoses know the member's lines."""
        with self._load(FILENAME, whole=False, rewrite=rewrite) as loaded:
            outcomes: list[Outcome] = []
            load_error = loaded.tests.run(lambda _: self._first_failed, lambda _, outcome: outcomes.append(outcome))
            error = next((outcome.error for outcome in outcomes), loaded.definition_error or load_error)
            yield None if isinstance(error, AssertionError) else error, loaded.variables

    @contextmanager
    def one_test(self, name: str) -> Iterator[Callable[[], object]]:
        """Load the member's code under its usual file name, and give a function that runs the test of this name."""

        def choose(tests: list[Test]) -> list[int]:
            return [index for index, each in enumerate(_names(tests)) if each == name][:1]

        with self._console.attached(), self._load(FILENAME, whole=False) as loaded:
            yield partial(loaded.tests.run, choose, lambda index, outcome: None)

    def _run_round(self, channel: Channel, whole: bool) -> bool:
        failed: list[int] = []
        loaded: _Loaded

        def report(event: Json) -> None:
            self._console.take()
            channel.report({**event, "whole": whole})

        def explain(outcome: Outcome, is_loading: bool = False) -> Json:
            if isinstance(outcome.error, MemoryError):
                channel.abort("memory")
            # A missing name is only the symptom when its definition raised.
            if loaded.definition_error is not None and isinstance(outcome.error, (ImportError, NameError)):
                outcome = outcome._replace(error=loaded.definition_error)
            printed = "" if is_loading else self._console.take()
            return self._failures.describe(outcome, printed, loaded.variables, is_loading)

        def choose(tests: list[Test]) -> range:
            report({"event": "tests", "names": _names(tests), "isScript": not self._uses()})
            return range(len(tests))

        def finished(index: int, outcome: Outcome) -> None:
            event: Json = {"event": "test", "index": index, "status": "skipped" if outcome.skipped else "passed"}
            if outcome.error is not None:
                event["status"] = "failed"
                if not failed or isinstance(outcome.error, MemoryError):
                    event["failure"] = explain(outcome)
                failed.append(index)
            report(event)

        with self._console.attached(), self._load(self._path, whole) as loaded:
            # As with a real import, the tests cannot use a module that raised.
            error = (loaded.definition_error if whole else None) or loaded.tests.run(choose, finished)
            if error is not None:
                report({"event": "tests", "names": [], "failure": explain(Outcome(error), is_loading=True)})
                return False
        if not whole:
            self._first_failed = failed[:1]
        return not failed

    def _uses(self) -> list[str]:
        """Give the names that the tests take from the module, as sources that read them."""
        uses = []
        module = self._suite.module
        for file, tree in self._suite.trees.items():
            nodes = list(ast.walk(tree))
            aliases = {node.asname or module for node in nodes if isinstance(node, ast.alias) and node.name == module}
            aliases |= {
                each.asname or each.name
                for node in nodes
                if isinstance(node, ast.ImportFrom)
                for each in node.names
                if f"{node.module}.{each.name}" == module
            }
            for node in nodes:
                match node:
                    case ast.ImportFrom(name, names) if name == module:
                        uses += [self._suite.files[file] if each.name == "*" else each.name for each in names]
                    case ast.Attribute(ast.Name() | ast.Attribute() as owner, attribute) if (
                        ast.unparse(owner) in aliases
                    ):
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
        suite = self._suite
        names = [name.removesuffix(".py") for name in suite.files if name.endswith(".py")]
        if suite.needs_pytest:
            from harness.checks.pytest_tests import PytestTests
        with ExitStack() as stack:
            stack.enter_context(importable(self._folder, names + suite.packages))
            if suite.fake_time:
                stack.enter_context(fake_time())
            module = stack.enter_context(fresh_module(suite.module, self._code))
            module.__file__ = self._path
            definition_error = None
            if whole and not given_code.get():
                # The tests import the file themselves, as a test of a script does after it has replaced `input`.
                del sys.modules[suite.module]
            else:
                package, _, name = suite.module.rpartition(".")
                if package:
                    setattr(import_module(package), name, module)
                definition_error = self._execute(vars(module), filename, whole, rewrite)
            tests = PytestTests(self._folder, names, filename) if suite.needs_pytest else UnitTests(names)
            yield _Loaded(vars(module), tests, definition_error)


@contextmanager
def suite_runner(code: str, tree: ast.Module, suite: Suite, console: Console) -> Iterator[SuiteRunner]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        package_files = {os.path.join(*name.split("."), "__init__.py"): "" for name in suite.packages}
        os.makedirs(os.path.dirname(suite.module_file) or ".", exist_ok=True)
        for name, source in {**package_files, **suite.files, suite.module_file: code}.items():
            with open(name, "w", encoding="utf-8", errors="replace") as file:
                file.write(source + "\n")
        yield SuiteRunner(code, tree, suite, console, folder)


@contextmanager
def importable(folder: str, names: list[str]) -> Iterator[None]:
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


def _names(tests: list[Test]) -> list[str]:
    words = [test.function.removeprefix("test").replace("_", " ").strip() or "test" for test in tests]
    names = [
        each[0].upper() + each[1:] + (f" [{test.case_id}]" if test.case_id else "") for each, test in zip(words, tests)
    ]
    counts = Counter(names)
    return [clip(name if counts[name] == 1 else f"{name} ({test.owner})", 200) for name, test in zip(names, tests)]

"""Runs the tests that a member wrote against one version of a class.

The job does not say whether that version is a right one or a wrong one. Only the bot knows.
"""

import ast
import os
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import ExitStack, chdir
from functools import partial
from types import FunctionType, ModuleType

from harness.checks.frameworks import Outcome, Test, has_pytest, imports_pytest, plain_tests
from harness.checks.unittest_tests import run_cases
from harness.job_types import MemberTestsJob
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.errors import describe_error
from harness.runtime.fake_time import fake_time
from harness.runtime.module import FILENAME, fresh_module
from harness.runtime.values import clip, safe_repr

# No file has this name, so a traceback or `inspect` cannot show the version's source.
VERSION_FILENAME = "<the class under test>"
KEEP_OPERAND = "_dunder_keep_operand"
LONGEST_PRINTED = 4_000
# pytest calls functions with such names around the tests.
_SET_UP_PREFIXES = ("setup", "teardown", "pytest")


def run_member_tests(code: str, job: MemberTestsJob, console: Console, channel: Channel) -> None:
    """Reports one event, with the first test that fails."""
    tree = ast.parse(code)
    uses_pytest = not _is_simple(tree) and has_pytest()
    if not uses_pytest and _needs_pytest(tree):
        channel.report({"event": "needs-pytest"})
        return
    if uses_pytest:
        # pytest must take the real clock, so it is imported before that is simulated.
        __import__("harness.checks.pytest_tests")
    operands: dict[int, tuple[int, object]] = {}

    def keep_operand(value: object, side: int, line: int) -> object:
        operands[side] = (line, value)
        return value

    with ExitStack() as stack:
        stack.enter_context(console.attached())
        extras = {"clock": stack.enter_context(fake_time())} if job["fakeTime"] else {}
        version = vars(stack.enter_context(fresh_module(job["module"], code)))
        exec(compile(job["version"], VERSION_FILENAME, "exec", dont_inherit=True), version)
        given = {name: value for name, value in version.items() if not name.startswith("_")}
        module = stack.enter_context(fresh_module("submission", code))
        namespace = vars(module)
        namespace.update({**given, **extras, KEEP_OPERAND: keep_operand})
        program = compile(_keeping_operands(tree), FILENAME, "exec", dont_inherit=True)

        event: Json = {"event": "member-tests", "count": 0}
        error = attempt(partial(exec, program, namespace))[1]
        # A call of `unittest.main()` ends by exiting.
        if error is None or isinstance(error, SystemExit):
            console.take()
            results = _Results(code, operands, console)
            (_run_with_pytest if uses_pytest else _run_with_unittest)(module, results)
            event |= results.event
        else:
            event["failure"] = _describe("", error, code, operands, console.take())
        redefined = [node.name for node in tree.body if isinstance(node, ast.ClassDef) and node.name in given]
        if redefined:
            event["redefined"] = clip(redefined[0], 100)
    channel.report(event)
    _report_repeated_names(code, channel)


def _is_simple(tree: ast.Module) -> bool:
    """Tell whether pytest would do no more than call each test function. It is then not worth loading."""
    names = [node.name.lower() for node in tree.body if isinstance(node, ast.FunctionDef)]
    return not (
        _needs_pytest(tree)
        or any(name.startswith(_SET_UP_PREFIXES) for name in names)
        or any(isinstance(each, ast.ClassDef) for each in plain_tests(tree))
        or any(isinstance(node, (ast.AsyncFunctionDef, ast.Yield)) for node in ast.walk(tree))
    )


def _needs_pytest(tree: ast.Module) -> bool:
    """A test's parameters are fixtures, unless a decorator such as `mock.patch` fills them."""
    return imports_pytest(tree) or any(
        isinstance(each, ast.FunctionDef) and len(each.args.args) > len(each.args.defaults) and not each.decorator_list
        for each in plain_tests(tree)
    )


def _report_repeated_names(code: str, channel: Channel) -> None:
    """Of two tests with one name only the later runs, and neither pytest nor `unittest` says so."""
    tree = ast.parse(code)
    names = [node.name for node in ast.walk(tree) if isinstance(node, ast.FunctionDef) and node.name.startswith("test")]
    if len(set(names)) < len(names):
        from harness.diagnoses.outline import Outline
        from harness.diagnoses.recording import Recording
        from harness.diagnoses.rules.common.defined_twice import observe

        outline = Outline(code, tree)
        for finding in observe(outline, Recording(outline)):
            channel.report({"event": "finding", **finding.describe("defined-twice", outline)})


def _keeping_operands(tree: ast.Module) -> ast.Module:
    """Makes `assert a == b` keep both values, because Python's own AssertionError shows neither."""
    for node in ast.walk(tree):
        match node:
            case ast.Assert(ast.Compare(left, _, [right]) as comparison):
                comparison.left = _kept(left, 0, node.lineno)
                comparison.comparators = [_kept(right, 1, node.lineno)]
    return ast.fix_missing_locations(tree)


def _kept(operand: ast.expr, side: int, line: int) -> ast.expr:
    call = ast.Call(ast.Name(KEEP_OPERAND, ast.Load()), [operand, ast.Constant(side), ast.Constant(line)], [])
    return ast.copy_location(call, operand)


class _Results:
    def __init__(self, code: str, operands: dict[int, tuple[int, object]], console: Console) -> None:
        self._code = code
        self._operands = operands
        self._console = console
        self._tests: list[Test] = []
        self.event: Json = {}

    def choose(self, tests: list[Test]) -> range:
        self._tests = tests
        self.event["count"] = len(tests)
        return range(len(tests))

    def finished(self, index: int, outcome: Outcome) -> None:
        function, _, case_id = self._tests[index]
        self.note(f"{function}[{case_id}]" if case_id else function, outcome.error)

    def note(self, name: str, error: BaseException | None) -> None:
        # Only what the failing test printed is shown.
        printed = self._console.take()
        if error is not None and "failure" not in self.event and not isinstance(error, unittest.SkipTest):
            self.event["failure"] = _describe(name, error, self._code, self._operands, printed)


def _run_with_pytest(module: ModuleType, results: _Results) -> None:
    from harness.checks.pytest_tests import PytestTests
    from harness.checks.suites import importable

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder), importable(folder, []):
        # pytest takes a module that is already imported, if it is that of the file.
        module.__file__ = os.path.join(folder, f"{module.__name__}.py")
        open(module.__file__, "w").close()
        results.note("", PytestTests(folder, [module.__name__]).run(results.choose, results.finished))


def _run_with_unittest(module: ModuleType, results: _Results) -> None:
    names, cases = [], []
    for name, case in _collect(module):
        names.append(Test(name, ""))
        cases.append(case)
    results.choose(names)
    run_cases(cases, results.finished)


def _collect(module: ModuleType) -> Iterator[tuple[str, unittest.TestCase]]:
    """Finds tests in pytest's order: that of the file, but by name in a `TestCase`."""
    for name, value in list(vars(module).items()):
        if getattr(value, "__module__", None) != module.__name__:
            continue
        if isinstance(value, FunctionType) and name.lower().startswith("test"):
            yield name, unittest.FunctionTestCase(value)
        elif isinstance(value, type) and issubclass(value, unittest.TestCase):
            for method in unittest.defaultTestLoader.getTestCaseNames(value):
                yield method, value(method)
        elif isinstance(value, type) and name.startswith("Test"):
            declared = dict.fromkeys(each for base in reversed(value.__mro__) for each in vars(base))
            for method in declared:
                if method.startswith("test") and callable(getattr(value, method)):
                    yield method, unittest.FunctionTestCase(partial(_run_method, value, method))


def _run_method(owner: type, name: str) -> None:
    """Runs a test of a plain class where pytest is missing."""
    instance = owner()
    method = getattr(instance, name)
    if set_up := getattr(instance, "setup_method", None):
        set_up(*[method][: set_up.__code__.co_argcount - 1])
    method()


def _describe(
    name: str, error: BaseException, code: str, operands: dict[int, tuple[int, object]], printed: str
) -> Json:
    failure: Json = {
        "test": clip(name, 200),
        "error": describe_error(error, code),
        "printed": clip(printed, LONGEST_PRINTED),
    }
    entry = error.__traceback__
    while entry is not None and entry.tb_next is not None:
        entry = entry.tb_next
    if isinstance(error, AssertionError) and entry is not None and entry.tb_frame.f_code.co_filename == FILENAME:
        values = [value for _, (line, value) in sorted(operands.items()) if line == entry.tb_lineno]
        if len(values) == 2:
            failure["operands"] = [safe_repr(value) for value in values]
    return failure

"""Runs the tests that a member wrote against one version of a class.

The job does not say whether that version is a right one or a wrong one. Only the bot knows.
"""

import ast
import unittest
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from types import FunctionType
from typing import Any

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

Test = tuple[str, Callable[[], object]]


def run_member_tests(code: str, job: MemberTestsJob, console: Console, channel: Channel) -> None:
    """Stops at the first test that fails, and reports one event."""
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
        namespace = vars(stack.enter_context(fresh_module("submission", code)))
        namespace.update({**given, **extras, KEEP_OPERAND: keep_operand})
        tree = ast.parse(code)
        program = compile(_keeping_operands(tree), FILENAME, "exec", dont_inherit=True)

        event: Json = {"event": "member-tests", "count": 0}
        name, error = "", attempt(partial(exec, program, namespace))[1]
        # A call of `unittest.main()` ends by exiting.
        if error is None or isinstance(error, SystemExit):
            tests = list(_collect(namespace))
            event["count"] = len(tests)
            name, error = _first_failure(tests, console)
        if error is not None:
            event["failure"] = _describe(name, error, code, operands, console.take())
        redefined = [node.name for node in tree.body if isinstance(node, ast.ClassDef) and node.name in given]
        if redefined:
            event["redefined"] = clip(redefined[0], 100)
    channel.report(event)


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


def _collect(namespace: dict[str, object]) -> Iterator[Test]:
    """Finds tests as unittest and pytest do, in the order of the file."""
    for name, value in list(namespace.items()):
        if getattr(value, "__module__", None) != "submission":
            continue
        if isinstance(value, FunctionType) and name.lower().startswith("test"):
            yield name, value
        elif isinstance(value, type) and (issubclass(value, unittest.TestCase) or name.startswith("Test")):
            declared = dict.fromkeys(each for base in reversed(value.__mro__) for each in vars(base))
            for method in declared:
                if method.startswith("test") and callable(getattr(value, method)):
                    yield method, partial(_run_method, value, method)


def _run_method(owner: type, method: str) -> None:
    if not issubclass(owner, unittest.TestCase):
        instance = owner()
        getattr(instance, "setup_method", lambda: None)()
        getattr(instance, method)()
        return
    result = _FirstError()
    unittest.TestSuite([owner(method)]).run(result)
    if result.error is not None:
        raise result.error


class _FirstError(unittest.TestResult):
    error: BaseException | None = None

    def addError(self, test: unittest.TestCase, err: Any) -> None:
        if self.error is None:
            self.error = err[1]

    def addFailure(self, test: unittest.TestCase, err: Any) -> None:
        self.addError(test, err)

    def addSubTest(self, test: unittest.TestCase, subtest: unittest.TestCase, err: Any) -> None:
        if err is not None:
            self.addError(test, err)


def _first_failure(tests: list[Test], console: Console) -> tuple[str, BaseException | None]:
    for name, test in tests:
        # Only what the failing test printed is shown.
        console.take()
        error = attempt(test)[1]
        if error is not None and not isinstance(error, unittest.SkipTest):
            return name, error
    return "", None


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

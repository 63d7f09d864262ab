"""Runs tests with pytest, in this process. Only a job that needs pytest imports this module, because that is slow."""

import io
import os
import sys
import tempfile
from collections.abc import Callable, Generator, Mapping
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from importlib import import_module

import pytest

from harness.checks.frameworks import Choose, Comparison, Finished, Outcome, Test
from harness.light_typing import Any
from harness.runtime.attempt import attempt
from harness.runtime.errors import walk_traceback
from harness.runtime.values import clip, safe_repr

# These plugins only serve a terminal, or cost time.
_UNUSED_PLUGINS = "cacheprovider doctest faulthandler junitxml pastebin threadexception unraisableexception"
# The console already keeps what is printed. `capsys` works without pytest's own capture.
_OPTIONS = ["--capture=no", "--tb=no", "--quiet", "--color=no", *(f"-pno:{each}" for each in _UNUSED_PLUGINS.split())]


class PytestTests:
    def __init__(self, folder: str, modules: list[str], tested_file: str = "") -> None:
        """Code in `tested_file` may not skip a test."""
        self._folder = folder
        self._modules = modules
        self._tested_file = tested_file

    def run(self, choose: Choose, finished: Finished) -> BaseException | None:
        listener = _Listener(choose, finished, self._tested_file)
        files = [os.path.join(self._folder, f"{name}.py") for name in self._modules if name != "conftest"]
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        report = io.StringIO()
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            places = [f"--rootdir={self._folder}", f"--confcutdir={self._folder}", f"--basetemp={scratch}/tests"]
            with redirect_stdout(report), redirect_stderr(report):
                pytest.main([*_OPTIONS, "-c", os.devnull, *places, *files], plugins=[listener])
        listener.finish()
        if listener.has_listed:
            return None
        if listener.error is None and "conftest" in self._modules:
            # pytest loads this file before it tells any plugin about errors.
            listener.error = attempt(partial(import_module, "conftest"))[1]
        return listener.error or RuntimeError(report.getvalue().strip().rpartition("\n")[2])


class _Listener:
    """The plugin through which pytest says what it finds and how each test ends."""

    def __init__(self, choose: Choose, finished: Finished, tested_file: str) -> None:
        self._choose = choose
        self._finished = finished
        self._tested_file = tested_file
        self._streams = sys.stdout, sys.stderr
        self._left: list[int] = []
        self._outcome = Outcome()
        self._comparison: Comparison | None = None
        self._stopped_by: BaseException | None = None
        self.has_listed = False
        # The error that kept the tests from loading, or that ended the run early.
        self.error: BaseException | None = None

    def pytest_sessionstart(self, session: pytest.Session) -> None:
        # pytest has taken the stream for its own report by now.
        sys.stdout, sys.stderr = self._streams
        self._session = session

    def pytest_exception_interact(self, node: object, call: pytest.CallInfo[Any]) -> None:
        if isinstance(node, pytest.Collector) and call.excinfo and self.error is None:
            error = call.excinfo.value
            self.error = error.__cause__ or error if isinstance(error, pytest.Collector.CollectError) else error

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = self.error or excinfo.value

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.error = self.error or excinfo.value

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        if self.error is None:
            self.has_listed = True
            self._tell(lambda: self._left.extend(self._choose([_describe(item) for item in session.items])))
            session.items[:] = [session.items[index] for index in self._left]

    def pytest_assertrepr_compare(self, left: object, right: object) -> None:
        self._comparison = Comparison(safe_repr(left), safe_repr(right))

    @pytest.hookimpl(hookwrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, item: pytest.Item, call: pytest.CallInfo[Any]) -> Generator[None, Any, None]:
        # pytest may put another exception in the place of the one that was raised.
        raised = call.excinfo
        report = (yield).get_result()
        error = excinfo.value if (excinfo := raised or call.excinfo) else None
        if self._outcome.error is not None or report.passed:
            return
        if report.skipped and not self._is_skipped_by_tested_code(error):
            self._outcome = Outcome(skipped=True)
            return
        if isinstance(error, pytest.FixtureLookupError):
            error = LookupError(f"pytest has no fixture for the parameter {error.argname!r}")
        case = _parameters(getattr(getattr(item, "callspec", None), "params", {}))
        error = error or AssertionError("This test is marked as one that should fail, and it passed.")
        self._outcome = Outcome(error, case, comparison=self._comparison)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        subtest = getattr(report, "context", None)
        if subtest and report.failed and not self._outcome.case:
            self._outcome = self._outcome._replace(case=", ".join(f"{k}={v}" for k, v in subtest.kwargs.items()))

    def pytest_runtest_logfinish(self) -> None:
        outcome, self._outcome, self._comparison = self._outcome, Outcome(), None
        self._tell(partial(self._finished, self._left.pop(0), outcome))

    def finish(self) -> None:
        if self._stopped_by is not None:
            raise self._stopped_by
        for index in self._left:
            self._finished(index, Outcome(self.error or RuntimeError("pytest stopped before this test.")))

    def _tell(self, callback: Callable[[], object]) -> None:
        """pytest would swallow the exception with which a caller ends the run, so `finish` raises it."""
        try:
            callback()
        except BaseException as error:
            self._stopped_by = error
            self._session.shouldfail = "stopped"

    def _is_skipped_by_tested_code(self, error: BaseException | None) -> bool:
        # pytest raises a skip of its own while it handles that of `unittest`.
        skips = [error, error.__context__] if error else []
        return any(
            frame.f_code.co_filename == self._tested_file
            for skip in skips
            if skip and type(skip).__name__ in ("Skipped", "SkipTest", "XFailed")
            for frame, _ in walk_traceback(skip)
        )


def _describe(item: pytest.Item) -> Test:
    owner = item.parent.name if item.parent else ""
    case_id = getattr(getattr(item, "callspec", None), "id", "")
    return Test(getattr(item, "originalname", item.name), owner, case_id)


def _parameters(values: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={clip(safe_repr(value), 60)}" for name, value in values.items())

"""The search for mistakes after test files have failed. Unlike checks, they know what they expect."""

import ast

from harness.checks.suites import Suite, SuiteRunner, suite_runner
from harness.diagnoses.failure import Failure
from harness.diagnoses.findings import explanations, report_fix
from harness.diagnoses.line_limit import LineLimit
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.search import LimitReached, Search
from harness.light_typing import Literal, NoReturn
from harness.runtime.channel import Json

RECORDED_SECONDS = 0.5


class _UntilFirstFailure:
    """A channel that sends nothing, and ends the trial as soon as a test fails."""

    def report(self, event: Json) -> None:
        if "failure" in event or event.get("status") == "failed":
            raise LimitReached

    def ask(self) -> None:
        pass

    def print(self, output: bytes) -> None:
        pass

    def abort(self, ending: Literal["finished", "memory", "output"]) -> NoReturn:
        raise LimitReached


def diagnose_suite(search: Search, tree: ast.Module, suite: Suite, failed: SuiteRunner) -> None:
    code = Outline(search.source, tree, suite.files.values())
    run = Recording(code)
    with run.active(RECORDED_SECONDS), failed.first_error(run.instrument) as (error, variables):
        for finding in explanations(search, Failure(run, error, variables)) if error is not None else ():
            search.report(finding)

    def passes(edited: ast.Module) -> bool:
        with suite_runner(search.source, edited, suite, search.console) as runner:
            with LineLimit(f"{suite.module}.py").enforced():
                return runner.run_all(_UntilFirstFailure())

    report_fix(search, code, passes)

"""The kinds of job. Each begins by repairing and parsing the member's code.

A burst of jobs pays for every import at the top of this module, so what a right answer does not need is imported
where it is used. `warm_up.py` loads those modules in advance when there is time.
"""

from __future__ import annotations

import _warnings
import ast
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from harness.checks.programs import program_step
from harness.checks.runner import CheckRunner, Checks
from harness.diagnoses.search import Search
from harness.light_typing import TYPE_CHECKING, NamedTuple
from harness.paste.reader import read_paste
from harness.runtime.channel import Channel
from harness.runtime.console import Console
from harness.runtime.module import given_code

if TYPE_CHECKING:
    from harness.job_types import CheckFields, CheckJob, Job, OneTestJob, ProgramJob, SuiteJob

_IGNORE_SYNTAX_WARNINGS = ("ignore", None, SyntaxWarning, None, 0)


class Request(NamedTuple):
    """The member's code after its repairs, and where its results go."""

    code: str
    tree: ast.Module
    channel: Channel
    console: Console


def run_job(job: Job, channel: Channel) -> None:
    _ignore_syntax_warnings()
    # The rehearsal, an earlier job or embedded Python's saved memory may have left `random` with a known seed.
    if random := sys.modules.get("random"):
        random.seed()
    given_code.set(job.get("given", ""))
    try:
        paste = read_paste(job["code"])
        channel.report({"event": "source", "code": paste.code, "repairs": paste.repairs, "damage": paste.damage})
        if isinstance(paste.parsed, SyntaxError):
            _report_error(channel, paste.parsed, paste.code)
            with Search(paste.code, channel).started() as search:
                from harness.diagnoses.programs import diagnose_syntax_error

                diagnose_syntax_error(search, paste.parsed)
            return
        console = Console(channel, job["outputKept"], job["outputKill"])
        _dispatch(job, Request(paste.code, paste.parsed, channel, console))
    except MemoryError:
        channel.abort("memory")


def _ignore_syntax_warnings() -> None:
    """`x is 1` and the like warn each time that they are compiled, outside the member's console."""
    # Python uses the filters of the built-in `_warnings` until something imports `warnings`, which is slow.
    filters = sys.modules.get("warnings", _warnings).filters
    filters[:] = [_IGNORE_SYNTAX_WARNINGS, *(each for each in filters if each != _IGNORE_SYNTAX_WARNINGS)]


def _dispatch(job: Job, request: Request) -> None:
    code, tree, channel, console = request
    match job["kind"]:
        case "run":
            with _program_input(job, console, forward=True):
                _run(job, request)
        case "slow-run":
            # A stopped container can report nothing more, so this job finds where the program spends its time.
            from harness.diagnoses.programs import diagnose_slow_program

            with _program_input(job, console), Search(code, channel).started() as search:
                diagnose_slow_program(search, tree, job.get("stdin", ""))
        case "draw-program":
            from harness.trace.drawing import draw_program

            with _program_input(job, console):
                draw_program(code, tree, console, channel)
        case "trace-program":
            from harness.trace.tracing import trace_program

            with _program_input(job, console):
                trace_program(code, tree, console, channel)
        case "check":
            _check(job, request)
        case "slow-check":
            from harness.diagnoses.checks import diagnose_slow_checks

            with Search(code, channel).started() as search:
                diagnose_slow_checks(search, tree, _checks(job))
        case "repair":
            from harness.repair.job import search_for_repair

            search_for_repair(job, code, tree, _checks(job), channel)
        case "draw-check":
            from harness.trace.drawing import draw_check

            draw_check(_check_runner(job, request), job["checks"][job["index"]], channel)
        case "trace-check":
            from harness.trace.tracing import trace_check

            trace_check(_check_runner(job, request), job["checks"][job["index"]], tree, console, channel)
        case "tests":
            _tests(job, request)
        case "trace-test":
            _trace_test(job, request)
        case "member-tests":
            from harness.checks.member_tests import run_member_tests

            run_member_tests(code, job, console, channel)
        case "design-notes":
            from harness.design.review import review

            for note in review(code, job["task"], job["solution"], job["examples"]):
                channel.report(note)
            channel.report({"event": "reviewed"})
        case _:
            from typing import assert_never

            assert_never(job)


@contextmanager
def _program_input(job: ProgramJob, console: Console, forward: bool = False) -> Iterator[None]:
    interactive = job.get("interactive")
    with ExitStack() as stack:
        if interactive and any("random" in source for source in [job["code"], *interactive["evaluate"]]):
            from harness.runtime.seeding import seeded

            stack.enter_context(seeded(interactive["seed"]))
        stack.enter_context(console.attached(job.get("stdin", ""), forward, is_typed=interactive is not None))
        yield


def _run(job: ProgramJob, request: Request) -> None:
    from harness.runtime.program import Variables, run_program

    code, tree, channel, console = request
    search = Search(code, channel)
    has_failed = False

    def diagnose(error: BaseException | None) -> None:
        if job.get("skipsSearch") or console.is_waiting:
            return
        with search.started():
            from harness.diagnoses.programs import diagnose_program

            diagnose_program(search, tree, job.get("stdin", ""), error)

    def at_end(variables: Variables, error: BaseException | None) -> None:
        nonlocal has_failed
        if error is not None and not console.is_waiting:
            has_failed = True
            _report_error(channel, error, code)
        if "interactive" in job and job["interactive"]["evaluate"]:
            from harness.runtime.prompt import evaluate_lines

            evaluate_lines(job["interactive"]["evaluate"], variables, code, console, channel)
        if has_failed:
            diagnose(error)

    run_program(code, tree, at_end)
    if not has_failed:
        diagnose(None)


def _report_error(channel: Channel, error: BaseException, code: str) -> None:
    from harness.runtime.suggestion import describe_with_suggestion

    channel.report({"event": "error", "error": describe_with_suggestion(error, code)})


def _checks(job: CheckFields) -> Checks:
    programs = job.get("programChecks", [])
    steps = [[*map(program_step, each)] if index in programs else each for index, each in enumerate(job["checks"])]
    return Checks(steps, job["setup"], job["fakeTime"], job.get("solutionNames"))


def _check_runner(job: CheckFields, request: Request) -> CheckRunner:
    return CheckRunner(request.code, request.tree, _checks(job), request.console)


def _check(job: CheckJob, request: Request) -> None:
    search = Search(request.code, request.channel)
    _check_runner(job, request).run_all(request.channel)
    if job.get("skipsSearch"):
        return
    with search.started():
        # The verdict is decided by now, so the bot may say where each check failed.
        if failed_steps := request.channel.ask():
            from harness.diagnoses.checks import diagnose_checks

            diagnose_checks(search, request.tree, _checks(job), failed_steps)


def _tests(job: SuiteJob, request: Request) -> None:
    from harness.checks.frameworks import has_pytest
    from harness.checks.suites import Suite, suite_runner

    suite = Suite.of_job(job)
    if suite.needs_pytest and not has_pytest():
        request.channel.report({"event": "needs-pytest"})
        return
    search = Search(request.code, request.channel)
    with suite_runner(request.code, request.tree, suite, request.console) as runner:
        if runner.run_all(request.channel) or search.is_over or job.get("skipsSearch"):
            return
        with search.started():
            from harness.diagnoses.suites import diagnose_suite

            diagnose_suite(search, request.tree, suite, runner)


def _trace_test(job: OneTestJob, request: Request) -> None:
    from harness.checks.suites import Suite, suite_runner
    from harness.trace.tracing import trace_test

    with suite_runner(request.code, request.tree, Suite.of_job(job), request.console) as runner:
        with runner.one_test(job["name"]) as run_test:
            trace_test(run_test, request.tree, request.console, request.channel)

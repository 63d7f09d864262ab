"""The jobs behind Step through. src/grading/read-trace.ts reads their events."""

import ast
from collections.abc import Callable
from functools import partial

from harness.checks.runner import CheckRunner
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel
from harness.runtime.console import Console
from harness.runtime.errors import describe_error
from harness.runtime.program import finished_program
from harness.trace.drawing import assigned_since
from harness.trace.recorder import Recorder


def trace_program(code: str, tree: ast.Module, console: Console, channel: Channel) -> None:
    recorder = Recorder(tree, console, channel)
    with recorder.recording(), finished_program(code, tree) as (_, error):
        recorder.finish(None if error is None else describe_error(error, code))


def trace_check(runner: CheckRunner, steps: list[str], tree: ast.Module, console: Console, channel: Channel) -> None:
    """Record all of the check, since only the bot can tell which step fails. It drops the steps after that one."""
    recorder = Recorder(tree, console, channel)
    with runner.workspace(steps) as workspace:
        namespace = workspace.namespace
        recorder.enter_check(partial(assigned_since, dict(namespace), namespace), namespace)
        for number, step in enumerate(steps, 1):
            recorder.begin_check_line(number)
            with recorder.recording():
                observed = runner.observe(step, namespace)
            if not recorder.end_check_line(observed):
                return
        recorder.finish(None)


def trace_test(run_test: Callable[[], object], tree: ast.Module, console: Console, channel: Channel) -> None:
    recorder = Recorder(tree, console, channel)
    recorder.enter_check(dict, {})
    with recorder.recording():
        attempt(run_test)
    recorder.finish(None)

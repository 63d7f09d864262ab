"""The jobs behind Draw objects."""

import ast

from harness.checks.runner import CheckRunner
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.errors import describe_error
from harness.runtime.program import finished_program
from harness.trace.snapshot import take_snapshot


def draw_program(code: str, tree: ast.Module, console: Console, channel: Channel) -> None:
    with finished_program(code, tree) as (variables, error):
        observed: Json = {"printed": ""}
        if error is not None and not console.is_waiting:
            observed["error"] = describe_error(error, code)
        channel.report({"event": "snapshot", "snapshot": take_snapshot(variables, variables), "observed": observed})


def draw_check(runner: CheckRunner, steps: list[str], channel: Channel) -> None:
    """Take a snapshot after every step, since only the bot can tell which of them fails."""
    with runner.workspace(steps) as workspace:
        namespace = workspace.namespace
        before = dict(namespace)
        for step in steps:
            observed = runner.observe(step, namespace)
            snapshot = take_snapshot(assigned_since(before, namespace), namespace)
            channel.report({"event": "snapshot", "snapshot": snapshot, "observed": observed})


def assigned_since(before: dict[str, object], namespace: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in namespace.items() if name not in before or before[name] is not value}

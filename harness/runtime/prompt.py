"""Evaluates lines against a program that has ended, as `python -i` would."""

from functools import partial

from harness.checks.runner import MAX_PRINTED_LENGTH, NO_VALUE, run_step
from harness.paste.reader import read_paste
from harness.runtime.attempt import attempt
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.errors import describe_error
from harness.runtime.program import Variables
from harness.runtime.suggestion import describe_with_suggestion
from harness.runtime.values import clip, safe_repr


def evaluate_lines(lines: list[str], variables: Variables, code: str, console: Console, channel: Channel) -> None:
    def report(result: Json) -> None:
        channel.report({"event": "evaluation", "printed": clip(console.take(), MAX_PRINTED_LENGTH), **result})

    console.on_wait = partial(report, {})
    with console.keeping():
        for line in lines:
            if console.is_waiting:
                return
            result = _evaluate(line, variables, code)
            if not console.is_waiting:
                report(result)


def _evaluate(line: str, variables: Variables, code: str) -> Json:
    paste = read_paste(line.strip())
    if isinstance(paste.parsed, SyntaxError):
        # The error's line is the prompt's, and none of the member's file.
        return {"error": describe_error(paste.parsed, code) | {"frames": []}}
    shown, error = attempt(partial(_show, paste.code, variables))
    if error is not None:
        return {"error": describe_with_suggestion(error, code)}
    return {} if shown is None else {"value": shown}


def _show(source: str, variables: Variables) -> str | None:
    value = run_step(source, variables)
    return None if value is None or value is NO_VALUE else safe_repr(value)

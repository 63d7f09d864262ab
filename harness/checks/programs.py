"""The check that runs the member's whole program on lines of input.

It has one step, a call of `RUN_PROGRAM`, so that the diagnoses and the search treat it as they treat any check.
"""

import builtins
import io
import sys
from collections.abc import Callable
from types import CodeType

RUN_PROGRAM = "__run_program__"


def program_step(typed: str) -> str:
    return f"{RUN_PROGRAM}({typed!r})"


def is_program(steps: list[str]) -> bool:
    return any(step.startswith(RUN_PROGRAM) for step in steps)


def run_on_input(
    code: CodeType, variables: dict[str, object], typed: str, on_read: Callable[[], None] = lambda: None
) -> None:
    """`input` shows no prompt here, because prompts do not count."""

    def read_line(prompt: object = "", /) -> str:
        on_read()
        return real_input()

    real_input, real_stdin = builtins.input, sys.stdin
    vars(builtins)["input"] = read_line
    sys.stdin = io.TextIOWrapper(io.BytesIO(typed.encode("utf-8", "replace")), encoding="utf-8")
    try:
        exec(code, variables)
    except SystemExit as exit:
        # Python shows the message of `sys.exit("Too young")` as the program's last line.
        if not isinstance(exit.code, int | None):
            print(exit.code)
    finally:
        vars(builtins)["input"], sys.stdin = real_input, real_stdin

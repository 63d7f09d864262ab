"""Python's own "Did you mean", which it works out only when it prints an exception."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from functools import partial

from harness.runtime.attempt import attempt
from harness.runtime.channel import Json
from harness.runtime.errors import describe_error
from harness.runtime.values import clip

MAX_LENGTH = 200


def describe_with_suggestion(error: BaseException, code: str) -> Json:
    described = describe_error(error, code)
    if suggestion := suggestion_for(error):
        described["suggestion"] = suggestion
    return described


def suggestion_for(error: BaseException) -> str | None:
    """This may call the member's `__dir__` or `__getattr__`, so use it only after their code has ended."""
    if not isinstance(error, (NameError, AttributeError, ImportError, SyntaxError)):
        return None
    printed = io.StringIO()
    with redirect_stdout(io.StringIO()), redirect_stderr(printed):
        attempt(partial(sys.__excepthook__, type(error), error, error.__traceback__))
    last_line = printed.getvalue().rstrip().rpartition("\n")[2]
    _, found, rest = last_line.partition(". Did you ")
    # The message of a SyntaxError can hold these words already.
    if found and found not in str(attempt(partial(str, error))[0]):
        return clip(f"Did you {rest}", MAX_LENGTH)
    # Python says this itself from 3.12 on.
    if type(error) is NameError and error.name in sys.stdlib_module_names:
        return f"Did you forget to import '{error.name}'?"
    return None

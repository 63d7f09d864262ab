"""Whether a step of a check gave what it should.

This follows src/grading/compare.ts, which decides verdicts. The search cannot ask the bot thousands of times a second.
The tests of both read one table of cases, harness/tests/repair/comparisons.json.
"""

import ast
import math
import re
from contextlib import suppress
from typing import Any, NamedTuple, cast

NOT_PLAIN = object()
_CONTAINERS = (list, tuple, dict, set, frozenset)


class Result(NamedTuple):
    """What one step did."""

    value: object
    has_value: bool
    error: BaseException | None
    printed: str


class Expectation(NamedTuple):
    # One of "nothing", "shows" and "raises", or "anything" for a step that is not judged.
    kind: str
    # What is shown, or the name of the exception.
    text: str = ""
    message: str | None = None
    literal: object = NOT_PLAIN

    @staticmethod
    def showing(text: str) -> "Expectation":
        with suppress(ValueError, SyntaxError, TypeError):
            value = ast.literal_eval(text.strip())
            # The bot reads neither `1, 2` nor `...` as plain data.
            if (type(value) is not tuple or text.startswith("(")) and "Ellipsis" not in repr(value):
                return Expectation("shows", text, literal=value)
        return Expectation("shows", text)

    def credit(self, result: Result) -> float:
        """1 if the step is right, 0 if it raised by mistake, and between those for a wrong or partly right value."""
        error = result.error
        if self.kind == "anything":
            return 1
        if self.kind == "raises":
            is_named = error is not None and any(each.__name__ == self.text for each in type(error).__mro__)
            return 1 if is_named and self.message in (None, str(error)) else 0.1
        if error is not None:
            return 0
        if self.kind == "nothing" or self._is_shown(result):
            return 1
        wanted, got = self.literal, result.value
        if type(wanted) is tuple and type(got) is tuple and len(wanted) == len(got):
            return 0.1 + 0.8 * sum(map(is_same, wanted, got)) / len(wanted)
        return 0.1

    def _is_shown(self, result: Result) -> bool:
        if not result.has_value:
            return _fits(self.text, result.printed)
        if self.literal is not NOT_PLAIN:
            return is_same(self.literal, result.value)
        if result.value is None:
            return _fits(self.text, result.printed)
        shown = repr(result.value)
        return (
            _fits(_without_point_zero(self.text), _without_point_zero(shown))
            or _fits(self.text, result.printed + shown)
            or (result.printed != "" and _fits(self.text, result.printed))
        )


def is_same(wanted: Any, got: Any) -> bool:
    kind: Any = type(wanted)
    if wanted is None or kind is bool or type(got) is bool:
        return wanted is got
    if kind in (int, float):
        if kind is int and isinstance(got, int):
            return int.__eq__(wanted, got)
        return isinstance(got, (int, float)) and math.isclose(wanted, got, rel_tol=1e-9, abs_tol=1e-9)
    if kind not in _CONTAINERS:
        return isinstance(got, kind) and kind.__eq__(wanted, got) is True
    if not isinstance(got, (set, frozenset) if kind is set else kind) or len(wanted) != len(got):
        return False
    if kind is dict:
        return all(key in got and is_same(value, cast(Any, got)[key]) for key, value in wanted.items())
    return wanted == got if kind is set else all(map(is_same, wanted, got))


def _without_point_zero(text: str) -> str:
    return re.sub(r"(?<=\d)\.0\b", "", text) if ".0" in text else text


def _tidy(text: str) -> str:
    return "\n".join(line.rstrip() for line in text.split("\n")).rstrip()


def _fits(pattern: str, text: str) -> bool:
    if "..." not in pattern:
        return _tidy(pattern) == _tidy(text)
    return bool(re.fullmatch(".*".join(map(re.escape, _tidy(pattern).split("..."))), _tidy(text), re.DOTALL))

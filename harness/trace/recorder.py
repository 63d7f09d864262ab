"""Records a run as steps. A step is a line with what it did, and ends early where the line calls a function.

Each step is sent at once, so that the steps so far survive a timeout.
"""

import ast
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import count
from opcode import opname
from types import FrameType

from harness.light_typing import Any, cast
from harness.runtime.channel import Channel, Json
from harness.runtime.console import Console
from harness.runtime.introspect import class_name, is_a, own_attributes
from harness.runtime.module import FILENAME
from harness.runtime.values import clip
from harness.trace.changes import MAX_TEXT_LENGTH, ChangeFinder, Scope
from harness.trace.snapshot import take_snapshot

# The bot holds a recording to the same limits. See src/grading/trace.ts.
MAX_STEPS = 200
MAX_BYTES = 200 * 1024
MAX_CHANGES = 8
MAX_CALLS_SHOWN = 6
MAX_PRINTED_BYTES = 600

CHECK = "<check>"
_CO_OPTIMIZED = 0x01
_CO_GENERATOR = 0x20
# At these instructions a StopIteration is only how a `for` loop or a `yield from` ends.
_ENDS_OF_ITERATION = ("FOR_ITER", "END_FOR", "SEND", "END_SEND", "CLEANUP_THROW")

Variables = Mapping[str, object]


class _LimitReached(BaseException):
    """Stops the member's code, since nothing more of it will be recorded."""


class _Call:
    """A running function, the program's top level, or the check that calls the member's code."""

    def __init__(self, key: str, function: str, line: int, variables: Callable[[], Variables]) -> None:
        self.key = key
        self.function = function
        self.variables = variables
        # `line` is where the running statement starts, and `exact_line` is the line of it that Python last named.
        self.line = line
        self.exact_line = 0
        # This is set once the running statement has a step. It then gets another only if it does something more.
        self.has_step = False
        self.is_raising = False


class Recorder:
    def __init__(self, tree: ast.Module, console: Console, channel: Channel) -> None:
        self._channel = channel
        self._statements = _statements_by_line(tree)
        self._comprehension_lines = {
            line
            for node in ast.walk(tree)
            if isinstance(node, (ast.ListComp, ast.SetComp, ast.DictComp))
            for line in range(node.lineno, (node.end_lineno or 0) + 1)
        }
        self._finder = ChangeFinder()
        self._calls: list[_Call] = []
        self._call_numbers = count()
        self._namespace: Variables = {}
        self._printed = b""
        self._last_snapshot: Json | None = None
        self._steps = self._bytes = 0
        self._is_finished = False
        console.on_write = self._note_printed
        console.on_wait = self._note_waiting

    @contextmanager
    def recording(self) -> Iterator[None]:
        sys.settrace(self._on_call)
        try:
            yield
        finally:
            sys.settrace(None)

    def enter_check(self, variables: Callable[[], Variables], namespace: Variables) -> None:
        self._namespace = namespace
        self._calls = [_Call(CHECK, CHECK, 1, variables)]
        self._printed = b""
        # What the member's definitions have set up is the starting point, and no change.
        self._finder.changes(self._scopes())

    def begin_check_line(self, number: int) -> None:
        del self._calls[1:]
        self._calls[0].line, self._calls[0].has_step = number, False

    def end_check_line(self, observed: Json) -> bool:
        """Tell whether the recording goes on."""
        value, error = cast(Json, observed.get("value", {})), cast(Json, observed.get("error", {}))
        with suppress(_LimitReached):
            if error:
                self._record("raises", str(error["type"]))
            elif value and value.get("literal") != "None":
                self._record("gives", str(value["repr"]))
            else:
                self._record()
        if not self._is_finished:
            self._channel.report({"event": "check-line", "line": self._calls[0].line, "observed": observed})
        return not self._is_finished

    def finish(self, error: Json | None, at_limit: bool = False) -> None:
        if not self._is_finished:
            self._is_finished = True
            self._channel.report({"event": "trace-end", "atLimit": at_limit, "error": error})

    def _note_printed(self, chunk: bytes) -> None:
        self._printed = (self._printed + chunk)[-MAX_PRINTED_BYTES:]

    def _note_waiting(self) -> None:
        if self._calls:
            self._record()
        self.finish(None)

    def _on_call(self, frame: FrameType, event: str, argument: object) -> Any:
        if self._is_finished or not _is_recorded(frame):
            return None
        code = frame.f_code
        call = _Call(f"call {next(self._call_numbers)}", code.co_qualname, 0, lambda: frame.f_locals)
        call.has_step = True
        if code.co_name == "<module>":
            self._namespace = frame.f_globals
            call.variables = lambda: frame.f_globals
        elif code.co_name == "__init__" and code.co_argcount:
            self._note_if_new(frame.f_locals.get(code.co_varnames[0]))
        if self._calls:
            self._record("calls", _function_name(call), entering=call)
        self._calls.append(call)
        if code.co_name == "<module>" and len(self._calls) == 1:
            # What the exercise's given code has set up is the starting point, and no change.
            self._finder.changes(self._scopes())
        return self._on_event

    def _note_if_new(self, value: object) -> None:
        is_called_by_init = bool(self._calls) and self._calls[-1].function.endswith("__init__")
        if not is_called_by_init and not own_attributes(value):
            self._finder.note_new_object(value)

    def _on_event(self, frame: FrameType, event: str, argument: Any) -> Any:
        call = self._calls[-1]
        statement = self._statements.get(frame.f_lineno)
        line = statement.lineno if statement else frame.f_lineno
        # A generator that goes on, or a `lambda`, may act before Python names a line.
        call.line = call.line or line or 1
        if event == "line":
            call.is_raising = False
            # The lines of a long statement make a single step, and so do all the rounds of a comprehension.
            is_repeated = frame.f_lineno == call.exact_line and frame.f_lineno not in self._comprehension_lines
            if line != call.line or call.exact_line == 0 or is_repeated:
                self._record()
                call.line, call.has_step = line, False
            call.exact_line = frame.f_lineno
        elif event == "exception":
            ends_iteration = is_a(argument[1], StopIteration) and _instruction(frame) in _ENDS_OF_ITERATION
            call.is_raising = not ends_iteration
            # An unfinished generator ends with a GeneratorExit.
            if isinstance(statement, ast.Raise) or not (ends_iteration or is_a(argument[1], GeneratorExit)):
                self._record("raises", class_name(type(argument[1])))
        elif event == "return":
            # After a `finally` block, an exception leaves from the line that raised it.
            self._record_leaving(frame, argument, is_raising=call.is_raising or line != call.line)
            self._calls.pop()
        return self._on_event

    def _record_leaving(self, frame: FrameType, value: object, is_raising: bool) -> None:
        """Python also sends "return" when a generator pauses, and when an exception leaves the function."""
        instruction = _instruction(frame)
        can_yield_none = frame.f_code.co_flags & _CO_GENERATOR and not is_raising
        if instruction.startswith("RETURN") and frame.f_code.co_name != "<module>":
            self._record("returns", self._finder.text(value))
        elif instruction in ("YIELD_VALUE", "RESUME") and (value is not None or can_yield_none):
            self._record("yields", self._finder.text(value))
        else:
            self._record()

    def _scopes(self, entering: _Call | None = None) -> list[Scope]:
        outermost, innermost = self._calls[0], entering or self._calls[-1]
        scopes: list[Scope] = [] if innermost is outermost else [(innermost.key, innermost.variables())]
        return [*scopes, ("globals", self._namespace)]

    def _record(self, action: str | None = None, subject: str = "", entering: _Call | None = None) -> None:
        if self._is_finished:
            return
        call = self._calls[-1]
        changes = self._finder.changes(self._scopes(entering))
        if call.has_step and not (action or changes or self._printed):
            return
        stack = [{"function": _function_name(each), "line": each.line or 1} for each in self._calls[-MAX_CALLS_SHOWN:]]
        step: Json = {
            "event": "step",
            "stack": stack,
            "moreCalls": len(self._calls) - len(stack),
            "isContinued": call.has_step,
            "action": action and {"kind": action, "subject": clip(subject, MAX_TEXT_LENGTH)},
            "changes": changes[:MAX_CHANGES],
            "moreChanges": max(0, len(changes) - MAX_CHANGES),
            "printed": self._printed.decode("utf-8", "ignore"),
        }
        if self._finder.has_skipped:
            step["isPartlyCompared"] = True
        snapshot = self._snapshot(entering or call)
        if snapshot != self._last_snapshot:
            step["snapshot"] = self._last_snapshot = snapshot
        self._steps += 1
        self._bytes += len(json.dumps(step))
        if self._steps > MAX_STEPS or self._bytes > MAX_BYTES:
            self.finish(None, at_limit=True)
            raise _LimitReached
        self._channel.report(step)
        call.has_step, self._printed = True, b""

    def _snapshot(self, innermost: _Call) -> Json:
        outermost = self._calls[0]
        variables = dict(innermost.variables())
        if innermost is not outermost:
            for name, value in outermost.variables().items():
                is_hidden = name in variables and variables[name] is not value
                variables[f"{name} (outside)" if is_hidden else name] = value
        return take_snapshot(variables, self._namespace)


def _is_recorded(frame: FrameType) -> bool:
    """A class body and a comprehension are functions to Python, but a learner sees each as one statement."""
    code = frame.f_code
    if code.co_filename != FILENAME or code.co_name == "__annotate__":
        return False
    is_function = bool(code.co_flags & _CO_OPTIMIZED)
    return code.co_name in ("<module>", "<lambda>") or (is_function and not code.co_name.startswith("<"))


def _instruction(frame: FrameType) -> str:
    return opname[frame.f_code.co_code[frame.f_lasti]]


def _function_name(call: _Call) -> str:
    return clip(call.function.replace(".<locals>", ""), MAX_TEXT_LENGTH)


def _statements_by_line(tree: ast.Module) -> dict[int, ast.stmt | ast.ExceptHandler]:
    """Give each line its innermost statement. A decorator belongs to the definition under it."""
    found: dict[int, ast.stmt | ast.ExceptHandler] = {}
    for node in ast.walk(tree):
        if isinstance(node, (ast.stmt, ast.ExceptHandler)):
            first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
            found |= dict.fromkeys(range(first, (node.end_lineno or first) + 1), node)
    return found

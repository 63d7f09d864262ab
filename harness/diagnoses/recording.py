"""The values that each expression had during a second run of the member's code."""

import ast
import builtins
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import process_time
from types import FunctionType, MethodType

from harness.diagnoses.instrument import RECORD, Node, instrument
from harness.diagnoses.objects import as_class, class_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.search import LimitReached
from harness.diagnoses.syntax import Function, all_parameters, first_line, is_name
from harness.light_typing import NamedTuple, cast
from harness.runtime.attempt import attempt
from harness.runtime.introspect import ancestry, class_name, is_members_class
from harness.runtime.module import FILENAME

# Only an expression's latest values are kept, so that a long loop cannot fill the memory.
VALUES_KEPT = 50
_TRY_OUT_SECONDS = 0.01
# A short program never reads the clock, so what is found in it does not depend on the speed of the machine.
_VALUES_BETWEEN_CLOCK_READINGS = 2_000


class Seen(NamedTuple):
    """One value of one expression. For a function, it is the tuple of its parameters at the start of one call."""

    node: ast.AST
    value: object
    # How many values had been recorded by then.
    time: int


class Recording:
    def __init__(self, code: Outline) -> None:
        self.code = code
        self.now = 0
        self.output = ""
        # The seconds that the run would have slept.
        self.slept = 0.0
        # Whether the run was stopped, or failed, before its end. Then what did not happen proves nothing.
        self.is_partial = False
        self._numbers: dict[ast.AST, int] = {}
        self._histories: list[deque[tuple[int, object]]] = []

    def instrument(self, node: Node) -> Node:
        return instrument(node, self._number_of)

    def _number_of(self, node: ast.AST) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self._histories)
            self._histories.append(deque(maxlen=VALUES_KEPT))
        return self._numbers[node]

    @contextmanager
    def active(self, processor_seconds: float) -> Iterator[None]:
        """Instrumented code runs inside this. After the given time, each of its expressions raises `LimitReached`."""
        histories, deadline = self._histories, process_time() + processor_seconds
        is_late = False

        def record(number: int, value: object) -> object:
            nonlocal is_late
            now = self.now = self.now + 1
            if is_late or (now % _VALUES_BETWEEN_CLOCK_READINGS == 0 and process_time() > deadline):
                is_late = self.is_partial = True
                raise LimitReached
            histories[number].append((now, value))
            return value

        vars(builtins)[RECORD] = record
        try:
            yield
        finally:
            vars(builtins).pop(RECORD, None)

    def try_out(self, action: Callable[[], object]) -> tuple[object, BaseException | None]:
        """Runs more of the member's code after the run, for a moment, and records none of it."""
        histories, now, is_partial = self._histories, self.now, self.is_partial
        self._histories = [deque(maxlen=0)] * len(histories)
        try:
            with self.active(_TRY_OUT_SECONDS):
                return attempt(action)
        finally:
            self._histories, self.now, self.is_partial = histories, now, is_partial

    def _history(self, node: ast.AST | None) -> deque[tuple[int, object]]:
        return self._histories[self._numbers[node]] if node in self._numbers else deque()

    def all(self, node: ast.AST) -> list[Seen]:
        """Oldest first."""
        return [Seen(node, value, time) for time, value in self._history(node)]

    def values(self, node: ast.AST) -> list[object]:
        return [value for _, value in self._history(node)]

    def last(self, node: ast.AST | None, before: int | None = None) -> Seen | None:
        for time, value in reversed(self._history(node)):
            if node and (before is None or time <= before):
                return Seen(node, value, time)
        return None

    def value(self, node: ast.AST | None, before: int | None = None) -> object:
        """None also stands for an expression that never ran."""
        seen = self.last(node, before)
        return seen.value if seen else None

    def ran(self, node: ast.AST) -> bool:
        """Whether the function was called, or any part of the statement or expression was worked out."""
        if isinstance(node, Function):
            return bool(self._history(node))
        return any(map(self._history, ast.walk(node)))

    def parameter(self, start: Seen, name: str) -> object:
        """What a function's parameter held at the start of one call."""
        return cast(tuple[object, ...], start.value)[all_parameters(cast(Function, start.node)).index(name)]

    def receivers(self, function: Function) -> list[object]:
        """The different objects that a method was called on."""
        starts = cast(list[tuple[object, ...]], self.values(function))
        return list({id(each[0]): each[0] for each in starts if each}.values())

    def function_of(self, value: object) -> Function | None:
        """The member's `def` that runs when this value is called. For a class, that is its `__init__`."""
        if cls := as_class(value):
            value = class_attribute(cls, "__init__")
        if type(value) in (MethodType, classmethod, staticmethod):
            value = getattr(value, "__func__")
        if type(value) is property:
            value = value.fget
        if type(value) is not FunctionType or value.__code__.co_filename != FILENAME:
            return None
        place = value.__code__.co_name, value.__code__.co_firstlineno
        return next((each for each in self.code.functions if (each.name, first_line(each)) == place), None)

    def classes_of(self, value: object) -> list[ast.ClassDef]:
        """The member's classes behind an object or a class, in the order in which Python searches them."""
        own = filter(is_members_class, ancestry(as_class(value) or type(value)))
        return [node for each in own if (node := self.code.class_named(class_name(each)))]

    def call_of(self, start: Seen) -> ast.Call | None:
        """The call that started a function."""
        called = [
            (seen.time, call)
            for call in self.code.everywhere(ast.Call)
            if (seen := self.last(call.func, start.time)) and self.function_of(seen.value) is start.node
        ]
        return max(called, key=lambda each: each[0])[1] if called else None

    def calls_to(self, name: str) -> list[ast.Call]:
        """Those that ran, in the member's code or in a check."""
        return [each for each in self.code.everywhere(ast.Call) if is_name(each.func, name) and self.last(each)]

"""Where the value of each step of a check came from: the function that returned it, or that last set it."""

import ast
from functools import partial
from types import FrameType

from harness.checks.runner import CheckRunner, run_step
from harness.diagnoses.syntax import last_name, mutated_by, own_lines, within
from harness.light_typing import NamedTuple
from harness.repair.limits import MOST_LINES, Limits
from harness.runtime.attempt import attempt
from harness.runtime.channel import Json
from harness.runtime.module import CHECK_FILENAME, FILENAME
from harness.runtime.values import clip
from harness.trace.visits import Visits, names_read, show

_MOST_LINES_NAMED = 3


class Call(NamedTuple):
    function: str
    # The id of its first argument, which for a method is the object.
    receiver: int
    is_from_check: bool
    statements: list[ast.stmt]


def watch_check(runner: CheckRunner, tree: ast.Module, steps: list[str]) -> Json:
    watch, limits = _Watch(tree), Limits()
    described: list[Json] = []
    with runner.workspace(steps) as workspace:
        limits.start(MOST_LINES, watch.see)
        try:
            for step in steps:
                if not limits.is_stopped:
                    described.append(watch.run(step, workspace.namespace))
        finally:
            limits.stop()
    return {"visits": watch.visits.found, "steps": described}


class _Watch:
    def __init__(self, tree: ast.Module) -> None:
        self.visits = Visits(tree)
        statements = within(tree, ast.stmt)
        self._statements = {line: each for each in statements for line in own_lines(each)}
        self._calls: list[Call] = []
        self._running: dict[int, Call] = {}
        self._ran: list[tuple[Call, ast.stmt]] = []
        # The origins of the check's own variables.
        self._origins: dict[str, Json | None] = {}

    def see(self, frame: FrameType, event: str) -> None:
        code = frame.f_code
        if event == "call":
            receiver = frame.f_locals.get(code.co_varnames[0]) if code.co_argcount else None
            is_from_check = not frame.f_back or frame.f_back.f_code.co_filename != FILENAME
            self._running[id(frame)] = Call(code.co_name, id(receiver), is_from_check, [])
            self._calls.append(self._running[id(frame)])
        elif event == "line":
            self.visits.note(frame)
            if (statement := self._statements.get(frame.f_lineno)) and (call := self._running.get(id(frame))):
                call.statements.append(statement)
                self._ran.append((call, statement))

    def run(self, source: str, namespace: dict[str, object]) -> Json:
        """A step such as `a.x, b.y` has an origin for each part. One such as `found == [a]` shows its left side."""
        match ast.parse(source).body:
            case [ast.Expr(ast.Tuple(parts))]:
                return {"origins": [self._evaluate(each, namespace)[1] for each in parts]}
            case [ast.Expr(ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.Is() | ast.IsNot()]) as comparison)]:
                value, origin = self._evaluate(left, namespace)
                subject, shown = ast.unparse(left), show(value, namespace)
                comparison.left = ast.copy_location(ast.Name("__left__", ast.Load()), left)
                _, compared = self._evaluate(comparison, namespace | {"__left__": value})
                if self._calls and self._calls[-1].function in ("__eq__", "__ne__"):
                    return {"origins": [compared]}
                is_telling = shown and shown != subject and not isinstance(left, ast.Constant)
                compared_value = {"source": clip(subject, 80), "value": clip(shown or "", 200)}
                return {"origins": [origin]} | ({"compared": compared_value} if is_telling else {})
            case [ast.Expr(whole)]:
                return {"origins": [self._evaluate(whole, namespace)[1]]}
            case statements:
                self._calls.clear()
                attempt(partial(run_step, source, namespace))
                match statements:
                    case [ast.Assign([ast.Name(variable)], assigned)]:
                        self._origins[variable] = self._origin(assigned, namespace)
                return {"origins": [self._origin(ast.Constant(None), namespace)]}

    def _evaluate(self, node: ast.expr, namespace: dict[str, object]) -> tuple[object, Json | None]:
        self._calls.clear()
        value, error = attempt(partial(eval, compile(ast.Expression(node), CHECK_FILENAME, "eval"), namespace))
        return (error, None) if error else (value, self._origin(node, namespace))

    def _origin(self, node: ast.expr, namespace: dict[str, object]) -> Json | None:
        calls = [each for each in self._calls if each.is_from_check and each.statements and each.function[0] != "<"]
        for part in ast.walk(node):
            if isinstance(part, (ast.Attribute, ast.Name)):
                if called := [each for each in calls if each.function == last_name(part)]:
                    return self._returned(called[-1])
            if isinstance(part, ast.Attribute):
                if found := self._last_set(part.attr, id(namespace.get(last_name(part.value)))):
                    return found
        if calls:
            return self._returned(calls[-1])
        return next(filter(None, map(self._origins.get, names_read(node))), None)

    def _returned(self, call: Call) -> Json:
        last = call.statements[-1]
        if not isinstance(last, ast.Return):
            return {"function": call.function, "lines": [last.lineno], "how": "ended"}
        match call.statements:
            # A method that only hands an attribute out did not decide its value.
            case [ast.Return(ast.Attribute(_, name) | ast.Call(ast.Name("len" | "list"), [ast.Attribute(_, name)]))]:
                if found := self._last_set(name, call.receiver):
                    return found
        names = {each.rpartition(".")[2] for each in names_read(last)}
        lines = sorted({last.lineno, *(each.lineno for each in call.statements if names & _names_set(each))})
        return {"function": call.function, "lines": lines[-_MOST_LINES_NAMED:], "how": "returned"}

    def _last_set(self, name: str, holder: int) -> Json | None:
        setting = {each for each in {statement for _, statement in self._ran} if name in _names_set(each, True)}
        calls = [call for call, statement in self._ran if statement in setting and call.function[0] != "<"]
        # Another object of the same class has an attribute of its own.
        is_own = any(each.receiver == holder for each in calls)
        call = next((each for each in reversed(calls) if each.receiver == holder or not is_own), None)
        if call is None:
            return None
        lines = sorted({each.lineno for each in call.statements if each in setting})
        return {"function": call.function, "lines": lines[-_MOST_LINES_NAMED:], "how": "set"}


def _names_set(statement: ast.stmt, only_attributes: bool = False) -> set[str]:
    """The variables and attributes that a simple statement assigns, or changes in place."""
    found = set()
    for node in () if hasattr(statement, "body") else ast.walk(statement):
        for target in (mutated_by(node), node if isinstance(getattr(node, "ctx", None), ast.Store) else None):
            if isinstance(target, ast.Attribute) or (isinstance(target, ast.Name) and not only_attributes):
                found.add(last_name(target))
    return found

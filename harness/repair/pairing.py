"""Pairs the solution's names with the member's, by the values that they had in the same checks."""

from collections import defaultdict
from functools import partial
from itertools import islice
from types import FrameType
from typing import Any

from harness.repair.limits import Watcher
from harness.repair.program import Program, Scope

_SCALARS = (int, float, str, bool, type(None))
_LINES_WATCHED = 120

# The check's number, the kind of value, and a short form of the value.
Sample = tuple[int, str, object]


class Samples:
    """The values of one program's variables, by function and name, and of its attributes, by name."""

    def __init__(self) -> None:
        self.variables: dict[tuple[str, str], set[Sample]] = defaultdict(set)
        self.attributes: dict[str, set[Sample]] = defaultdict(set)
        self._left = 0

    def of_attribute(self, name: str) -> set[Sample]:
        return self.attributes[name.removeprefix("__")]

    def watcher(self, check: int) -> Watcher:
        self._left = _LINES_WATCHED
        return partial(self._watch, check)

    def _watch(self, check: int, frame: FrameType, event: str) -> None:
        code = frame.f_code
        if self._left <= 0 or event == "call" or code.co_name == "<module>":
            return
        is_class_body = not code.co_flags & 1
        self._left -= not is_class_body
        if is_class_body and event != "return":
            return
        for name, value in frame.f_locals.items():
            samples = self.attributes[name] if is_class_body else self.variables[code.co_name, name]
            samples.add(_sample(check, value))
            if event == "return":
                for attribute, held in _attributes_of(value).items():
                    self.attributes[attribute.rpartition("__")[2]].add(_sample(check, held))


def _sample(check: int, value: Any) -> Sample:
    kind = type(value)
    if kind in _SCALARS:
        return check, "int" if kind is float else kind.__name__, value
    if kind in (list, tuple, set, dict):
        items = tuple(each if type(each) in _SCALARS else None for each in islice(value, 4))
        return check, "list" if kind is tuple else kind.__name__, (len(value), items)
    return check, "object", kind.__name__


def fingerprint(value: object) -> object:
    """A short form of a value, and of an object's attributes, that is read without running the member's code."""
    return _sample(0, value), [_sample(0, each) for each in _attributes_of(value).values()]


def _attributes_of(value: object) -> dict[str, object]:
    is_own = type(value).__module__ == "submission" and type(value).__dictoffset__
    return object.__getattribute__(value, "__dict__") if is_own else {}


def _likeness(theirs: str, mine: str, their_values: set[Sample], my_values: set[Sample]) -> float:
    """0 for names that cannot stand for the same thing."""
    words = {*theirs.lower().split("_")} & {*mine.lower().split("_")} - {""}
    by_name = 0.6 if theirs.strip("_") == mine.strip("_") else 0.2 if words else 0
    if not their_values or not my_values:
        return by_name + 0.01
    if not {kind for _, kind, _ in their_values} & {kind for _, kind, _ in my_values}:
        return by_name / 4
    return by_name + 0.05 + len(their_values & my_values) / len(their_values | my_values)


class Pairing:
    def __init__(self, solution: Program, theirs: Samples, answer: Program, mine: Samples) -> None:
        self.solution = solution
        self._theirs, self._mine = theirs, mine
        # The member's name for each attribute of the solution that has a partner.
        self.attributes = {name: name for name in solution.attributes if name in answer.attributes}
        methods = {each.name for each in answer.functions}
        pairs = [
            (_likeness(their, my, theirs.of_attribute(their), mine.of_attribute(my)), their, my)
            for their in solution.attributes
            for my in answer.attributes
            if their not in methods
        ]
        for likeness, their, my in sorted(pairs, reverse=True):
            if likeness and their not in self.attributes and my not in self.attributes.values():
                self.attributes[their] = my
        # If the member keeps data that the solution does not, the solution's methods cannot keep it up to date.
        self.is_complete = answer.attributes.keys() <= {*self.attributes.values()}

    def kinds_of_attribute(self, name: str) -> set[str]:
        return {kind for _, kind, _ in self._mine.of_attribute(name)}

    def kinds_of_variable(self, scope: Scope, name: str) -> set[str]:
        return {kind for _, kind, _ in self._mine.variables[scope.name, name]}

    def classes_of_variable(self, scope: Scope, name: str) -> set[str]:
        return {str(value) for _, kind, value in self._mine.variables[scope.name, name] if kind == "object"}

    def partner(self, scope: Scope) -> Scope | None:
        """The solution's function or class that does the same job."""
        named = [
            each for each in self.solution.scopes if (each.name, each.is_function) == (scope.name, scope.is_function)
        ]
        found = [each for each in named if each.path == scope.path]
        if not found and not (scope.owner and scope.owner.name in self.solution.names):
            found = named if len(named) == 1 else []
        # A property's getter and setter have the same name.
        return min(found, key=lambda each: abs(len(each.parameters) - len(scope.parameters)), default=None)

    def variables(self, source: Scope, variable: str, target: Scope) -> list[str]:
        """The member's variables that may stand for one of the solution's, the likeliest first."""
        if variable in source.parameters and (source.name == target.name or variable in ("self", "cls")):
            return target.parameters[source.parameters.index(variable) :][:1]
        values = self._theirs.variables[source.name, variable]
        likeness = {
            each: _likeness(variable, each, values, self._mine.variables[target.name, each])
            for each in target.variables
            if each != "self"
        }
        return sorted(filter(likeness.__getitem__, likeness), key=likeness.__getitem__, reverse=True)[:3]

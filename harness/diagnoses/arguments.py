"""Reads Python's complaints about the arguments of a call."""

import ast
import re
from types import MethodType

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, is_routine
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.syntax import Function, parameters
from harness.light_typing import Literal, NamedTuple


class BadCall(NamedTuple):
    problem: Literal["missing", "extra", "keyword", "twice"]
    # As Python gives it, such as `Dog.__init__`.
    qualified_name: str
    # None for a built-in, or for the `__init__` that a dataclass generates.
    function: Function | None
    # None where Python made the call itself, as for an operator or a setter.
    call: ast.Call | None
    # The parameters that are missing, unknown or given twice.
    names: list[str]
    # For "extra": the most that the function takes, and how many it got. Both count `self`.
    takes: int = 0
    got: int = 0

    @property
    def name(self) -> str:
        return self.qualified_name.rpartition(".")[2]

    @property
    def owner_name(self) -> str:
        return self.qualified_name.rpartition(".")[0].rpartition(".")[2]


def bad_call(code: Outline, failure: Failure) -> BadCall | None:
    found = failure.says(TypeError, r"^([\w.<>]+)\(\) (missing|takes|got) (.*)")
    if not found:
        return None
    call = failure.node if isinstance(failure.node, ast.Call) else None
    called = failure.run.function_of(failure.value_of(call.func)) if call else None
    name, rest = found[1], found[3]
    function = called if called and called.name == name.rpartition(".")[2] else code.function_named(name)
    if function and called is not function and call and failure.run.last(call.func):
        is_construction = as_class(failure.value_of(call.func)) and function.name in ("__init__", "__new__")
        is_forwarded = any(isinstance(each, ast.Starred) for each in call.args)
        call = call if is_construction or is_forwarded else None
    names = re.findall(r"'(\w+)'", rest.partition(". Did you mean")[0])
    if found[2] == "missing" and names:
        return BadCall("missing", name, function, call, names)
    if counts := re.match(r"(?:from \d+ to )?(\d+) positional arguments? but (\d+)", rest):
        return BadCall("extra", name, function, call, [], int(counts[1]), int(counts[2]))
    if rest.startswith(("an unexpected keyword", "multiple values")):
        return BadCall("keyword" if rest.startswith("an") else "twice", name, function, call, names)
    return None


def class_called_through(failure: Failure, call: ast.Call | None) -> type | None:
    """`Dog` for `Dog.bark()`, also when a variable holds the class."""
    return as_class(failure.value_of(call.func.value)) if call and isinstance(call.func, ast.Attribute) else None


def call_without_object(code: Outline, failure: Failure) -> tuple[ast.Call, Function] | None:
    """A call of an ordinary method through its class, which gave the method no object of that class as `self`."""
    bad, run = bad_call(code, failure), failure.run
    candidates = [(bad.call, bad.function)] if bad and bad.problem == "missing" else []
    # With enough arguments the call starts, and the first of them is taken for the object.
    start = run.last(failure.function)
    if failure.function and start and code.owner(failure.function) not in run.classes_of(failure.receiver):
        candidates.append((run.call_of(start), failure.function))
    for call, function in candidates:
        if call and function and code.self_name(function) and class_called_through(failure, call):
            given = failure.value_of(call.args[0]) if call.args else None
            if as_class(given) or code.owner(function) not in run.classes_of(given):
                return call, function
    return None


def needs_arguments(run: Recording, routine: object) -> bool:
    """Whether a function or method cannot be called with empty parentheses."""
    if function := run.function_of(routine):
        return len(parameters(function)) - len(function.args.defaults) > int(type(routine) is MethodType)
    return is_routine(routine) and getattr(routine, "__name__") not in ("items", "keys", "values", "split", "copy")

"""A special method that returns something other than what Python asks of it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_own_object, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import Function, last_name, methods

_RESULTS = {
    r"(__str__|__repr__).* (returned non-string|must return a str)": "text",
    r"(__init__)\(\) should return None": "init",
    r"(iter)\(\) returned non-iterator|(__iter__)\(\) must return an iterator": "iterator",
    r"(__bool__).* (should|must) return": "bool",
    r"(__hash__) method should return": "number",
}


def _last_return(run: Recording, names: list[str]) -> tuple[Function, ast.AST, object] | None:
    """Of these methods, the one that ended last, with the place and the value of its result."""
    ends = [
        (seen, function)
        for function in run.code.functions
        if function.name in names
        for node in (function, *run.code.returned(function))
        if (seen := run.last(node))
    ]
    if not ends:
        return None
    seen, function = max(ends, key=lambda each: each[0].time)
    return function, seen.node, None if seen.node is function else seen.value


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    run = failure.run
    is_not_whole = failure.says(TypeError, "cannot be interpreted as an integer")
    is_length = is_not_whole and last_name(failure.node or code.tree) == "len"
    matches = [(failure.says(TypeError, pattern), form) for pattern, form in _RESULTS.items()]
    found, form = next(((found, form) for found, form in matches if found), (None, "number"))
    if not found and not is_length:
        return
    name = "__len__" if not found else "__iter__" if form == "iterator" else found[1]
    if not (result := _last_return(run, [name, "__repr__"] if name == "__str__" else [name])):
        return
    function, place, value = result
    owner = code.owner(function)
    if form == "iterator" and is_own_object(value) and owner:
        old = methods(owner).get("next") or methods(owner).get(closest("__next__", methods(owner)) or "")
        yield Finding("next-misnamed", old, found=old.name) if old else Finding("no-next", place, owner=owner.name)
    else:
        form = "tuple" if form == "text" and isinstance(place, ast.Tuple) else form
        yield Finding(form, place, method=function.name, kind=type_name(value))


RULE = Rule(explain=explain)

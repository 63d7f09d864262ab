"""An object of a class that has not supplied a method which its parent demands."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import silent_function
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import printed_nones
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import Function, is_empty, methods


def _unmet(code: Outline, owner: ast.ClassDef, name: str) -> Finding:
    names = {"owner": owner.name, "method": name}
    inherited = {each for base in code.superclasses(owner) for each in methods(base)}
    if name in methods(owner):
        return Finding("still-marked" if name in inherited else "abstract-itself", methods(owner)[name], **names)
    if found := closest(name, (each for each in methods(owner) if each not in inherited)):
        return Finding("misspelled", methods(owner)[found], found=found, **names)
    return Finding("missing", owner, **names)


def _not_overridden(run: Recording, function: Function, receiver: object) -> Iterator[Finding]:
    classes = run.classes_of(receiver)
    if run.code.owner(function) in classes[1:] and function.name not in methods(classes[0]):
        yield _unmet(run.code, classes[0], function.name)


def _left_empty(run: Recording, seen: Seen) -> Iterator[Finding]:
    """The None comes from a parent's empty method, which the object's own class has not replaced."""
    function, call = silent_function(run, seen) or (None, seen)
    start = run.last(function, call.time)
    if function and start and is_empty(function) and (me := run.code.self_name(function)):
        yield from _not_overridden(run, function, run.parameter(start, me))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_nones(run):
        yield from _left_empty(run, seen)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    found = failure.says(TypeError, r"^Can't instantiate abstract class (\w+) .*?abstract methods? (.+)")
    if found and (owner := code.class_named(found[1])):
        yield _unmet(code, owner, re.findall(r"\w+", found[2])[0])
    for seen in failure.blamed("NoneType"):
        yield from _left_empty(failure.run, seen)
    function = failure.function
    if type(failure.error) is NotImplementedError and function and failure.node is function.body[-1]:
        yield from _not_overridden(failure.run, function, failure.value_of(ast.Name(code.self_name(function) or "")))


RULE = Rule(explain=explain, observe=observe, tier="setup")

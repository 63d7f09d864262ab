"""An item that is assigned over its collection, where it should have been added to it."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_own_object, type_name
from harness.diagnoses.origins import trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, container_kind, last_name


def _replacements(code: Outline, run: Recording) -> Iterator[tuple[ast.Attribute, ast.expr, Finding]]:
    stores = [(target, value) for target, value in code.assignments if isinstance(target, ast.Attribute)]
    starts = {target.attr: target for target, value in stores if container_kind(value)}
    for target, value in stores:
        seen = run.last(value) if target.attr in starts else None
        if seen and (type(seen.value) in (int, float, str) or is_own_object(seen.value)):
            start = starts[target.attr]
            if code.around(start, ast.ClassDef) in run.classes_of(run.value(target.value)):
                yield target, value, Finding("item", target, name=target.attr, kind=type_name(seen.value), start=start)


def _is_same_place(run: Recording, first: ast.expr, second: ast.expr) -> bool:
    match first, second:
        case ast.Name(), ast.Name():
            return last_name(first) == last_name(second) and run.code.scope(first) is run.code.scope(second)
        case ast.Attribute(one, name), ast.Attribute(other, other_name) if name == other_name:
            return any(each is run.value(other) for each in run.values(one))
    return False


def _overwritten(code: Outline, failure: Failure, seen: Seen) -> Iterator[Finding]:
    """Goes by what the variable or attribute held, so the collection may have come from a parameter or a call."""
    run = failure.run
    needs_items = re.search("not iterable|has no len|not subscriptable", failure.message)
    for target in (target for target, value in code.assignments if value is seen.node):
        for start, value in code.assignments:
            held = run.value(value, seen.time - 1)
            if start is target or type(held) not in (list, tuple, dict, set) or not _is_same_place(run, start, target):
                continue
            # What was taken out of a collection is an item, even if it is a tuple.
            if isinstance(value, ast.Subscript) and not isinstance(value.slice, ast.Slice):
                continue
            if needs_items or hasattr(held, failure.missing_attribute or ""):
                yield Finding("overwritten", target, name=last_name(target), kind=type_name(seen.value), start=start)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if type(failure.error) in (TypeError, AttributeError):
        values = filter(None, [*failure.operands, failure.holder])
        steps = [step for each in values for step in trail(failure.run, each)]
        passed = [each.node for each in steps]
        yield from (finding for _, value, finding in _replacements(code, failure.run) if value in passed)
        for step in steps:
            if type(step.value) in (int, float, str) and f"'{type_name(step.value)}'" in failure.message:
                yield from _overwritten(code, failure, step)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for target, _, finding in _replacements(code, run):
        function = code.around(target, Function)
        yield finding.doubtful(not function or not re.match("add|append|push|put|insert|enqueue", function.name))


RULE = Rule(explain=explain, observe=observe)

"""A method in a chain that does not hand its object on."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import callee, trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Edit, Finding, Fix, Rule, returning
from harness.diagnoses.syntax import (
    Function,
    can_run_off_its_end,
    is_dunder,
    is_in_place_call,
    is_name,
    last_name,
    mutated_by,
    root_name,
)


def _acts(code: Outline, function: Function) -> bool:
    """False for a method that is not written yet, or that only works out an answer: neither lacks its object."""
    calls = code.inside(function, ast.Call)
    has_call = any(isinstance(code.parent(each), ast.Expr) or code.class_named(last_name(each)) for each in calls)
    return has_call or bool(code.mutated_in(function))


def _problem(code: Outline, function: Function) -> Finding | None:
    me, values = code.self_name(function), code.returned(function)
    if not me or is_dunder(function.name):
        return None
    if not values:
        return Finding("nothing", function, method=function.name) if _acts(code, function) else None
    if any(is_name(each, me) for each in values):
        empty = [each for each in code.inside(function, ast.Return) if each.value not in values]
        if empty or can_run_off_its_end(function.body):
            return Finding("some-paths", empty[0] if empty else function, method=function.name)
    changed = {last_name(each) for each in (*code.stores(function), *code.mutated_in(function))}
    for value in values:
        if is_in_place_call(value) and isinstance(holder := mutated_by(value), ast.Attribute):
            if root_name(holder) == me:
                return Finding("in-place", value, method=function.name, call=last_name(value))
        if isinstance(value, ast.Attribute) and root_name(value) == me and value.attr in changed:
            return Finding("attribute", value, method=function.name, attribute=value.attr)
    return None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if not failure.missing_attribute or failure.lacking_classes or not failure.holder:
        return
    for seen in trail(failure.run, failure.holder):
        function = callee(failure.run, seen)
        owner = function and code.owner(function)
        finding = function and _problem(code, function)
        # The chain must go on with something that this object has.
        is_chain = not code.holds(seen.node) or isinstance(code.parent(seen.node), (ast.Attribute, ast.Return))
        is_chain = is_chain or any(is_name(each, "self") for other in code.functions for each in code.returned(other))
        if owner and finding and is_chain and failure.missing_attribute in code.members(owner):
            if (seen.value is None) != (finding.form == "attribute"):
                yield finding


def propose(code: Outline) -> Iterator[Fix]:
    for _, function, me in code.instance_methods():
        if function.name in code.used_as_objects and (finding := _problem(code, function)):
            edits = returning(code, function, me)
            if finding.form in ("attribute", "in-place"):
                edits += [Edit(each, f"({ast.unparse(each)}, {me})[1]") for each in code.returned(function)]
            yield Fix(finding, edits)


RULE = Rule(explain=explain, propose=propose)

"""A function whose result is used, although it returned nothing."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class
from harness.diagnoses.origins import origin, silent_function
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_nones
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import (
    Function,
    decorators,
    is_docstring,
    is_empty,
    is_in_place_call,
    last_name,
    parameters,
)


def _dropped_value(code: Outline, function: Function) -> ast.stmt | None:
    """The last statement, if it works out a value that goes nowhere."""
    last = function.body[-1]
    match last:
        case ast.Expr(ast.Call() as call) if is_in_place_call(call) or last_name(call) == "print":
            return None
        case ast.Expr(ast.Constant()):
            return None
        case ast.Expr() | ast.Assign([ast.Name()]) | ast.AugAssign(ast.Name()):
            return last
    return None


def _finding(run: Recording, function: Function, call: Seen) -> Finding:
    code, name = run.code, function.name
    recursive = [each for each in code.inside(function, ast.Expr) if last_name(each.value) == name and run.ran(each)]
    if recursive:
        return Finding("dropped", recursive[-1], method=name)
    if code.returned(function):
        # A starter's docstring often ends up below the member's code.
        final = next(each for each in reversed(function.body) if not is_docstring(each))
        return Finding("some-paths", final.end_lineno or final, method=name, used=call.node)
    if isinstance(end := function.body[-1], ast.Return) and not end.value:
        is_all = all(map(is_docstring, function.body[:-1]))
        return Finding("unwritten" if is_all else "bare", end, method=name)
    if last := _dropped_value(code, function):
        return Finding("dropped", last, method=name)
    changes_data = code.mutated_in(function)
    # A method that is given a value to store is an action. One that stores what it works out may lack its `return`.
    if changes_data and code.holds(call.node) and len(parameters(function)) > 1 and not re.match("get|calc|comp", name):
        return Finding("action", call.node, method=name, defined=function)
    if not code.holds(call.node):
        return Finding("checked", function, method=name)
    return Finding("none", function, method=name, used=call.node)


def _may_find_nothing(run: Recording, function: Function) -> bool:
    """Whether None is a likely answer: the function returns some thing if there is one, and says nothing otherwise."""
    code = run.code
    if any(last_name(each) == "print" and run.ran(each) for each in code.inside(function, ast.Call)):
        return False
    return not any(isinstance(each, (ast.Constant, ast.Compare, ast.JoinedStr)) for each in code.returned(function))


def _says_none(run: Recording, function: Function) -> bool:
    """Whether it has a `return` without a value, beside others that have one."""
    return bool(run.code.returned(function)) and any(not each.value for each in run.code.inside(function, ast.Return))


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    for seen in failure.blamed("NoneType"):
        found = silent_function(failure.run, seen)
        # In a check, a method that is still empty needs no explanation.
        if found and not (failure.step and is_empty(found[0])):
            finding = _finding(failure.run, *found)
            yield finding.general() if finding.form == "some-paths" else finding
        else:
            yield from _called_by_python(code, failure.run, seen)


def _called_by_python(code: Outline, run: Recording, seen: Seen) -> Iterator[Finding]:
    """A None from a function that no line calls by its name."""
    name, made = last_name(seen.node), origin(run, seen).node
    is_changed = any(last_name(each.target) == name for each in code.everywhere(ast.AugAssign))
    is_bound = any(last_name(each.optional_vars or each) == name for each in code.everywhere(ast.withitem))
    marks = {mark for each in code.functions if each.name == name for mark in decorators(each)}
    for function in (each for each in code.functions if run.ran(each) and not code.returned(each)):
        if is_changed and function.name in ("__iadd__", "__isub__", "__imul__"):
            yield Finding("in-place-operator", function, method=function.name)
        elif is_bound and function.name == "__enter__":
            yield Finding("enter", function, name=name)
        elif function.name == "__new__" and isinstance(made, ast.Call) and as_class(run.value(made.func)):
            yield Finding("new", function)
        elif function.name in marks:
            yield Finding("decorator", function, method=function.name, name=name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_nones(run):
        if found := silent_function(run, seen):
            finding = _finding(run, *found)
            is_search = finding.form == "some-paths" and _may_find_nothing(run, found[0])
            is_meant = is_demonstration(run, seen.node, "none", "return") or _says_none(run, found[0])
            # A function that prints its answer has a rule of its own.
            if code.returned(found[0]) or "print" not in map(last_name, code.inside(found[0], ast.Call)):
                yield finding.doubtful(is_search or is_meant)
        else:
            yield from _called_by_python(code, run, seen)
    branches: list[ast.If | ast.While] = [*code.every(ast.If), *code.every(ast.While)]
    for node in branches:
        test = node.test.operand if isinstance(node.test, ast.UnaryOp) else node.test
        for part in [test.left, *test.comparators] if isinstance(test, ast.Compare) else [test]:
            found = silent_function(run, tested) if (tested := run.last(part)) else None
            if found and not code.returned(found[0]) and "None" not in ast.unparse(test):
                yield _finding(run, *found).doubtful(is_empty(found[0]))


RULE = Rule(explain=explain, explains_none=True, observe=observe, tier="usage")

"""A call whose arguments do not fit the parameters of what it calls."""

import ast
import builtins
from collections.abc import Iterator
from types import FunctionType

from harness.diagnoses.arguments import BadCall, bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, items_of
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import (
    Function,
    decorators,
    is_dunder,
    is_property,
    is_super_call,
    last_name,
    methods,
    parameters,
)


def _called_name(failure: Failure, bad: BadCall) -> str:
    """`Dog` for `Dog(...)`, and otherwise the function's own name."""
    is_construction = bad.call and as_class(failure.value_of(bad.call.func))
    return last_name(bad.call.func) if bad.call and is_construction else bad.name


def _hidden_arguments(failure: Failure, bad: BadCall) -> int:
    """1 where Python passes the object or the class itself."""
    called = failure.value_of(bad.call.func) if bad.call else None
    return int(type(called) is not FunctionType)


def _at_call(code: Outline, failure: Failure, bad: BadCall, call: ast.Call) -> Finding:
    name, hidden = _called_name(failure, bad), _hidden_arguments(failure, bad)
    defined = bad.function or code.class_named(name) or code.class_named(bad.qualified_name.partition(".")[0])
    if not defined:
        return Finding("not-own", call, method=name)
    is_parents = name == "__init__"
    if bad.names[:1] == ["self"] and bad.function and not code.owner(bad.function):
        return Finding("function-with-self", bad.function, method=name, used=call)
    if bad.problem == "missing":
        form = "missing-for-parent" if is_parents else "missing"
        if len(call.args) == 1 and type(failure.value_of(call.args[0])) in (list, tuple):
            form = "one-collection" if len(items_of(failure.value_of(call.args[0]))) == len(bad.names) + 1 else form
        return Finding(form, call, method=name, name=bad.names[0], defined=defined)
    if bad.problem == "keyword" and is_parents and any(each.arg is None for each in call.keywords):
        return Finding("keyword-passed-on", bad.function or call, name=bad.names[0], used=call)
    if bad.problem == "extra":
        form = "extra-for-parent" if is_parents else "extra"
        return Finding(form, call, method=name, takes=bad.takes - hidden, got=bad.got - hidden, defined=defined)
    return Finding(bad.problem, call, method=name, name=bad.names[0], defined=defined)


def _at_definition(bad: BadCall, function: Function, caller: ast.AST, hidden: int) -> Finding:
    if bad.problem == "extra":
        takes, got = bad.takes - hidden, bad.got - hidden
        return Finding("takes-too-few", function, method=bad.name, takes=takes, got=got, used=caller)
    form = "takes-too-many" if bad.problem == "missing" else "lacks-keyword"
    return Finding(form, function, method=bad.name, name=bad.names[0], used=caller)


def _is_definition_at_fault(code: Outline, function: Function, bad: BadCall) -> bool:
    """Whether it uses a parameter that it lacks, or overrides a method that has other parameters."""
    known = code.variables(function) | code.variables(code.tree) | vars(builtins).keys()
    if bad.problem == "extra" and any(each.id not in known for each in code.inside(function, ast.Name)):
        return True
    overridden = [methods(each).get(function.name) for each in code.superclasses(code.owner(function))]
    counts = {len(parameters(each)) for each in (function, *overridden) if each}
    return function.name != "__init__" and len(counts) > 1


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.node
    if (found := failure.says(TypeError, r"^(\w+)\(\) takes no (keyword )?arguments$")) and node:
        if (owner := code.class_named(found[1])) and code.holds(node):
            yield Finding("no-init", owner, owner=owner.name, used=node).general()
    if failure.says(TypeError, r"^object\.__init__\(\) takes exactly one") and node:
        yield Finding("for-object", node).general()
    bad = bad_call(code, failure)
    if not bad or not node:
        return
    function = bad.function
    if function and not bad.call:
        form = "setter" if "setter" in decorators(function) else "getter" if is_property(function) else None
        if form:
            yield Finding(form, function, method=function.name)
        elif is_dunder(function.name):
            yield Finding("special", function, method=function.name, used=node)
        else:
            yield _at_definition(bad, function, node, 0).general()
    elif function and bad.call and (not code.holds(bad.call) or _is_definition_at_fault(code, function, bad)):
        if not is_super_call(getattr(bad.call.func, "value", None)):
            yield _at_definition(bad, function, node, _hidden_arguments(failure, bad)).general()
    if bad.call:
        yield _at_call(code, failure, bad, bad.call).general()


RULE = Rule(explain=explain)

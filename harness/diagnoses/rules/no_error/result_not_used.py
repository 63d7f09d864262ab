"""A statement that works out a value and does nothing with it."""

import ast
from collections.abc import Iterator
from types import GeneratorType

from harness.diagnoses.objects import as_class, is_own_object
from harness.diagnoses.origins import callee
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, all_parameters, decorators, last_name, mutated_by
from harness.runtime.introspect import is_a

_TEXT_METHODS = "capitalize format join lower lstrip replace rstrip split strip title upper".split()
_PURE_FUNCTIONS = "abs float int len list max min reversed round sorted str sum".split()


def _only_returns(run: Recording, function: Function, seen: tuple[Function, ...] = ()) -> bool:
    """Whether it changes nothing, prints nothing and raises nothing, as far as its own lines and its calls show."""
    own_variables = run.code.variables(function) - set(all_parameters(function))
    for node in run.code.inside(function, ast.AST):
        changed = mutated_by(node)
        is_own_variable = isinstance(changed, ast.Name) and changed.id in own_variables
        if isinstance(node, (ast.Raise, ast.Assert, ast.Global, ast.Nonlocal)) or (changed and not is_own_variable):
            return False
        if isinstance(node, ast.Call) and run.last(node) and not changed:
            value = run.value(node.func)
            called = None if as_class(value) else run.function_of(value)
            if isinstance(run.code.parent(node), ast.Expr) or last_name(node) in ("print", "input", "next", "write"):
                return False
            if called and called not in (function, *seen) and not _only_returns(run, called, (function, *seen)):
                return False
    return True


def _call(code: Outline, run: Recording, call: ast.Call, seen: Seen) -> Iterator[Finding]:
    function, name = callee(run, seen), last_name(call)
    if is_a(seen.value, BaseException) and as_class(run.value(call.func)):
        yield Finding("not-raised", call, name=name)
    elif function and type(seen.value) is GeneratorType:
        yield Finding("generator", call, method=name)
    elif function and seen.value is not None and _only_returns(run, function):
        is_new = type(seen.value) is type(run.value(getattr(call.func, "value", None)))
        # Calling something twice for nothing, or in a loop, is how a cache or its speed is tried out.
        is_trial = function.decorator_list and "method" not in "".join(decorators(function))
        yield Finding("new-object" if is_new else "returned", call, method=name).doubtful(is_trial)
    elif isinstance(call.func, ast.Attribute) and name in _TEXT_METHODS and type(run.value(call.func.value)) is str:
        yield Finding("new-value", call, method=name)
    elif isinstance(call.func, ast.Name) and name in _PURE_FUNCTIONS and not function:
        yield Finding("new-value", call, method=name).doubtful(any(map(is_own_object, map(run.value, call.args))))


def _returned_comparisons(code: Outline, run: Recording) -> Iterator[Finding]:
    """Python discards what a method returns when an assignment has called it."""
    for function in code.functions:
        if function.name in ("__setitem__", "__setattr__", "__set__"):
            for value in code.returned(function):
                if isinstance(value, ast.Compare) and isinstance(value.ops[0], ast.Eq) and run.last(value):
                    stores = any(map(mutated_by, code.inside(function, ast.AST)))
                    yield Finding("returned-comparison", value, method=function.name).doubtful(stores)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _returned_comparisons(code, run)
    for statement in code.every(ast.Expr):
        value, seen = statement.value, run.last(statement.value)
        # Inside `try` or `with`, a value is often worked out only to see whether that raises.
        is_probe = isinstance(parent := code.parent(statement), (ast.Try, ast.With)) and len(parent.body) < 3
        if not seen or is_probe:
            continue
        match value:
            case ast.Call():
                yield from _call(code, run, value, seen)
            case ast.Compare(ast.Name() | ast.Attribute() | ast.Subscript(), [ast.Eq()]):
                yield Finding("compared", statement)
            case ast.BinOp(left) if not is_own_object(run.value(left)):
                yield Finding("calculation", statement)
            case ast.JoinedStr():
                yield Finding("calculation", statement)


RULE = Rule(observe=observe, tier="usage")

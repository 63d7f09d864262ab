"""A method used as a value, where its result was meant: `if self.is_empty:`."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.arguments import needs_arguments
from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_routine, items_of
from harness.diagnoses.origins import trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import is_demonstration, printed_values
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import (
    Function,
    class_variables,
    decorators,
    is_dunder,
    is_property,
    last_name,
    parameters,
)

_BUILT_IN = frozenset(
    """capitalize casefold clear copy isalnum isalpha isdigit islower isupper items keys lower lstrip monotonic now
    pop popleft reverse rstrip sort split splitlines strip swapcase time title today upper values""".split()
)


def _uncalled(code: Outline) -> list[ast.Attribute]:
    attributes = code.every(ast.Attribute)
    plain = {each.name for each in code.functions if code.owner(each) and not is_property(each)}
    data = {each.attr for each in attributes if isinstance(each.ctx, ast.Store)}
    data |= {name for owner in code.classes for name, _ in class_variables(owner)}
    data |= {each.name for each in code.functions if is_property(each)}
    found = []
    for node in attributes:
        # `self.text.title` is the string's method even in a class that stores a title.
        is_built_in = node.attr in _BUILT_IN and (node.attr not in data or isinstance(node.value, ast.Attribute))
        if not isinstance(node.ctx, ast.Load) or is_dunder(node.attr) or not (node.attr in plain - data or is_built_in):
            continue
        match code.parent(node):
            case ast.Call(func) if func is node:
                pass
            case ast.keyword("key" | "default_factory") | Function():
                pass
            case ast.Attribute(attr=inspected) if is_dunder(inspected):
                pass
            case _:
                found.append(node)
    return found


def _never_called(run: Recording, seen: Seen) -> Finding | None:
    """Where a method or a function was named, if this value is one."""
    name = getattr(seen.value, "__name__") if is_routine(seen.value) else None
    nodes = [each.node for each in trail(run, seen) if isinstance(each.node, (ast.Attribute, ast.Name))] if name else []
    named = next((each for each in nodes if last_name(each) == name), None)
    if not name or not named:
        return None
    function = run.code.around(named, Function)
    if function and run.function_of(seen.value) is function:
        return Finding("own-name", named, method=name)
    return Finding("bare" if isinstance(named, ast.Attribute) else "function", named, method=name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if is_dunder(failure.missing_attribute or ""):
        return
    if isinstance(failure.node, ast.Subscript) and needs_arguments(failure.run, failure.value_of(failure.node.value)):
        return
    if isinstance(failure.node, ast.Call) and failure.says(TypeError, "instances of '(method|builtin_function)"):
        for key in (each.value for each in failure.node.keywords if isinstance(each.value, ast.Lambda)):
            results = failure.run.all(getattr(key, "body"))[-1:]
            yield from filter(None, (_never_called(failure.run, each) for each in results))
    for kind in ("method", "function", "builtin_function_or_method"):
        yield from filter(None, (_never_called(failure.run, each) for each in failure.blamed(kind)))


def _is_tested(code: Outline, node: ast.AST) -> bool:
    match code.parent(node):
        case ast.If(test) | ast.While(test) | ast.IfExp(test) | ast.Assert(test):
            return test is node
        case ast.UnaryOp(ast.Not()):
            return True
        case ast.BoolOp() as parent:
            return _is_tested(code, parent)
    return False


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_values(run) if re.search(r"<(bound method|function|built-in|method-w)", run.output) else ():
        if finding := _never_called(run, seen):
            # A variable that is also called holds the method on purpose.
            is_kept = isinstance(seen.node, ast.Name) and finding.place is not seen.node and run.calls_to(seen.node.id)
            yield finding.doubtful(is_kept or is_demonstration(run, seen.node, "bound", "method", "function"))
    nodes: list[ast.expr] = [*code.every(ast.Attribute), *code.every(ast.Name)]
    for node in nodes:
        parent, value = code.parent(node), run.value(node)
        if not is_routine(value) or getattr(value, "__name__") != last_name(node):
            continue
        if isinstance(parent, ast.Expr) and not code.around(node, ast.Try):
            yield Finding("alone", node, method=last_name(node))
        elif _is_tested(code, node) and all(map(is_routine, run.values(node))):
            # A method that always returns a true value would have led the same way.
            results = code.returned(method) if (method := run.function_of(value)) else []
            is_harmless = results and all(isinstance(each, ast.Constant) and each.value for each in results)
            yield Finding("tested", node, method=last_name(node)).doubtful(is_harmless)
        elif isinstance(parent, ast.Compare) and type(parent.ops[0]) in (ast.Eq, ast.NotEq, ast.In, ast.NotIn):
            others = [run.value(each) for each in (parent.left, *parent.comparators) if each is not node]
            if not any(callable(each) for other in others for each in (other, *items_of(other))):
                yield Finding("compared", node, method=last_name(node))


def _likely_arguments(code: Outline, node: ast.Attribute) -> list[str]:
    """The caller's variables with the names of the method's parameters, or else the caller's own parameters."""
    method = next((each for each in code.functions if each.name == node.attr and code.owner(each)), None)
    caller = code.around(node, Function)
    if not method or not caller:
        return []
    needed = parameters(method)[int("staticmethod" not in decorators(method)) :]
    needed = needed[: max(0, len(needed) - len(method.args.defaults))]
    at_hand = parameters(caller)[int(code.self_name(caller) is not None) :]
    variables = {*at_hand, *(each.id for each in code.inside(caller, ast.Name))}
    return needed if variables >= set(needed) else at_hand[: len(needed)]


def propose(code: Outline) -> Iterator[Fix]:
    for node in _uncalled(code):
        call = f"{ast.unparse(node)}({', '.join(_likely_arguments(code, node))})"
        yield Fix(Finding("bare", node, method=node.attr), [Edit(node, call)])


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="name")

"""A variable that exists, but only inside another function, or not yet inside this one."""

import ast
import builtins
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, is_routine
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, all_parameters, bound_name, mutated_by, root_name


def _variable_meant(code: Outline, function: Function, node: ast.AST, stores: list[ast.Name]) -> str | None:
    """For a loop's variable that is returned after the loop: the result that the loop builds, and nothing uses."""
    loop = next((each for each in code.inside(function, ast.For) if set(stores) & set(ast.walk(each.target))), None)
    if not loop or not isinstance(code.parent(node), ast.Return) or loop in code.ancestors(node):
        return None
    parts = [each for statement in loop.body for each in ast.walk(statement)]
    built = {bound_name(each) or root_name(mutated_by(each) or loop) for each in parts}
    before = [each.id for each in code.inside(function, ast.Name) if each.lineno < loop.lineno and bound_name(each)]
    read_later = {each.id for each in code.inside(function, ast.Name) if each.lineno > (loop.end_lineno or 0)}
    return next((each for each in before + all_parameters(function) if each in built - read_later - {"self"}), None)


def _unbound(code: Outline, failure: Failure, name: str, node: ast.AST, function: Function) -> Finding:
    stores = [each for each in code.assigned_names(function) if each.id == name]
    outer = failure.namespace.get(name)
    if stores and (as_class(outer) or is_routine(outer) or hasattr(builtins, name)):
        return Finding("hides-definition", stores[0], name=name, method=function.name)
    if name in code.variables(code.tree):
        return Finding("global", node, name=name, method=function.name)
    if meant := _variable_meant(code, function, node, stores):
        return Finding("other-variable", node, name=name, meant=meant)
    if earlier := [each for each in stores if each.lineno < code.line_of(node)]:
        return Finding("skipped", node, name=name, defined=earlier[0])
    return Finding("no-start", node, name=name, method=function.name)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node, function = failure.missing_name, failure.node, failure.function
    if not name or not node:
        return
    if type(failure.error) is UnboundLocalError:
        yield from [_unbound(code, failure, name, node, function)] if function else []
        return
    scope = code.scope(node)
    if isinstance(scope, ast.ClassDef) and name in code.variables(scope) and code.around(node, ast.ListComp):
        yield Finding("comprehension", node, name=name)
    for other in code.functions:
        if other is function or name not in code.variables(other) or name in ("self", "cls"):
            continue
        owner = code.owner(other)
        if owner and function and (own := code.owner(function)) and owner in code.lineage(own):
            yield Finding("other-method", node, name=name, method=other.name)
        elif name not in all_parameters(other):
            yield Finding("other-function", node, name=name, method=other.name)


RULE = Rule(explain=explain, tier="usage")

"""An assignment, or a parameter, that has no effect on what it was meant to change."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_container
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, all_parameters, is_name, last_name, path_of


def _is_read_after(code: Outline, scope: ast.AST, target: ast.Name) -> bool:
    statement = code.around(target, ast.stmt) or target
    return any(each.lineno > (statement.end_lineno or 0) for each in code.reads(scope, target.id))


def _variables(code: Outline, run: Recording) -> Iterator[Finding]:
    statements: list[ast.Assign | ast.AugAssign] = [*code.every(ast.Assign), *code.every(ast.AugAssign)]
    for statement in statements:
        target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
        if not isinstance(target, ast.Name) or not run.ran(statement):
            continue
        name, scope = target.id, code.scope(statement)
        loops = [each for each in code.ancestors(statement) if isinstance(each, (ast.For, ast.While))]
        loop = next((each for each in loops if isinstance(each, ast.For) and is_name(each.target, name)), None)
        if loop and not _is_read_after(code, loop, target) and not is_container(run.value(statement.value)):
            yield Finding("loop-variable", statement, name=name)
        if not isinstance(scope, Function) or name not in code.variables(scope) or loop:
            continue
        if name == "self" == code.self_name(scope):
            yield Finding("self", statement).doubtful(_is_read_after(code, scope, target) and code.returned(scope))
        elif loops or _is_read_after(code, scope, target):
            continue
        elif name in all_parameters(scope) and not is_container(run.parameter(run.all(scope)[-1], name)):
            yield Finding("parameter", statement, name=name, method=scope.name)
        elif name in all_parameters(scope) and isinstance(statement, ast.Assign):
            yield Finding("parameter", statement, name=name, method=scope.name)
        elif name in code.variables(code.tree) and name not in all_parameters(scope) and not code.reads(scope, name):
            yield Finding("global", statement, name=name, method=scope.name)


def _is_test_for_none(node: ast.AST | None) -> bool:
    return isinstance(node, ast.Compare) and ast.unparse(node).endswith(" is None")


def _ignored_parameters(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, function, _ in code.instance_methods():
        stores = {last_name(each).lstrip("_"): each for each in code.stored_values(function)}
        for name in all_parameters(function)[1:] if run.ran(function) else ():
            if any(not _is_test_for_none(code.parent(each)) for each in code.reads(function, name)):
                continue
            if name in stores:
                yield Finding("ignored", stores[name], name=name)
            elif function.name == "__init__" and name[0] != "_":
                for call in code.inside(function, ast.Call):
                    parent = run.function_of(run.value(call.func)) if last_name(call) == "__init__" else None
                    if parent and name in all_parameters(parent):
                        yield Finding("not-passed-on", call, name=name)
                if name in code.members(owner):
                    yield Finding("not-stored", function, name=name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _ignored_parameters(code, run)
    yield from _variables(code, run)
    for statement in code.every(ast.Assign):
        value = statement.value
        if isinstance(value, ast.UnaryOp) and run.last(value) and value.lineno == statement.lineno:
            written = code.lines[value.lineno - 1]
            if re.search(r"=\+|\s=-\s", written) and isinstance(value.op, (ast.UAdd, ast.USub)):
                yield Finding("signs-swapped", statement)
        elif isinstance(value, ast.Attribute) and path_of(value) == path_of(statement.targets[0]) and run.last(value):
            yield Finding("to-itself", statement, name=path_of(value))


RULE = Rule(observe=observe)

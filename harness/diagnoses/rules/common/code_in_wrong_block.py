"""Statements that are indented into a class or a method where they do not belong, or out of one."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_name, methods


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node = failure.missing_name, failure.node
    if not name or not node or not code.holds(node):
        return
    scope = code.scope(node)
    statement = code.around(node, ast.stmt)
    if name == "self" and isinstance(statement, Function):
        yield Finding("self-in-default", node, method=statement.name)
    elif name == "self" and isinstance(statement, ast.ClassDef):
        return
    elif name == "self" and isinstance(scope, ast.ClassDef):
        yield Finding("self-in-class", node, owner=scope.name)
    elif name == "self" and scope is code.tree:
        yield Finding("self-outside", node)
    elif isinstance(scope, ast.ClassDef) and not isinstance(statement, Function):
        is_after_methods = any(each.lineno < code.line_of(node) for each in methods(scope).values())
        if name == scope.name and is_after_methods:
            yield Finding("use-in-class", node, owner=scope.name)
    elif isinstance(scope, Function) and isinstance(top := failure.stack[0], ast.Call):
        if isinstance(home := code.scope(top), ast.ClassDef) and name == home.name:
            yield Finding("use-in-class", top, owner=name)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    """The lines that try a class out have become the end of its last method, so nothing runs."""
    if run.output or run.is_partial or any(map(run.ran, code.functions)):
        return
    for call in code.every(ast.Call):
        owner, function = code.around(call, ast.ClassDef), code.around(call, Function)
        if owner and function and is_name(call.func, owner.name) and function is owner.body[-1]:
            if not code.around(call, ast.Return) and code.self_name(function) and not code.asked_names:
                finding = Finding("use-in-method", call, owner=owner.name, method=function.name)
                yield finding.doubtful(code.returned(function))


RULE = Rule(explain=explain, observe=observe, tier="setup")

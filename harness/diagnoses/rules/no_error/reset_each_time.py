"""A total or a collection that starts again just before each addition to it."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import is_own_object
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, last_name, path_of


def _is_start(value: ast.expr) -> bool:
    return ast.unparse(value) in ("[]", "{}", "0", "''", "list()", "dict()", "set()")


def _adds_to(statement: ast.stmt, path: str) -> bool:
    match statement:
        case ast.AugAssign(target) | ast.Expr(ast.Call(ast.Attribute(target, "append" | "add"))):
            return path_of(target) == path
        case ast.Assign([ast.Subscript(target)]):
            return path_of(target) == path
    return False


def _is_made_again(run: Recording, start: ast.Assign, loop: ast.stmt) -> bool:
    """Whether each round makes the same empty object, which is changed, not kept, and read after the loop."""
    made, name = start.value, last_name(start.targets[0])
    if not isinstance(made, ast.Call) or made.args or made.keywords or len(run.all(made)) < 2:
        return False
    uses = run.code.reads(run.code.scope(start), name)
    inside = [each for each in uses if loop in run.code.ancestors(each)]
    is_only_changed = inside and all(isinstance(run.code.parent(each), ast.Attribute) for each in inside)
    is_read_after = any(each.lineno > (loop.end_lineno or 0) for each in uses)
    return is_own_object(run.value(made)) and bool(is_only_changed) and is_read_after


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for start in code.every(ast.Assign):
        path, parent = path_of(start.targets[0]), code.parent(start)
        if isinstance(parent, (ast.For, ast.While)) and _is_made_again(run, start, parent):
            yield Finding("object", start, name=path, owner=last_name(start.value))
        if not path or len(run.all(start.value)) < 2 or not _is_start(start.value):
            continue
        later = [each for each in code.block(start) if each.lineno > start.lineno]
        users = [each for each in later if any(path_of(node) == path for node in ast.walk(each))]
        is_only_printed = all(last_name(getattr(each, "value", each)) == "print" for each in users[1:])
        if not users or not _adds_to(users[0], path) or not is_only_printed:
            continue
        if isinstance(parent, (ast.For, ast.While)):
            yield Finding("loop", start, name=path, added=users[0])
        elif isinstance(parent, Function) and "." in path and parent.name != "__init__":
            is_named_so = re.search("reset|clear|start|new", parent.name)
            if len(run.receivers(parent)) < len(run.all(parent)) and not is_named_so:
                yield Finding("method", start, name=path, method=parent.name, added=users[0])


RULE = Rule(observe=observe)

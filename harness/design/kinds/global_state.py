"""Data that changes and lives outside every object."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import in_functions, only_value
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, class_variables, decorators, last_name, mutated_by, path_of, root_name


def _is_registration(code: Outline, function: Function) -> bool:
    """A table of classes or functions is filled once, while they are defined, and belongs to no object."""
    used = {name for each in code.classes for name in decorators(each)}
    used |= {name for each in code.functions for name in decorators(each)}
    names = {each.name for each in (function, *code.ancestors(function)) if isinstance(each, Function)}
    return bool(names & used) or function.name == "__init_subclass__"


def _root_variable(code: Outline, node: ast.expr) -> str:
    """`cars` for `cars[0]`, and also for `mine` after `mine = cars[0]`."""
    while isinstance(node, (ast.Attribute, ast.Subscript)):
        node = node.value
    return root_name(only_value(code, node) or node)


def _changes(code: Outline) -> Iterator[tuple[str, ast.stmt | ast.expr, Function]]:
    for statement, function in in_functions(code, ast.Global):
        stored = {each.id for each in code.assigned_names(function)}
        yield from ((name, statement, function) for name in statement.names if name in stored)
    outer = {path_of(target) for target, _ in code.assignments if code.scope(target) is code.tree}
    for function in code.functions:
        scopes = [each for each in (function, *code.ancestors(function)) if isinstance(each, Function)]
        for node in code.inside(function, ast.expr):
            name = _root_variable(code, changed) if (changed := mutated_by(node)) else ""
            if name and name in outer and not any(name in code.variables(each) for each in scopes):
                yield name, node, function


def _tables_of_objects(code: Outline) -> Iterator[Note]:
    """A dict on the class that has each object's data under that object."""
    for owner, function, me in code.instance_methods():
        shared = {name for name, _ in class_variables(owner)}
        for target, value in code.assignments:
            if not isinstance(target, ast.Subscript) or code.scope(target) is not function:
                continue
            is_own_entry = ast.unparse(target.slice) in (me, f"id({me})")
            # A dict that holds the objects themselves is a registry.
            if is_own_entry and last_name(target) in shared and path_of(value) != me:
                yield Note("on-class", target, name=last_name(target))


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    # A word such as `count` may stand in the task for another reason than as a variable of the program.
    prescribed = exercise.names & exercise.solution.variables(exercise.solution.tree)
    for name, node, function in _changes(code) if code.classes or exercise.solution.classes else ():
        if name not in prescribed and not _is_registration(code, function):
            yield Note("changed", node, name=name, method=function.name)
    yield from _tables_of_objects(code)

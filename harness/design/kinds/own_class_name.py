"""A class's own name in one of its methods, where a subclass should get its own class."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, decorators, is_name, last_name, mutated_by, within


def _is_shared_state(code: Outline, name: str) -> bool:
    """A counter or a registry is meant to be one for all subclasses, so there the class's name is right."""
    changed = [each for node in code.every(ast.Call) + code.every(ast.Subscript) if (each := mutated_by(node))]
    changed += [each for each in code.every(ast.Attribute) if isinstance(each.ctx, ast.Store)]
    return any(last_name(each) == name for each in changed)


def _in_class_method(code: Outline, owner: ast.ClassDef, function: Function) -> Iterator[Note]:
    for node in (each for each in code.inside(function, ast.Name) if each.id == owner.name):
        match code.parent(node):
            case ast.Call(called) if called is node:
                yield Note("made", node, owner=owner.name, method=function.name)
            case ast.Attribute(_, name) if not _is_shared_state(code, name):
                yield Note("read", node, owner=owner.name, method=function.name, name=name)


def _asks_for_its_class(solution: Outline, name: str) -> bool:
    """Whether the model solution's method of this name takes care to use the object's own class."""
    parts = (part for each in solution.functions if each.name == name for part in within(each, ast.expr))
    return any(last_name(each) == "__class__" or ast.unparse(each) == "type(self)" for each in parts)


def _is_factory(code: Outline, owner: ast.ClassDef, function: Function) -> bool:
    """A method that chooses between its class and that class's children has to name each of them."""
    return any(code.reads(function, each.name) for each in code.subclasses(owner))


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for function in code.functions:
        if not (owner := code.owner(function)) or _is_factory(code, owner, function):
            continue
        gaps = {"owner": owner.name, "method": function.name}
        made = [each for each in code.inside(function, ast.Call) if is_name(each.func, owner.name)]
        has_heirs = any(code.members(each)[function.name] is function for each in code.subclasses(owner))
        if "classmethod" in decorators(function):
            yield from _in_class_method(code, owner, function)
        elif "staticmethod" in decorators(function):
            yield from (Note("static", each, **gaps) for each in made if each in code.returned(function))
        # Without a subclass in sight, `Money(...)` in `__add__` is the plain and usual way.
        elif has_heirs or _asks_for_its_class(exercise.solution, function.name):
            yield from (Note("instance", each, **gaps) for each in made)
            texts = code.inside(function, ast.Constant) if function.name == "__repr__" else []
            yield from (Note("repr", each, **gaps) for each in texts if str(each.value).startswith(f"{owner.name}("))

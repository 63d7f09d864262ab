"""A name with two leading underscores, used outside the class that Python renamed it for."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_dunder, is_super_call, methods, within


def _private_members(code: Outline, classes: list[ast.ClassDef]) -> Iterator[tuple[str, ast.ClassDef, ast.AST]]:
    for owner in classes:
        for name, place in code.members(owner).items():
            if name.startswith("__") and not is_dunder(name) and code.around(place, ast.ClassDef) is owner:
                yield name, owner, place


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.target
    if not failure.missing_attribute or not isinstance(node, ast.Attribute):
        return
    around = code.around(node, ast.ClassDef)
    classes = code.lineage(around) if around and is_super_call(node.value) else failure.lacking_classes
    for name, owner, place in _private_members(code, classes):
        if owner is around:
            continue
        if name == node.attr:
            form = "child" if around and owner in code.lineage(around) else "outside"
            yield Finding(form, node, name=name, owner=owner.name)
        elif name.lstrip("_") == node.attr.lstrip("_") and isinstance(place, Function):
            yield Finding("private-method", place, name=name, used=node.attr, call=node)
        elif name.lstrip("_") == node.attr.lstrip("_") and code.holds(node):
            yield Finding("plain-name", node, name=name, used=node.attr, owner=owner.name)


def _reads(owner: ast.ClassDef, name: str) -> bool:
    return any(each.attr == name and isinstance(each.ctx, ast.Load) for each in within(owner, ast.Attribute))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for target, _ in code.assignments:
        if isinstance(target, ast.Attribute) and target.attr.startswith("__"):
            around = code.around(target, ast.ClassDef)
            for name, owner, _ in _private_members(code, run.classes_of(run.value(target.value))):
                if name == target.attr and owner is not around and not (around and around in code.lineage(owner)):
                    # A child may keep its own attribute of that name, apart from its parent's.
                    is_apart = around and (_reads(around, name) or not _reads(owner, name))
                    yield Finding("assigned", target, name=name, owner=owner.name).doubtful(is_apart)
    for child in code.classes:
        for name, owner, place in _private_members(code, code.superclasses(child)):
            own = methods(child).get(name)
            if own and isinstance(place, Function) and run.ran(place) and not run.ran(own):
                yield Finding("override", own, name=name, owner=owner.name)


RULE = Rule(explain=explain, observe=observe, tier="definition")

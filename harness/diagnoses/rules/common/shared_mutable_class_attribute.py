"""A list, a dict or a part on the class, where each object needs its own."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.objects import as_class, is_own_object, stored_attribute
from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import (
    Function,
    class_variables,
    container_kind,
    is_dataclass,
    is_dunder,
    is_name,
    last_name,
    methods,
)


def _through_class(code: Outline, owner: ast.ClassDef, name: str) -> list[tuple[ast.Attribute, str]]:
    """Each `Stack.items` in a method, with the method's name for its object."""
    return [
        (each, me)
        for _, function, me in code.instance_methods()
        for each in code.inside(function, ast.Attribute)
        if each.attr == name and last_name(each.value) in (owner.name, "type", "__class__")
    ]


def _is_registry(code: Outline, name: str) -> bool:
    """Whether the objects file themselves in it."""
    for _, function, me in code.instance_methods():
        for node in code.inside(function, ast.AST):
            match node:
                case ast.Call(ast.Attribute(holder), [entry]) | ast.Assign([ast.Subscript(holder)], entry):
                    if last_name(holder) == name and is_name(entry, me):
                        return True
    return False


def propose(code: Outline) -> Iterator[Fix]:
    for owner in code.classes:
        for name, statement in class_variables(owner):
            kind = code.mutable_kind(statement.value)
            is_field = is_dataclass(owner) and isinstance(statement, ast.AnnAssign)
            if not kind or not statement.value or is_field or is_dunder(name) or _is_registry(code, name):
                continue
            own = f"__import__('functools').cached_property(lambda _: {ast.unparse(statement.value)})"
            edits = [Edit(each, f"{me}.{name}") for each, me in _through_class(code, owner, name)]
            finding = Finding("on-class", statement, name=name, owner=owner.name, kind=kind)
            yield Fix(finding, [Edit(statement.value, own), *edits])
    for owner, function, _ in code.instance_methods():
        for assignment in code.inside(function, ast.Assign) if function.name == "__init__" else ():
            name, kind = last_name(assignment.targets[0]), code.mutable_kind(assignment.value)
            uses = dict(_through_class(code, owner, name)) if kind else {}
            if kind and assignment.targets[0] in uses:
                finding = Finding("on-class", assignment, name=name, owner=owner.name, kind=kind)
                yield Fix(finding, [Edit(each, f"{me}.{name}") for each, me in uses.items()])


def _holders(run: Recording, name: str, value: object) -> set[int]:
    """The identities of the objects through which the value was reached."""
    uses = (each for each in run.code.everywhere(ast.Attribute) if each.attr == name)
    holders = (holder for each in uses for holder in run.values(each.value) if is_own_object(holder))
    return {id(each) for each in holders if stored_attribute(each, name) is value}


def _is_reached_through_class(run: Recording, changed: Seen) -> bool:
    return any(as_class(run.value(each)) for each in ast.walk(changed.node))


def _keeps_a_record(code: Outline, owner: ast.ClassDef, changes: list[Seen]) -> bool:
    """Whether `__init__` adds to the collection beside a counter of the class, as a record of all its objects."""
    constructor = methods(owner).get("__init__")
    if not constructor or any(code.around(each.node, Function) is not constructor for each in changes):
        return False
    counted = {last_name(each.target) for each in code.inside(constructor, ast.AugAssign)}
    return any(name in counted and not container_kind(each.value) for name, each in class_variables(owner))


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner in code.classes:
        for name, statement in class_variables(owner):
            kind, value = code.mutable_kind(statement.value), run.value(statement.value)
            changes = changes_to(run, value) if kind and not _is_registry(code, name) else []
            through_objects = [each for each in changes if not _is_reached_through_class(run, each)]
            if kind and through_objects and len(_holders(run, name, value)) > 1:
                is_known_as_shared = any(as_class(run.value(each.value)) for each in code.attributes_named(name))
                is_named_so = re.search("^_?all|cache|regist|shared|instances|^[A-Z_]+$", name)
                finding = Finding("on-class", statement, name=name, owner=owner.name, kind=kind)
                yield finding.doubtful(is_known_as_shared or is_named_so or _keeps_a_record(code, owner, changes))


RULE = Rule(observe=observe, propose=propose)

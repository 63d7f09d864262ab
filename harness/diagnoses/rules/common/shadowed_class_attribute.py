"""An assignment through an object or a subclass, which hides the class attribute instead of changing it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.objects import as_class, is_own_class
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import Function, class_variables, container_kind, is_dataclass, is_name, last_name


def _home(code: Outline, owner: ast.ClassDef, name: str) -> ast.ClassDef | None:
    """The class that holds the attribute. A dataclass's field is each object's own."""
    for node in code.lineage(owner):
        for each, statement in class_variables(node):
            annotation = statement.annotation if isinstance(statement, ast.AnnAssign) else None
            is_field = annotation and is_dataclass(node) and last_name(annotation) != "ClassVar"
            if each == name and statement.value and not is_field:
                return node
    return None


def _sets_plain_value(statement: ast.stmt) -> bool:
    """Leaving out a computation would also cure whatever is wrong with the computation."""
    value = statement.value if isinstance(statement, (ast.Assign, ast.AnnAssign)) else None
    return isinstance(value, (ast.Constant, ast.Name, ast.Attribute)) or container_kind(value) is not None


def propose(code: Outline) -> Iterator[Fix]:
    for store in (each for each in code.every(ast.Attribute) if isinstance(each.ctx, ast.Store)):
        function, statement = code.around(store, Function), code.parent(store)
        owner = function and code.owner(function)
        home = owner and _home(code, owner, store.attr)
        if not function or not home or not isinstance(statement, ast.stmt):
            continue
        names = {"name": store.attr, "owner": home.name}
        on_class = [Edit(store, f"{home.name}.{store.attr}")]
        if is_name(store.value, code.self_name(function)):
            if function.name == "__init__" and _sets_plain_value(statement):
                yield Fix(Finding("copy", store, **names), [Edit(statement, "pass")])
            yield Fix(Finding("object", store, **names), on_class)
        elif last_name(store.value) in ("cls", "type", "__class__"):
            yield Fix(Finding("subclass", store, **names), on_class)


def _through_subclass(code: Outline, run: Recording) -> Iterator[Finding]:
    for statement in code.every(ast.AugAssign):
        store, owner = statement.target, code.around(statement, ast.ClassDef)
        if isinstance(store, ast.Attribute) and owner and (home := _home(code, owner, store.attr)):
            if any(is_own_class(each) and run.classes_of(each)[0] is not home for each in run.values(store.value)):
                uses = code.attributes_named(store.attr)
                read_through = {last_name(each.value) for each in uses if not code.around(each, ast.ClassDef)}
                yield Finding("subclass", store, name=store.attr, owner=home.name).doubtful(read_through != {home.name})


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    yield from _through_subclass(code, run)
    for owner, function, _ in code.instance_methods():
        for store in code.stores(function):
            home, statement = _home(code, owner, store.attr), code.parent(store)
            if not home or not isinstance(statement, ast.stmt) or not run.ran(statement):
                continue
            uses = [each for each in code.attributes_named(store.attr) if run.ran(each)]
            on_class = [each for each in uses if as_class(run.value(each.value))]
            if any(isinstance(each.ctx, ast.Store) for each in on_class):
                continue
            reads_itself = isinstance(statement, ast.AugAssign) or sum(each in uses for each in ast.walk(statement)) > 1
            finding = Finding("object", store, name=store.attr, owner=home.name)
            if reads_itself and function.name == "__init__":
                yield finding
            elif any(not code.around(each, ast.ClassDef) for each in on_class) and function.name != "__init__":
                # Reading it through an object as well shows that each object is meant to have its own.
                outside = [each for each in uses if each not in on_class and not code.around(each, ast.ClassDef)]
                yield finding.doubtful(outside)


RULE = Rule(observe=observe, propose=propose)

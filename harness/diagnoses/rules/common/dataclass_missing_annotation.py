"""A name in a dataclass that is no field, because it has no type."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, is_container
from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import class_variables, is_dataclass, methods


def _untyped(owner: ast.ClassDef) -> dict[str, ast.Assign]:
    """Leaves out constants and private names, which are class attributes on purpose."""
    variables = class_variables(owner) if is_dataclass(owner) else ()
    untyped = ((name, each) for name, each in variables if isinstance(each, ast.Assign))
    return {name: each for name, each in untyped if not name.isupper() and name[0] != "_"}


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    defining = failure.class_being_defined
    if defining and is_dataclass(defining):
        if found := failure.says(TypeError, r"^'(\w+)' is a field but has no type annotation"):
            yield Finding("untyped", dict(class_variables(defining))[found[1]], name=found[1], owner=defining.name)
        for each in defining.body:
            if failure.missing_name and isinstance(each, ast.Expr) and each.value is failure.node:
                yield Finding("untyped", each, name=failure.missing_name, owner=defining.name)
    bad = bad_call(code, failure)
    owner = code.class_named(bad.owner_name) if bad and bad.name == "__init__" else None
    if bad and owner and "__init__" not in methods(owner):
        untyped = {name: each for node in code.lineage(owner) for name, each in _untyped(node).items()}
        # A counter that the code reaches through the class is meant to be shared.
        shared = {each.attr for each in code.every(ast.Attribute) if ast.unparse(each.value) in (owner.name, "cls")}
        would_fit = bad.problem == "extra" and bad.got - bad.takes <= len(untyped)
        for name, statement in untyped.items():
            if (bad.problem == "keyword" and name in bad.names) or (would_fit and name not in shared):
                yield Finding("untyped", statement, name=name, owner=owner.name)


def propose(code: Outline) -> Iterator[Fix]:
    for owner in code.classes:
        for name, statement in _untyped(owner).items():
            finding = Finding("untyped", statement, name=name, owner=owner.name)
            yield Fix(finding, [Edit(statement, f"{name}: object = {ast.unparse(statement.value)}")])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner in code.classes:
        has_fields = any(isinstance(each, ast.AnnAssign) for each in owner.body)
        for name, statement in _untyped(owner).items():
            if not any(as_class(run.value(each.value)) for each in code.attributes_named(name)):
                is_changed = is_container(value := run.value(statement.value)) and changes_to(run, value)
                yield Finding("untyped", statement, name=name, owner=owner.name).doubtful(has_fields and not is_changed)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="setup")

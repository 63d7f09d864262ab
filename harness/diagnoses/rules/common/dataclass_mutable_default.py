"""A field's default that is made once for all objects, instead of by a factory for each."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_own_object
from harness.diagnoses.origins import changes_to
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import CHANGING_RESULTS, class_variables, container_kind, is_dataclass, last_name


def _fields(code: Outline) -> Iterator[tuple[ast.ClassDef, str, ast.expr]]:
    for owner in filter(is_dataclass, code.classes):
        for name, statement in class_variables(owner):
            if isinstance(statement, ast.AnnAssign) and statement.value:
                if last_name(statement.annotation) != "ClassVar":
                    yield owner, name, statement.value


def _option(value: ast.expr, name: str) -> ast.expr | None:
    options = value.keywords if isinstance(value, ast.Call) and last_name(value) == "field" else []
    return next((each.value for each in options if each.arg == name), None)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    refused = failure.says(ValueError, r"^mutable default .* for field (\w+) is not allowed")
    uncallable = failure.says(TypeError, r"^'([\w.]+)' object is not callable")
    for owner, name, value in _fields(code):
        if refused and name == refused[1] and owner is failure.class_being_defined:
            yield Finding("refused", value, name=name, owner=owner.name)
        factory = _option(value, "default_factory")
        if uncallable and isinstance(failure.node, ast.Call) and (container_kind(factory) or type(factory) is ast.Call):
            if owner in failure.run.classes_of(failure.value_of(failure.node.func)) and last_name(value) != "partial":
                yield Finding("factory-called", value, name=name)


def propose(code: Outline) -> Iterator[Fix]:
    for owner, name, value in _fields(code):
        default = _option(value, "default") if last_name(value) == "field" else value
        if isinstance(default, ast.Call):
            factory = f"__import__('dataclasses').field(default_factory=lambda: {ast.unparse(default)})"
            yield Fix(Finding("made-once", value, name=name, owner=owner.name), [Edit(value, factory)])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, name, value in _fields(code):
        default = _option(value, "default") if last_name(value) == "field" else value
        if isinstance(default, ast.Call) and sum(len(run.all(each)) for each in run.calls_to(owner.name)) > 1:
            is_changed = is_own_object(made := run.value(default)) and changes_to(run, made)
            if is_changed or last_name(default) in CHANGING_RESULTS:
                yield Finding("made-once", value, name=name, owner=owner.name)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="setup")

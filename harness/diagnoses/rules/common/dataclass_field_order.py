"""A field without a default after one with a default."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import class_variables, last_name


def _has_default(value: ast.expr | None) -> bool:
    if isinstance(value, ast.Call) and last_name(value) == "field":
        return any(each.arg in ("default", "default_factory") for each in value.keywords)
    return value is not None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    found = failure.says(TypeError, r"^non-default argument '(\w+)' follows default argument")
    owner = failure.class_being_defined if found else None
    if not found or not owner:
        return
    earlier = None
    for node in reversed(code.lineage(owner)):
        for name, statement in class_variables(node):
            if not isinstance(statement, ast.AnnAssign) or last_name(statement.annotation) == "ClassVar":
                continue
            if _has_default(statement.value):
                earlier = name, node
            elif name == found[1] and earlier:
                form = "inherited" if earlier[1] is not node else "bare-field" if statement.value else "after"
                yield Finding(form, statement, name=name, earlier=earlier[0], parent=earlier[1].name)


RULE = Rule(explain=explain, tier="setup")

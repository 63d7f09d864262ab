"""A class that acts as a child, and names no parent."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_name, is_super_call
from harness.runtime.introspect import own_attributes


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node, name = failure.node, failure.missing_attribute
    around = code.around(node, ast.ClassDef) if node else None
    reached = node.func if isinstance(node, ast.Call) else node
    if around and not code.superclasses(around) and all(is_name(each, "object") for each in around.bases):
        if isinstance(reached, ast.Attribute) and is_super_call(reached.value):
            if failure.says(TypeError, r"^object\.__init__") or name:
                yield Finding("super", around, owner=around.name, used=reached)
    own = next(iter(failure.lacking_classes), None)
    if own and name and not own.bases and name not in code.members(own):
        calls = [each for each in code.every(ast.Call) if code.around(each, ast.ClassDef) is own]
        for other in code.classes[: code.classes.index(own)]:
            is_called = any(is_name(getattr(each.func, "value", None), other.name) for each in calls)
            is_held = any(other in failure.run.classes_of(each) for each in own_attributes(failure.lacking).values())
            is_unused = not failure.run.calls_to(other.name)
            if name in code.members(other) and not is_held and (is_called or is_unused or code.subclasses(other)):
                yield Finding("member", own, owner=own.name, parent=other.name, name=name)


RULE = Rule(explain=explain)

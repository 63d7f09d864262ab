"""A `raise` or an `except` with something that is not an exception."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.node
    if isinstance(node, ast.Raise) and node.exc and "must derive from BaseException" in failure.message:
        classes = failure.run.classes_of(failure.value_of(node.exc))
        yield Finding("class", classes[0], owner=classes[0].name) if classes else Finding("value", node)
    if failure.says(TypeError, "takes no arguments") and node and isinstance(code.parent(node), ast.Raise):
        if (owner := code.class_named(last_name(node))) and not owner.bases:
            yield Finding("class", owner, owner=owner.name)
    if "do not inherit from BaseException" in failure.message:
        for handler in code.every(ast.ExceptHandler):
            if handler.type and (seen := failure.run.last(handler.type)) and handler.lineno == failure.line:
                classes = failure.run.classes_of(seen.value) if as_class(seen.value) else []
                yield Finding("class", classes[0], owner=classes[0].name) if classes else Finding("caught", handler)


RULE = Rule(explain=explain, tier="setup")

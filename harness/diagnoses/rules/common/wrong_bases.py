"""Something in the parentheses of a `class` line that cannot be a parent there."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import last_name, path_of
from harness.runtime.introspect import ancestry, class_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    owner = failure.class_being_defined
    if not owner or not owner.bases:
        return
    name = failure.missing_name
    if name and failure.node in owner.bases and (name.islower() and not closest(name, code.variables(code.tree))):
        yield Finding("parameters", owner, owner=owner.name, name=name)
    if type(failure.error) is not TypeError:
        return
    if "consistent method resolution" in failure.message:
        bases = [as_class(failure.run.value(each)) for each in owner.bases]
        for index, first in enumerate(bases):
            for later in bases[index + 1 :]:
                if first and later and first in ancestry(later):
                    yield Finding("order", owner, parent=class_name(first), child=class_name(later))
        yield Finding("conflict", owner, owner=owner.name)
    for base in owner.bases:
        seen = failure.run.last(base)
        if isinstance(base, ast.Call) and as_class(failure.run.value(base.func)):
            if failure.node in (owner, base):
                yield Finding("called", owner, parent=last_name(base))
        elif seen and failure.node is owner and not as_class(seen.value) and not isinstance(base, ast.Subscript):
            yield Finding("no-class", owner, name=path_of(base), kind=type_name(seen.value))


RULE = Rule(explain=explain, tier="definition")

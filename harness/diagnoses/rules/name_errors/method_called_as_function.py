"""A method or an attribute named on its own, outside its class."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, decorators


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node = failure.missing_name, failure.node
    if not name or not node or type(failure.error) is not NameError:
        return
    is_called = code.is_called(node)
    for owner in code.classes:
        member = code.members(owner).get(name)
        if isinstance(member, Function) and is_called and code.scope(node) is not owner:
            through = "class" if decorators(member) & {"staticmethod", "classmethod"} else "object"
            yield Finding(through, node, name=name, owner=owner.name)
        elif any(each.name == name for each in code.inside(owner, ast.ClassDef)):
            yield Finding("class", node, name=name, owner=owner.name)
        elif member and not is_called and not code.around(node, ast.ClassDef):
            is_made = any(failure.run.calls_to(each.name) for each in code.classes if owner in code.lineage(each))
            if is_made or isinstance(member, ast.stmt):
                yield Finding("attribute", node, name=name, owner=owner.name)


RULE = Rule(explain=explain, tier="name")

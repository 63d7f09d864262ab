"""An assignment to a property that can only be read."""

from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, path_of


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.target
    found = failure.says(AttributeError, r"^property '(\w+)' of '(\w+)' object has no setter")
    if not found or not node or not (owner := code.class_named(found[2])):
        return
    name = found[1]
    functions = [function for each in code.lineage(owner) for function in code.inside(each, Function)]
    for function in functions:
        if function.name != name and f"{name}.setter" in map(path_of, function.decorator_list):
            yield Finding("setter-name", function, name=name, found=function.name)
    if code.holds(node):
        yield Finding("inside" if failure.function in functions else "outside", node, name=name)
    else:
        yield from (Finding("asked-for", each, name=name) for each in functions if each.name == name)


RULE = Rule(explain=explain)

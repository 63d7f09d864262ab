"""A method that stores or passes on a value for which it has no parameter."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import all_parameters


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node, function = failure.missing_name, failure.node, failure.function
    if not name or not node or not function or not code.owner(function) or name == "self":
        return
    match code.parent(node):
        case ast.Assign([ast.Attribute(attr=stored)]) if stored.lstrip("_") == name:
            unused = [each for each in all_parameters(function)[1:] if not code.reads(function, each)]
            if len(unused) == 1:
                yield Finding("other-name", node, name=name, method=function.name, parameter=unused[0])
            else:
                yield Finding("stored", function, name=name, method=function.name, used=node)
        case ast.Call(ast.Attribute(attr="__init__")):
            yield Finding("passed-on", function, name=name, method=function.name, used=node)


RULE = Rule(
    title="A missing parameter",
    wording={
        "stored": (
            "`{method}` on line {line} has no parameter `{name}`, but {used:line} stores one. Add `{name}` to its "
            "parameters, or store a starting value instead."
        ),
        "other-name": (
            "Line {line} stores `{name}`, but the parameter of `{method}` is called `{parameter}`. The right side of "
            "`=` has to use the parameter's name."
        ),
        "passed-on": (
            "`{method}` on line {line} has no parameter `{name}`, but {used:line} passes one to the parent. A child's "
            "`__init__` has to take the parent's arguments too, so that it can pass them on."
        ),
    },
    explain=explain,
    tier="name",
)

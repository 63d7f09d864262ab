"""A name that the program does define, but only after the line that needs it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, bound_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, node = failure.missing_name, failure.node
    if not name or not node or type(failure.error) is not NameError:
        return
    scope = code.scope(node)
    if isinstance(scope, ast.ClassDef) and scope.name == name:
        yield Finding("own-class", node, name=name)
        return
    if isinstance(scope, ast.ClassDef) and code.around(node, ast.ListComp):
        return
    running = next((each for each in reversed(failure.stack) if not code.around(each, Function)), node)
    places = [each for home in (code.tree, scope) for each in code.inside(home, ast.AST) if bound_name(each) == name]
    if not places or failure.run.last(code.parent(places[0])):
        return
    branches = [each for each in code.ancestors(places[0]) if isinstance(each, (ast.If, ast.For, ast.Try))]
    if code.line_of(places[0]) > code.line_of(running) > 0:
        yield Finding("below", running, name=name, defined=places[0])
    elif code.line_of(places[0]) == code.line_of(node):
        yield Finding("no-start", node, name=name)
    elif branches:
        yield Finding("skipped", node, name=name, defined=places[0], branch=branches[0])


RULE = Rule(explain=explain, tier="name")

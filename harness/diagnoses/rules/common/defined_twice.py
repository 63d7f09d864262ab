"""Two methods or classes with one name, of which only the later one exists."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import trail
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, decorators, is_property, parameters


def _replaced(code: Outline) -> Iterator[tuple[Function, Function]]:
    for scope in (code.tree, *code.classes):
        earlier: dict[str, Function] = {}
        for each in getattr(scope, "body"):
            if isinstance(each, Function) and each.name != "_":
                is_accessor = decorators(each) & {"setter", "getter", "deleter", "register"}
                if each.name in earlier and not is_accessor and "overload" not in decorators(earlier[each.name]):
                    yield earlier[each.name], each
                earlier[each.name] = each


def _finding(first: Function, second: Function) -> Finding:
    form = "setter" if is_property(first) and len(parameters(second)) == 2 else "method"
    form = "test" if second.name.startswith("test_") else form
    return Finding(form, second, name=second.name, first=first)


def _got_argument_for_first(code: Outline, failure: Failure, first: Function, second: Function) -> bool:
    """Whether the later function failed on an argument that the earlier one takes under another name."""
    if type(failure.error) not in (TypeError, AttributeError) or isinstance(failure.node, ast.Raise):
        return False
    renamed = {later for earlier, later in zip(parameters(first), parameters(second)) if earlier != later}
    passed = (step.node for each in failure.operands for step in trail(failure.run, each))
    return any(isinstance(each, ast.Name) and each.id in renamed and code.scope(each) is second for each in passed)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    bad, name = bad_call(code, failure), failure.missing_attribute
    for first, second in _replaced(code):
        is_lost = name and code.owner(first) in failure.lacking_classes and code.owner(first) is not None
        if (bad and bad.function is second) or (is_lost and any(each.attr == name for each in code.stores(first))):
            yield _finding(first, second)
        elif _got_argument_for_first(code, failure, first, second):
            yield _finding(first, second)
    for later in failure.lacking_classes:
        for other in code.classes:
            if other.name == later.name and other is not later and name in code.members(other):
                yield Finding("class", later, name=later.name, first=other)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for first, second in _replaced(code):
        if not run.ran(first):
            yield _finding(first, second)


RULE = Rule(explain=explain, observe=observe, tier="definition")

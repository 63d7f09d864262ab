"""A subclass's `__init__` that replaces its parent's without running it."""

import ast
from collections.abc import Iterator
from types import FunctionType

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.syntax import (
    Function,
    all_parameters,
    class_variables,
    is_dataclass,
    is_name,
    last_name,
    methods,
)
from harness.runtime.introspect import ancestry, class_dict, class_name
from harness.runtime.module import GIVEN_FILENAME


def _skipping(code: Outline, child: ast.ClassDef, parent: str) -> tuple[Function, Finding] | None:
    """The child's constructor, if it runs no other."""
    function = methods(child).get("__init__")
    if not function or any(last_name(call) == "__init__" for call in code.inside(function, ast.Call)):
        return None
    named = [each for each in code.inside(function, ast.Attribute) if each.attr == "__init__"]
    line = named[0].lineno if named else function.lineno
    return function, Finding("not-called" if named else "absent", line, owner=child.name, parent=parent)


def _sets(code: Outline, node: ast.ClassDef) -> set[str]:
    if function := methods(node).get("__init__"):
        return {store.attr for store in code.stores(function)}
    return {name for name, _ in class_variables(node)} if is_dataclass(node) else set()


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    call = failure.node
    if failure.says(TypeError, "'super' object") and isinstance(call, ast.Call) and last_name(call) == "__init__":
        if isinstance(call.func, ast.Attribute) and is_name(call.func.value, "super"):
            yield Finding("bare-super", call)
    classes = failure.lacking_classes
    parent = next((each for each in classes if failure.missing_attribute in _sets(code, each)), None)
    if parent and not issubclass(type(failure.lacking), type):
        for child in classes[: classes.index(parent)]:
            if parent in code.lineage(child) and (found := _skipping(code, child, parent.name)):
                yield found[1]
        yield from _other_reasons(code, failure, classes[: classes.index(parent)], parent)
    elif classes and (given := _given_parent(failure)) and (found := _skipping(code, classes[0], given)):
        yield found[1]


def _given_parent(failure: Failure) -> str | None:
    """The class of the exercise's given code whose constructor names the missing attribute."""
    for each in ancestry(type(failure.lacking)):
        function = class_dict(each).get("__init__")
        if type(function) is FunctionType and function.__code__.co_filename == GIVEN_FILENAME:
            if failure.missing_attribute in function.__code__.co_names:
                return class_name(each)
    return None


def _other_reasons(
    code: Outline, failure: Failure, earlier: list[ast.ClassDef], parent: ast.ClassDef
) -> Iterator[Finding]:
    """Why the parent's constructor has not run, although each child's constructor calls one."""
    skipped = methods(parent).get("__init__")
    if not skipped or not earlier or not failure.run.now:
        return
    if any(each is failure.lacking for each in failure.run.receivers(skipped)):
        return
    child = earlier[0]
    running = [each for each in failure.stack if code.around(each, Function) is methods(child).get("__init__")]
    own_calls = (each for each in code.every(ast.Call) if code.around(each, ast.ClassDef) is child)
    calls = [each for each in own_calls if last_name(each) == "__init__"]
    if running and calls and code.line_of(running[0]) < calls[-1].lineno:
        name = failure.missing_attribute or ""
        yield Finding("too-late", running[0], parent=parent.name, name=name, called=calls[-1])
    elif is_dataclass(child) and "__init__" not in methods(child):
        yield Finding("dataclass", child, owner=child.name, parent=parent.name)
    elif any(len(each.bases) > 1 for each in earlier):
        yield Finding("second-parent", calls[0] if calls else child, owner=child.name, parent=parent.name)


def _skipping_children(code: Outline) -> Iterator[tuple[ast.ClassDef, ast.ClassDef, Function, Finding]]:
    """Each child whose constructor runs no other, with its nearest parent that has one."""
    for child in code.classes:
        parent = next((each for each in code.superclasses(child) if "__init__" in methods(each)), None)
        if parent and (found := _skipping(code, child, parent.name)):
            yield child, parent, *found


def propose(code: Outline) -> Iterator[Fix]:
    for _, parent, function, finding in _skipping_children(code):
        skipped = methods(parent)["__init__"]
        shared = [each for each in all_parameters(skipped)[1:] if each in all_parameters(function)]
        call = f"super().__init__({', '.join(f'{each}={each}' for each in shared)})"
        edits = [Edit(function.body[0], call, "before")]
        yield Fix(finding, edits)
        parents_lines = {ast.dump(each) for each in skipped.body}
        if removals := [Edit(each, "pass") for each in function.body if ast.dump(each) in parents_lines]:
            yield Fix(Finding("copied", function, **finding.gaps), edits + removals)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for child, parent, function, finding in _skipping_children(code):
        lost = _sets(code, parent) - _sets(code, child)
        # Where the class has the attribute too, reading it gives the class's value and raises nothing.
        on_class = {name for each in code.lineage(parent) for name, _ in class_variables(each)}
        if run.ran(function) and (lost or finding.form == "not-called"):
            yield finding.doubtful(finding.form == "absent" and not lost & on_class & code.read_attributes)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="setup")

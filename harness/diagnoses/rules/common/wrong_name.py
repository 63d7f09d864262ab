"""One thing under two spellings: `class stack` for `Stack`, `self.itmes` for `self.items`."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Edit, Finding, Fix, Rule
from harness.diagnoses.spelling import closest, plain
from harness.diagnoses.syntax import Function, all_parameters, class_variables, is_dunder, is_property, methods
from harness.runtime.introspect import own_attributes

_SPECIAL_METHODS = [
    f"__{name}__"
    for name in """repr str eq lt gt len iter next add sub mul bool call contains getitem setitem getattr setattr hash
    post_init enter exit del""".split()
]
# Real names that are one letter away from one of those.
_OTHER_SPECIAL_METHODS = {f"__{name}__" for name in "iadd radd isub rsub imul rmul aiter anext aenter aexit".split()}
Places = dict[str, ast.stmt | ast.expr]


def _top_level(code: Outline) -> Places:
    return {each.name: each for each in code.tree.body if isinstance(each, (ast.ClassDef, Function))}


def _compare(code: Outline, failure: Failure, wanted: str, defined: Places) -> Iterator[Finding]:
    if wanted in defined:
        return
    if failure.line is None:
        # A name that the checks use as well is no misspelling for this one.
        if found := closest(wanted, (each for each in defined if each not in code.asked_names)):
            yield Finding("expected", defined[found], found=found, expected=wanted)
    elif found := closest(wanted, defined):
        if wanted in code.asked_names and found not in code.asked_names:
            yield Finding("expected", defined[found], found=found, expected=wanted)
        else:
            yield Finding("used", failure.line, used=wanted, defined=found)


def _renamed_class(code: Outline, wanted: str) -> Iterator[Finding]:
    """`MyStack` or `Email`, where `Stack` or `EmailNotification` is asked for and nothing else uses it."""
    used = {each.id for each in code.every(ast.Name) if code.around(each, ast.ClassDef)} | code.asked_names
    asked = (each for each in code.tree.body if isinstance(each, Function) and each.name in code.asked_names)
    used |= {each.id for function in asked for each in code.inside(function, ast.Name)}
    for node in code.classes:
        overlaps = plain(wanted) in plain(node.name) or plain(wanted).startswith(plain(node.name))
        if wanted[0].isupper() and len(node.name) > 2 and overlaps and node.name not in used:
            yield Finding("expected", node, found=node.name, expected=wanted)


def _fitting(code: Outline, failure: Failure, places: Places) -> Places:
    """Only a function or a class can be meant by a call, and a function only by a call."""
    if failure.node is None:
        return places
    is_called = code.is_called(failure.node)
    return {
        name: place
        for name, place in places.items()
        if isinstance(place, ast.ClassDef) or is_called == (isinstance(place, Function) and not is_property(place))
    }


def _variable(code: Outline, failure: Failure, name: str) -> Iterator[Finding]:
    visible, function = _top_level(code), failure.function
    if name in visible:
        return
    if failure.line and failure.node:
        stored = code.assigned_names(function or code.tree)
        visible |= {each.id: each for each in stored if each.lineno != failure.line}
        if function:
            visible |= {each: ast.Name(each, lineno=function.lineno) for each in all_parameters(function)}
        # `books` beside `book` is a list that was never made, and `dog.bark()` beside `Dog` an object.
        visible.pop(name.removesuffix("s"), None)
        # `day` beside the counter `days` is more likely to stand for a parameter that nothing reads.
        if function and any(not code.reads(function, each) for each in {*all_parameters(function)} - {"self", "cls"}):
            if f"{name}s" not in all_parameters(function):
                visible.pop(f"{name}s", None)
        if not function and isinstance(code.parent(failure.node), ast.Attribute):
            visible.pop(name.capitalize(), None)
    yield from _compare(code, failure, name, _fitting(code, failure, visible))
    if failure.line is None:
        yield from _renamed_class(code, name)


def _attribute(code: Outline, failure: Failure, name: str) -> Iterator[Finding]:
    members = code.members(failure.lacking_classes[0])
    if name in members and not name.startswith("__"):
        return
    present = own_attributes(failure.lacking)
    # A method or class attribute is always there, and a `__private` one is stored under another name.
    members = {
        key: place
        for key, place in members.items()
        if place is not failure.function and (key in present or key.startswith("__") or isinstance(place, ast.stmt))
    }
    # From outside a private name is missing on purpose, and a property's storage is not the property.
    is_outside = failure.line and not failure.function
    members = {
        key: place
        for key, place in members.items()
        if key.lstrip("_") != name.lstrip("_") or not (is_outside or (failure.line and isinstance(place, Function)))
    }
    yield from _compare(code, failure, name, _fitting(code, failure, members))


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if failure.missing_name:
        yield from _variable(code, failure, failure.missing_name)
    if failure.line is None and (found := failure.says(ImportError, r"^cannot import name '(\w+)'")):
        yield from _variable(code, failure, found[1])
    if failure.lacking_classes and failure.missing_attribute:
        yield from _attribute(code, failure, failure.missing_attribute)
    if found := failure.says(TypeError, r"^([\w.]+)\(\) got an unexpected keyword argument '(\w+)'"):
        owner = code.class_named(found[1].removesuffix(".__init__"))
        if function := code.function_named(found[1]):
            yield from _compare(code, failure, found[2], dict.fromkeys(all_parameters(function), function))
        elif owner:
            yield from _compare(code, failure, found[2], dict(class_variables(owner)))


def _near_misses(code: Outline) -> Iterator[tuple[Function, str, Finding]]:
    """Methods that nothing calls, whose name is close to that of a special or an inherited method."""
    for owner in code.classes:
        inherited = [name for base in code.superclasses(owner) for name in methods(base)]
        for name, function in methods(owner).items():
            special = _SPECIAL_METHODS if "_" in (name[0], name[-1]) or name == "post_init" else []
            if name in code.read_attributes or name in (*special, *inherited, *_OTHER_SPECIAL_METHODS):
                continue
            meant = closest(name, (each for each in special + inherited if each not in methods(owner)))
            if meant and meant != "__init__":
                form = "special" if is_dunder(meant) else "expected"
                yield function, meant, Finding(form, function, found=name, expected=meant)


def _misspelled_stores(code: Outline) -> Iterator[tuple[ast.Attribute, str, Finding]]:
    """Attributes that are set and never read, whose name is close to that of another."""
    for owner in code.classes:
        members = code.members(owner)
        for store in (each for function in code.inside(owner, Function) for each in code.stores(function)):
            meant = None if store.attr in code.read_attributes else closest(store.attr, members)
            if meant and not isinstance(members[meant], Function):
                yield store, meant, Finding("used", store, used=store.attr, defined=meant)


def propose(code: Outline) -> Iterator[Fix]:
    for function, meant, finding in _near_misses(code):
        yield Fix(finding, [Edit(function, f"{meant} = {function.name}", "after")])
    for store, meant, finding in _misspelled_stores(code):
        yield Fix(finding, [Edit(store, f"{ast.unparse(store.value)}.{meant}")])


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for function, meant, finding in _near_misses(code):
        if not run.ran(function) and not function.decorator_list:
            yield Finding(finding.form if is_dunder(meant) else "override", function, **finding.gaps)
    for store, meant, finding in _misspelled_stores(code):
        if run.ran(store) and meant in code.read_attributes:
            yield finding
    for target, _ in code.assignments:
        if isinstance(target, ast.Attribute) and not code.around(target, ast.ClassDef):
            classes = run.classes_of(run.value(target.value))
            members = code.members(classes[0]) if classes else {}
            other = None if target.attr in members else closest(target.attr, members)
            if other and not isinstance(members[other], Function):
                yield Finding("new-attribute", target, used=target.attr, defined=other)


RULE = Rule(explain=explain, observe=observe, propose=propose, tier="name", is_always_a_mistake=True)

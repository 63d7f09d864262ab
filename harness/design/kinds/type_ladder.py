"""A row of tests for an object's class or kind, where each class could have its own method."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from harness.design.note import Exercise, Kind, Note
from harness.design.shapes import within
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import (
    Function,
    all_parameters,
    is_dunder,
    is_name,
    last_name,
    path_of,
)

_KIND_WORDS = re.compile("kind|type|categ|species|variant", re.IGNORECASE)


class Branch(NamedTuple):
    """One test of the ladder: `subject` is what it asks about, and `labels` are the classes or kinds that it names."""

    place: ast.stmt | ast.expr
    subject: ast.expr
    labels: list[ast.expr]
    body: list[ast.stmt] | list[ast.expr]


def _questions(test: ast.expr) -> Iterator[tuple[ast.expr, list[ast.expr]]]:
    match test:
        case ast.BoolOp(_, parts):
            yield from (each for part in parts for each in _questions(part))
        case ast.Call(ast.Name("isinstance" | "issubclass"), [subject, label]):
            yield subject, getattr(label, "elts", [label])
        case ast.Compare(ast.Constant() as label, [ast.Eq()], [subject]):
            yield subject, [label]
        case ast.Compare(subject, [ast.Eq() | ast.Is()], [label]):
            yield subject, [label]
        case ast.Compare(subject, [ast.In()], [ast.Tuple(labels) | ast.List(labels) | ast.Set(labels)]):
            yield subject, labels


def _branches(code: Outline, function: Function) -> Iterator[Branch]:
    for node in code.inside(function, ast.AST):
        match node:
            # A branch that only raises is a check of the input.
            case ast.If(test, body) if not isinstance(body[0], ast.Raise):
                yield from (Branch(node, *each, body) for each in _questions(test))
            case ast.IfExp(test, value):
                yield from (Branch(node, *each, [value]) for each in _questions(test))
            case ast.Match(subject, cases):
                for case in cases:
                    labels = [each.value for each in within(case.pattern, ast.MatchValue)]
                    # Matching by class is the usual way to take apart records that have no parent in common.
                    classes = [each.cls for each in within(case.pattern, ast.MatchClass)]
                    labels += [each for each in classes if (own := _class_of(code, each)) and code.lineage(own)[1:]]
                    yield Branch(node, subject, labels, case.body)


def _class_of(code: Outline, label: ast.expr) -> ast.ClassDef | None:
    return code.class_named(str(label.value) if isinstance(label, ast.Constant) else path_of(label))


def _is_kind_label(label: ast.expr) -> bool:
    return isinstance(label.value, str) if isinstance(label, ast.Constant) else last_name(label).isupper()


def _without_wrapping(subject: ast.expr) -> ast.expr:
    """`x` for `type(x)`, `x.__class__.__name__` and `x.lower()`."""
    match subject:
        case (
            ast.Call(ast.Name("type"), [inner])
            | ast.Attribute(inner, "__class__" | "__name__")
            | ast.Call(ast.Attribute(inner, "lower" | "upper" | "strip"))
        ):
            return _without_wrapping(inner)
    return subject


def _is_fixed_kind(code: Outline, exercise: Exercise, name: str) -> bool:
    """Whether the attribute never changes, and the member was free to use subclasses in its place."""
    ordinary = (function for _, function, _ in code.instance_methods() if not is_dunder(function.name))
    if any(
        each.attr == name for function in ordinary for each in code.inside(function, ast.Attribute) if _is_set(each)
    ):
        return False
    if not (owners := code.classes_that_define(name)):
        return bool(code.classes and _KIND_WORDS.search(name))
    is_set_by_children = any(code.lineage(each)[1:] and name not in _given_to(code, each) for each in owners)
    is_own_design = any(each.name not in exercise.names for each in owners)
    return is_own_design or is_set_by_children


def _is_set(attribute: ast.Attribute) -> bool:
    return isinstance(attribute.ctx, ast.Store)


def _given_to(code: Outline, owner: ast.ClassDef) -> list[str]:
    constructor = code.members(owner).get("__init__")
    return all_parameters(constructor) if isinstance(constructor, Function) else []


def _calculates(code: Outline, ladder: list[Branch]) -> bool:
    """False for a factory, whose branches only choose a class."""
    parts = [part for branch in ladder for part in branch.body]
    named = {each.id for part in parts for each in within(part, ast.Name) if code.class_named(each.id)}
    stores = any(_is_set(each) for part in parts for each in within(part, ast.Attribute))
    return len(named) < 2 and (stores or any(within(part, ast.BinOp) or within(part, ast.AugAssign) for part in parts))


def _note_on(code: Outline, exercise: Exercise, function: Function, ladder: list[Branch]) -> Note | None:
    subject, labels = _without_wrapping(ladder[0].subject), [label for each in ladder for label in each.labels]
    classes = {own for each in labels if (own := _class_of(code, each))}
    kinds = {ast.dump(each) for each in labels if _is_kind_label(each)}
    is_about_self = is_name(subject, code.self_name(function))
    if classes and is_about_self:
        return Note("self", ladder[0].place, method=function.name)
    # Several tests that lead to one branch only ask whether a value is allowed.
    if len({each.body[0] for each in ladder}) < 2:
        return None
    # An operator has to ask what its other side is.
    if len(classes) > 1 and not is_dunder(function.name):
        return Note("classes", ladder[0].place, method=function.name, name=path_of(subject))
    if isinstance(subject, ast.Attribute):
        is_kind = _is_fixed_kind(code, exercise, subject.attr)
    else:
        owner = code.owner(function)
        is_own_design = owner.name not in exercise.names if owner else bool(code.classes)
        is_kind = is_own_design and bool(_KIND_WORDS.search(last_name(subject))) and _calculates(code, ladder)
    if len(kinds) > 1 and is_kind:
        return Note("kinds", ladder[0].place, method=function.name, name=path_of(subject))
    return None


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for function in code.functions:
        ladders: dict[str, list[Branch]] = defaultdict(list)
        for branch in _branches(code, function):
            ladders[ast.dump(_without_wrapping(branch.subject))].append(branch)
        yield from (note for each in ladders.values() if (note := _note_on(code, exercise, function, each)))


KIND = Kind(
    title="Testing for each type, in place of overriding",
    wording={
        "classes": (
            "From line {line}, `{method}` tests which class {name:value} has, so every new class needs another branch "
            "here. Give each class its own version of one method, and call that."
        ),
        "self": (
            "On line {line}, `{method}` tests which class its own object has, so the parent has to know its children. "
            "Let each child override the part that is different."
        ),
        "kinds": (
            "From line {line}, `{method}` has a branch for each value of {name:value}, so every new kind means "
            "changing this code. With a subclass for each kind, each one overrides the part that is different."
        ),
    },
    find=find,
)

"""A row of tests for an object's class or kind, where each class could have its own method."""

import ast
import re
from collections.abc import Iterator

from harness.design.ladders import Branch, has_several_outcomes, ladders, parts_of
from harness.design.note import Exercise, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, all_parameters, class_variables, is_dunder, is_name, last_name, path_of

_KIND_WORDS = re.compile("kind|type|categ|species|variant", re.IGNORECASE)


def _class_of(code: Outline, label: ast.expr) -> ast.ClassDef | None:
    return code.class_named(str(label.value) if isinstance(label, ast.Constant) else path_of(label))


def _is_kind_label(label: ast.expr) -> bool:
    return isinstance(label.value, str) if isinstance(label, ast.Constant) else last_name(label).isupper()


def _word_of(label: ast.expr) -> str:
    """`child` for `"child"`, `CHILD` and `Age.CHILD`."""
    return (str(label.value) if isinstance(label, ast.Constant) else last_name(label)).lower()


def _is_fixed_kind(code: Outline, exercise: Exercise, name: str) -> bool:
    """Whether the attribute never changes, and the member was free to use subclasses in its place."""
    ordinary = (function for _, function, _ in code.instance_methods() if not is_dunder(function.name))
    attributes = (each for function in ordinary for each in code.inside(function, ast.Attribute))
    if any(each.attr == name and isinstance(each.ctx, ast.Store) for each in attributes):
        return False
    if not (owners := code.classes_that_define(name)):
        return bool(code.classes and _KIND_WORDS.search(name))
    is_set_by_children = any(code.superclasses(each) and name not in _given_to(code, each) for each in owners)
    is_own_design = any(each.name not in exercise.names for each in owners)
    return is_own_design or is_set_by_children


def _given_to(code: Outline, owner: ast.ClassDef) -> list[str]:
    constructor = code.members(owner).get("__init__")
    return all_parameters(constructor) if isinstance(constructor, Function) else []


def _chosen(code: Outline, ladder: list[Branch]) -> set[str]:
    """The classes that the branches name, and the functions that they pass on. A factory has several."""
    names = [each for each in parts_of(ladder) if isinstance(each, ast.Name)]
    passed_on = {each.id for each in names if not code.is_called(each)}
    return {each.id for each in names if code.class_named(each.id)} | set(filter(code.function_named, passed_on))


def _calculates(ladder: list[Branch]) -> bool:
    parts = parts_of(ladder)
    sets_attribute = any(isinstance(each, ast.Attribute) and isinstance(each.ctx, ast.Store) for each in parts)
    return sets_attribute or any(isinstance(each, (ast.BinOp, ast.AugAssign)) for each in parts)


def _kinds_with_a_class(solution: Outline) -> set[str]:
    """The words for which the model solution has a parent or a child, such as `child` for `ChildTicket`."""
    family = [each for each in solution.classes if solution.superclasses(each) or solution.subclasses(each)]
    values = [line.value for each in family for _, line in class_variables(each)]
    words = {word.lower() for each in family for word in re.findall("[A-Z]+(?![a-z])|[A-Z][a-z]+", each.name)}
    return words | {_word_of(each) for each in values if isinstance(each, ast.Constant) and _is_kind_label(each)}


def _tested_by(solution: Outline) -> set[str]:
    """What the model solution has a ladder for, other than in a factory. There a ladder is the right design."""
    found = (each for function in solution.functions for each in ladders(solution, function))
    plain = (each for each in found if has_several_outcomes(each) and not _chosen(solution, each))
    return {_word_of(label) for ladder in plain for branch in ladder for label in branch.labels}


def _is_about_kinds(code: Outline, exercise: Exercise, function: Function, ladder: list[Branch]) -> bool:
    subject, labels = ladder[0].subject, [label for each in ladder for label in each.labels]
    chosen = _chosen(code, ladder)
    does_the_work = len(chosen) < 2 and _calculates(ladder)
    if len(set(map(_word_of, labels)) & _kinds_with_a_class(exercise.solution)) > 1:
        return does_the_work or not chosen
    if len({ast.dump(each) for each in labels if _is_kind_label(each)}) < 2:
        return False
    if isinstance(subject, ast.Attribute):
        return _is_fixed_kind(code, exercise, subject.attr)
    owner = code.owner(function)
    is_own_design = owner.name not in exercise.names if owner else bool(code.classes)
    return is_own_design and bool(_KIND_WORDS.search(last_name(subject))) and does_the_work


def _note_on(code: Outline, exercise: Exercise, function: Function, ladder: list[Branch]) -> Note | None:
    place, subject = ladder[0].place, ladder[0].subject
    classes = {
        own
        for branch in ladder
        for label in branch.labels
        # Matching by class is the usual way to take apart records that have no parent in common.
        if (own := _class_of(code, label)) and (code.superclasses(own) or not isinstance(branch.place, ast.Match))
    }
    if classes and is_name(subject, code.self_name(function)):
        return Note("self", place, method=function.name)
    if not has_several_outcomes(ladder):
        return None
    if len(classes) > 1:
        # An operator has to ask what its other side is.
        return None if is_dunder(function.name) else Note("classes", place, method=function.name, name=path_of(subject))
    if _is_about_kinds(code, exercise, function, ladder):
        return Note("kinds" if path_of(subject) else "unnamed", place, method=function.name, name=path_of(subject))
    return None


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    accepted = _tested_by(exercise.solution)
    for function in code.functions:
        for branches in ladders(code, function):
            ladder = [each for each in branches if not set(map(_word_of, each.labels)) <= accepted]
            if ladder and (note := _note_on(code, exercise, function, ladder)):
                yield note

"""Branches for some names, in code that looks up the other names in a dict."""

import ast
from collections.abc import Iterator

from harness.design.ladders import Branch, has_several_outcomes, ladders, parts_of
from harness.design.note import Exercise, Note
from harness.design.shapes import only_value
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, last_name, names_in, parameters, path_of, within


def _variables_in(code: Outline, node: ast.AST) -> set[str]:
    """The variables that it reads, and those that their values were made from."""
    values = [value for each in within(node, ast.Name) if (value := only_value(code, each))]
    return names_in(node).union(*map(names_in, values))


def _key_of(code: Outline, node: ast.expr) -> set[str]:
    """The variables in the key, if the value comes out of a dict."""
    match only_value(code, node) or node:
        case ast.Subscript(_, key) | ast.Call(ast.Attribute(attr="get"), [key, *_]):
            return _variables_in(code, key)
    return set()


def _is_same_job(code: Outline, function: Function, name: str, ladder: list[Branch], known_as: dict[str, str]) -> bool:
    """Whether the branches do what a value from a dict does: work on the same arguments, or set the same attribute."""
    for call in code.inside(function, ast.Call):
        if name in _key_of(code, call.func) and call.args:
            given = {known_as.get(path_of(each), "") for each in call.args}
            if all(given <= {last_name(part) for part in parts_of([each])} for each in ladder):
                return True
    stored = {each.attr for each in code.stores(function) if each in parts_of(ladder)}
    return any(
        code.scope(target) is function and last_name(target) in stored and name in _key_of(code, value)
        for target, value in code.assignments
    )


def _with_helpers(code: Outline, function: Function) -> Iterator[tuple[Function, dict[str, str]]]:
    """The function and those that it calls, each with its own names for the function's variables."""
    yield function, {each: each for each in code.variables(function)}
    for call in code.inside(function, ast.Call):
        for helper in (each for each in code.functions if each.name == last_name(call) and each is not function):
            received = parameters(helper)[1:] if code.self_name(helper) else parameters(helper)
            yield helper, dict(zip(map(path_of, call.args), received, strict=False))


def _names_a_text(branch: Branch) -> bool:
    return any(isinstance(each, ast.Constant) and isinstance(each.value, str) for each in branch.labels)


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for function in code.functions:
        for place, known_as in _with_helpers(code, function):
            for branches in ladders(code, place):
                ladder = list(filter(_names_a_text, branches))
                subject = path_of(branches[0].subject)
                names = [name for name in known_as if name and known_as[name] == subject]
                if names and has_several_outcomes(ladder) and _is_same_job(code, function, names[0], ladder, known_as):
                    yield Note("branches", ladder[0].place, method=place.name, name=subject)

"""A child's method that repeats the code of the method that it overrides."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import shape, size, statements
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import (
    Function,
    all_parameters,
    arguments_of,
    decorators,
    find_method,
    is_name,
    is_super_call,
    path_of,
    within,
)

# A smaller expression, such as `self.price`, is no more a copy than `super().price()` is.
SMALLEST_COPIED_EXPRESSION = 5


def _parent_call(function: Function, parent: ast.ClassDef) -> ast.Call | None:
    for call in within(function, ast.Call):
        if isinstance(call.func, ast.Attribute) and call.func.attr == function.name:
            if is_super_call(call.func.value) or is_name(call.func.value, parent.name):
                return call
    return None


def _text_template(code: Outline, node: ast.JoinedStr) -> str:
    return "".join(str(each.value) if isinstance(each, ast.Constant) else shape(code, each) for each in node.values)


def _copied_result(code: Outline, function: Function, original: Function) -> ast.expr | None:
    """Where the child works out again what the parent returns."""
    results = code.returned(original)
    if len(results) != 1 or size(results[0]) < SMALLEST_COPIED_EXPRESSION:
        return None
    result = results[0]
    if isinstance(result, ast.JoinedStr):
        texts = code.inside(function, ast.JoinedStr)
        return next((each for each in texts if _text_template(code, result) in _text_template(code, each)), None)
    # With variables of its own, the parent's result depends on lines that the child may not share.
    if code.variables(original) - set(all_parameters(original)):
        return None
    return next((each for each in code.inside(function, ast.expr) if shape(code, each) == shape(code, result)), None)


def _copy_in(code: Outline, function: Function, parent: ast.ClassDef, original: Function) -> Note | None:
    theirs = [shape(code, each) for each in statements(original) if not isinstance(each, ast.Raise)]
    mine = {each: shape(code, each) for each in code.inside(function, ast.stmt)}
    copied = [each for each in mine if mine[each] in theirs and not isinstance(each, ast.Return)]
    gaps = {"method": function.name, "parent": parent.name}
    if not theirs or "abstractmethod" in decorators(original):
        return None
    if call := _parent_call(function, parent):
        given = {path_of(each) for each in arguments_of(call)}
        again = [each for each in copied if isinstance(each, ast.Assign) and path_of(each.value) in given - {""}]
        return Note("set-again", again[0], **gaps) if again and function.name == "__init__" else None
    has_same_defaults = list(map(ast.dump, function.args.defaults)) == list(map(ast.dump, original.args.defaults))
    if [mine[each] for each in statements(function)] == theirs and has_same_defaults:
        # Two classes can give the same short answer by chance.
        is_constant = len(theirs) == 1 and size(statements(function)[0]) < 3
        return None if is_constant else Note("same", function, **gaps)
    steps = {shape(code, each) for each in statements(original) if not isinstance(each, (ast.Raise, ast.Return))}
    is_worth_calling = function.name == "__init__" or sum(map(size, copied)) >= SMALLEST_COPIED_EXPRESSION
    is_whole = steps and {mine[each] for each in copied} >= steps and is_worth_calling
    if is_whole or (len(copied) > 1 and 2 * len(copied) >= len(theirs)):
        return Note("lines", copied[0], **gaps)
    result = _copied_result(code, function, original)
    return Note("lines", result, **gaps) if result else None


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for function in code.functions:
        overridden = find_method(code.superclasses(code.owner(function)), function.name)
        parent = overridden and code.owner(overridden)
        if overridden and parent and (note := _copy_in(code, function, parent, overridden)):
            yield note

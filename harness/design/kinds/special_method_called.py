"""A special method that is called by its name, where Python has a function or a sign for it."""

import ast
from collections.abc import Iterator

from harness.design.note import Exercise, Note
from harness.design.shapes import in_functions
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, is_dunder, is_name, is_super_call, last_name, path_of

_FUNCTIONS = frozenset("abs bool float format hash int iter len next repr reversed round str".split())
# The values are the names that Python's `ast` module gives the operators.
_OPERATORS = {
    "add": "Add", "sub": "Sub", "mul": "Mult", "truediv": "Div", "floordiv": "FloorDiv", "mod": "Mod", "pow": "Pow",
    "eq": "Eq", "ne": "NotEq", "lt": "Lt", "le": "LtE", "gt": "Gt", "ge": "GtE", "contains": "In", "neg": "Sub",
    "and": "BitAnd", "or": "BitOr",
}  # fmt: skip
_BRACKETS = frozenset(["getitem", "setitem", "delitem"])


def _needs_the_name(code: Outline, call: ast.Call, holder: ast.expr, function: Function) -> bool:
    """A parent's version has no other spelling, and an operator would not hand `NotImplemented` back."""
    is_parent = is_super_call(holder) or (call.args and is_name(call.args[0], "self") and _is_class(code, holder))
    is_reflected = function.name == f"__r{last_name(call).strip('_')}__"
    return bool(is_parent) or is_reflected or _tests_for_not_implemented(code, function)


def _is_class(code: Outline, holder: ast.expr) -> bool:
    bases = {last_name(base) for each in code.classes for base in each.bases}
    return path_of(holder) in bases | {"object"}


def _tests_for_not_implemented(code: Outline, function: Function) -> bool:
    return any(isinstance(code.parent(each), ast.Compare) for each in code.reads(function, "NotImplemented"))


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for call, function in in_functions(code, ast.Call):
        if not isinstance(call.func, ast.Attribute) or not is_dunder(name := call.func.attr):
            continue
        if _needs_the_name(code, call, call.func.value, function):
            continue
        if (plain := name.strip("_")) in _FUNCTIONS:
            yield Note("function", call, name=name, function=plain)
        elif plain in _OPERATORS:
            yield Note("operator", call, name=name, operator=_OPERATORS[plain])
        elif plain in _BRACKETS:
            yield Note("brackets", call, name=name)
        elif plain == "call":
            yield Note("call", call, name=name)

"""The values that each line of the member's code read, each time that it ran in a check.

The search for a repair has the expected answers, so no value may come from it. It names a line and a visit, and
the bot finds the values here.
"""

import ast
from contextlib import suppress
from itertools import islice
from types import FrameType

from harness.light_typing import Any
from harness.runtime.introspect import ancestry, class_dict, class_name, is_members_class, own_attributes

MOST_VISITS = 150
LONGEST_VALUE = 60
_SCALARS = (int, float, str, bool, type(None))
_BRACKETS: dict[type, str] = {list: "[]", tuple: "()", set: "{}", dict: "{}"}


def names_read(node: ast.AST) -> list[str]:
    """Such as `h` and `self.count`, in the order of the source, without those in a statement's blocks."""
    match node:
        case ast.Name(name, ast.Load()):
            return [name]
        case ast.Attribute(ast.Name(name), attribute, ast.Load()):
            return [f"{name}.{attribute}"]
        case ast.Call(ast.Attribute(owner), arguments):
            parts: list[ast.AST] = [owner, *arguments]
        case ast.AugAssign(ast.Name(name), _, value):
            return [name, *names_read(value)]
        case ast.AugAssign(ast.Attribute(ast.Name(name), attribute), _, value):
            return [f"{name}.{attribute}", *names_read(value)]
        case _:
            parts = [each for each in ast.iter_child_nodes(node) if not isinstance(each, ast.stmt)]
    return list(dict.fromkeys(name for part in parts for name in names_read(part)))


def show(value: Any, variables: dict[str, object] | None = None, depth: int = 0) -> str | None:
    """Plain data as Python writes it. With `variables`, an object is shown as the variable that holds it."""
    kind = type(value)
    if kind in _SCALARS:
        with suppress(ValueError):
            return repr(value[: LONGEST_VALUE + 1] if kind is str else value)
    elif kind in _BRACKETS and depth < 3:
        parts = []
        for item in islice(value.items() if kind is dict else value, 20):
            shown = [show(each, variables, depth + 1) for each in (item if kind is dict else [item])]
            if None in shown:
                return None
            parts.append(": ".join(map(str, shown)))
        inner = ", ".join(parts) + ("," if kind is tuple and len(parts) == 1 else ", …" if len(value) > 20 else "")
        return "set()" if kind is set and not value else _BRACKETS[kind][0] + inner + _BRACKETS[kind][1]
    elif variables is not None:
        return next((name for name, each in variables.items() if each is value), f"<{class_name(kind)} object>")
    return None


class Visits:
    def __init__(self, tree: ast.Module) -> None:
        self._names: dict[int, list[str]] = {}
        for function in ast.walk(tree):
            if isinstance(function, ast.FunctionDef):
                parameters = [each.arg for each in function.args.args]
                for statement in (each for each in ast.walk(function) if isinstance(each, ast.stmt)):
                    names = list(dict.fromkeys([*names_read(statement), *parameters]))[:8]
                    self._names |= dict.fromkeys(range(statement.lineno, (statement.end_lineno or 0) + 1), names)
        self.found: list[tuple[int, dict[str, str]]] = []

    def note(self, frame: FrameType) -> None:
        names = self._names.get(frame.f_lineno)
        if names is not None and len(self.found) < MOST_VISITS:
            variables = frame.f_locals
            shown = ((name, _value_of(name, variables, frame.f_globals)) for name in names)
            self.found.append(
                (frame.f_lineno, {name: text for name, text in shown if text and len(text) <= LONGEST_VALUE})
            )


def _value_of(name: str, variables: dict[str, Any], outer: dict[str, Any]) -> str | None:
    variable, _, attribute = name.partition(".")
    scope = variables if variable in variables else outer
    if variable not in scope:
        return None
    value = scope[variable]
    if not attribute:
        return show(value)
    cls = value if type(value) is type else type(value)
    if not is_members_class(cls):
        return None
    holders = [{} if value is cls else own_attributes(value), *map(class_dict, ancestry(cls))]
    return next((show(each[attribute]) for each in holders if attribute in each), None)

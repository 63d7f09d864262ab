"""Describes a program's objects as boxes and arrows. Those nearest to its variables come first, up to a limit."""

import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from types import FunctionType, MethodType

from harness.light_typing import cast
from harness.runtime.channel import Json
from harness.runtime.introspect import ancestry, class_dict, class_name, is_a, is_members_class, own_attributes, parents
from harness.runtime.module import FILENAME, GIVEN_FILENAME, member_modules
from harness.runtime.values import clip
from harness.trace.values import as_text, class_attributes, field_names, first_items, is_data, is_enum

MAX_VARIABLES = 10
MAX_BOXES = 14
MAX_ROWS = 7
MAX_TEXT_LENGTH = 24


def take_snapshot(variables: Mapping[str, object], namespace: Mapping[str, object]) -> Json:
    """A class of `namespace` that no variable leads to is drawn if it holds data, or if no other class is."""
    boxes = _Boxes()
    shown = [(name, value) for name, value in variables.items() if is_data(name, value)]
    # Where not all fit, a variable that leads to an object says more than one that holds a number.
    kept = {name for name, _ in sorted(shown, key=lambda pair: as_text(pair[1]) is not None)[:MAX_VARIABLES]}
    rows = [boxes.row(name, value) for name, value in shown if name in kept]
    boxes.finish()
    classes = [cast(type, value) for value in namespace.values() if is_a(value, type)]
    for cls in classes:
        if is_members_class(cls) and not is_enum(cls):
            if not boxes.has_class or any(is_data(*entry) for entry in class_attributes(cls)):
                boxes.box_for(cls)
    boxes.finish()
    return {"variables": rows, "moreVariables": len(shown) - len(rows), "boxes": boxes.drawn}


class _Boxes:
    def __init__(self) -> None:
        self.drawn: list[Json] = []
        self.has_class = False
        self._indexes: dict[int, int] = {}
        self._waiting: deque[tuple[object, Json]] = deque()

    def box_for(self, value: object) -> int | None:
        """Give the index of the value's box, or None if the picture is full."""
        if id(value) not in self._indexes:
            if len(self.drawn) == MAX_BOXES:
                return None
            self._indexes[id(value)] = len(self.drawn)
            self.drawn.append({})
            self._waiting.append((value, self.drawn[-1]))
        return self._indexes[id(value)]

    def row(self, name: str, value: object) -> Json:
        row: Json = {"name": clip(name, MAX_TEXT_LENGTH)}
        text = as_text(value)
        if text is None and (index := self.box_for(value)) is not None:
            return {**row, "to": index}
        if text is None:
            return {**row, "text": clip(f"<{class_name(type(value))}>", MAX_TEXT_LENGTH), "leftOut": True}
        return {**row, "text": clip(text, MAX_TEXT_LENGTH)}

    def finish(self) -> None:
        while self._waiting:
            value, box = self._waiting.popleft()
            if is_a(value, type):
                box.update(self._class(cast(type, value)))
            elif type(value) is MethodType:
                entries = [("__self__", value.__self__), ("__func__", value.__func__)]
                box.update(kind="method", name="bound method", **self._rows(entries, len(entries)))
            elif is_members_class(type(value)):
                box.update(self._instance(value))
            else:
                box.update(kind="container", name=_name(type(value)), **self._rows(*first_items(value, MAX_ROWS)))

    def _rows(self, entries: Iterable[tuple[str, object]], count: int) -> Json:
        rows = [self.row(name, value) for name, value in islice(entries, MAX_ROWS)]
        return {"rows": rows, "more": count - len(rows)}

    def _instance(self, value: object) -> Json:
        cls = type(value)
        attributes = own_attributes(value)
        items, count = first_items(value, MAX_ROWS)
        box: Json = {"kind": "instance", "name": _name(cls), "class": self.box_for(cls)}
        box.update(self._rows([*islice(attributes.items(), MAX_ROWS), *items], len(attributes) + count))
        for name, row in zip(attributes, cast(list[Json], box["rows"])):
            owner = next((base for base in ancestry(cls) if name in class_dict(base)), None)
            if owner is not None and _can_be_shadowed(owner, name):
                row["shadows"] = _name(owner)
        return box

    def _class(self, cls: type) -> Json:
        self.has_class = True
        entries = [entry for entry in class_attributes(cls) if is_data(*entry)]
        entries += _mutable_defaults(cls)
        members = [clip(name, MAX_TEXT_LENGTH) + " (field)" for name in field_names(cls)]
        members += [
            clip(name, MAX_TEXT_LENGTH) + (" (property)" if type(value) is property else "()")
            for name, value in class_dict(cls).items()
            if _is_written_method(value)
        ]
        indexes = [self.box_for(parent) for parent in parents(cls) if is_members_class(parent)]
        return {
            "kind": "class",
            "name": _name(cls),
            "parents": [index for index in indexes if index is not None],
            "members": members[:MAX_ROWS],
            "moreMembers": max(0, len(members) - MAX_ROWS),
            **self._rows(entries, len(entries)),
        }


def _name(cls: type) -> str:
    return clip(class_name(cls), MAX_TEXT_LENGTH)


def _can_be_shadowed(owner: type, name: str) -> bool:
    value = class_dict(owner)[name]
    if any("__set__" in class_dict(base) for base in ancestry(type(value))):
        return False
    return type(value) is FunctionType or any(name == attribute for attribute, _ in class_attributes(owner))


def _is_written_method(value: object) -> bool:
    if type(value) is classmethod or type(value) is staticmethod:
        value = value.__func__
    elif type(value) is property:
        value = value.fget
    if type(value) is not FunctionType or value.__name__.startswith("__annotate"):
        return False
    # A method that `dataclass` makes names the member's module too, so only the file tells them apart.
    return value.__code__.co_filename in (FILENAME, GIVEN_FILENAME) or value.__code__.co_filename in _imported_files()


def _imported_files() -> list[str]:
    return [os.path.abspath(f"{name}.py") for name in member_modules]


def _mutable_defaults(cls: type) -> Iterator[tuple[str, object]]:
    """A default is made once and kept by the function, which is why its list ends up shared."""
    for method, function in class_dict(cls).items():
        if type(function) is FunctionType and _is_written_method(function):
            code = function.__code__
            positional = zip(reversed(code.co_varnames[: code.co_argcount]), reversed(function.__defaults__ or ()))
            for name, default in [*positional, *(function.__kwdefaults__ or {}).items()]:
                if is_a(default, list, dict, set):
                    yield f"{method}({name}=…)", default

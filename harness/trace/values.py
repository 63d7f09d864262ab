"""Decides which values are worth showing, and writes them as text without running any of the member's code."""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType

from harness.light_typing import cast
from harness.runtime.introspect import (
    ancestry,
    class_dict,
    class_name,
    is_a,
    is_members_class,
    module_of,
    own_attributes,
)

CONTAINERS: tuple[type, ...] = (dict, list, tuple, set, frozenset, deque)
MAX_STRING_LENGTH = 40
# The text of these modules' objects is short, and holds nothing that the member wrote.
SAFE_TO_PRINT = ("datetime", "decimal", "fractions", "pathlib", "uuid")
INTERNAL_ATTRIBUTES = ("_abc_impl", "_is_protocol", "_is_runtime_protocol", "_fields", "_field_defaults")


def is_enum(cls: type) -> bool:
    return any(module_of(base) == "enum" for base in ancestry(cls))


def is_data(name: object, value: object) -> bool:
    if type(name) is not str or name.startswith("__") or module_of(type(value)) in ("typing", "__future__"):
        return False
    if is_a(value, type):
        # A second name for a class is data; the name that `class` or `import` gave it is not.
        return name != class_name(cast(type, value))
    if type(value) is FunctionType or type(value) is BuiltinFunctionType:
        return name != value.__name__
    return not is_a(value, ModuleType)


def field_names(cls: type) -> list[str]:
    fields = class_dict(cls).get("__dataclass_fields__")
    if type(fields) is not dict:
        return []
    # That dict also lists the ClassVar and InitVar names.
    return [
        name
        for name, field in fields.items()
        if module_of(type(field)) == "dataclasses" and repr(field._field_type) == "_FIELD"
    ]


def class_attributes(cls: type) -> Iterator[tuple[str, object]]:
    # A dataclass field's default sits on the class too, and every instance is meant to have its own.
    hidden = [*field_names(cls), *INTERNAL_ATTRIBUTES]
    for name, value in class_dict(cls).items():
        is_builtin_descriptor = not is_members_class(type(value)) and any(
            "__get__" in class_dict(base) for base in ancestry(type(value))
        )
        if not (is_builtin_descriptor or name in hidden):
            yield name, value


def first_items(value: object, limit: int) -> tuple[list[tuple[str, object]], int]:
    """Give a container's first items and its length. The built-in type reads them, so a subclass cannot interfere."""
    kind = next((kind for kind in CONTAINERS if is_a(value, kind)), None)
    if kind is None:
        return [], 0
    count: int = getattr(kind, "__len__")(value)
    if kind is dict:
        pairs = islice(dict.items(cast(dict[object, object], value)), limit)
        return [(as_text(key) or f"<{class_name(type(key))}>", item) for key, item in pairs], count
    members = islice(getattr(kind, "__iter__")(value), limit)
    return [("" if kind in (set, frozenset) else str(index), item) for index, item in enumerate(members)], count


def as_text(value: object) -> str | None:
    """Give None for a value that has parts to show: a container, a bound method, or a member's class or object."""
    cls = type(value)
    if is_a(value, type):
        return None if is_members_class(cast(type, value)) else f"<class {class_name(cast(type, value))}>"
    if is_enum(cls):
        return f"{class_name(cls)}.{_as_scalar(own_attributes(value).get('_name_')) or ''}".replace("'", "")
    if (scalar := _as_scalar(value)) is not None:
        return scalar
    if type(value) is tuple and len(value) <= 4 and all(_as_scalar(item) is not None for item in value):
        return "(" + ", ".join(str(_as_scalar(item)) for item in value) + (",)" if len(value) == 1 else ")")
    # While a list sorts itself it looks empty, and reports less memory than an empty one.
    if type(value) is list and value.__sizeof__() < [].__sizeof__():
        return "<list being sorted>"
    if cls is MethodType or is_members_class(cls) or is_a(value, *CONTAINERS):
        return None
    if type(value) is FunctionType or type(value) is BuiltinFunctionType:
        return f"<function {value.__name__}>"
    if module_of(cls).partition(".")[0] in SAFE_TO_PRINT:
        return str(value)
    return f"<{class_name(cls)}>"


def _as_scalar(value: object) -> str | None:
    if value is None or type(value) is bool or type(value) is range:
        return repr(value)
    if is_a(value, int) and int.bit_length(cast(int, value)) > 1_000:
        return "<a huge int>"
    for kind in (str, bytes):
        if is_a(value, kind):
            return _string_text(kind, value)
    return next((getattr(kind, "__repr__")(value) for kind in (int, float, complex) if is_a(value, kind)), None)


def _string_text(kind: type, value: object) -> str:
    """A long string keeps both of its ends, because it usually grows at the end."""
    part, half = getattr(kind, "__getitem__"), MAX_STRING_LENGTH // 2
    if getattr(kind, "__len__")(value) <= MAX_STRING_LENGTH:
        return repr(part(value, slice(None)))
    return f"{part(value, slice(half))!r}…{part(value, slice(-half, None))!r}"

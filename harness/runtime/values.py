"""A value as the bot can compare it, without asking the value's own `__eq__` or `__repr__`."""

from harness.light_typing import cast
from harness.runtime.channel import Json

MAX_REPR_LENGTH = 2_000
MAX_LITERAL_LENGTH = 20_000
MAX_LITERAL_DEPTH = 30


class _NotPlainData(Exception):
    pass


def clip(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def safe_repr(value: object) -> str:
    try:
        return clip(repr(value), MAX_REPR_LENGTH)
    except Exception as error:
        return f"<{type(value).__name__} whose __repr__ raised {type(error).__name__}>"


def describe_value(value: object) -> Json:
    """`literal` is there only for plain data, so an object cannot pose as a number or a list."""
    description: Json = {"repr": safe_repr(value)}
    try:
        description["literal"] = _LiteralWriter().write(value, 0)
    except (_NotPlainData, ValueError):
        pass
    return description


class _LiteralWriter:
    def __init__(self) -> None:
        self._characters_left = MAX_LITERAL_LENGTH

    def write(self, value: object, depth: int) -> str:
        if depth > MAX_LITERAL_DEPTH:
            raise _NotPlainData
        # Only type() and the built-in types' methods are used, because a subclass can override everything else.
        kind = type(value)
        if value is None or kind is bool:
            return self._count(repr(value))
        for scalar in (int, float, str, bytes):
            if issubclass(kind, scalar):
                return self._count(getattr(scalar, "__repr__")(value))
        self._count("[]")
        if issubclass(kind, dict):
            pairs = dict.items(cast(dict[object, object], value))
            items = "".join(f"{self.write(k, depth + 1)}:{self.write(v, depth + 1)}," for k, v in pairs)
            return "{" + items + "}"
        for container, brackets in ((list, "[]"), (tuple, "()"), (set, "{}"), (frozenset, "{}")):
            if issubclass(kind, container):
                members = getattr(container, "__iter__")(value)
                items = "".join(self.write(member, depth + 1) + "," for member in members)
                return brackets[0] + items + brackets[1] if items or brackets != "{}" else "set()"
        raise _NotPlainData

    def _count(self, text: str) -> str:
        self._characters_left -= len(text) + 1
        if self._characters_left < 0:
            raise _NotPlainData
        return text

"""The harness imports these names from here, because `typing` takes longer to import than a right answer to check.

A type checker sees the real ones. At run time, each is the least that lets annotations and class statements run.
The search in `repair/` uses `typing` itself: it makes thousands of tuples, and the real ones are quicker to use.
"""

# mypy: implicit-reexport
# ruff: noqa: F401

from operator import itemgetter

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import Any, Literal, NamedTuple, NoReturn, NotRequired, Protocol, TypedDict, TypeVar, cast
else:
    Any = NoReturn = Protocol = object
    TypedDict = dict
    # `tuple` takes anything in square brackets.
    Literal = NotRequired = tuple

    def TypeVar(name: str, bound: type) -> type:
        return bound

    def cast(kind: object, value: object) -> object:
        return value

    class NamedTuple(tuple):
        """`collections.namedtuple` would compile a function for each class, which takes five times as long."""

        def __init_subclass__(cls) -> None:
            cls._fields = cls.__match_args__ = tuple(cls.__annotations__)
            cls._defaults = {name: value for name, value in vars(cls).items() if name in cls._fields}
            for index, name in enumerate(cls._fields):
                setattr(cls, name, property(itemgetter(index)))

        def __new__(cls, *values: object, **named: object) -> "NamedTuple":
            for name in cls._fields[len(values) :]:
                values += (named[name] if name in named else cls._defaults[name],)
            return tuple.__new__(cls, values)

        def _replace(self, **changes: object) -> "NamedTuple":
            return type(self)(*map(changes.get, self._fields, self))

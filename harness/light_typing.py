"""The harness imports these names from here, because `typing` takes longer to import than a right answer to check.

A type checker sees the real ones. At run time, each is the least that lets annotations and class statements run.
"""

# mypy: implicit-reexport
# ruff: noqa: F401

from collections import namedtuple

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import Any, Literal, NamedTuple, NoReturn, NotRequired, Protocol, TypedDict, TypeVar, cast
else:
    Any = NoReturn = Protocol = object
    TypedDict = dict
    # `tuple` takes anything in square brackets.
    Literal = NotRequired = tuple

    def TypeVar(name, bound):
        return bound

    def cast(kind, value):
        return value

    class _NamedTupleType(type):
        def __new__(cls, name, bases, body):
            # Only a finished class gives its annotations in the same way on every version of Python.
            fields = list(type(name, (), body).__annotations__)
            made = namedtuple(name, fields, defaults=[body[each] for each in fields if each in body])
            for attribute in body.keys() - fields:
                setattr(made, attribute, body[attribute])
            return made

    NamedTuple = type.__new__(_NamedTupleType, "NamedTuple", (), {})

"""Questions about a live value. None of them runs the member's code."""

from collections import deque
from types import BuiltinFunctionType, FunctionType, MethodDescriptorType, MethodType, MethodWrapperType

from harness.light_typing import cast
from harness.runtime.introspect import ancestry, class_dict, class_name, is_a, is_members_class, own_attributes

MOST_ITEMS = 50


def type_name(value: object) -> str:
    """For a gap such as `{kind:type}`."""
    return "type" if as_class(value) else class_name(type(value))


def as_class(value: object) -> type | None:
    return cast(type, value) if is_a(value, type) else None


def is_own_class(value: object) -> bool:
    """Whether it is a class that the member wrote."""
    cls = as_class(value)
    return cls is not None and is_members_class(cls)


def is_own_object(value: object) -> bool:
    """Whether it is an instance of a class that the member wrote."""
    return is_members_class(type(value)) and as_class(value) is None


def is_number(value: object) -> bool:
    return type(value) in (int, float)


def is_container(value: object) -> bool:
    """Whether it is one of the built-in collections that can be changed."""
    return is_a(value, list, dict, set, deque)


def is_mutable(value: object) -> bool:
    return is_container(value) or is_own_object(value)


def is_routine(value: object) -> bool:
    """Whether it is a function or a method of any kind."""
    return type(value) in (FunctionType, MethodType, BuiltinFunctionType, MethodDescriptorType, MethodWrapperType)


def class_attribute(cls: type, name: str) -> object:
    """As it stands in the class or its nearest ancestor: a property is not run. None if there is none."""
    return next((class_dict(each)[name] for each in ancestry(cls) if name in class_dict(each)), None)


def class_has(cls: type, name: str) -> bool:
    return any(name in class_dict(each) for each in ancestry(cls))


def has_attribute(value: object, name: str) -> bool:
    return class_has(as_class(value) or type(value), name) or name in own_attributes(value)


def stored_attribute(value: object, name: str) -> object:
    own = {} if as_class(value) else own_attributes(value)
    return own[name] if name in own else class_attribute(as_class(value) or type(value), name)


def items_of(value: object) -> list[object]:
    """The first items of a built-in collection, or the first values of a dict."""
    items = value.values() if type(value) is dict else value if type(value) in (list, tuple, set, deque) else ()
    return [each for each, _ in zip(cast(list[object], items), range(MOST_ITEMS))]


def is_numeric_text(value: object) -> bool:
    return type(value) is str and value.strip().removeprefix("-").replace(".", "", 1).isdecimal()

"""Reads objects without running any of their code: no `__repr__`, `__getattr__`, property or metaclass."""

from collections.abc import Mapping
from types import GetSetDescriptorType, MemberDescriptorType

from harness.light_typing import cast
from harness.runtime.module import member_modules

_TYPE_DESCRIPTORS = vars(type)


def _type_attribute(name: str, cls: type) -> object:
    return _TYPE_DESCRIPTORS[name].__get__(cls)


def class_name(cls: type) -> str:
    return cast(str, _type_attribute("__name__", cls))


def class_dict(cls: type) -> Mapping[str, object]:
    return cast(Mapping[str, object], _type_attribute("__dict__", cls))


def ancestry(cls: type) -> tuple[type, ...]:
    return cast(tuple[type, ...], _type_attribute("__mro__", cls))


def parents(cls: type) -> tuple[type, ...]:
    return cast(tuple[type, ...], _type_attribute("__bases__", cls))


def is_a(value: object, *kinds: type) -> bool:
    """This is `isinstance`, except that it does not ask the value for its `__class__`."""
    return any(type.__subclasscheck__(kind, type(value)) for kind in kinds)


def module_of(cls: type) -> str:
    module = _type_attribute("__module__", cls)
    return module if type(module) is str else ""


def is_members_class(cls: type) -> bool:
    return module_of(cls) in member_modules


def own_attributes(value: object) -> dict[str, object]:
    """Give what the object itself holds, in its slots and its `__dict__`."""
    found: dict[str, object] = {}
    for cls in ancestry(type(value)):
        for name, descriptor in class_dict(cls).items():
            try:
                if type(descriptor) is MemberDescriptorType and is_members_class(cls):
                    found[name] = descriptor.__get__(value)
                elif name == "__dict__" and type(descriptor) in (GetSetDescriptorType, MemberDescriptorType):
                    held = cast(GetSetDescriptorType, descriptor).__get__(value)
                    found.update((key, item) for key, item in dict.items(held) if type(key) is str)
            except (AttributeError, TypeError):
                # The slot is empty, or the descriptor was copied from another class.
                continue
    return found

"""A change to a value that does not allow it: a tuple, a text, a frozen dataclass."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import has_attribute, is_own_object, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.runtime.introspect import is_a


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = getattr(failure.node, "target", failure.node)
    if found := failure.says(TypeError, r"^'(str|tuple)' object does(?: not|n't) support item"):
        # The tuples in a list are usually data that came from elsewhere, and cannot be made lists.
        is_in_list = found[1] == "tuple" and isinstance(getattr(node, "value", None), ast.Subscript)
        yield Finding("inner-tuple" if is_in_list else found[1], node or 0)
    if not isinstance(node, ast.Attribute) or not isinstance(node.ctx, ast.Store) or not failure.holder:
        return
    value = failure.holder.value
    if type(failure.error).__name__ == "FrozenInstanceError":
        yield Finding("frozen", node, owner=type_name(value), name=node.attr)
    elif is_a(value, tuple) and has_attribute(value, node.attr):
        yield Finding("named-tuple", node, owner=type_name(value), name=node.attr)
    elif is_own_object(value) and has_attribute(value, "__slots__") and not has_attribute(value, node.attr):
        yield Finding("slots", node, owner=type_name(value), name=node.attr)


RULE = Rule(
    title="A change to something that cannot change",
    wording={
        "str": (
            "Line {line} tries to change one character of a text, and a text cannot be changed. Build a new text, or "
            "keep the characters in a list."
        ),
        "tuple": (
            "Line {line} tries to change an item of a tuple, and a tuple cannot be changed. Replace the whole tuple "
            "instead, or use a list if its items really have to change."
        ),
        "inner-tuple": (
            "Line {line} tries to change one part of a tuple that is in a collection, and a tuple cannot be changed. "
            "Move or replace the whole tuple instead."
        ),
        "frozen": (
            "Line {line} assigns to `{name}`, but `{owner}` is a frozen dataclass, whose objects cannot be changed. "
            "Make a new object with the new value, or remove `frozen=True`."
        ),
        "named-tuple": (
            "Line {line} assigns to `{name}`, but `{owner}` is a named tuple, which cannot be changed. Make a new one "
            "with `_replace`, or use a dataclass."
        ),
        "slots": (
            "Line {line} sets `{name}`, which is not in the `__slots__` of `{owner}`. Such a class allows only the "
            "attributes that it lists there."
        ),
    },
    explain=explain,
    tier="setup",
)

"""A change to a value that does not allow it: a tuple, a text, a frozen dataclass."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import has_attribute, is_own_object, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.runtime.introspect import is_a


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.target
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


RULE = Rule(explain=explain, tier="setup")

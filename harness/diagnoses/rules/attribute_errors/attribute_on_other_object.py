"""An attribute that exists, but on another object than the one in front of the dot."""

import ast
from collections.abc import Iterator
from types import ModuleType

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import (
    as_class,
    has_attribute,
    is_mutable,
    is_own_object,
    is_routine,
    items_of,
    stored_attribute,
    type_name,
)
from harness.diagnoses.origins import loop_over_keys, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest
from harness.diagnoses.syntax import is_name, last_name, parameters, path_of
from harness.runtime.introspect import own_attributes


def _as_used(holder: object, name: str) -> str:
    """With parentheses if it is a method, or following the advice would be the next mistake."""
    return f"{name}()" if is_routine(stored_attribute(holder, name)) else name


def _built_in_holder(code: Outline, failure: Failure, holder: Seen, name: str) -> Iterator[Finding]:
    value, path = holder.value, path_of(holder.node)
    if type(value) is dict and name in [each for each in value if type(each) is str]:
        yield Finding("key", holder.node, name=name, holder=path)
    if not (owners := code.classes_that_define(name)):
        return
    if failure.function and failure.function.name == "__eq__" and path in parameters(failure.function):
        yield Finding("compared", holder.node, name=name, holder=path, kind=type_name(value))
    elif items := [each for each in items_of(value) if is_own_object(each) and has_attribute(each, name)]:
        yield Finding("items", holder.node, name=name, holder=path, kind=type_name(value), use=_as_used(items[0], name))
    elif loop := loop_over_keys(failure.run, holder):
        yield Finding("keys", loop, name=name, holder=path)
    elif value is not None and not is_routine(value):
        made = origin(failure.run, holder).node
        gaps = {"name": name, "holder": path, "kind": type_name(value), "owner": owners[0].name}
        if isinstance(made, ast.Tuple) and isinstance(code.parent(made), ast.Assign) and len(made.elts) > 1:
            yield Finding("no-class-name", made, holder=path, owner=owners[0].name)
        elif made is holder.node or not code.holds(made):
            yield Finding("plain-value", holder.node, **gaps)
        else:
            yield Finding("given-value", made, used=holder.node, **gaps)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, holder = failure.missing_attribute, failure.holder
    if not name or not holder or as_class(holder.value) or type(holder.value) in (super, ModuleType):
        return
    if not failure.lacking_classes:
        yield from _built_in_holder(code, failure, holder, name)
        return
    own, owners = failure.lacking_classes[0], code.classes_that_define(name)
    if own in owners or closest(name, code.members(own)):
        return
    for part, value in own_attributes(holder.value).items():
        if is_mutable(value) and has_attribute(value, name):
            yield Finding("part", holder.node, name=name, owner=own.name, part=part, use=_as_used(value, name))
    makers = [code.around(each, ast.ClassDef) for each in code.every(ast.Call) if last_name(each) == own.name]
    for other in owners:
        gaps = {"name": name, "owner": own.name, "other": other.name}
        if other in makers and is_name(holder.node, "self") and own not in code.lineage(other):
            yield Finding("container", holder.node, **gaps)
        form = "child" if own in code.lineage(other) else "other-class"
        yield Finding(form, holder.node, **gaps, holder=path_of(holder.node)).general()


RULE = Rule(explain=explain, tier="usage")

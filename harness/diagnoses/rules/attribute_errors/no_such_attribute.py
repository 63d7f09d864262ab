"""An attribute that nothing has. This is the general explanation of an `AttributeError`."""

import ast
from collections.abc import Iterator
from types import ModuleType

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, has_attribute, type_name
from harness.diagnoses.origins import origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest, nearest
from harness.diagnoses.syntax import Function, is_dunder, is_property, path_of
from harness.runtime.introspect import is_a

_IN_PYTHON: dict[type, dict[str, str]] = {
    list: {"add": "append", "push": "append", "delete": "remove", "find": "index", "indexOf": "index"},
    set: {"append": "add", "push": "add"},
    dict: {"iteritems": "items"},
    str: {"toUpperCase": "upper", "toLowerCase": "lower", "trim": "strip", "uppercase": "upper", "lowercase": "lower"},
}


def _on_built_in(code: Outline, failure: Failure, holder: Seen, name: str) -> Finding:
    value, path, kind = holder.value, path_of(holder.node), type_name(holder.value)
    if type(value) is ModuleType or as_class(value):
        known = vars(value)
        if any(as_class(each) and hasattr(each, name) for key, each in known.items() if key == path):
            return Finding("class-in-module", holder.node, module=path, name=name)
        if name == path:
            return Finding("class-not-module", holder.node, name=name)
        meant = nearest(name, known)
        return Finding("similar" if meant else "module", holder.node, holder=path, name=name, meant=meant or "")
    if name in ("length", "len", "size") and hasattr(value, "__len__"):
        return Finding("length", holder.node, name=name)
    if meant := _IN_PYTHON.get(type(value), {}).get(name) or closest(name, dir(type(value))):
        return Finding("similar", holder.node, holder=path, name=name, meant=meant)
    made = origin(failure.run, holder).node
    # An assignment of the wrong kind of value is the likelier place for the fix.
    if made is not holder.node and code.holds(made) and isinstance(code.parent(made), (ast.Assign, ast.Call)):
        return Finding("other-kind", made, holder=path, name=name, kind=kind, used=holder.node)
    return Finding("built-in", holder.node, holder=path, name=name, kind=kind)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    name, holder, classes = failure.missing_attribute, failure.holder, failure.lacking_classes
    if not name or not holder or holder.value is None or type(holder.value) is super:
        return
    if not classes:
        yield _on_built_in(code, failure, holder, name).general()
        return
    name = getattr(failure.target, "attr", name)
    is_called = code.is_called(failure.node)
    members = {
        key: place
        for key, place in code.members(classes[0]).items()
        if place is not failure.function and has_attribute(holder.value, key)
        if is_called or not isinstance(place, Function) or is_property(place)
    }
    meant = nearest(name, members)
    unread = [key for key in members if key not in code.read_attributes and isinstance(members[key], ast.Attribute)]
    if meant and code.holds(holder.node):
        yield Finding("similar", holder.node, holder=path_of(holder.node), name=name, meant=meant).general()
    elif meant and meant not in code.asked_names:
        yield Finding("asked-for", members[meant], name=name, found=meant)
    elif len(unread) == 1 and not is_called and not is_a(holder.value, BaseException):
        yield Finding("other-name", holder.node, name=name, found=unread[0], stored=members[unread[0]]).general()
    elif name not in code.members(classes[0]) and not is_dunder(name):
        yield Finding("never-set", holder.node, owner=classes[0].name, name=name).general()


RULE = Rule(explain=explain, tier="symptom")

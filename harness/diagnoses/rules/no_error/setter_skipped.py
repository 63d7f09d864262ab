"""A property whose setter does not get to do its work."""

import ast
from collections.abc import Iterator

from harness.diagnoses.objects import class_attribute, has_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, decorators, last_name, parameters
from harness.runtime.introspect import own_attributes


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for owner, setter, _ in code.instance_methods():
        getter = next((each for each in code.inside(owner, Function) if each.name == setter.name), setter)
        if "setter" not in decorators(setter) or getter is setter:
            continue
        stored = {each.attr for each in code.stores(setter)}
        read = {each.attr for each in code.inside(getter, ast.Attribute)}
        has_calls = any(
            not code.around(each, ast.Raise) and last_name(each) not in ("print", "isinstance")
            for each in code.inside(setter, ast.Call)
        )
        is_plain_getter = [type(each) for each in code.returned(getter)] == [ast.Attribute]
        if run.ran(setter) and is_plain_getter and not stored & read and (stored or not has_calls):
            is_refusal = not stored and not code.reads(setter, parameters(setter)[-1])
            yield Finding("other-attribute", setter, name=setter.name, read=min(read)).doubtful(is_refusal)
        yield from _bypasses(code, run, setter, stored & read)


def _bypasses(code: Outline, run: Recording, setter: Function, attributes: set[str]) -> Iterator[Finding]:
    stores = [each for each in code.every(ast.Attribute) if each.attr in attributes and isinstance(each.ctx, ast.Store)]
    writes = sorted(((seen, store) for store in stores for seen in run.all(store.value)), key=lambda each: each[0].time)
    # Only the last store into an object is still there to be looked at.
    for seen, store in list({id(seen.value): (seen, store) for seen, store in writes}.values())[:10]:
        function, statement = code.around(store, Function), code.parent(store)
        if function is not setter and _is_refused(run, seen.value, setter.name, store.attr):
            # A fixed value, such as 0 for "not set yet", is put past the setter on purpose.
            is_fixed = isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Constant)
            yield Finding("bypassed", store, name=setter.name, stored=store.attr).doubtful(is_fixed)


def _is_refused(run: Recording, holder: object, name: str, stored: str) -> bool:
    """Whether the object ends up with a value that its setter would not have stored."""
    value, found = own_attributes(holder).get(stored), class_attribute(type(holder), name)
    if type(value) not in (int, float, str) or type(found) is not property or not (setter := found.fset):
        return False
    import copy

    twin, error = run.try_out(lambda: copy.copy(holder))
    if error or twin is holder or not has_attribute(twin, "__dict__"):
        return False
    vars(twin)[stored] = None
    _, error = run.try_out(lambda: setter(twin, value))
    kept = own_attributes(twin).get(stored)
    is_changed = kept is None or (type(kept) is type(value) and kept != value)
    return type(error) is ValueError or (error is None and is_changed)


RULE = Rule(observe=observe)

"""Parentheses after something that is not a function, a method or a class."""

import ast
import builtins
from collections.abc import Iterator
from types import ModuleType

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_number, type_name
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import bound_name, last_name, path_of


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if not (call := failure.refused_call):
        return
    seen, path = failure.seen(call.func), path_of(call.func)
    if not seen:
        return
    value, kind = seen.value, type_name(seen.value)
    if callable(value):
        yield Finding("given", call, method=last_name(call)).general()
        return
    if isinstance(call.func, ast.Name):
        name = call.func.id
        places = (each for each in ast.walk(code.tree) if isinstance(each, (ast.Name, ast.arg)))
        stores = [each for each in places if bound_name(each) == name]
        is_defined = any(each.name == name for each in code.classes) or code.function_named(name)
        if stores and (is_defined or hasattr(builtins, name)):
            yield Finding("replaced" if is_defined else "built-in", stores[0], name=name, used=call)
    if value is NotImplemented:
        yield Finding("not-implemented", call)
    elif type(value) is ModuleType:
        yield Finding("module", call, name=path)
    elif is_number(value) and len(call.args) == 1:
        yield Finding("times", call, name=path).general()
    elif type(value) in (list, dict, tuple) and len(call.args) == 1:
        yield Finding("index", call, name=path, kind=kind).general()
    else:
        yield Finding("value", call, name=path, kind=kind).general()


RULE = Rule(explain=explain, tier="symptom")

"""A property with parentheses after it."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import as_class, class_attribute
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_property, methods


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if (call := failure.refused_call) and isinstance(call.func, ast.Attribute):
        holder, name = failure.value_of(call.func.value), call.func.attr
        found = class_attribute(as_class(holder) or type(holder), name)
        if type(holder) is super and (around := code.around(call, ast.ClassDef)):
            getters = [methods(each)[name] for each in code.superclasses(around) if name in methods(each)]
        else:
            getters = [getter] if type(found) is property and (getter := failure.run.function_of(found)) else []
        for getter in filter(is_property, getters):
            if not code.holds(call):
                yield Finding("asked-for", getter, name=name)
            yield Finding("to-set" if call.args and not as_class(holder) else "to-read", call, name=name)


RULE = Rule(explain=explain, tier="definition")

"""A function that calls itself without end. A property that does so has a rule of its own."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, find_method, is_dunder, last_name


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    nodes = failure.repeated_nodes() if type(failure.error) is RecursionError else []
    for node in nodes:
        function = code.around(node, Function)
        if not function:
            continue
        name = function.name
        is_inherited = find_method(code.superclasses(code.owner(function)), name)
        is_own_call = isinstance(node, ast.Call) and last_name(node) == name
        if name == "__init__" and isinstance(node, ast.Call) and code.class_named(last_name(node)):
            yield Finding("constructor", node, made=last_name(node))
        elif is_own_call and is_inherited:
            yield Finding("override", node, method=name)
        elif is_dunder(name) and name != "__init__" and not is_own_call and len(nodes) == 1:
            yield Finding("special", node, method=name)
        else:
            yield Finding("itself" if is_own_call else "circle", node, method=name).general()


RULE = Rule(explain=explain)

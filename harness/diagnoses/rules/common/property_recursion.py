"""A property, or an attribute hook, that reaches its own attribute and so runs itself again."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import Function, is_name, is_property, last_name

_HOOKS = ("__getattr__", "__getattribute__", "__setattr__", "__get__", "__set__")


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if type(failure.error) is not RecursionError:
        return
    wrapped = {last_name(each) for call in code.every(ast.Call) if last_name(call) == "property" for each in call.args}
    for node in failure.repeated_nodes():
        function = code.around(node, Function)
        if not function or not isinstance(node, (ast.Attribute, ast.Call)):
            continue
        if function.name in _HOOKS:
            if isinstance(node, ast.Attribute) or last_name(node) in ("getattr", "setattr", "hasattr"):
                yield Finding("hook", node, method=function.name)
        elif isinstance(node, ast.Attribute) and is_name(node.value, code.self_name(function)):
            if (is_property(function) and node.attr == function.name) or function.name in wrapped:
                yield Finding("setter" if isinstance(node.ctx, ast.Store) else "getter", node, name=node.attr)


RULE = Rule(explain=explain, tier="setup")

"""A call that passes the object by hand, although Python passes it already."""

import ast
from collections.abc import Iterator

from harness.diagnoses.arguments import bad_call
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_name, is_super_call, last_name, parameters, path_of


def _passes_receiver(call: ast.Call) -> bool:
    if not isinstance(call.func, ast.Attribute) or not call.args:
        return False
    holder, first = call.func.value, call.args[0]
    if is_super_call(holder):
        return is_name(first, "self")
    return bool(path_of(first)) and path_of(first) == path_of(holder)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    bad, node = bad_call(code, failure), failure.node
    if bad and bad.call and bad.problem in ("extra", "twice") and _passes_receiver(bad.call):
        # Without `self` in the definition, the mistake is there.
        if not bad.function or parameters(bad.function)[:1] in (["self"], ["cls"]):
            yield Finding("twice", bad.call, method=bad.name, name=path_of(bad.call.args[0]))
    elif failure.says(TypeError, r"^object\.__init__") and isinstance(node, ast.Call) and _passes_receiver(node):
        yield Finding("twice", node, method="__init__", name="self")
    elif failure.missing_name == "self" and node and isinstance(call := code.parent(node), ast.Call):
        if call.args[:1] == [node] and not code.around(node, ast.ClassDef):
            yield Finding("in-call", node)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for call in code.every(ast.Call):
        if last_name(call) == "__init__" and _passes_receiver(call) and run.last(call):
            yield Finding("twice", call, method="__init__", name="self")


RULE = Rule(explain=explain, observe=observe, tier="definition")

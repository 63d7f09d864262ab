"""A value of a type that the operation cannot use. This is the general explanation of a `TypeError`."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_number, is_routine, type_name
from harness.diagnoses.origins import loop_over_keys, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import last_name, path_of


def _subscript(code: Outline, failure: Failure, node: ast.Subscript) -> Iterator[Finding]:
    holder, index = failure.seen(node.value), failure.seen(node.slice)
    if not holder:
        return
    name, kind = path_of(node.value), type_name(holder.value)
    if is_routine(holder.value):
        yield Finding("brackets-for-call", node, name=name)
    elif re.search("not subscriptable|support item", failure.message):
        yield Finding("no-items", node, name=name, kind=kind, source=origin(failure.run, holder).node).general()
    elif index and (loop := loop_over_keys(failure.run, holder)):
        yield Finding("keys", loop, name=name, used=node)
    elif index and "indices" in failure.message:
        loops = (each for each in code.ancestors(node) if isinstance(each, ast.For))
        if any(path_of(each.target) == path_of(node.slice) and path_of(each.iter) == name for each in loops):
            yield Finding("item-as-index", node, name=name, item=path_of(node.slice))
        else:
            form = "float" if type(index.value) is float else "index"
            yield Finding(form, node, name=name, kind=kind, index=type_name(index.value)).general()


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node, operands = failure.node, failure.operands
    if not node or not failure.says(TypeError):
        return
    target = failure.target
    if isinstance(target, ast.Subscript) and not re.search("operand|concatenate", failure.message):
        yield from _subscript(code, failure, target)
    if found := failure.says(
        TypeError, r"^'(\w+)' object is not iterable|non-iterable (\w+)|type '(\w+)' (has no len|is not)"
    ):
        kind = found[1] or found[2] or found[3]
        culprit = next((each.node for each in operands if type_name(each.value) == kind), None)
        is_count = kind == "int" and found[1] and not isinstance(node, ast.AugAssign)
        is_loop = isinstance(node, ast.For) or isinstance(code.parent(node), (ast.For, ast.comprehension))
        form = "unpacked" if found[2] else "count" if is_count and is_loop else "not-a-collection"
        yield Finding(form, node, name=path_of(culprit), kind=kind).general()
    elif found := failure.says(TypeError, r"^'(\w+)' object cannot be interpreted as an integer"):
        yield Finding("float" if found[1] == "float" else "not-whole", node, kind=found[1]).general()
    elif found := failure.says(TypeError, r"unhashable type: '(list|dict|set)'"):
        yield Finding("unhashable", node, kind=found[1]).general()
    elif found := failure.says(TypeError, r"^Object of type (\w+) is not JSON"):
        yield Finding("json", node, kind=found[1]).general()
    elif failure.says(TypeError, r"^(isinstance|issubclass)\(\) arg"):
        yield Finding("not-a-class", node, function=last_name(node)).general()
    elif found := failure.says(TypeError, r"unsupported format string passed to (\w+)"):
        yield Finding("format", node, kind=found[1]).general()
    elif (
        failure.says(TypeError, r"for format string|during string formatting")
        and type(failure.value_of(getattr(node, "left", node))) is str
    ):
        yield Finding("percent", node).general()
    elif isinstance(node, (ast.BinOp, ast.AugAssign, ast.Compare)) and len(operands) == 2:
        left, right = operands
        for odd, other in ((left, right), (right, left)):
            made = origin(failure.run, odd).node
            if is_number(other.value) and isinstance(call := code.parent(made), ast.Call) and made in call.args:
                if failure.run.function_of(failure.run.value(call.func)) and code.holds(made):
                    kind = type_name(odd.value)
                    yield Finding("given", made, kind=kind, function=last_name(call), used=node).general()
        operator = node.ops[0] if isinstance(node, ast.Compare) else node.op
        sides = {"left": type_name(left.value), "right": type_name(right.value)}
        yield Finding("operands", node, operator=type(operator).__name__, **sides).general()
    elif isinstance(node, ast.Call) and not failure.run.function_of(failure.value_of(node.func)) and last_name(node):
        if re.search(r"takes (exactly|no|at most|at least)|expected (at most |at least )?\d+ arg", failure.message):
            yield Finding("built-in-count", node, function=last_name(node), got=len(node.args)).general()
        elif len(operands) == 1 and type_name(operands[0].value) in failure.message:
            yield Finding("argument", node, function=last_name(node), kind=type_name(operands[0].value)).general()


RULE = Rule(explain=explain, tier="symptom")

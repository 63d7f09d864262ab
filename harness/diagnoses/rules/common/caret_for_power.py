"""`^` where a power was meant."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_number
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule


def _is_power(node: ast.AST | None) -> bool:
    if not isinstance(node, ast.BinOp) or not isinstance(node.op, ast.BitXor):
        return False
    # `^` binds more loosely than `+` and `*`, so its right side may only start with the exponent.
    right = node.right
    while isinstance(right, ast.BinOp):
        right = right.left
    return isinstance(right, ast.Constant) and right.value in (2, 3, 0.5)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    if failure.node and type(failure.error) is TypeError and _is_power(failure.node):
        yield Finding("caret", failure.node)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    works_on_bits = any(code.every(each) for each in (ast.BitAnd, ast.LShift, ast.RShift)) or run.calls_to("bin")
    for node in code.every(ast.BinOp):
        if _is_power(node) and is_number(run.value(node)):
            yield Finding("caret", node).doubtful(works_on_bits)


RULE = Rule(explain=explain, observe=observe)

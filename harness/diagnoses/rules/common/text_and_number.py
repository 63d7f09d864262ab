"""Text where a number is needed, or the other way round."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_number, is_numeric_text, is_routine, items_of, type_name
from harness.diagnoses.origins import is_from_input, origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import path_of
from harness.runtime.introspect import is_a


def _text_source(run: Recording, text: Seen, used: ast.AST) -> Finding | None:
    """Where a number became text: at `input()`, or in quotes."""
    if call := is_from_input(run, text):
        return Finding("input", call, used=used)
    made = origin(run, text).node
    if is_numeric_text(text.value) and isinstance(made, ast.Constant) and run.code.holds(made):
        return Finding("quoted", made, used=used)
    return None


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    node, operands = failure.node, failure.operands
    if not node or not failure.says(TypeError, r"\bstr\b|string formatting"):
        return
    texts = [each for each in operands if type(each.value) is str]
    others = [each for each in operands if type(each.value) is not str and each.value is not None]
    is_plus = isinstance(getattr(node, "op", None), ast.Add)
    if found := failure.says(TypeError, r"^sequence item \d+: expected str instance, (\w+) found"):
        yield Finding("join", node, kind=found[1]).general()
    elif is_plus and texts and others and not is_numeric_text(texts[0].value):
        if not is_routine(others[0].value) and not is_a(others[0].value, list) or others[0] is not operands[0]:
            yield Finding("joined", node, name=path_of(others[0].node), kind=type_name(others[0].value)).general()
    elif all(is_number(each.value) or is_a(each.value, list) for each in others):
        for text in filter(lambda each: is_numeric_text(each.value), texts):
            yield _text_source(failure.run, text, node) or Finding("digits", node, name=path_of(text.node)).general()


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for node in code.every(ast.Compare):
        left, right = run.last(node.left), run.last(node.comparators[0])
        if not left or not right or isinstance(node.ops[0], (ast.Is, ast.IsNot)):
            continue
        for text, other in ((left, right), (right, left)):
            if not is_numeric_text(text.value) or not (call := is_from_input(run, text)):
                continue
            choices = list(other.value) if type(other.value) is dict else items_of(other.value) or [other.value]
            if all(map(is_number, choices)):
                yield Finding("never-equal", call, used=node)
            elif isinstance(node.ops[0], (ast.Lt, ast.Gt, ast.LtE, ast.GtE)) and is_numeric_text(other.value):
                yield Finding("as-text", call, used=node)
    for operation in code.every(ast.BinOp):
        sides = [seen for each in (operation.left, operation.right) if (seen := run.last(each))]
        texts = [each for each in sides if is_numeric_text(each.value)]
        is_sum = isinstance(operation.op, ast.Add) and len(texts) == 2
        if texts and (is_sum or isinstance(operation.op, ast.Mult)) and (call := is_from_input(run, texts[0])):
            yield Finding("as-text", call, used=operation)
        elif texts and isinstance(operation.op, ast.Mult) and not isinstance(texts[0].node, ast.Constant):
            yield from filter(None, [_text_source(run, texts[0], operation)])


RULE = Rule(explain=explain, observe=observe, tier="usage")

"""A value of the right type that the operation still cannot use."""

import ast
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.objects import is_numeric_text
from harness.diagnoses.origins import origin, why_missing
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.syntax import is_name, last_name, path_of


def _comparison_with_word(code: Outline, failure: Failure, conversion: ast.AST) -> ast.Compare | None:
    """Where the converted value would be compared with a word, unless it is also used in a calculation."""
    name = next((last_name(target) for target, value in code.assignments if value is conversion), "")
    uses = [code.parent(each) for each in code.reads(code.scope(conversion), name)]
    if any(isinstance(each, (ast.BinOp, ast.AugAssign)) for each in uses):
        return None
    comparisons = [each for each in uses if isinstance(each, ast.Compare)]
    sides = [side for each in comparisons for side in (each.left, *each.comparators) if not is_name(side, name)]
    are_words = all(type(text := failure.value_of(each)) is str and not is_numeric_text(text) for each in sides)
    return comparisons[0] if sides and are_words else None


def _problems(code: Outline, failure: Failure) -> Iterator[Finding]:
    node = failure.node
    if not node:
        return
    if failure.says(ZeroDivisionError) and isinstance(node, (ast.BinOp, ast.AugAssign)):
        divisor = node.right if isinstance(node, ast.BinOp) else node.value
        if isinstance(divisor, ast.Call) and last_name(divisor) == "len" and divisor.args:
            yield Finding("average", node, name=path_of(divisor.args[0]))
        elif seen := failure.seen(divisor):
            yield Finding("zero", node, name=path_of(divisor), source=origin(failure.run, seen).node)
    elif found := failure.says(ValueError, r"^(invalid literal for int|could not convert string to float).*: '(.*)'"):
        if comparison := _comparison_with_word(code, failure, node):
            yield Finding("word", node, function=last_name(node), used=comparison)
        else:
            yield Finding("decimal" if is_numeric_text(found[2]) else "not-a-number", node)
    elif failure.says(ValueError, r"values to unpack"):
        loop = code.parent(node)
        is_dict = isinstance(loop, (ast.For, ast.comprehension)) and type(failure.value_of(loop.iter)) is dict
        yield Finding("dict-pairs" if is_dict else "unpack", node)
    elif failure.says(ValueError, r"Unknown format code .* type 'str'"):
        yield Finding("format-text", node)
    elif failure.says(ValueError, r"(iterable argument is empty|empty sequence)"):
        earlier = why_missing(failure.run, failure.operands[0], node) if failure.operands else None
        loops = [each for each in code.ancestors(node) if isinstance(each, (ast.For, ast.While))]
        loop = next((each for each in loops if earlier and each in code.ancestors(earlier)), None)
        form = "rounds" if loop else "emptied" if earlier and code.line_of(earlier) != code.line_of(node) else "empty"
        yield Finding(form, loop or earlier or node, function=last_name(node), used=node)
    elif failure.says(ValueError, r"closed file"):
        yield Finding("closed", node)
    elif isinstance(node, ast.Call) and last_name(node) == "format" and type(failure.error) in (IndexError, KeyError):
        yield Finding("format-gaps", node)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    return (each.general() for each in _problems(code, failure))


RULE = Rule(explain=explain, tier="symptom")

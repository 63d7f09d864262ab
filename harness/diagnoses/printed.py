"""The values that a run turned into text for its output."""

import ast
from collections.abc import Iterator

from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.syntax import within


def printed_values(run: Recording) -> Iterator[Seen]:
    """What was given to `print`, `input`, `str`, an f-string or a template. Not all of it need have been printed."""
    code = run.code
    nodes: list[ast.expr] = [each.value for each in code.everywhere(ast.FormattedValue)]
    for call in code.everywhere(ast.Call):
        match call.func:
            case ast.Name("print" | "input" | "str" | "repr") | ast.Attribute(ast.Constant(str()), "format"):
                nodes += [*call.args, *(each.value for each in call.keywords if each.arg not in ("end", "sep", "file"))]
    for operation in code.everywhere(ast.BinOp):
        match operation:
            case ast.BinOp(ast.Constant(str()), ast.Mod(), values):
                nodes += values.elts if isinstance(values, ast.Tuple) else [values]
    for node in nodes:
        # Of a loop's many values, one of each type is enough.
        yield from {type(each.value): each for each in run.all(node)}.values()


def printed_nones(run: Recording) -> Iterator[Seen]:
    return (each for each in printed_values(run) if each.value is None) if "None" in run.output else iter(())


def is_demonstration(run: Recording, node: ast.AST, *words: str) -> bool:
    """Whether a text in the node's statement has one of the words, as in `print("It returns", result)`."""
    statement = run.code.around(node, ast.stmt) or node
    texts = [each.value for each in within(statement, ast.Constant)]
    return any(word in text.lower() for text in texts if isinstance(text, str) for word in words)

"""Questions about syntax that several kinds of note ask."""

import ast
from collections.abc import Iterator

from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import Function, Node, children, does_nothing, is_name, last_name, within


def in_functions(code: Outline, kind: type[Node]) -> Iterator[tuple[Node, Function]]:
    """Leaves out the lines below the classes with which a member tries their code."""
    return ((node, function) for node in code.every(kind) if (function := code.around(node, Function)))


def statements(function: Function) -> list[ast.stmt]:
    """Its body, without a docstring, `...` or `pass`."""
    return [each for each in function.body if not does_nothing(each)]


def size(node: ast.AST) -> int:
    return len(within(node, ast.expr)) + len(within(node, ast.stmt))


def shape(code: Outline, node: ast.AST) -> str:
    """Equal for two pieces of code that differ only in their variables' names and in their errors' messages."""
    variables = code.variables(code.scope(node))

    def text(part: ast.AST) -> str:
        match part:
            case ast.Name(name):
                return "_" if name in variables else name
            case ast.Constant(value):
                return repr(value)
            case ast.Raise(ast.expr() as error):
                return f"raise {last_name(error)}"
            case ast.AnnAssign(target, _, ast.expr() as value) | ast.Assign([target], value):
                return f"{text(target)} = {text(value)}"
        label = getattr(part, "attr", None) or getattr(part, "arg", "")
        return f"{type(part).__name__}:{label}({','.join(map(text, children(part)))})"

    return text(node)


def own_attribute(node: ast.AST | None, me: str | None) -> str | None:
    """`x` for `self.x`, where `me` is the method's name for its object."""
    return node.attr if isinstance(node, ast.Attribute) and is_name(node.value, me) else None


def only_value(code: Outline, node: ast.AST) -> ast.expr | None:
    """What a variable holds, if its function or module assigns to it once."""
    if not isinstance(node, ast.Name):
        return None
    scope = code.scope(node)
    values = [value for target, value in code.assignments if is_name(target, node.id) and code.scope(target) is scope]
    return values[0] if len(values) == 1 else None

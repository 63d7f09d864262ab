"""Separates a member's definitions from the code with which they tried them out.

Imports, classes and functions are definitions. Any other top-level statement counts only if it sets up a
name that the definitions or the checks read. The rest is never run, so it can neither hang, raise, nor
leave a counter raised.
"""

import __future__

import ast
import builtins
from collections.abc import Callable, Iterable
from types import CodeType

from harness.light_typing import NamedTuple
from harness.runtime.module import FILENAME, given_code

_BODIES = (ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
_DEFINITIONS = (*_BODIES, ast.Import, ast.ImportFrom)

# Gives the statement to compile in the place of one of the member's. The diagnoses use this to record values.
Rewrite = Callable[[ast.stmt], ast.stmt]


class Definition(NamedTuple):
    code: CodeType
    # This is set for `Class.attribute = value`. Such a statement completes a class that lacks the attribute,
    # and otherwise only tries out a change to it.
    class_attribute: tuple[str, str] | None

    def is_try_out(self, namespace: dict[str, object]) -> bool:
        if self.class_attribute is None:
            return False
        name, attribute = self.class_attribute
        owner = namespace.get(name)
        return not isinstance(owner, type) or any(attribute in vars(base) for base in owner.__mro__[:-1])


class _Statement(NamedTuple):
    node: ast.stmt
    reads: set[str]
    binds: set[str]
    mutates: set[str]


def compile_definitions(
    tree: ast.Module, check_sources: Iterable[str], filename: str = FILENAME, rewrite: Rewrite | None = None
) -> list[Definition]:
    """Compile each statement on its own, so that the others still run when one of them raises."""
    nodes = tree.body
    if not all(isinstance(node, _DEFINITIONS) for node in nodes):
        asked: set[str] = set()
        for source in [*check_sources, given_code.get()]:
            reads, binds = _global_names(source)
            asked |= reads - binds
        asked -= set(vars(builtins))
        nodes = _without_main_guard(nodes, asked)
        nodes = _select([_analyse(node) for node in nodes], _class_names(nodes), asked)
    classes = _class_names(nodes)
    postponed = any(
        isinstance(node, ast.ImportFrom)
        and node.module == "__future__"
        and any(alias.name == "annotations" for alias in node.names)
        for node in nodes
    )
    flags = __future__.annotations.compiler_flag if postponed else 0
    return [
        Definition(
            compile(ast.Module([rewrite(node) if rewrite else node], []), filename, "exec", flags, dont_inherit=True),
            _class_attribute(node, classes),
        )
        for node in nodes
    ]


def _without_main_guard(nodes: list[ast.stmt], asked: set[str]) -> list[ast.stmt]:
    """Move the body of `if __name__ == "__main__":` to the top level, if only it defines what the checks ask for."""
    outside = {node.name for node in nodes if isinstance(node, _BODIES)}
    result: list[ast.stmt] = []
    for node in nodes:
        body = node.body if isinstance(node, ast.If) and _is_main_test(node.test) else []
        new = [each for each in body if not (isinstance(each, _BODIES) and each.name in outside)]
        result += new if any(isinstance(each, _BODIES) and each.name in asked for each in new) else [node]
    return result


def _class_names(nodes: list[ast.stmt]) -> set[str]:
    return {node.name for node in nodes if isinstance(node, ast.ClassDef)}


def _is_main_test(test: ast.expr) -> bool:
    match test:
        case ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")]):
            return True
        case ast.Compare(ast.Constant("__main__"), [ast.Eq()], [ast.Name("__name__")]):
            return True
    return False


def _select(statements: list[_Statement], classes: set[str], asked: set[str]) -> list[ast.stmt]:
    defined = {name for each in statements if isinstance(each.node, _DEFINITIONS) for name in each.binds}
    # A function that nothing calls, such as main(), must not make the objects that it uses count as definitions.
    live = {
        index
        for index, each in enumerate(statements)
        if isinstance(each.node, ast.ClassDef)
        or getattr(each.node, "decorator_list", None)
        or _class_attribute(each.node, classes)
        or _registers_virtual_subclass(each.node, classes)
        # An exercise may ask for a variable; then all that touches it is the answer.
        or (each.reads | each.binds) & (asked - defined)
    }
    seen: set[str] = set()
    wanted = asked.union(*(statements[index].reads for index in live))
    while wanted:
        name = wanted.pop()
        seen.add(name)
        for index in _setting_up(name, statements, defined):
            live.add(index)
            wanted |= statements[index].reads - seen
    return [each.node for index, each in enumerate(statements) if index in live or isinstance(each.node, _DEFINITIONS)]


def _setting_up(name: str, statements: list[_Statement], defined: set[str]) -> Iterable[int]:
    """Find the statements that give `name` the value which the definitions were written for."""
    # A late `sum = 0` must not take the built-in away from a class above it.
    has_value = hasattr(builtins, name)
    has_reader = False
    for index, each in enumerate(statements):
        if isinstance(each.node, _DEFINITIONS):
            if name in each.binds:
                yield index
            has_reader = has_reader or name in each.reads
        elif name not in defined and name in each.binds | each.mutates:
            if not has_reader or (name in each.binds and not has_value) or _registers(each, name, defined):
                has_value = True
                yield index


def _registers(statement: _Statement, name: str, defined: set[str]) -> bool:
    """Tell whether it stores a class or function without calling it, as `SHAPES["circle"] = Circle` does."""
    called = {_root(node.func) for node in ast.walk(statement.node) if isinstance(node, ast.Call)}
    return name in statement.mutates and bool(statement.reads & defined) and not called & defined


def _registers_virtual_subclass(node: ast.stmt, classes: set[str]) -> bool:
    match node:
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(base), "register"), [ast.Name(subclass)])):
            return {base, subclass} <= classes
    return False


def _class_attribute(node: ast.stmt, classes: set[str]) -> tuple[str, str] | None:
    match node:
        case ast.Assign([ast.Attribute(ast.Name(name), attribute)]) if name in classes:
            return name, attribute
    return None


def _analyse(node: ast.stmt) -> _Statement:
    reads, binds = _global_names(ast.unparse(node))
    mutates: set[str] = set()
    if not isinstance(node, _BODIES):
        for part in ast.walk(node):
            match part:
                case ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                    mutates.add(_root(part))
                case ast.Expr(ast.Call(ast.Attribute() as method)):
                    mutates.add(_root(method))
    return _Statement(node, reads, binds, mutates)


def _root(node: ast.AST) -> str:
    while isinstance(node, (ast.Attribute, ast.Subscript)):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def _global_names(source: str) -> tuple[set[str], set[str]]:
    """Give the module-level names that the source reads, at any depth, and those that it binds."""
    # Only code with try-out statements gets here, and a burst of jobs pays for every import.
    import symtable

    try:
        top = symtable.symtable(source, FILENAME, "exec")
    except SyntaxError:
        # The check is mistyped, and running it will report that.
        return set(), set()
    reads = {symbol.get_name() for symbol in top.get_symbols() if symbol.is_referenced()}
    binds = {symbol.get_name() for symbol in top.get_symbols() if symbol.is_assigned() or symbol.is_imported()}
    scopes = list(top.get_children())
    while scopes:
        scope = scopes.pop()
        reads |= {symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global()}
        scopes += scope.get_children()
    return reads, binds

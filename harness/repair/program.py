"""The definitions of an answer or a solution: where each node stands, and the code of a candidate."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from types import CodeType
from typing import Any, NamedTuple

from harness.checks.definitions import compile_definitions
from harness.checks.programs import RUN_PROGRAM
from harness.diagnoses.syntax import is_docstring, own_lines, within
from harness.repair.edit import Change, Edit, applied, changed
from harness.runtime.module import FILENAME, given_names

_BLOCKS = ("body", "orelse", "finalbody")
_NOT_EDITED = frozenset(["annotation", "returns", "type_params", "ctx", "op", "ops", "pattern"])


class Scope:
    """A function, a class's body, or the module."""

    def __init__(self, node: ast.FunctionDef | ast.ClassDef | ast.Module, outer: "Scope | None") -> None:
        self.node = node
        self.outer = outer
        self.name: str = getattr(node, "name", "")
        self.path: str = f"{outer.path}.{self.name}".lstrip(".") if outer else ""
        self.is_function = isinstance(node, ast.FunctionDef)
        self.parameters: list[str] = []
        if isinstance(node, ast.FunctionDef):
            given = node.args
            every = [*given.posonlyargs, *given.args, given.vararg, *given.kwonlyargs, given.kwarg]
            self.parameters = [each.arg for each in every if each]
        self.variables: dict[str, None] = dict.fromkeys(self.parameters)
        if outer and outer.function:
            self.variables |= outer.variables
        # The outermost function around this scope, or the scope itself.
        self.function: ast.FunctionDef | None = (outer.function if outer else None) or (
            node if isinstance(node, ast.FunctionDef) else None
        )
        self.owner: ast.ClassDef | None = node if isinstance(node, ast.ClassDef) else outer.owner if outer else None
        # What a method calls its object.
        self.me = self.parameters[0] if self.owner and self.parameters else ""
        self.statements: list[Site] = []
        self.expressions: list[Site] = []

    def lines(self) -> set[int]:
        return {line for site in self.statements for line in own_lines(site.node)}

    def unused_variables(self) -> set[str]:
        read = {each.id for each in within(self.node, ast.Name) if isinstance(each.ctx, ast.Load)}
        return self.variables.keys() - read - {"self", "cls"}

    def unused_parameters(self) -> set[str]:
        return self.unused_variables().intersection(self.parameters)


class Site(NamedTuple):
    """A node, and the place in its parent where it stands."""

    node: Any
    parent: Any
    field: str
    position: int | None
    statement: ast.stmt
    scope: Scope

    @property
    def block(self) -> list[Any]:
        siblings: list[Any] = getattr(self.parent, self.field)
        return siblings

    @property
    def before(self) -> list[Any]:
        return self.block[: self.position]

    @property
    def after(self) -> list[Any]:
        return self.block[(self.position or 0) + 1 :]

    def replacement(self, *nodes: ast.AST) -> Change:
        if self.position is None:
            return self.parent, self.field, nodes[0]
        siblings = [*self.before, *nodes, *self.after]
        return self.parent, self.field, siblings or ([ast.Pass()] if self.field == "body" else [])

    def edit(self, kind: str, cost: float, *nodes: ast.AST, line: int = 0) -> Edit:
        """Put the nodes in the place of this one."""
        changes = [self.replacement(*nodes)]
        return Edit(kind, cost, line or self.node.lineno, changes, self.statement, self.scope.function, self.node)

    def block_edit(self, kind: str, cost: float, block: list[ast.stmt], line: int = 0) -> Edit:
        """Put the statements in the place of this one's whole block."""
        return self.edit(kind, cost, line=line)._replace(changes=[(self.parent, self.field, block)])

    @property
    def is_last(self) -> bool:
        """Whether a statement ends its block. A starter's docstring often ends up below the member's code."""
        return all(map(is_docstring, self.after))

    @property
    def is_nested(self) -> bool:
        """Whether a statement stands in the block of another, and not straight in its function or class."""
        return self.parent is not self.scope.node

    @property
    def is_read(self) -> bool:
        """False for an expression that is assigned to or deleted."""
        return isinstance(getattr(self.node, "ctx", ast.Load()), ast.Load)

    @property
    def is_test(self) -> bool:
        return self.field in ("test", "ifs") or isinstance(self.parent, ast.BoolOp)


def definitions_of(tree: ast.Module, check_sources: list[str]) -> ast.Module:
    """Leave out the code with which the member tried their classes out, as the checks do."""
    if any(RUN_PROGRAM in source for source in check_sources):
        return tree
    nodes: list[ast.stmt] = []

    def keep(node: ast.stmt) -> ast.stmt:
        nodes.append(node)
        return ast.fix_missing_locations(ast.Pass())

    definitions = compile_definitions(tree, check_sources, rewrite=keep)
    body: list[ast.stmt] = []
    for node, definition in zip(nodes, definitions):
        _, name = definition.class_attribute or ("", "")
        stored = (each for kept in body if isinstance(kept, ast.ClassDef) for each in ast.walk(kept))
        if not (name and any(isinstance(each, ast.Name) and each.id == name for each in stored)):
            body.append(node)
    return ast.Module(body, [])


class Program:
    def __init__(self, tree: ast.Module) -> None:
        self.tree = tree
        self.code = _compile(tree)
        self.scopes = [Scope(tree, None)]
        self.sites: dict[ast.AST, Site] = {}
        # The attributes that the program sets, each with the classes in which it does so.
        self.attributes: dict[str, set[ast.ClassDef | None]] = {}
        self._index(tree, ast.Pass(), self.scopes[0])
        self.attributes_read = attributes_read(tree)
        self.functions = [each for each in self.scopes if each.is_function]
        loops = [site for node, site in self.sites.items() if isinstance(node, (ast.For, ast.While))]
        self._has_while = any(isinstance(each.node, ast.While) for each in loops)
        self._looping = {each.scope.function for each in loops}
        self.names = {*self.scopes[0].variables, *(each.name for each in self.scopes), *given_names()}

    def _index(self, parent: ast.AST, statement: ast.stmt, outer: Scope) -> None:
        inner = outer
        if isinstance(parent, (ast.FunctionDef, ast.ClassDef)):
            self.scopes.append(inner := Scope(parent, outer))
        for field in parent._fields:
            value = None if field in _NOT_EDITED else getattr(parent, field, None)
            scope = inner if field == "body" else outer
            for position, node in enumerate(value) if type(value) is list else [(None, value)]:
                if not isinstance(node, ast.AST) or is_docstring(node):
                    continue
                site = Site(node, parent, field, position, node if isinstance(node, ast.stmt) else statement, scope)
                self._note(site)
                self._index(node, site.statement, scope)

    def _note(self, site: Site) -> None:
        node, scope = site.node, site.scope
        self.sites[node] = site
        if isinstance(node, (ast.stmt, ast.expr)):
            (scope.statements if isinstance(node, ast.stmt) else scope.expressions).append(site)
        match node:
            case ast.Name(name, ast.Store()):
                scope.variables[name] = None
                if isinstance(scope.node, ast.ClassDef):
                    self.attributes.setdefault(name, set()).add(scope.owner)
            case ast.Attribute(_, name, ast.Store()):
                self.attributes.setdefault(name, set()).add(scope.owner)
            case ast.alias(name, other_name):
                scope.variables[other_name or name] = None

    def may_loop_with(self, edit: Edit) -> bool:
        """Whether the edit could well make a loop endless."""
        return self._has_while or edit.function in self._looping or edit.kind == "wrong-statement/once"

    def compile_with(self, edit: Edit) -> CodeType | None:
        """None if Python refuses the result, as it does a `break` outside a loop."""
        with applied(edit), suppress(SyntaxError, ValueError):
            return (edit.function and self._with_new_body(edit.function)) or _compile(self.tree)
        return None

    def _with_new_body(self, function: ast.FunctionDef) -> CodeType | None:
        parent = self.sites[function].parent
        if parent is self.tree:
            return _swapped(self.code, _compile(ast.Module([function], [])), [function])
        if isinstance(parent, ast.ClassDef) and self.sites[parent].parent is self.tree:
            shell = changed(parent, body=[function], bases=[], keywords=[])
            return _swapped(self.code, _compile(ast.Module([shell], [])), [parent, function])
        return None


def _compile(tree: ast.Module) -> CodeType:
    return compile(tree, FILENAME, "exec", dont_inherit=True)


def _swapped(old: CodeType, new: CodeType, path: list[ast.ClassDef | ast.FunctionDef]) -> CodeType | None:
    """The old code, with the function at the end of the path taken from the new code."""
    if not path:
        # A method that has gained or lost `super()` needs its class compiled again.
        return new if new.co_freevars == old.co_freevars else None
    place = path[0].name, (path[0].decorator_list or path)[0].lineno
    before, after = (
        next((each for each in code.co_consts if type(each) is CodeType and _place(each) == place), None)
        for code in (old, new)
    )
    inner = _swapped(before, after, path[1:]) if before and after else None
    return inner and old.replace(co_consts=tuple(inner if each is before else each for each in old.co_consts))


def _place(code: CodeType) -> tuple[str, int]:
    return code.co_name, code.co_firstlineno


def attributes_read(tree: ast.AST) -> set[str]:
    return {each.attr for each in within(tree, ast.Attribute) if type(each.ctx) is ast.Load}


def blocks_of(statement: ast.AST) -> Iterator[tuple[str, list[ast.stmt]]]:
    """The blocks of a compound statement, other than a definition."""
    if not isinstance(statement, (ast.FunctionDef, ast.ClassDef)):
        yield from ((field, block) for field in _BLOCKS if (block := getattr(statement, field, None)))

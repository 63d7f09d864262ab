"""The member's code, indexed once for all the rules."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from harness.diagnoses.syntax import (
    Function,
    Node,
    assigned_pairs,
    bound_name,
    children,
    class_variables,
    container_kind,
    decorators,
    is_name,
    last_name,
    methods,
    mutated_by,
    parameters,
    within,
)
from harness.light_typing import cast

_SCOPES = (Function, ast.AsyncFunctionDef, ast.ClassDef)


class Outline:
    def __init__(self, source: str, tree: ast.Module, check_sources: Iterable[str] = ()) -> None:
        self.lines = source.split("\n")
        self.tree = tree
        self._check_sources = check_sources
        self._parents: dict[ast.AST, ast.AST] = {}
        self._by_type: dict[type, list[ast.AST]] = defaultdict(list)
        self._by_scope: dict[ast.AST, list[ast.AST]] = defaultdict(list)
        self._in_steps: dict[type, list[ast.AST]] = defaultdict(list)
        self._by_end: dict[int | None, list[ast.expr | ast.stmt]] = defaultdict(list)
        self._own: set[ast.AST] = set()
        self._members: dict[ast.ClassDef, dict[str, ast.stmt | ast.expr]] = {}
        self._variables: dict[ast.AST, set[str]] = {}
        # Each target with the expression that it is given, in the member's code and in the steps of checks.
        self.assignments: list[tuple[ast.expr, ast.expr]] = []
        self._index(tree, tree)
        self.classes = self.every(ast.ClassDef)
        self.functions = self.every(Function)

    def _index(self, parent: ast.AST, scope: ast.AST) -> None:
        for node in children(parent):
            self._parents[node] = parent
            self._own.add(node)
            self._by_type[type(node)].append(node)
            self._by_scope[scope].append(node)
            if isinstance(node, (ast.expr, ast.stmt)):
                self._by_end[node.end_lineno].append(node)
            if isinstance(node, (ast.Assign, ast.AnnAssign)):
                self.assignments += assigned_pairs(node)
            self._index(node, node if isinstance(node, _SCOPES) else scope)

    def add_step(self, source: str) -> ast.Module:
        """Parses one step of a check, and makes it known to `parent`, `everywhere` and `assignments`."""
        try:
            step = ast.parse(source)
        except SyntaxError:
            return ast.Module([], [])
        nodes: list[ast.AST] = [step]
        for parent in nodes:
            self._in_steps[type(parent)].append(parent)
            for node in children(parent):
                self._parents[node] = parent
                nodes.append(node)
            if isinstance(parent, (ast.Assign, ast.AnnAssign)):
                self.assignments += assigned_pairs(parent)
        return step

    def everywhere(self, kind: type[Node]) -> list[Node]:
        """As `every`, and then those in the steps of checks."""
        return cast(list[Node], self._by_type[kind] + self._in_steps[kind])

    def ending_on(self, line: int | None) -> list[ast.expr | ast.stmt]:
        """Outer nodes come before their parts."""
        return self._by_end[line]

    def line_of(self, node: ast.AST) -> int:
        """0 for a piece of a check."""
        return getattr(node, "lineno", 0) if self.holds(node) else 0

    def scope(self, node: ast.AST) -> ast.AST:
        """The function, class or module in whose body the node runs."""
        for parent in self.ancestors(node):
            if isinstance(parent, _SCOPES) and node in parent.body:
                return parent
            node = parent
        return self.tree

    def variables(self, scope: ast.AST) -> set[str]:
        """The names that a function, class or module gives a value itself."""
        if scope not in self._variables:
            nodes = self._by_scope[scope]
            shared = {name for each in nodes if isinstance(each, (ast.Global, ast.Nonlocal)) for name in each.names}
            self._variables[scope] = {name for each in nodes if (name := bound_name(each))} - shared
        return self._variables[scope]

    def assigned_names(self, scope: ast.AST) -> list[ast.Name]:
        """Each place in a function, class or module where a variable is assigned to."""
        return [each for each in self.inside(scope, ast.Name) if isinstance(each.ctx, ast.Store)]

    def block(self, statement: ast.stmt) -> list[ast.stmt]:
        """The statements at the same level as this one, itself included."""
        parent = self.parent(statement)
        blocks = (getattr(parent, name, []) for name in ("body", "orelse", "finalbody"))
        return next((each for each in blocks if statement in each), [statement])

    def every(self, kind: type[Node]) -> list[Node]:
        """In the order of the source."""
        return cast(list[Node], self._by_type[kind])

    def inside(self, scope: ast.AST, kind: type[Node]) -> list[Node]:
        """In this function, class or module, but not in those that it defines."""
        return [node for node in self._by_scope[scope] if isinstance(node, kind)]

    def parent(self, node: ast.AST) -> ast.AST | None:
        return self._parents.get(node)

    def ancestors(self, node: ast.AST) -> Iterator[ast.AST]:
        while node in self._parents:
            node = self._parents[node]
            yield node

    def holds(self, node: ast.AST) -> bool:
        """False for a piece of a check."""
        return node in self._own

    def around(self, node: ast.AST, kind: type[Node]) -> Node | None:
        return next((each for each in self.ancestors(node) if isinstance(each, kind)), None)

    def is_called(self, node: ast.AST | None) -> bool:
        """Whether the parentheses of a call follow it."""
        return node is not None and getattr(self.parent(node), "func", None) is node

    def attributes_named(self, name: str) -> list[ast.Attribute]:
        return [each for each in self.every(ast.Attribute) if each.attr == name]

    def owner(self, function: Function) -> ast.ClassDef | None:
        parent = self.parent(function)
        return parent if isinstance(parent, ast.ClassDef) else None

    def class_named(self, name: str) -> ast.ClassDef | None:
        return next((each for each in reversed(self.classes) if each.name == name), None)

    def function_named(self, qualified_name: str) -> Function | None:
        owner, _, name = qualified_name.rpartition(".")
        node = self.class_named(owner.rpartition(".")[2])
        if node:
            return methods(node).get(name)
        return next((each for each in reversed(self.inside(self.tree, Function)) if each.name == qualified_name), None)

    def lineage(self, node: ast.ClassDef) -> list[ast.ClassDef]:
        """The class, then those of its ancestors that the member wrote."""
        found = [node]
        for each in found:
            bases = (self.class_named(last_name(base)) for base in each.bases)
            found += [base for base in bases if base and base not in found]
        return found

    def superclasses(self, node: ast.ClassDef | None) -> list[ast.ClassDef]:
        return self.lineage(node)[1:] if node else []

    def subclasses(self, node: ast.ClassDef) -> list[ast.ClassDef]:
        return [each for each in self.classes if node in self.superclasses(each)]

    def self_name(self, function: Function | None) -> str | None:
        """What an ordinary method calls its object."""
        if not function or not self.owner(function) or decorators(function) & {"staticmethod", "classmethod"}:
            return None
        return next(iter(parameters(function)), None)

    def instance_methods(self) -> Iterator[tuple[ast.ClassDef, Function, str]]:
        for function in self.functions:
            owner, me = self.owner(function), self.self_name(function)
            if owner and me:
                yield owner, function, me

    def stores(self, function: Function) -> list[ast.Attribute]:
        """The targets of its `self.x = ...`."""
        me = next(iter(parameters(function)), "self")
        targets = (each for each in self.inside(function, ast.Attribute) if isinstance(each.ctx, ast.Store))
        return [each for each in targets if is_name(each.value, me) or is_name(each.value, "self")]

    def stored_values(self, function: Function) -> dict[ast.expr, ast.expr]:
        """Each target of its `self.x = value`, with the value."""
        stores = self.stores(function)
        return {target: value for target, value in self.assignments if target in stores}

    def mutated_in(self, function: Function) -> list[ast.expr]:
        """The objects that it changes in place."""
        return [changed for each in self.inside(function, ast.expr) if (changed := mutated_by(each))]

    def members(self, node: ast.ClassDef) -> dict[str, ast.stmt | ast.expr]:
        """Each name that its objects can have, with the first place that defines it."""
        if node in self._members:
            return self._members[node]
        found: list[tuple[str, ast.stmt | ast.expr]] = []
        for each in self.lineage(node):
            functions = self.inside(each, Function)
            found += [*class_variables(each), *((function.name, function) for function in functions)]
            found += [(store.attr, store) for function in functions for store in self.stores(function)]
        return self._members.setdefault(node, dict(reversed(found)))

    def classes_that_define(self, name: str) -> list[ast.ClassDef]:
        """As `members`, but a `+=` does not count: it needs the attribute to be there already."""
        found = [(each, self.members(each).get(name)) for each in self.classes]
        return [each for each, place in found if place and not isinstance(self.parent(place), ast.AugAssign)]

    @cached_property
    def read_attributes(self) -> set[str]:
        """The names that stand after a dot anywhere, other than as the target of a plain assignment."""
        read = {each.attr for each in self.every(ast.Attribute) if isinstance(each.ctx, ast.Load)}
        return read | {last_name(each.target) for each in self.every(ast.AugAssign)} | self.asked_names

    def reads(self, scope: ast.AST, name: str) -> list[ast.Name]:
        """Where a variable is read in a function, including the functions inside it."""
        return [each for each in within(scope, ast.Name) if each.id == name and isinstance(each.ctx, ast.Load)]

    def returned(self, function: Function) -> list[ast.expr]:
        """What it returns, other than a plain None."""
        values = (each.value for each in self.inside(function, ast.Return))
        return [each for each in values if each and not (isinstance(each, ast.Constant) and each.value is None)]

    def mutable_kind(self, value: ast.expr | None) -> str | None:
        """Like `container_kind`, and "object" for an instance of one of the member's classes."""
        made = self.class_named(last_name(value)) if isinstance(value, ast.Call) else None
        if not made:
            return container_kind(value)
        # A descriptor belongs on the class.
        return None if {"__get__", "__set__"} & set(self.members(made)) else "object"

    @cached_property
    def check_nodes(self) -> list[ast.AST]:
        """The nodes of the steps that were added, and of the other sources that test the code."""
        nodes = [node for same_type in self._in_steps.values() for node in same_type]
        for source in self._check_sources:
            with suppress(SyntaxError):
                nodes += ast.walk(ast.parse(source))
        return nodes

    @cached_property
    def asked_names(self) -> set[str]:
        """The classes, functions, attributes and keywords that the checks use."""
        names = [each for each in self.check_nodes if isinstance(each, ast.Name)]
        variables = {each.id for each in names if isinstance(each.ctx, ast.Store)}
        attributes = {each.attr for each in self.check_nodes if isinstance(each, ast.Attribute)}
        keywords = {each.arg or "" for each in self.check_nodes if isinstance(each, ast.keyword)}
        return {each.id for each in names} - variables | attributes | keywords

    @cached_property
    def used_as_objects(self) -> set[str]:
        """The methods whose result the code or a check chains on, keeps, or compares by identity."""
        used: list[ast.expr] = []
        for node in (*self.every(ast.Attribute), *self.every(ast.Assign), *self.check_nodes):
            match node:
                case ast.Attribute(value) | ast.Assign(value=value) | ast.Compare(value, [ast.Is() | ast.IsNot()]):
                    used.append(value)
                case ast.Call(ast.Name("isinstance" | "type"), [value, *_]):
                    used.append(value)
        return {last_name(each) for each in used if isinstance(each, ast.Call)}

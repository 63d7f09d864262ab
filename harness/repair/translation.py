"""Rewrites a piece of the solution in the member's names."""

import ast
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from typing import Any

from harness.diagnoses.syntax import is_docstring, names_in
from harness.repair.edit import attribute, call, name
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope

_MOST_NAMINGS = 4
_DEEPEST_INLINING = 4


def copied(node: Any, names: dict[str, ast.expr], attributes: dict[str, str]) -> Any:
    """A deep copy without positions, in which variables and attributes are replaced."""
    if type(node) is list:
        return [copied(each, names, attributes) for each in node]
    if not isinstance(node, ast.AST) or not node._fields:
        return node
    if isinstance(node, ast.Name) and node.id in names:
        twin = copied(names[node.id], {}, {})
        if hasattr(twin, "ctx"):
            twin.ctx = node.ctx
        return twin
    twin = type(node).__new__(type(node))
    vars(twin).update({field: copied(getattr(node, field, None), names, attributes) for field in node._fields})
    if isinstance(twin, ast.Attribute):
        twin.attr = attributes.get(twin.attr, twin.attr)
    return twin


def shape(node: Any, variables: dict[str, None]) -> object:
    """Equal for two pieces of code that differ only in their variables' names and in their blocks."""
    if type(node) is list:
        return tuple(shape(each, variables) for each in node if not isinstance(each, ast.stmt))
    if isinstance(node, ast.Name):
        return node.id if node.id not in variables or node.id == "self" else ""
    if isinstance(node, ast.Raise):
        return ast.Raise, shape(getattr(node.exc, "func", node.exc), variables)
    if isinstance(node, ast.AST):
        return type(node), *(
            shape(getattr(node, field, None), variables) for field in node._fields if field != "orelse"
        )
    return repr(node)


class Translator:
    """Translates from one scope of the solution to one of the member's."""

    def __init__(self, pairing: Pairing, source: Scope, answer: Program, target: Scope) -> None:
        self._pairing, self._source, self._target = pairing, source, target
        solution = pairing.solution
        self._temporaries = _single_assignments(source) if source.is_function else {}
        self._constants = {
            key: value for key, value in _single_assignments(solution.scopes[0]).items() if key not in answer.names
        }
        self._constants |= {key: value for key, value in _imports(solution.tree) if key not in answer.names}
        # What the solution keeps in a class attribute or a one-line helper that the member does not have.
        self._class_constants = {
            key: value
            for scope in solution.scopes
            if isinstance(scope.node, ast.ClassDef)
            for key, value in _single_assignments(scope).items()
            if key not in pairing.attributes
        }
        self._helpers = {each.name: each for each in solution.functions if each.name not in answer.names}

    def versions(self, node: ast.AST) -> Iterator[tuple[Any, float]]:
        """Each way to write the piece with the member's names, and what it adds to the cost."""
        plain, inlined = (self._inlined(node, values, 0) for values in ({}, self._temporaries))
        for version in [plain] if ast.dump(plain) == ast.dump(inlined) else [plain, inlined]:
            parts = list(ast.walk(version))
            loops = (each.target for each in parts if isinstance(each, (ast.For, ast.comprehension)))
            bound = {each for target in loops for each in names_in(target)}
            used = dict.fromkeys(each.id for each in parts if isinstance(each, ast.Name))
            variables = self._source.variables if self._source.is_function else {}
            holes = [each for each in used if each in variables and each not in bound]
            options = [list(enumerate(self._pairing.variables(self._source, each, self._target))) for each in holes]
            namings = sorted(islice(product(*options), 81), key=lambda naming: sum(rank for rank, _ in naming))
            distinct = (each for each in namings if len({mine for _, mine in each}) == len(each))
            for naming in islice(distinct, _MOST_NAMINGS):
                names: dict[str, ast.expr] = {each: name(f"{each}_") for each in bound}
                names |= {hole: name(mine) for hole, (_, mine) in zip(holes, naming)}
                yield copied(version, names, self._pairing.attributes), 0.3 * sum(rank for rank, _ in naming)

    def without_variables(self, node: Any) -> Any:
        """For code that uses none of the scope's variables."""
        return copied(self._inlined(node, {}, 0), {}, self._pairing.attributes)

    def _inlined(self, node: Any, values: dict[str, ast.expr], depth: int) -> Any:
        if type(node) is list:
            return [self._inlined(each, values, depth) for each in node]
        if not isinstance(node, ast.AST) or not node._fields:
            return node
        if depth < _DEEPEST_INLINING and (meaning := self._meaning(node, values)):
            return self._inlined(meaning, values, depth + 1)
        twin = type(node).__new__(type(node))
        vars(twin).update({field: self._inlined(getattr(node, field, None), values, depth) for field in node._fields})
        return twin

    def _meaning(self, node: ast.AST, values: dict[str, ast.expr]) -> Any:
        match node:
            case ast.Name(variable, ast.Load()):
                return values.get(variable) or self._constants.get(variable)
            case ast.Attribute(_, constant, ast.Load()):
                return self._class_constants.get(constant)
            case ast.Call(ast.Name(called), arguments) if called in self._helpers:
                return _result(self._helpers[called], arguments)
            case ast.Call(ast.Attribute(owner, called), arguments) if called in self._helpers:
                return _result(self._helpers[called], [owner, *arguments])
        return None


def _imports(tree: ast.Module) -> Iterator[tuple[str, ast.expr]]:
    """Each imported name, with an expression that gives its value without the `import` statement."""
    for node in tree.body:
        for each in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else ():
            if isinstance(node, ast.ImportFrom):
                module = call(name("__import__"), *map(ast.Constant, (node.module, None, None, "*")))
                yield each.asname or each.name, attribute(module, each.name)
            else:
                yield each.asname or each.name, call(name("__import__"), ast.Constant(each.name))


def _result(helper: Scope, arguments: list[ast.expr]) -> Any:
    *steps, last = [each for each in helper.node.body if not is_docstring(each)] or [ast.Pass()]
    if not isinstance(last, ast.Return) or not all(isinstance(each, ast.Assign) for each in steps):
        return None
    result = copied(last.value, _single_assignments(helper), {})
    return copied(result, dict(zip(helper.parameters[::-1], arguments[::-1])), {})


def _single_assignments(scope: Scope) -> dict[str, ast.expr]:
    """The variables that only name the value of one expression."""
    names = (site.node for site in scope.expressions if isinstance(site.node, ast.Name))
    stores = Counter([*scope.parameters, *(each.id for each in names if isinstance(each.ctx, ast.Store))])
    found = {}
    for site in scope.statements:
        match site.node:
            case ast.Assign(_, ast.List([]) | ast.Dict([])):
                pass
            case ast.Assign([ast.Name(variable)], value) if stores[variable] == 1:
                found[variable] = value
    return found

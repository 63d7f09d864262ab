"""The rows of the table that add a step, a guard or a limit, made from the member's own names.

An answer that keeps its data in another way than the solution can borrow nothing from it but numbers and exceptions.
"""

import ast
from collections.abc import Iterator

from harness.diagnoses.syntax import last_name, mutated_by
from harness.repair.edit import Edit, attribute, call, changed, name, negated
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope, Site
from harness.repair.statements import JUMPS

_MOST_NUMBERS = 5
_USES_AN_UNUSED_VARIABLE = 1.2


class Additions:
    def __init__(self, pairing: Pairing, program: Program, scope: Scope) -> None:
        self._scope = scope
        me = scope.parameters[0] if scope.owner and scope.parameters else ""
        # Each attribute and variable, with the kinds of value that it had.
        self._attributes = [
            (attribute(name(me), each), pairing.kinds_of_attribute(each))
            for each, owners in program.attributes.items()
            if me and scope.owner in owners
        ]
        self._variables = [
            (name(each), pairing.kinds_of_variable(scope, each)) for each in scope.variables if each != me
        ]
        if me:
            self._variables.append((name(me), {"object"}))
        read = {
            each.node.id
            for each in scope.expressions
            if isinstance(each.node, ast.Name) and isinstance(each.node.ctx, ast.Load)
        }
        self._unused = [each for each, _ in self._variables if each.id not in read and each.id != me]
        theirs = list(pairing.solution.sites)
        numbers = (each.value for each in theirs if isinstance(each, ast.Constant) and type(each.value) in (int, float))
        self._numbers = [*dict.fromkeys([0, *numbers])][:_MOST_NUMBERS]
        raised = (last_name(each.exc) for each in theirs if isinstance(each, ast.Raise) and each.exc)
        self._exceptions = [*dict.fromkeys(raised)][:3]

    def edits(self, site: Site) -> Iterator[Edit]:
        yield from self._steps(site)
        yield from self._guards(site)
        yield from self._limits(site)

    def _steps(self, site: Site) -> Iterator[Edit]:
        """A forgotten change of state mostly belongs beside another change, or at the end of a block."""
        node = site.node
        is_change = isinstance(node, (ast.Expr, ast.AugAssign, ast.Delete)) or (
            isinstance(node, ast.Assign) and (mutated_by(node.targets[0]) or site.parent is not self._scope.node)
        )
        is_last = node is site.block[-1] and not (isinstance(node, JUMPS) and site.parent is not self._scope.node)
        if not is_change and not is_last:
            return
        for step, cost in self._changes(site):
            cost += 0.2 * (not is_change) + 0.35 * isinstance(site.parent, ast.If)
            if self._unused and any(each in self._unused for each in ast.walk(step)):
                cost -= _USES_AN_UNUSED_VARIABLE
            if not isinstance(node, JUMPS):
                yield site.edit("missing-step/beside", cost, node, step)
            if not is_change or isinstance(node, ast.Expr):
                yield site.edit("missing-step/beside", cost + 0.1, step, node)
        if isinstance(node, ast.Expr) and last_name(node.value) == "pop":
            for total in (each for each, kinds in self._attributes if "int" in kinds):
                yield site.edit("missing-step/unused", 2, ast.AugAssign(_stored(total), ast.Sub(), node.value))

    def _changes(self, site: Site) -> Iterator[tuple[ast.stmt, float]]:
        is_nested = site.parent is not self._scope.node
        own = [each for each in self._variables if is_nested and each[0].id not in self._scope.parameters]
        # As in `if price(car) < lowest:`, after which `lowest` is often to be updated.
        test = getattr(site.parent, "test", None)
        compared = [test.left, *test.comparators] if isinstance(test, ast.Compare) else []
        for target, kinds in [*self._attributes, *own]:
            stored = _stored(target)
            alike = [each for each, its in self._variables if its & kinds or kinds == {"NoneType"}]
            alike = [each for each in alike if each is not target]
            if any(ast.dump(each) == ast.dump(target) for each in compared):
                yield from ((ast.Assign([stored], each), 1.8) for each in compared)
            if kinds & {"int", "str", "object", "NoneType", "list"}:
                yield from ((ast.Assign([stored], each), 3.1) for each in alike)
            if "int" in kinds:
                for operator in (ast.Add(), ast.Sub()):
                    yield ast.AugAssign(stored, operator, ast.Constant(1)), 2.7
                    yield from ((ast.AugAssign(stored, operator, each), 2.9) for each in alike)
            for kind, value in (("int", 0), ("bool", True), ("bool", False), ("object", None), ("NoneType", None)):
                if kind in kinds:
                    yield ast.Assign([stored], ast.Constant(value)), 2.8
            if kinds & {"list", "dict", "set"}:
                yield from self._collection_changes(target, kinds)

    def _collection_changes(self, target: ast.expr, kinds: set[str]) -> Iterator[tuple[ast.stmt, float]]:
        yield ast.Expr(call(attribute(target, "clear"))), 2.9
        methods = ["append", "remove"] if "list" in kinds else ["add", "remove"] if "set" in kinds else ["pop"]
        for item, _ in self._variables:
            yield from ((ast.Expr(call(attribute(target, each), item)), 2.7) for each in methods)
            for value, _ in self._variables if "dict" in kinds else ():
                if value is not item:
                    yield ast.Assign([ast.Subscript(target, item, ast.Store())], value), 3
        if "list" in kinds:
            yield ast.Expr(call(attribute(target, "pop"))), 3
            for end in (each for each, its in self._attributes if "int" in its):
                yield ast.Delete([ast.Subscript(target, ast.Slice(end, None, None), ast.Del())]), 3.1

    def _guards(self, site: Site) -> Iterator[Edit]:
        node = site.node
        is_guard = isinstance(node, ast.If) and isinstance(node.body[-1], (ast.Raise, ast.Return))
        is_first = site is self._scope.statements[0]
        for test in self._tests() if is_guard or is_first else ():
            if is_guard:
                wider = changed(node, test=ast.BoolOp(ast.Or(), [test, node.test]))
                yield site.edit("wrong-condition/missing-part", 3.1, wider)._replace(subject=test)
            for exception in self._exceptions if is_first else ():
                guard = ast.If(test, [ast.Raise(name(exception), None)], [])
                yield site.edit("missing-step/case", 3.4, guard, node)._replace(subject=test)

    def _tests(self) -> Iterator[ast.expr]:
        for flag, kinds in self._attributes:
            if kinds & {"bool", "list", "NoneType"}:
                yield from (flag, negated(flag))
        for value, kinds in (each for each in self._variables if each[0].id in self._scope.parameters):
            for holder, held in self._attributes:
                if held & {"list", "dict", "set"}:
                    yield from (ast.Compare(value, [each], [holder]) for each in (ast.In(), ast.NotIn()))
                if "int" in kinds and held & {"int", "list"}:
                    yield ast.Compare(value, [ast.Gt()], [holder if "int" in held else call(name("len"), holder)])
            if "int" in kinds:
                yield from (ast.Compare(value, [each], [ast.Constant(0)]) for each in (ast.Lt(), ast.LtE()))

    def _limits(self, site: Site) -> Iterator[Edit]:
        node = site.node
        if isinstance(node, ast.AugAssign):
            node = ast.Assign([node.target], ast.BinOp(changed(node.target, ctx=ast.Load()), node.op, node.value))
        if isinstance(node, (ast.Assign, ast.Return)) and isinstance(node.value, ast.BinOp):
            limits = [*map(ast.Constant, self._numbers), *(each for each, kinds in self._attributes if "int" in kinds)]
            for limited in (call(name(each), node.value, limit) for each in ("min", "max") for limit in limits):
                yield site.edit("wrong-calculation/limit", 2.7, changed(node, value=limited))


def _stored(target: ast.expr) -> ast.Attribute:
    stored: ast.Attribute = changed(target, ctx=ast.Store())
    return stored

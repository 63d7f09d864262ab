"""The values that a function of the member's has within reach. New statements and formulas are made of these."""

import ast
from typing import NamedTuple

from harness.diagnoses.syntax import last_name
from harness.repair.edit import attribute, name
from harness.repair.pairing import Pairing
from harness.repair.program import Program, Scope

_MOST_NUMBERS = 5


class Term(NamedTuple):
    node: ast.expr
    # The kinds of value that it had in the checks.
    kinds: set[str]
    # A value that nothing reads is likely to be what the faulty line lacks.
    is_unused: bool = False


class Terms:
    def __init__(self, pairing: Pairing, program: Program, scope: Scope) -> None:
        me, unused = scope.me, scope.unused_variables()
        read = program.attributes_read

        def attributes_of(variable: str, classes: set[str]) -> list[Term]:
            return [
                Term(attribute(name(variable), each), pairing.kinds_of_attribute(each), each not in read)
                for each, owners in program.attributes.items()
                if any(owner and owner.name in classes for owner in owners)
            ]

        self.variables = [
            Term(name(each), pairing.kinds_of_variable(scope, each), each in unused)
            for each in scope.variables
            if each != me
        ]
        self.parameters = self.variables[: len(scope.parameters) - bool(me)]
        self.locals = self.variables[len(self.parameters) :]
        self.me = [Term(name(me), {"object"})] if me else []
        self.attributes: list[Term] = []
        if me and scope.owner:
            parents = (each.id for each in scope.owner.bases if isinstance(each, ast.Name))
            self.attributes = attributes_of(me, {scope.owner.name, *parents})
        # Such as `car.hour`.
        self.others_attributes = [
            term
            for each in scope.variables
            if each != me
            for term in attributes_of(each, pairing.classes_of_variable(scope, each))
        ]
        self.values = [*self.variables, *self.attributes, *self.others_attributes]
        # The functions and methods that the solution calls, in its version of this function and anywhere.
        partner = pairing.partner(scope)
        self.forgotten_calls = _called([partner] if partner else []) - _called([scope])
        self.solution_calls = _called(pairing.solution.scopes)
        # What is added in one method and taken away in none, or the other way round.
        directions = {direction_of(site.node) for each in program.functions for site in each.statements}
        self.missing_directions = {(changed, -direction) for changed, direction in directions} - directions
        constants = (each.value for each in pairing.solution.sites if isinstance(each, ast.Constant))
        numbers = dict.fromkeys([0, *(each for each in constants if type(each) in (int, float))])
        self.numbers = [ast.Constant(each) for each in numbers][:_MOST_NUMBERS]


def direction_of(statement: ast.stmt) -> tuple[str, int]:
    """The attribute that a statement makes larger (1) or smaller (-1). Any other statement has the direction 0."""
    match statement:
        case ast.AugAssign(ast.Attribute(_, changed), operator) | ast.Assign(
            [ast.Attribute(_, changed)], ast.BinOp(_, operator)
        ):
            return changed, {ast.Add: 1, ast.Sub: -1}.get(type(operator), 0)
        case ast.Expr(ast.Call(ast.Attribute(ast.Attribute(_, changed), method))):
            return changed, {"append": 1, "add": 1, "remove": -1, "pop": -1}.get(method, 0)
        case ast.Assign([ast.Subscript(ast.Attribute(_, changed))]):
            return changed, 1
        case ast.Delete([ast.Subscript(ast.Attribute(_, changed))]):
            return changed, -1
    return "", 0


def _called(scopes: list[Scope]) -> set[str]:
    return {last_name(site.node) for each in scopes for site in each.expressions if isinstance(site.node, ast.Call)}


def of_kind(terms: list[Term], *kinds: str) -> list[Term]:
    return [each for each in terms if not each.kinds.isdisjoint(kinds)]

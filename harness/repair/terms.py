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
        me = scope.parameters[0] if scope.owner and scope.parameters else ""
        unused = scope.unused_variables()
        read = {node.attr for node in program.sites if isinstance(node, ast.Attribute) and type(node.ctx) is ast.Load}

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
        constants = (each.value for each in pairing.solution.sites if isinstance(each, ast.Constant))
        numbers = dict.fromkeys([0, *(each for each in constants if type(each) in (int, float))])
        self.numbers = [ast.Constant(each) for each in numbers][:_MOST_NUMBERS]


def _called(scopes: list[Scope]) -> set[str]:
    return {last_name(site.node) for each in scopes for site in each.expressions if isinstance(site.node, ast.Call)}


def of_kind(terms: list[Term], *kinds: str) -> list[Term]:
    return [each for each in terms if not each.kinds.isdisjoint(kinds)]

"""An edit can pass the checks for another reason than its kind says. These are the simpler edits that show it.

If one of them has the same effect, the edit is dropped, and the search goes on to find the simpler account.
"""

import ast
from collections.abc import Iterator

from harness.repair.edit import Edit, changed
from harness.repair.guards import empty_case_edits
from harness.repair.kinds import Trait, has_trait
from harness.repair.pairing import Pairing
from harness.repair.program import Program
from harness.repair.terms import Terms


def simpler_edits(edit: Edit, program: Program, pairing: Pairing) -> Iterator[Edit]:
    statement, subject = edit.statement, edit.subject
    if has_trait(edit.kind, Trait.REORDERS) and subject in program.sites:
        # The statement may only have been moved to where it does nothing.
        yield program.sites[subject].edit("wrong-statement/extra", 0)
    elif isinstance(statement, ast.If):
        # The test may only have been made always true, or never.
        if isinstance(subject, ast.expr) and subject in program.sites and not statement.orelse:
            for truth in (True, False):
                yield program.sites[statement].edit("wrong-condition", 0, changed(statement, test=ast.Constant(truth)))
    elif has_trait(edit.kind, Trait.CHANGES_A_VALUE):
        # Almost any line can be bent to suit an empty argument, when the mistake is that this case was forgotten.
        for scope in (each for each in program.functions if each.node is edit.function):
            yield from empty_case_edits(scope, Terms(pairing, program, scope))

"""The kind of an edit is named only on enough evidence."""

import pytest

from harness.repair.edit import Edit
from harness.repair.steps import Repair, Step, is_trusted


def step(kind, cost=2, function="first"):
    return Step(Edit(kind, cost, 1, [], None, function), (0,), (1,), 1)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("wrong-variable/unknown", True), ("wrong-condition/reversed", False), ("off-by-one/value", False)],
)
def test_an_edit_that_is_part_of_no_repair(kind, expected):
    assert is_trusted(step(kind), None) == expected
    assert is_trusted(step(kind), Repair([step("wrong-approach/function", 9)], 9, True)) == expected


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (step("wrong-condition/boundary", 1), True),
        (step("wrong-condition/other", 4.5), False),
        (step("wrong-condition/other", 4.5, "second"), True),
    ],
)
def test_an_edit_beside_another(other, expected):
    edit = step("off-by-one/value")
    assert is_trusted(edit, Repair([other, edit], 7, True)) == expected


@pytest.mark.parametrize("is_confirmed", [True, False])
def test_an_added_step_needs_a_confirmed_repair(is_confirmed):
    edit = step("missing-step/statement")
    assert is_trusted(edit, Repair([edit], 2, is_confirmed)) == is_confirmed

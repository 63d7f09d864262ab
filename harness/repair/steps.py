"""What the search finds: edits that get a check further, and the repairs that are made of them."""

from typing import NamedTuple

from harness.repair.edit import Edit
from harness.repair.kinds import Trait, has_trait

# Edits that cost more than this together turn a function into another one, in which a sound line may have to change.
_MOST_COST_IN_ONE_FUNCTION = 6

# For each check, what `Trials.reach` gives.
Reach = tuple[float, ...]


class Step(NamedTuple):
    """An edit that gets some check further."""

    edit: Edit
    before: Reach
    after: Reach
    # The share of the remaining way that it covers.
    gain: float

    @property
    def promise(self) -> float:
        """The lower, the likelier it is to be part of the true repair."""
        return self.edit.cost - 3 * self.gain

    @property
    def is_rewrite(self) -> bool:
        return self.edit.kind == "wrong-approach/function"


class Repair(NamedTuple):
    steps: list[Step]
    cost: float
    # Whether it agrees with the solution on more inputs, and leaves all of the member's code in use.
    is_confirmed: bool


def is_trusted(step: Step, repair: Repair | None) -> bool:
    """Whether the evidence for an edit is enough to name its kind. Without it, a diagnosis gives only a place."""
    edit = step.edit
    if step.is_rewrite or edit.kind == "wrong-statement/block":
        return False
    if edit.proposal is not None or has_trait(edit.kind, Trait.WELL_KNOWN):
        return True
    if not repair or step not in repair.steps:
        return False
    costs = [each.edit.cost for each in repair.steps if each.edit.function is edit.function]
    if len(costs) > 1 and sum(costs) > _MOST_COST_IN_ONE_FUNCTION:
        return False
    return repair.is_confirmed or not has_trait(edit.kind, Trait.NEEDS_CONFIRMING)

"""Decides whether the evidence for an edit is enough to name its kind. Without it, a diagnosis gives only a place."""

from harness.repair.search import Repair, Step

# So many changes of these kinds are tried that one often suits the checks by chance.
_TOLD_ONLY_IF_CONFIRMED = (
    "missing-step/statement",
    "missing-step/beside",
    "missing-step/case",
    "missing-step/condition",
    "wrong-statement/extra",
    "wrong-statement/other",
    "wrong-calculation/unfinished",
    "wrong-calculation/missing-part",
    "wrong-calculation/extra-part",
    "wrong-condition/needless",
    "wrong-constant/fixed",
    "wrong-call/needless",
)
# In code with several faults, almost any change can get a check right by chance. These kinds each fit one well-known
# mistake and have few places to be tried at, so one that helps at all has found a fault.
_TOLD_WITHOUT_A_REPAIR = (
    "misplaced-statement/every-round",
    "misplaced-statement/gives-up",
    "misplaced-statement/late-test",
    "missing-copy",
    "missing-step/counter",
    "missing-step/empty",
    "missing-step/raise",
    "missing-step/refusal",
    "missing-step/return",
    "missing-step/zero",
    "wrong-approach",
    "wrong-condition/boundary",
    "wrong-condition/chain",
    "wrong-condition/empty",
    "wrong-condition/falsy",
    "wrong-condition/order",
    "wrong-condition/too-wide",
    "wrong-constant/text",
    "wrong-definition",
    "wrong-item/compared-whole",
    "wrong-item/first-equal",
    "wrong-item/joined",
    "wrong-item/length",
    "wrong-item/set",
    "wrong-statement/compares",
    "wrong-statement/exception",
    "wrong-statement/returned-error",
    "wrong-statement/swap",
    "wrong-variable/holder",
    "wrong-variable/unknown",
)
# Edits that cost more than this together turn a function into another one, in which a sound line may have to change.
_MOST_COST_IN_ONE_FUNCTION = 6


def is_trusted(step: Step, repair: Repair | None) -> bool:
    edit = step.edit
    if step.is_rewrite or edit.kind == "wrong-statement/block":
        return False
    if edit.proposal is not None or edit.kind.startswith(_TOLD_WITHOUT_A_REPAIR):
        return True
    if not repair or step not in repair.steps:
        return False
    costs = [each.edit.cost for each in repair.steps if each.edit.function is edit.function]
    if len(costs) > 1 and sum(costs) > _MOST_COST_IN_ONE_FUNCTION:
        return False
    return repair.is_confirmed or not edit.kind.startswith(_TOLD_ONLY_IF_CONFIRMED)

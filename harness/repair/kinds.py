"""How the search treats each kind of edit. src/course/mistakes/slips.json has the wording of the same kinds."""

from enum import Flag, auto
from functools import cache


class Trait(Flag):
    NONE = 0
    # In code with several faults, almost any change can get a check right by chance. Such a kind fits one well-known
    # mistake and has few places to be tried at, so one that helps at all has found a fault.
    WELL_KNOWN = auto()
    # So many changes of such a kind are tried that one often suits the checks by chance.
    NEEDS_CONFIRMING = auto()
    CHANGES_A_VALUE = auto()
    ADDS_CODE = auto()
    MOVES_CODE = auto()
    # It moves a statement up or down within its block.
    REORDERS = auto()
    # It is about a whole function.
    LARGE = auto()


# A row for an id holds for all of its forms. A kind that has no row has no traits.
TRAITS = {
    "misplaced-statement": Trait.MOVES_CODE,
    "misplaced-statement/every-round": Trait.WELL_KNOWN,
    "misplaced-statement/gives-up": Trait.WELL_KNOWN,
    "misplaced-statement/late-test": Trait.WELL_KNOWN,
    "misplaced-statement/too-early": Trait.REORDERS,
    "misplaced-statement/too-late": Trait.REORDERS,
    "missing-copy": Trait.WELL_KNOWN,
    "missing-step": Trait.ADDS_CODE,
    "missing-step/beside": Trait.NEEDS_CONFIRMING | Trait.CHANGES_A_VALUE,
    "missing-step/case": Trait.NEEDS_CONFIRMING,
    "missing-step/condition": Trait.NEEDS_CONFIRMING,
    "missing-step/counter": Trait.WELL_KNOWN,
    "missing-step/empty": Trait.WELL_KNOWN,
    "missing-step/raise": Trait.WELL_KNOWN,
    "missing-step/raise-after": Trait.WELL_KNOWN,
    "missing-step/refusal": Trait.WELL_KNOWN,
    "missing-step/return": Trait.WELL_KNOWN,
    "missing-step/statement": Trait.NEEDS_CONFIRMING,
    "missing-step/statement-after": Trait.NEEDS_CONFIRMING,
    "missing-step/zero": Trait.WELL_KNOWN,
    "off-by-one": Trait.CHANGES_A_VALUE,
    "wrong-approach": Trait.WELL_KNOWN | Trait.LARGE,
    "wrong-calculation": Trait.CHANGES_A_VALUE,
    "wrong-calculation/extra-part": Trait.NEEDS_CONFIRMING,
    "wrong-calculation/missing-part": Trait.NEEDS_CONFIRMING,
    "wrong-calculation/unfinished": Trait.NEEDS_CONFIRMING,
    "wrong-call": Trait.CHANGES_A_VALUE,
    "wrong-call/needless": Trait.NEEDS_CONFIRMING,
    "wrong-condition/boundary": Trait.WELL_KNOWN,
    "wrong-condition/chain": Trait.WELL_KNOWN,
    "wrong-condition/empty": Trait.WELL_KNOWN,
    "wrong-condition/falsy": Trait.WELL_KNOWN,
    "wrong-condition/needless": Trait.NEEDS_CONFIRMING,
    "wrong-condition/order": Trait.WELL_KNOWN,
    "wrong-condition/too-wide": Trait.WELL_KNOWN,
    "wrong-constant/fixed": Trait.NEEDS_CONFIRMING,
    "wrong-constant/number": Trait.CHANGES_A_VALUE,
    "wrong-constant/text": Trait.WELL_KNOWN,
    "wrong-definition": Trait.WELL_KNOWN,
    "wrong-item": Trait.CHANGES_A_VALUE,
    "wrong-item/compared-whole": Trait.WELL_KNOWN,
    "wrong-item/first-equal": Trait.WELL_KNOWN,
    "wrong-item/joined": Trait.WELL_KNOWN,
    "wrong-item/length": Trait.WELL_KNOWN,
    "wrong-item/set": Trait.WELL_KNOWN,
    "wrong-statement": Trait.CHANGES_A_VALUE,
    "wrong-statement/compares": Trait.WELL_KNOWN,
    "wrong-statement/exception": Trait.WELL_KNOWN,
    "wrong-statement/extra": Trait.NEEDS_CONFIRMING,
    "wrong-statement/other": Trait.NEEDS_CONFIRMING,
    "wrong-statement/returned-error": Trait.WELL_KNOWN,
    "wrong-statement/swap": Trait.WELL_KNOWN,
    "wrong-variable/holder": Trait.WELL_KNOWN,
    "wrong-variable/unknown": Trait.WELL_KNOWN,
    "wrong-variable/variable": Trait.CHANGES_A_VALUE,
}


@cache
def has_trait(kind: str, trait: Trait) -> bool:
    return any(trait in TRAITS.get(row, Trait.NONE) for row in (kind, kind.partition("/")[0]))

"""A loop over the positions of a collection, which needs only its items."""

from collections.abc import Iterator

from harness.design.loops import index_loops
from harness.design.note import Exercise, Kind, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import path_of


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for loop in index_loops(code):
        if not loop.other_uses:
            yield Note("items", loop.place, name=path_of(loop.collection), index=loop.counter)


KIND = Kind(
    title="A loop over positions, in place of items",
    wording={
        "items": (
            "The loop on line {line} counts with `{index}` only to take each item out of {name:value}. Loop over the "
            "items themselves with `for`, which is shorter and cannot miscount."
        ),
    },
    find=find,
)

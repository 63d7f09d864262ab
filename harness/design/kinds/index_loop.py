"""A loop over the positions of a collection, which needs only its items."""

from collections.abc import Iterator

from harness.design.loops import index_loops
from harness.design.note import Exercise, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import path_of


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for loop in index_loops(code):
        if not loop.other_uses:
            yield Note("items", loop.place, name=path_of(loop.collection), index=loop.counter)

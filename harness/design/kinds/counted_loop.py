"""A loop over positions, where `enumerate` or `zip` would give the items as well."""

import ast
from collections.abc import Iterator

from harness.design.loops import index_loops
from harness.design.note import Exercise, Note
from harness.diagnoses.outline import Outline
from harness.diagnoses.syntax import is_name, path_of


def find(code: Outline, exercise: Exercise) -> Iterator[Note]:
    for loop in index_loops(code):
        # A loop that writes to a position, or looks at an item's neighbour, does need the positions.
        subscripts = [found for each in loop.other_uses if (found := code.around(each, ast.Subscript))]
        read = [each for each in subscripts if isinstance(each.ctx, ast.Load) and is_name(each.slice, loop.counter)]
        if loop.other_uses and len(read) == len(loop.other_uses):
            yield Note("zip", loop.place, name=path_of(loop.collection), other=path_of(read[0].value))
        elif loop.other_uses and not subscripts:
            yield Note("enumerate", loop.place, name=path_of(loop.collection), index=loop.counter)

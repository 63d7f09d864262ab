"""What a design note is, and what its kind may know about the exercise."""

import ast
from collections.abc import Callable, Iterable

from harness.diagnoses.outline import Outline
from harness.light_typing import NamedTuple


class Note:
    """`form` picks one of the kind's wordings, and `gaps` fill it. A node in a gap stands for its line."""

    def __init__(self, form: str, place: ast.stmt | ast.expr | ast.ExceptHandler, /, **gaps: str | ast.AST) -> None:
        self.form = form
        self.line = place.lineno
        self.gaps = {key: gap if isinstance(gap, str) else getattr(gap, "lineno") for key, gap in gaps.items()}


class Exercise(NamedTuple):
    # The names that the statement, the starter and the checks use. The member did not choose these.
    names: frozenset[str]
    solution: Outline


# Finds one flaw of design. Its title and its wording are in src/course/mistakes/design-notes.json.
Kind = Callable[[Outline, Exercise], Iterable[Note]]

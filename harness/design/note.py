"""What a kind of design note is, and what it may know about the exercise."""

import ast
from collections.abc import Callable, Iterable
from typing import NamedTuple

from harness.diagnoses.outline import Outline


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


class Kind(NamedTuple):
    """One flaw of design. Its id is the name of its file, with hyphens."""

    # For moderators' statistics, and for telling a member what they have improved.
    title: str
    # For each form, two sentences: what the code does and why that matters, and what to do instead.
    # src/grading/diagnoses/wording.ts lists the ways to write a gap.
    wording: dict[str, str]
    find: Callable[[Outline, Exercise], Iterable[Note]]

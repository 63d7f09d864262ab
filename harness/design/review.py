"""Finds the notes on one answer, and leaves out what the exercise itself asked for."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress

from harness.design.kinds import KINDS
from harness.design.note import Exercise, Kind, Note
from harness.diagnoses.outline import Outline
from harness.runtime.channel import Json


def review(source: str, task: str, solution: str, examples: list[str]) -> Iterator[Json]:
    """The first note of each kind, the most important kind first. The bot chooses which one to show.

    `task` holds the names that the exercise prescribes. `examples` are its starter and any further solution.
    """
    code, exercise = _outline(source), Exercise(frozenset(re.findall(r"\w+", task)), _outline(solution))
    others = [_outline(each) for each in examples]
    for name, find in KINDS.items():
        if note := _first_note(find, code, exercise, others):
            yield {"event": "design-note", "id": name, "form": note.form, "line": note.line, "names": note.gaps}


def _first_note(find: Kind, code: Outline, exercise: Exercise, examples: list[Outline]) -> Note | None:
    if not (notes := list(find(code, exercise))):
        return None
    # What the model solution does is right for this exercise, however the member spells it.
    accepted = {each.form for each in find(exercise.solution, exercise)}
    given = {_line_of(each, note) for each in examples for note in find(each, exercise)}
    return next((each for each in notes if each.form not in accepted and _line_of(code, each) not in given), None)


def _line_of(code: Outline, note: Note) -> str:
    return code.lines[note.line - 1].strip()


def _outline(source: str) -> Outline:
    # The starter of an exercise in which the member fixes code may not compile.
    with suppress(SyntaxError):
        return Outline(source, ast.parse(source))
    return Outline("", ast.Module([], []))

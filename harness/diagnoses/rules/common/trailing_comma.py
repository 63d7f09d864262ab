"""A comma that makes a tuple where one value was meant."""

import ast
import re
from collections.abc import Iterator

from harness.diagnoses.failure import Failure
from harness.diagnoses.origins import origin
from harness.diagnoses.outline import Outline
from harness.diagnoses.printed import printed_values
from harness.diagnoses.recording import Recording, Seen
from harness.diagnoses.rule import Finding, Rule


def _accidental_tuple(run: Recording, seen: Seen) -> Iterator[Finding]:
    made = origin(run, seen).node
    if type(seen.value) is not tuple or not isinstance(made, ast.Tuple) or not run.code.holds(made):
        return
    parent = run.code.parent(made)
    is_bare = (made.lineno, made.col_offset) == (made.elts[0].lineno, made.elts[0].col_offset) if made.elts else False
    has_text = any(isinstance(each, ast.JoinedStr) or type(getattr(each, "value", 0)) is str for each in made.elts)
    is_all_text = all(isinstance(each, ast.Constant) for each in made.elts)
    if len(made.elts) == 1 and is_bare and isinstance(parent, (ast.Assign, ast.Return)):
        yield Finding("at-end", made)
    elif has_text and not is_all_text and isinstance(parent, (ast.Assign, ast.Return)):
        # A label ends in a space or a colon, or has several words. A plain word is more often a real pair's part.
        labels = [each.value for each in made.elts if isinstance(each, ast.Constant) and isinstance(each.value, str)]
        yield Finding("between-texts", made).doubtful(not any(re.search(r"\s|:$", each) for each in labels))


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    for seen in failure.blamed("tuple"):
        yield from _accidental_tuple(failure.run, seen)


def observe(code: Outline, run: Recording) -> Iterator[Finding]:
    for seen in printed_values(run):
        yield from _accidental_tuple(run, seen)
    for target, value in code.assignments:
        if isinstance(target, ast.Attribute) and isinstance(value, ast.Tuple) and len(value.elts) == 1:
            yield from (each.doubtful() for seen in run.all(value)[-1:] for each in _accidental_tuple(run, seen))


RULE = Rule(explain=explain, observe=observe)

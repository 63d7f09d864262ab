"""Applies the repairs in order until the code compiles. Each repair keeps the line numbers.

To add one, list it in `REPAIRS`, and give its id a sentence in src/grading/repairs.ts.
"""

import ast
import re
from collections.abc import Callable, Iterator

from harness.light_typing import NamedTuple
from harness.paste import capitals, characters, indentation, prompts
from harness.paste.parsing import parse
from harness.paste.scanner import has_bare_backtick

REPAIRS: list[tuple[str, Callable[[str], str]]] = [
    ("invisible-characters", characters.remove_invisible),
    ("non-breaking-spaces", characters.replace_unusual_spaces),
    ("curly-quotes", characters.straighten_quotes),
    ("prompts", prompts.drop_python_prompts),
    ("notebook-prompts", prompts.drop_notebook_prompts),
    ("punctuation", characters.undo_autocorrect),
    ("full-width", characters.replace_full_width),
    ("notebook-commands", prompts.drop_notebook_commands),
    ("capitals", capitals.undo_capitals),
    ("tabs", indentation.expand_tabs),
    ("indentation", indentation.dedent_paste),
]

_DEFINITION_AFTER_CODE = r"\S[ \t]+(?:def \w+\(|class \w+[:(])"


class Repaired(NamedTuple):
    code: str
    parsed: ast.Module | SyntaxError
    repairs: list[str]


def repair(text: str) -> Repaired:
    failures = []
    for candidate in _candidates(text):
        if isinstance(candidate.parsed, ast.Module):
            return candidate
        failures.append(candidate)
    # The further Python got in a reading, the likelier it is that the error is the member's own.
    return max(failures, key=lambda candidate: getattr(candidate.parsed, "lineno", None) or 0)


def _candidates(text: str) -> Iterator[Repaired]:
    unfenced = _apply_repairs(text, [])
    # Backticks that are all inside strings are no fence, whatever else is wrong with the code.
    if isinstance(unfenced.parsed, SyntaxError) and has_bare_backtick(text):
        from harness.paste.fences import readings

        for code in readings(text):
            yield _apply_repairs(code, ["fence"])
    yield unfenced


def _apply_repairs(code: str, done: list[str]) -> Repaired:
    parsed = parse(code)
    for name, apply in REPAIRS:
        if isinstance(parsed, ast.Module):
            break
        repaired = apply(code)
        if repaired != code:
            code, done, parsed = repaired, [*done, name], parse(repaired)
    return Repaired(code, parsed, done)


def find_damage(code: str, error: SyntaxError) -> str | None:
    lines = [line for line in code.split("\n") if line.strip()]
    if len(lines) == 1 and re.search(_DEFINITION_AFTER_CODE, lines[0].replace("async def", "def")):
        return "line-breaks-lost"
    if isinstance(error, IndentationError) and len(lines) > 1 and not any(line[0] in " \t" for line in lines):
        return "indentation-lost"
    return None

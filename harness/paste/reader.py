"""Turns what a member pasted into the code that they meant.

Code that compiles is never touched, valid strings are never altered, and lines keep their numbers.
"""

import ast

from harness.light_typing import NamedTuple
from harness.paste.parsing import parse


class Paste(NamedTuple):
    code: str
    parsed: ast.Module | SyntaxError
    repairs: list[str]
    # This names what was lost on the way here and cannot be put back.
    damage: str | None = None


def read_paste(text: str) -> Paste:
    # Python reads all three kinds of line ending alike, in strings too.
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    parsed = parse(text)
    if isinstance(parsed, ast.Module):
        return Paste(text, parsed, [])
    # Most code compiles, and the patterns of the repairs take time to load.
    from harness.paste.repairs import find_damage, repair

    code, parsed, repairs = repair(text)
    if isinstance(parsed, ast.Module):
        return Paste(code, parsed, repairs)
    from harness.paste.stray_line import blame_stray_line

    damage = find_damage(code, parsed)
    return Paste(code, parsed if damage else blame_stray_line(code, parsed), repairs, damage)

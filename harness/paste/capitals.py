"""Undoes the capital letter that a phone's keyboard puts at the start of each line."""

import builtins
import re
from collections import Counter
from collections.abc import Iterator
from keyword import iskeyword

from harness.paste.scanner import without_strings

_FIRST_WORD = r"[ \t]*([A-Z]\w*)"
_KEYWORDS_BEFORE_COLON = ("else", "try", "except", "finally")
# A word is a variable if one of these follows it, as in `Pass = 1` or `From, To = pair`.
_AFTER_VARIABLE = r"\s*(?:[-+*/]?=|,|\.(?![\d.]|\w+ import))"


def undo_capitals(code: str) -> str:
    """Without a capitalised keyword there is no sign of a phone, and every name stays as it is."""
    blanked = without_strings(code)
    starts = {index: match for index, line in enumerate(blanked.split("\n")) if (match := re.match(_FIRST_WORD, line))}
    keywords = [index for index, match in starts.items() if _is_keyword(match)]
    if not keywords:
        return code
    lines = code.split("\n")
    for index in {*keywords, *_capitalised_names(blanked, starts), *_variables_named_like_a_class(blanked, starts)}:
        column = starts[index].start(1)
        lines[index] = lines[index][:column] + _lower_first(lines[index][column:])
    return "\n".join(lines)


def _capitalised_names(code: str, starts: dict[int, re.Match[str]]) -> Iterator[int]:
    """Find the lines that start with a name which has its capital nowhere but at the start of lines."""
    uses = Counter(re.findall(r"\w+", code))
    at_line_start = Counter(match[1] for match in starts.values())
    # If some lines start with a small letter, the member can type one, and a capital may be meant.
    is_every_line = re.search(r"^[ \t]*[a-z]", code, re.M) is None
    for index, match in starts.items():
        word, lowered = match[1], _lower_first(match[1])
        is_builtin_call = hasattr(builtins, lowered) and match.string.startswith("(", match.end())
        is_constant = len(word) > 1 and word.isupper()
        if uses[word] == at_line_start[word] and not (iskeyword(word) or iskeyword(lowered) or is_constant):
            if is_every_line or lowered in uses or is_builtin_call:
                yield index


def _variables_named_like_a_class(code: str, starts: dict[int, re.Match[str]]) -> Iterator[int]:
    """Find `Bus = Bus()`, and the later lines of its block that use the variable, such as `Bus.board()`."""
    classes = set(re.findall(r"^[ \t]*[Cc]lass +(\w+)", code, re.M))
    columns: dict[str, int] = {}
    for index, match in starts.items():
        word, column, rest = match[1], match.start(1), match.string[match.end() :]
        columns = {name: assigned_at for name, assigned_at in columns.items() if assigned_at <= column}
        if word in classes and re.match(r"\s*(=(?!=)|,.*=)", rest):
            columns.setdefault(word, column)
        if word in columns and not rest.startswith("("):
            yield index


def _is_keyword(match: re.Match[str]) -> bool:
    word, rest = _lower_first(match[1]), match.string[match.end() :]
    if word in ("match", "case"):
        return re.fullmatch(r""" +[\w"\[({-].*:\s*""", rest) is not None
    is_annotated = rest.lstrip().startswith(":") and word not in _KEYWORDS_BEFORE_COLON
    return iskeyword(word) and not is_annotated and not re.match(_AFTER_VARIABLE, rest)


def _lower_first(text: str) -> str:
    return text[0].lower() + text[1:]

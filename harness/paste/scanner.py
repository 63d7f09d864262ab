"""Tells strings and comments from code, in text that Python's own tokenizer would give up on."""

import re
from collections.abc import Iterator

from harness.light_typing import Literal, NamedTuple, cast

CURLY_DOUBLE = "\u201c\u201d\u201e\u201f\u00ab\u00bb\u2033\uff02"
CURLY_SINGLE = "\u2018\u2019\u201a\u201b\u2032\uff07"
# A pattern with characters outside ASCII is slow to compile, so it is matched against a copy of the text in
# which these stand in for them. Full-width punctuation matters only as something that can follow a string.
_STAND_INS = str.maketrans(
    dict.fromkeys("\x01\x02", "?")
    | dict.fromkeys(CURLY_DOUBLE, "\x01")
    | dict.fromkeys(CURLY_SINGLE, "\x02")
    | dict.fromkeys("，．：；（）［］｛｝＋＊％＝！＜＞＃。、【】", ",")
)
_DOUBLE = '"\x01'
_SINGLE = "'\x02"
# This is what can follow a string. It tells a closing quote from the apostrophe in ‘it’s’.
_AFTER_STRING = r"(?=\s*(?:[\n,.:;()\[\]{}+*%=!<>#]|\Z)|\s+(?:if|else|for|in|is|not|and|or)\b)"


def _straight(quote: str) -> str:
    return rf"{quote * 3}(?:\\.|[^\\])*?{quote * 3}|(?!{quote * 3}){quote}(?:\\.|[^\\\n{quote}])*+{quote}"


def _curly(quotes: str) -> str:
    quote = f"[{quotes}]"
    triple = f"{quote}{{3}}"
    return rf"{triple}(?:\\.|[^\\])*?{triple}|(?!{triple}){quote}(?:\\.|[^\\\n]){{0,1000}}?{quote}{_AFTER_STRING}"


_SPECIAL = re.compile(
    rf"""(?P<comment>\#[^\n]*)|(?P<string>{_straight('"')}|{_straight("'")})"""
    rf"|(?P<curly>{_curly(_DOUBLE)}|{_curly(_SINGLE)})"
    # A string that never closes is passed over whole, or each quote in it would start the search again.
    rf"|(?P<code>(?:[{_DOUBLE}]{{3}}|[{_SINGLE}]{{3}}).*|[\"'](?:\\.|[^\\\n])*+"
    # A piece ends at a fence, so that whoever looks for one need not scan further.
    r"|`{3,})",
    re.S,
)


# "curly" is a string with a typographic quote at one end or both.
Kind = Literal["code", "comment", "string", "curly"]


class Piece(NamedTuple):
    kind: Kind
    text: str


def scan(text: str) -> Iterator[Piece]:
    """Split the text into pieces. Joined, they give the text again."""
    position = 0
    for match in _SPECIAL.finditer(text.translate(_STAND_INS)):
        yield Piece("code", text[position : match.start()])
        yield Piece(cast(Kind, match.lastgroup), text[match.start() : match.end()])
        position = match.end()
    yield Piece("code", text[position:])


def has_bare_backtick(text: str) -> bool:
    # An apostrophe in the prose before a block can make the opening fence look like part of a string.
    if "```" in text.lstrip().split("\n", 1)[0] and '"' not in text.split("```", 1)[0]:
        return True
    return any(piece.kind == "code" and "`" in piece.text for piece in scan(text))


def lines_inside_strings(text: str) -> set[int]:
    """Give the indexes of the lines that begin inside a string, where leading space is content."""
    inside: set[int] = set()
    line = 0
    for piece in scan(text):
        breaks = piece.text.count("\n")
        if piece.kind != "code":
            inside.update(range(line + 1, line + breaks + 1))
        line += breaks
    return inside


def lines_outside_strings(text: str) -> dict[int, str]:
    inside = lines_inside_strings(text)
    return {index: line for index, line in enumerate(text.split("\n")) if index not in inside}


def without_strings(text: str) -> str:
    """Blank out comments and the content of strings. Every character keeps its line and column."""
    fillers = {"comment": " ", "string": '"', "curly": '"'}
    return "".join(
        piece.text if piece.kind == "code" else re.sub(r"[^\n]", fillers[piece.kind], piece.text)
        for piece in scan(text)
    )


def statement_lines(text: str) -> dict[int, str]:
    """Give the lines on which a statement begins, by index, with their strings and comments blanked out."""
    inside = lines_inside_strings(text)
    found = {}
    depth, continues = 0, False
    for index, line in enumerate(without_strings(text).split("\n")):
        if line.strip() and depth == 0 and not continues and index not in inside:
            found[index] = line
        depth = max(0, depth + sum(map(line.count, "([{")) - sum(map(line.count, ")]}")))
        continues = line.endswith("\\")
    return found

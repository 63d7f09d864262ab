"""A bracket without its partner."""

import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule

_NAMES = {"(": "Parenthesis", "[": "SquareBracket", "{": "Brace"}
_OPENING = {")": "(", "]": "[", "}": "{"}


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source or "string" in source.message.replace("f-string:", ""):
        return
    if re.match(r"f-string.*(expecting '}'|single '}'|unmatched|not match)", source.message):
        yield Finding("f-string", source.number)
        return
    opened: list[tuple[str, int]] = []
    for number, line in enumerate(source.lines, 1):
        for character in re.findall(r"[()\[\]{}]", line):
            if character in _NAMES:
                opened.append((character, number))
            elif not opened:
                if number <= source.number:
                    yield Finding("extra", number, bracket=_NAMES[_OPENING[character]])
                return
            elif (last := opened.pop())[0] != _OPENING[character]:
                yield Finding("other-kind", last[1], bracket=_NAMES[last[0]])
                return
    if opened and opened[-1][1] <= source.number + 1:
        yield Finding("open", opened[-1][1], bracket=_NAMES[opened[-1][0]])


RULE = Rule(explain=explain, tier="name")

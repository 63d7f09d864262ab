"""Two values side by side, with nothing that joins or separates them."""

import keyword
import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source or isinstance(failure.error, IndentationError):
        return
    # Strings side by side count as one word, and a keyword may stand next to any value.
    text = re.sub(r'(?:(?:\b[fFrRbB]{1,2})?" *" *)+', " text ", source.text)
    text = re.sub(r"\w+", lambda word: "," if keyword.iskeyword(word[0]) and word[0].islower() else word[0], text)
    neighbours = re.search(r"[\w)\]] +\w", text)
    two_words = source.match(r"^(?:self\.)?([^\W\d]\w*) +(\w+) *=[^=]")
    if "forgot a comma" in source.message or (neighbours and "(" in text[: neighbours.start() + 1]):
        yield Finding("in-brackets", source.number)
    elif two_words and not keyword.iskeyword(two_words[1]):
        form = "dot" if two_words[1] == "self" else "space-in-name"
        yield Finding(form, source.number, first=two_words[1], second=two_words[2])
    elif neighbours and source.message.startswith("invalid syntax"):
        yield Finding("outside-brackets", source.number).general()


RULE = Rule(explain=explain, tier="symptom")

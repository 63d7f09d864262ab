"""A string that ends somewhere else than where it was meant to."""

import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source:
        return
    written = code.lines[source.number - 1]
    if "unicode error" in source.message or ("unterminated" in source.message and re.search(r"\\[\"']\)*$", written)):
        yield Finding("backslash", source.number)
    elif "unterminated triple" in source.message:
        yield Finding("triple", source.number)
    elif re.search(r"unterminated \S*string", source.message):
        has_apostrophe = re.search(r"'[^'\"]*\w'\w[^']*'", written)
        yield Finding("inner-quote" if has_apostrophe else "open", source.number)
    elif source.match(r'" *"[^\s,+%.()\[\]{}:=]([^",+]*[^\s,+("])?" *"'):
        yield Finding("inner-quote", source.number)


RULE = Rule(explain=explain, tier="definition")

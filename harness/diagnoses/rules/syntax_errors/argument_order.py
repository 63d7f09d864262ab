"""A call whose keyword arguments are in an order that Python does not accept."""

import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if source and "positional argument follows keyword" in source.message:
        yield Finding("keyword-first", source.number)
    if source and (found := re.search(r"keyword argument repeated: (\w+)", source.message)):
        yield Finding("repeated", source.number, name=found[1])


RULE = Rule(
    title="Keyword arguments in the wrong order",
    wording={
        "keyword-first": (
            "In the call on line {line}, a plain argument comes after one of the form `name=value`. Put the plain "
            "arguments first, or give a name to all that follow."
        ),
        "repeated": ("The call on line {line} gives `{name}=` twice. Each keyword can be given only once."),
    },
    explain=explain,
    order=33,
)

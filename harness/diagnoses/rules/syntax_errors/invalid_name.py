"""A keyword, or something that starts with a digit, used as a name."""

import keyword
from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source or isinstance(failure.error, IndentationError):
        return
    words = "|".join(each for each in keyword.kwlist if each.islower())
    listed = "class|def|from|global|import|in|is|pass|return|break|continue|del|lambda|raise|try|with|yield"
    patterns = (rf"\.({words})\b", rf"^(?:def|class) +({words})\b", rf"^({words}) *=[^=]", rf"[(,] *({listed}) *[,)=]")
    if found := next(filter(None, map(source.match, patterns)), None):
        yield Finding("keyword", source.number, name=found[1])
    elif "leading zeros" in source.message:
        yield Finding("leading-zero", source.number)
    elif "invalid decimal literal" in source.message:
        yield Finding("digit-first", source.number)


RULE = Rule(
    title="A name that Python does not allow",
    wording={
        "keyword": (
            "Line {line} uses `{name}` as a name, but that word is one of Python's keywords. Choose another name, "
            "such as `{name}_`."
        ),
        "digit-first": (
            "On line {line}, a word starts with a digit. A name has to start with a letter, and a text needs quotes "
            "around it."
        ),
        "leading-zero": (
            "A number on line {line} starts with a zero, which Python does not allow. Leave the zero out, or put the "
            "digits in quotes to keep them as text."
        ),
    },
    explain=explain,
    order=33,
)

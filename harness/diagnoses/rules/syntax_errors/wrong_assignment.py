"""An `=` where a comparison belongs, or with something on its left that cannot hold a value."""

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
    if source.match(r"=>|=<|=!|[<>!=] ="):
        yield Finding("comparison", source.number)
    elif source.match(r"^(if|elif|while|assert)\b(?:[^()]|\([^()]*\)|^)*?\(?[^=!<>:()]*[^=!<>:]=[^=]"):
        yield Finding("condition", source.number)
    elif source.match(r"^return\b[^(]*[^=!<>]=[^=]"):
        yield Finding("return", source.number)
    elif re.search(r"assign to function call|'function call' is an illegal", source.message):
        yield Finding("call", source.number)
    elif "expression cannot contain assignment" in source.message:
        yield Finding("argument", source.number)
    elif re.search(r"cannot assign to|illegal expression for augmented", source.message):
        yield Finding("value", source.number)


RULE = Rule(
    title="An = in the wrong place",
    wording={
        "condition": (
            "The condition on line {line} has a single `=`, which stores a value. To compare two values, write `==`."
        ),
        "comparison": (
            "Line {line} has a comparison sign that Python does not know. The signs are `==`, `!=`, `<=` and `>=`, "
            "with no space inside."
        ),
        "return": (
            "Line {line} assigns a value and returns in one statement, which Python does not allow. Assign on one "
            "line and return on the next, or compare with `==`."
        ),
        "call": (
            "Line {line} assigns to a call, and the result of a call cannot be given a value. Assign to a variable or "
            "an attribute, or pass the value inside the parentheses."
        ),
        "argument": (
            "In the call on line {line}, the left side of an `=` is not a plain name. A keyword argument is the "
            "parameter's name alone, with no quotes and no `self.` in front."
        ),
        "value": (
            "On line {line}, the left side of `=` is not something that can hold a value. The variable or attribute "
            "goes on the left, and its new value on the right."
        ),
    },
    explain=explain,
    order=45,
)

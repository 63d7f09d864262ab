"""A `def` or `class` line that is not written in the way that Python expects."""

import keyword
import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import BrokenSource, broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.spelling import closest


def _header(source: BrokenSource) -> Iterator[Finding]:
    line = source.number
    if found := source.match(r"^(def|class) +(\w+)[ -]+(?!self\b)(\w+) *[(:]"):
        yield Finding("two-words", line, first=found[2], second=found[3])
    elif found := source.match(r"^def +(\w+) *(self\b.*)?:?$"):
        yield Finding("no-parentheses", line, name=found[1])
    elif source.match(r"^def +\w+\.\w+"):
        yield Finding("dotted-name", line)
    elif source.match(r"^def +\w+ *\((?:[^=]*,)? *\w+\. *\w+"):
        yield Finding("dotted-parameter", line)
    elif source.match(r'^def +\w+ *\((?:[^=:]*,)? *["\d\[(]'):
        yield Finding("value-parameter", line)
    elif found := source.match(r"^(\w+) *(\(.*\))? *:$"):
        is_class = found[1][0].isupper() and "self" not in source.text
        if not keyword.iskeyword(found[1].lower()) and found[1] != "catch" and not found[1].startswith("def_"):
            is_call = not any(source.indent(each) > source.indent(line) for each in source.below(line)[:1])
            form = "colon-after-call" if is_call else "no-keyword"
            yield Finding(form, line, name=found[1], keyword="class" if is_class else "def")
    elif (found := source.match(r"^(\w+) +\w+ *(\(.*\))? *:$")) and not keyword.iskeyword(found[1]):
        meant = "class" if closest("class", [found[1]]) or "self" not in source.text and not found[2] else "def"
        yield Finding("other-keyword", line, found=found[1], keyword=meant)


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source or isinstance(failure.error, IndentationError):
        return
    if re.search(r"non-default argument follows|without a default follows", source.message):
        yield Finding("default-first", source.number)
    elif found := re.search(r"duplicate (?:argument|parameter) '(\w+)'", source.message):
        yield Finding("same-parameter", source.number, name=found[1])
    else:
        yield from _header(source)


RULE = Rule(explain=explain, tier="name")

"""A line whose indentation fits none of the blocks around it."""

import re
from collections.abc import Iterator

from harness.diagnoses.broken_source import BrokenSource, broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def _orphan_branch(source: BrokenSource) -> Iterator[Finding]:
    """An `else` that does not come straight after a block of its own level."""
    if (found := source.match(r"^(else|elif|except|finally)\b")) and source.message == "invalid syntax":
        level = source.indent(source.number)
        before = next((each for each in source.above(source.number) if source.indent(each) <= level), None)
        opens = before and re.match(r"\s*(if|elif|for|while|try|except)\b", source.lines[before - 1])
        if not before or not opens or source.indent(before) != level:
            yield Finding("branch", source.number, keyword=found[1])


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    if not source:
        return
    message, line = source.message, source.number
    if found := re.search(r"expected an indented block.* on line (\d+)", message):
        opener = int(found[1])
        starts_anew = re.match(r"\s*(def|class|@|else|elif|except)", source.text) and "class def" not in message
        is_last = line == opener or not source.text.strip()
        if starts_anew or is_last or source.match(r"^class\b") or source.indent(line) < source.indent(opener):
            yield Finding("empty-block", opener)
        else:
            yield Finding("not-indented", line, opener=opener)
    elif message.startswith("this line starts with"):
        # paste/stray_line.py has found the line that is off, and has put these words in the place of Python's.
        yield Finding("no-level", line)
    elif message == "unexpected indent":
        yield Finding("too-deep", line)
    elif message.startswith(("unindent does not match", "unexpected unindent")):
        yield Finding("no-level", line)
    elif isinstance(failure.error, TabError):
        yield Finding("tabs", line)
    elif found := re.match(r"'(return|yield|await)' outside", message):
        yield Finding("outside-function", line, keyword=found[1])
    elif found := re.match(r"'(break|continue)' (outside|not properly)", message):
        yield Finding("outside-loop", line, keyword=found[1])
    elif "expected 'except' or 'finally'" in message:
        tries = (each for each in source.above(line + 1) if source.lines[each - 1].strip().startswith("try"))
        yield Finding("try-alone", next(tries, line))
    else:
        yield from _orphan_branch(source)


RULE = Rule(explain=explain)

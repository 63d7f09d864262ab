"""A line that opens a block and does not end in a colon."""

from collections.abc import Iterator

from harness.diagnoses.broken_source import BLOCK_KEYWORDS, broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    found = source and source.match(rf"^({BLOCK_KEYWORDS})\b")
    if not source or not found or source.text.count("(") != source.text.count(")"):
        return
    if source.match(r"^else\s+\S") and not source.match(r"^else\s+if\b"):
        yield Finding("else-condition", source.number)
    elif not source.match(r":$") and (source.message == "expected ':'" or not source.match(r":[^()\[\]]*$")):
        yield Finding("missing", source.number, keyword=found[1])


RULE = Rule(explain=explain)

"""A line in which a name or a value is missing."""

from collections.abc import Iterator

from harness.diagnoses.broken_source import broken_source
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.rule import Finding, Rule

_FORMS = {
    "no-name": r"^(def|class) *[(:]",
    "at-end": r"([-+*/%=<>]|\b(and|or|not|in|if))$|[-+*/%=<>] *[,)\]]",
    "before-dot": r"(^|[-+*/%=<>(,] *|\b(return|in|if) +)\.[^\W\d]",
    "after-dot": r"[^\W\d]\w*\. *($|[-+*/%=<>(),:])",
    "empty-place": r"[(\[,] *,",
}


def explain(code: Outline, failure: Failure) -> Iterator[Finding]:
    source = broken_source(code, failure)
    for form, pattern in _FORMS.items():
        if source and source.message.startswith(("invalid syntax", "expected arg")) and source.match(pattern):
            yield Finding(form, source.number).general()


RULE = Rule(
    title="An incomplete line",
    wording={
        "no-name": ("The definition on line {line} has no name. Write one after `def` or `class`."),
        "at-end": (
            "On line {line}, no value follows an operator or an `=`. Add the value, and if it is on the next line, "
            "put parentheses around the whole expression."
        ),
        "before-dot": (
            "On line {line}, nothing stands in front of a dot. Put the object there, such as `self`, and to continue "
            "a chain from the line above, put parentheses around it all."
        ),
        "after-dot": ("On line {line}, no name follows a dot. Add the attribute or the method, or remove the dot."),
        "empty-place": (
            "On line {line}, nothing stands in front of a comma. Add the missing value, or remove the comma."
        ),
    },
    explain=explain,
    order=65,
)

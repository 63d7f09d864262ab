"""What a rule is, and what it can find."""

import ast
from collections.abc import Callable, Iterable

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.syntax import Function
from harness.light_typing import Literal, NamedTuple
from harness.runtime.channel import Json

Certainty = Literal["specific", "general", "doubtful"]
# How near to the cause a rule's findings are, the nearest first. The rules are asked in this order.
Tier = Literal[
    # A class, a method or a statement is not written as what it was meant to be. All that follows is a consequence.
    "definition",
    # A class or an object is put together in a way that does not work, such as without its parent's `__init__`.
    "setup",
    # A name does not stand for the thing that was meant.
    "name",
    # A line makes, stores or returns another value than was meant.
    "value",
    # A line uses a value in a way that does not fit it. The value may be what is wrong.
    "usage",
    # What went wrong at the end, whatever led to it.
    "symptom",
]
TIERS: tuple[Tier, ...] = getattr(Tier, "__args__")


class Finding:
    """A mistake, at the line where its fix belongs.

    `form` picks one of the rule's wordings, and `gaps` fill it. A gap is an identifier, a count, or a node,
    which stands for its line.
    """

    def __init__(self, form: str, place: ast.AST | int, /, **gaps: str | int | ast.AST) -> None:
        self.form = form
        self.place = place
        self.gaps = gaps
        self.certainty: Certainty = "specific"

    def general(self) -> "Finding":
        """Marks an explanation that fits a whole family of errors. Any specific finding is preferred to it."""
        self.certainty = "general"
        return self

    def doubtful(self, is_doubtful: object = True) -> "Finding":
        """Marks code that could well be meant. The member sees such a finding only when they ask for it."""
        if is_doubtful:
            self.certainty = "doubtful"
        return self

    def describe(self, mistake: str, code: Outline) -> Json:
        names = {key: code.line_of(gap) if isinstance(gap, ast.AST) else gap for key, gap in self.gaps.items()}
        line = self.place if isinstance(self.place, int) else code.line_of(self.place)
        return {"id": mistake, "form": self.form, "line": line, "names": names, "certainty": self.certainty}


class Edit(NamedTuple):
    """A change that a rule proposes for a suspected mistake. The search tries it, and nobody sees it."""

    node: ast.stmt | ast.expr
    source: str
    # An expression can only be replaced.
    where: Literal["instead", "before", "after"] = "instead"


def returning(code: Outline, function: Function, value: str) -> list[Edit]:
    """Has the function return `value` wherever it returned nothing."""
    values = code.returned(function)
    empty = [each for each in code.inside(function, ast.Return) if each.value not in values]
    return [*(Edit(each, f"return {value}") for each in empty), Edit(function.body[-1], f"return {value}", "after")]


class Fix(NamedTuple):
    """Code that may be a mistake or be meant. Running the checks with `edits` made tells which."""

    finding: Finding
    edits: list[Edit]


class Rule(NamedTuple):
    """One mistake. Its id is the name of its file with hyphens, or its key in a file's `RULES`.

    The bot takes no text from a container, so the title and the wording are in src/course/mistakes/.
    """

    # Findings that account for an exception.
    explain: Callable[[Outline, Failure], Iterable[Finding]] | None = None
    # Whether `explain` is also asked about each step of a check that gave None. Most steps do, so few rules are.
    explains_none: bool = False
    # Findings about a run that raised nothing.
    observe: Callable[[Outline, Recording], Iterable[Finding]] | None = None
    # Edits to try on a copy of the code, where checks or an `assert` say what is expected.
    propose: Callable[[Outline], Iterable[Fix]] | None = None
    tier: Tier = "value"
    # The fix counts even if it breaks a step, because it runs code that never ran before and may have its own faults.
    is_always_a_mistake: bool = False
    # The fix, such as working on a copy, also cures faults that lie elsewhere. It explains only the failure shown.
    fix_may_hide_faults: bool = False
    # These forms count only if their fix makes every check pass.
    forms_that_must_fix_all: tuple[str, ...] = ()

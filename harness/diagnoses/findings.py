"""Asks the rules, and reports what they find. The bot ranks the findings, in src/grading/diagnoses/rank.ts."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice

from harness.diagnoses.edits import Edit
from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Fix, Rule
from harness.diagnoses.rules import family_of, load_rules
from harness.diagnoses.search import LimitReached, Search
from harness.runtime.channel import Json

MOST_FIXED_TOGETHER = 6
MOST_FINDINGS_OF_A_RULE = 10

# Runs the code with the edits made. It gives what to report with the finding, or None if they made no difference.
Trial = Callable[[list[Edit]], Json | None]


def explanations(search: Search, failure: Failure) -> list[Json]:
    """Each rule's account of an exception, or of a step's None."""
    if failure.error is None:
        rules = {mistake: rule for mistake, rule in load_rules("common").items() if rule.explains_none}
    else:
        rules = load_rules("common", family_of(failure.error))
    return _explain(search, failure, rules)


def timeout_explanations(search: Search, stopped: Failure) -> list[Json]:
    return _explain(search, stopped, load_rules("timeouts"))


def _explain(search: Search, failure: Failure, rules: dict[str, Rule]) -> list[Json]:
    code = failure.run.code
    return _ask(
        search, code, {mistake: partial(rule.explain, code, failure) for mistake, rule in rules.items() if rule.explain}
    )


def observations(search: Search, run: Recording, is_wanted: Callable[[Rule], bool] = lambda _: True) -> list[Json]:
    """Each rule's note on a run that raised nothing."""
    rules = load_rules("common", "no_error").items()
    asked = {
        mistake: partial(rule.observe, run.code, run) for mistake, rule in rules if rule.observe and is_wanted(rule)
    }
    return [each | {"evidence": "noticed"} for each in _ask(search, run.code, asked)]


def _ask(search: Search, code: Outline, rules: dict[str, partial[Iterable[Finding]]]) -> list[Json]:
    """Each rule's first finding of each certainty."""
    found: list[Json] = []
    for mistake, rule in rules.items():
        try:
            findings = [] if search.is_over else list(islice(rule(), MOST_FINDINGS_OF_A_RULE))
        except Exception as error:
            search.note_rule_error(error)
            continue
        # A finding without a line is in a check, where the member can fix nothing.
        described = [each for finding in findings if (each := finding.describe(mistake, code))["line"]]
        found += {each["certainty"]: each for each in reversed(described)}.values()
    return found


def report_fixes(search: Search, code: Outline, trial: Trial) -> None:
    def outcome_of(fixes: list[Fix]) -> Json | None:
        try:
            return None if search.is_over else trial([edit for each in fixes for edit in each.edits])
        except LimitReached:
            return None

    for mistake, rule in load_rules("common").items():
        try:
            fixes = list(rule.propose(code)) if rule.propose else []
            for form in dict.fromkeys(each.finding.form for each in fixes):
                for fix, outcome in _outcomes([each for each in fixes if each.finding.form == form], outcome_of):
                    search.report(fix.finding.describe(mistake, code) | {"evidence": "tried"} | outcome)
        except Exception as error:
            search.note_rule_error(error)


def _outcomes(alike: list[Fix], outcome_of: Callable[[list[Fix]], Json | None]) -> Iterator[tuple[Fix, Json]]:
    alone = [outcome_of([each]) for each in alike]
    yield from ((each, outcome) for each, outcome in zip(alike, alone) if outcome is not None)
    # One mistake is often made in several places, and a step may need all of them fixed. Leaving each out in
    # turn shows which of them matter.
    together = outcome_of(alike) if 1 < len(alike) <= MOST_FIXED_TOGETHER else None
    if together is None or together in alone:
        return
    for fix in alike:
        without = outcome_of([each for each in alike if each is not fix])
        if without != together:
            yield fix, together | {"without": (without or {}).get("trial", [])}

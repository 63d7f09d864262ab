"""Asks the rules, and reports what they find. The bot ranks the findings, in src/grading/diagnoses/rank.ts."""

import ast
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

from harness.diagnoses.failure import Failure
from harness.diagnoses.outline import Outline
from harness.diagnoses.recording import Recording
from harness.diagnoses.rule import Finding, Rule
from harness.diagnoses.rules import family_of, load_rules
from harness.diagnoses.search import LimitReached, Search
from harness.light_typing import TYPE_CHECKING, cast
from harness.runtime.channel import Json

if TYPE_CHECKING:
    from harness.job_types import Proposal

MOST_FINDINGS_OF_A_RULE = 10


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


def proposals(search: Search, code: Outline) -> Iterator[tuple[Json, "Proposal"]]:
    """Each fix that a rule suggests, as a finding and as a row for the search in harness/repair."""
    places = {node: index for index, node in enumerate(ast.walk(code.tree))}
    for mistake, rule in load_rules("common").items():
        try:
            fixes = list(islice(rule.propose(code), MOST_FINDINGS_OF_A_RULE)) if rule.propose else []
            for finding, edits in fixes:
                described = finding.describe(mistake, code) | {"evidence": "tried"}
                proposal: Proposal = {
                    "kind": f"{mistake}/{finding.form}",
                    "line": cast(int, described["line"]),
                    "patches": [{"node": places[node], "source": text, "where": where} for node, text, where in edits],
                    "isAlwaysAMistake": rule.is_always_a_mistake,
                    "mayHideFaults": rule.fix_may_hide_faults,
                    "mustFixAll": finding.form in rule.forms_that_must_fix_all,
                }
                yield described, proposal
        except Exception as error:
            search.note_rule_error(error)


def report_fix(search: Search, code: Outline, passes: Callable[[ast.Module], bool]) -> None:
    """For code that says itself what it expects, in an `assert` or a test: report the first fix that makes it pass."""
    from harness.repair.edit import applied
    from harness.repair.program import Program
    from harness.repair.proposed import proposed_edits

    found = list(proposals(search, code))
    tree = ast.parse(search.source)
    edits = proposed_edits(Program(tree), list(ast.walk(tree)), [proposal for _, proposal in found])
    for edit in sorted(edits, key=lambda each: each.cost):
        with applied(edit), suppress(LimitReached, SyntaxError):
            if edit.proposal is not None and not search.is_over and passes(tree):
                search.report(found[edit.proposal][0])
                return

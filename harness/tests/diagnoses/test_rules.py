"""Runs the cases of every rule, and names whatever a rule lacks.

Which finding a member sees is decided by the bot, so test/grading/diagnoses/rules.test.ts tests that.
"""

import re
from functools import cache

import pytest

from harness.diagnoses.rules import FAMILIES, load_rules, module_names, rules_in
from harness.tests.diagnoses.case_files import CASE_FILES, RULES, cases_of, run_case
from harness.tests.support import catalogue

WORDING = {rule: entry["wording"] for family in FAMILIES for rule, entry in catalogue(family).items()}
CASES = {f"{rule}: {case.name}": case for rule in CASE_FILES for case in cases_of(rule)}
RELEASED_IDS = """
    abstract-not-implemented attribute-hides-method chained-none dataclass-field-order dataclass-missing-annotation
    dataclass-mutable-default method-not-called method-outside-class missing-return-self missing-self-parameter
    missing-self-prefix missing-super-init misspelled-init mutable-default mutates-original print-not-return
    property-recursion shadowed-class-attribute shared-mutable-class-attribute wrong-name
""".split()


@cache
def findings_of(name):
    result = run_case(CASES[name])
    assert result.all("rule-error") == []
    return result.all("finding")


def places(findings):
    return [(each["id"], each["line"]) for each in findings]


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    case, findings = CASES[name], findings_of(name)
    shown = [each for each in findings if each["certainty"] != "doubtful"]
    if case.expected:
        assert case.expected in places(findings if case.is_doubtful else shown)
    # A finding about a submission counts only if it bears on a failed check, and the harness does not know those.
    if not case.checks and (case.is_doubtful or not case.expected):
        assert places(shown) == []
    for finding in findings:
        wording = WORDING[finding["id"]][finding["form"]]
        assert set(re.findall(r"\{(\w+)[:}]", wording)) <= {"line", *finding["names"]}, "a gap is not filled"


@pytest.mark.parametrize("rule", RULES)
def test_a_rule_has_a_case_for_each_form(rule):
    assert rule in CASE_FILES, f"add cases/<family>/{rule}.txt: case_files.py has the format"
    findings = [each for name, case in CASES.items() if case.rule == rule for each in findings_of(name)]
    assert set(WORDING[rule]) == {each["form"] for each in findings if each["id"] == rule}


@pytest.mark.parametrize("rule", [rule for rule in RULES if RULES[rule].observe or RULES[rule].propose])
def test_a_rule_that_needs_no_error_has_a_look_alike(rule):
    assert any(not case.expected or case.is_doubtful or case.expected[0] != rule for case in cases_of(rule))


@pytest.mark.parametrize("rule", RULES)
def test_each_wording_is_two_short_sentences_that_name_the_line(rule):
    for wording in WORDING[rule].values():
        assert len(re.findall(r"\.( |$)", re.sub(r"`.*?`", "x", wording))) == 2, wording
        assert "{line}" in wording
        assert len(wording) <= 330, wording


@pytest.mark.parametrize("family", FAMILIES)
def test_the_bot_has_each_rule_and_weighs_it_as_the_harness_does(family):
    listed = {rule: (each["tier"], each.get("fixMayHideFaults", False)) for rule, each in catalogue(family).items()}
    assert listed == {name: (rule.tier, rule.fix_may_hide_faults) for name, rule in load_rules(family).items()}


def test_ids_are_unique_and_released_ones_stay():
    assert len(RULES) == sum(len(rules_in(name)) for family in FAMILIES for name in module_names(family))
    assert set(RELEASED_IDS) <= set(RULES)
    assert len(CASES) == sum(len(cases_of(rule)) for rule in RULES), "two cases of one rule have the same name"

"""Runs the cases of every rule, and names whatever a rule's file lacks."""

import re
from functools import cache

import pytest

from harness.diagnoses import catalogue
from harness.diagnoses.rules import FAMILIES, module_names
from harness.tests.diagnoses.case_files import CASE_FILES, MODULES, cases_of, findings_with_evidence, run_case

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
    return findings_with_evidence(CASES[name], result)


def places(findings):
    return [(each["id"], each["line"]) for each in findings]


@pytest.mark.parametrize("name", CASES)
def test_case(name):
    case, findings = CASES[name], findings_of(name)
    shown = [each for each in findings if each["certainty"] != "doubtful"]
    if case.expected is None:
        assert places(shown) == []
    elif case.is_doubtful:
        assert places(shown) == []
        assert case.expected in places(findings)
    elif case.checks:
        # Which of several findings comes first is the bot's decision.
        assert case.expected in places(shown)
    else:
        assert places(shown)[:1] == [case.expected]
    for finding in findings:
        wording = MODULES[finding["id"]].RULE.wording[finding["form"]]
        assert set(re.findall(r"\{(\w+)[:}]", wording)) <= {"line", *finding["names"]}, "a gap is not filled"


@pytest.mark.parametrize("rule", MODULES)
def test_a_rule_has_a_case_for_each_form(rule):
    assert rule in CASE_FILES, f"add cases/<family>/{rule}.txt: case_files.py has the format"
    findings = [each for name, case in CASES.items() if case.rule == rule for each in findings_of(name)]
    assert set(MODULES[rule].RULE.wording) == {each["form"] for each in findings if each["id"] == rule}


@pytest.mark.parametrize(
    "rule", [rule for rule, module in MODULES.items() if module.RULE.observe or module.RULE.propose]
)
def test_a_rule_that_needs_no_error_has_a_look_alike(rule):
    assert any(not case.expected or case.is_doubtful or case.expected[0] != rule for case in cases_of(rule))


@pytest.mark.parametrize("rule", MODULES)
def test_each_wording_is_two_short_sentences_that_name_the_line(rule):
    for wording in MODULES[rule].RULE.wording.values():
        assert len(re.findall(r"\.( |$)", re.sub(r"`.*?`", "x", wording))) == 2, wording
        assert "{line}" in wording
        assert len(wording) <= 330, wording


def test_the_bot_has_the_latest_wording():
    assert catalogue.PATH.read_text(encoding="utf-8") == catalogue.render(), "run `npm run catalogue`"


def test_ids_are_unique_and_released_ones_stay():
    assert len(MODULES) == sum(len(module_names(family)) for family in FAMILIES)
    assert set(RELEASED_IDS) <= set(MODULES)
    assert len(CASES) == sum(len(cases_of(rule)) for rule in MODULES), "two cases of one rule have the same name"

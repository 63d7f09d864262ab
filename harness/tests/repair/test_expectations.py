"""The search must judge a step as the bot does. test/grading/compare.test.ts holds the bot to the same cases."""

import json
from pathlib import Path

import pytest

from harness.checks.runner import Checks
from harness.repair.expectations import Expectation
from harness.repair.trials import PASSED, Check, Trials

CASES = json.loads(Path(__file__).with_name("comparisons.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["step"])
def test_a_step_is_judged_as_the_bot_judges_it(case):
    if "shows" in case:
        expected = Expectation.showing(case["shows"])
    else:
        expected = Expectation("raises", case["raises"], case.get("message"))
    trials = Trials(Checks([], "", False, None), is_random=False)
    with trials.prepared(""):
        reach = trials.reach(compile("", "empty", "exec"), Check([case["step"]], [expected]))
    assert (reach == PASSED) == case["fits"]

"""Reads the cases of a rule from `cases/<family>/<id>.txt`, and works out what the bot would make of each.

`=== name` starts a case. A case is a program, or a submission if checks follow it: the first `>>>` starts them,
and `---` parts one from the next. Comments say the rest:

    # <-            the rule names this line
    # <?            the rule names it only behind the button "Not what I expected"
    # <- other-id   the case is a look-alike, in which another rule names this line
    # input: text   a line for `input()`

A case with no mark is a look-alike that gets no diagnosis. test/grading/diagnoses/cases.ts reads the same format.
"""

import ast
import re
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from harness.diagnoses.rules import FAMILIES, id_of, module_names
from harness.tests.support import job

MODULES = {id_of(name): import_module(name) for family in FAMILIES for name in module_names(family)}
CASE_FILES = {file.stem: file for file in sorted(Path(__file__).parent.glob("cases/*/*.txt"))}
# As NEVER_MEANT in src/grading/diagnoses/diagnose.ts.
NEVER_MEANT = ("misspelled-init", "method-outside-class", "wrong-name")


class Case(NamedTuple):
    rule: str
    name: str
    code: str
    # For each check, its steps as pairs of source and expected text.
    checks: list[list[tuple[str, str]]]
    expected: tuple[str, int] | None
    is_doubtful: bool

    @property
    def stdin(self):
        return "".join(f"{line}\n" for line in re.findall(r"# input: ?(.*)", self.code))


def cases_of(rule):
    return [
        _read_case(rule, block) for block in re.split(r"(?m)^=== ", CASE_FILES[rule].read_text(encoding="utf-8"))[1:]
    ]


def _read_case(rule, block):
    name, _, rest = block.rstrip().partition("\n")
    code, prompt, transcripts = rest.partition("\n>>> ")
    checks = [_read_steps(each) for each in (prompt + transcripts).split("\n---")] if prompt else []
    mark = re.search(r"(?m)# <([-?]) ?([a-z-]*)$", code)
    expected = mark and (mark[2] or rule, code[: mark.start()].count("\n") + 1)
    return Case(rule, name, code, checks, expected, bool(mark) and mark[1] == "?")


def _read_steps(transcript):
    steps = (each.replace("\n... ", "\0").partition("\n") for each in transcript.split("\n>>> ")[1:])
    return [(source.replace("\0", "\n"), expected.strip()) for source, _, expected in steps]


def run_case(case):
    # The bot sends the jobs for slow code after the first job has run out of time.
    prefix = "slow-" if CASE_FILES[case.rule].parent.name == "timeouts" else ""
    if not case.checks:
        return job(f"{prefix}run", case.code, stdin=case.stdin)
    sources = [[source for source, _ in steps] for steps in case.checks]
    return job(f"{prefix}check", case.code, checks=sources, setup="", fakeTime=False)


def findings_with_evidence(case, result):
    """For a program, all its findings. For a submission, those that bear on a step that fails."""
    observed = [event["steps"] for event in result.all("check")]
    return [each for each in result.all("finding") if not observed or _has_evidence(case, observed, each)]


def _has_evidence(case, observed, finding):
    """A short form of the weighing in diagnose.ts, whose own tests also run these cases."""

    def holding(index, steps):
        return [_holds(expected, step) for (_, expected), step in zip(case.checks[index], steps)] + [False]

    before = [holding(index, steps) for index, steps in enumerate(observed)]
    if at := finding.get("at"):
        is_first_failure = before[at["check"]].index(False) == at["step"]
        _, expected = case.checks[at["check"]][at["step"]]
        return is_first_failure and _is_whole_reason(finding, expected, observed[at["check"]][at["step"]])
    if "during" in finding:
        return finding["certainty"] != "doubtful" and any(not all(before[each][:-1]) for each in finding["during"])
    pairs = [(before[each["index"]], holding(each["index"], each["steps"])) for each in finding["trial"]]
    breaks = any(held and not holds for old, new in pairs for held, holds in zip(old, new))
    helps = any(new.index(False) > old.index(False) for old, new in pairs)
    if (finding["id"], finding["form"]) == ("mutates-original", "question"):
        changed = [each["index"] for each in finding["trial"]]
        after = [new for _, new in pairs] + [old for index, old in enumerate(before) if index not in changed]
        helps = helps and all(all(each[:-1]) for each in after)
    return helps and (not breaks or finding["id"] in NEVER_MEANT)


def _is_whole_reason(finding, expected, step):
    """Whether the step fails by its exception, or by a None in the place of a value."""
    if "error" in step:
        return True
    if finding["id"] == "print-not-return":
        return expected.strip("'\"").removesuffix(".0").lower() in step["printed"].lower()
    return "Traceback" not in expected and (_is_literal(expected) or not step["printed"])


def _is_literal(text):
    return re.fullmatch(r"[\d.]+|True|False|['\[({].*", text)


def _holds(expected, step):
    if raises := re.search(r"(?m)^(\w+Error)\b", expected):
        return "error" in step and raises[1] in step["error"]["bases"]
    if "error" in step or not expected:
        return "error" not in step
    shown = step.get("value", {}).get("repr", "None")
    with suppress(ValueError, SyntaxError):
        if shown != "None":
            return ast.literal_eval(shown) == ast.literal_eval(expected)
    return expected == shown or (not _is_literal(expected) and expected == step["printed"].strip())

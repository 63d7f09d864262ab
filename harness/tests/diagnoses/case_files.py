"""Reads the cases of a rule from `cases/<family>/<id>.txt`, and runs them.

`=== name` starts a case. A case is a program, or a submission if checks follow it: the first `>>>` starts them,
and `---` parts one from the next. Comments say the rest:

    # <-            the rule names this line
    # <?            the rule names it only behind the button "Not what I expected"
    # <- other-id   the case is a look-alike, in which another rule names this line
    # input: text   a line for `input()`

A case with no mark is a look-alike that gets no diagnosis. test/grading/diagnoses/cases.ts reads the same format.
"""

import re
from pathlib import Path
from typing import NamedTuple

from harness.diagnoses.rules import FAMILIES, load_rules
from harness.tests.support import job

RULES = load_rules(*FAMILIES)
CASE_FILES = {file.stem: file for file in sorted(Path(__file__).parent.glob("cases/*/*.txt"))}


class Case(NamedTuple):
    rule: str
    name: str
    code: str
    # For each check, the source of its steps.
    checks: list[list[str]]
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
    steps = (each.replace("\n... ", "\0").partition("\n")[0] for each in transcript.split("\n>>> ")[1:])
    return [each.replace("\0", "\n") for each in steps]


def run_case(case):
    # The bot sends the jobs for slow code after the first job has run out of time.
    prefix = "slow-" if CASE_FILES[case.rule].parent.name == "timeouts" else ""
    if not case.checks:
        return job(f"{prefix}run", case.code, stdin=case.stdin)
    # Only the bot knows at which step a check fails, so each step is given its turn.
    first, *others = (
        job(f"{prefix}check", case.code, [at] * len(case.checks), checks=case.checks, setup="", fakeTime=False)
        for at in range(1 if prefix else max(map(len, case.checks)))
    )
    first.events += [event for each in others for event in each.events]
    return first

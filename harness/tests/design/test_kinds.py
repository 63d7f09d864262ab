"""Runs the cases in `cases/<id>.txt`.

`=== name` starts a case. `# <- form` marks the line that gets the note, and a case with no mark is sound code that
gets no note of any kind. `# task: names` gives the names that the exercise prescribes, and what follows
`# solution:` is its model solution.
"""

import re
from pathlib import Path

import pytest

from harness.design.kinds import KINDS
from harness.design.review import review
from harness.tests.support import catalogue

WORDING = {kind: entry["wording"] for kind, entry in catalogue("design-notes").items()}
FOLDER = Path(__file__).parent / "cases"
CASES = [
    (kind, *block.split("\n", 1))
    for kind in KINDS
    for block in re.split(r"(?m)^=== ", (FOLDER / f"{kind}.txt").read_text(encoding="utf-8"))[1:]
]


def notes_on(code, solution="", examples=()):
    task = " ".join(re.findall(r"# task: (.*)", code))
    return list(review(code, task, solution, list(examples)))


@pytest.mark.parametrize(("kind", "name", "code"), CASES, ids=[f"{kind}: {name}" for kind, name, _ in CASES])
def test_case(kind, name, code):
    compile(code, name, "exec")
    mark = re.search(r"# <- (\S+)", code)
    expected = [(kind, mark[1], code[: mark.start()].count("\n") + 1)] if mark else []
    notes = notes_on(*code.split("# solution:"))
    assert [(each["id"], each["form"], each["line"]) for each in notes] == expected
    for note in notes:
        assert set(re.findall(r"\{(\w+)[:}]", WORDING[kind][note["form"]])) <= {"line", *note["names"]}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_has_a_case_for_each_form_and_a_sound_look_alike(kind):
    marks = {next(iter(re.findall(r"# <- (\S+)", code)), None) for each, _, code in CASES if each == kind}
    assert marks == {*WORDING[kind], None}


@pytest.mark.parametrize("kind", KINDS)
def test_each_wording_is_two_short_sentences_that_name_the_line(kind):
    for wording in WORDING[kind].values():
        assert len(re.findall(r"\.( |$)", re.sub(r"`.*?`", "x", wording))) == 2, wording
        assert "{line}" in wording
        assert len(wording) <= 330, wording


def test_the_bot_has_the_wording_of_these_kinds_and_no_others():
    assert WORDING.keys() == KINDS.keys()


COMPARES = "def is_on(lamp):\n    return lamp.on == True\n"
COMPARES_TOO = "def is_off(lamp):\n    return lamp.on == False\n"


def test_what_the_model_solution_does_gets_no_note():
    assert notes_on(COMPARES, solution=COMPARES_TOO) == []


def test_a_line_of_the_starter_gets_no_note_but_the_members_own_does():
    assert notes_on(COMPARES, examples=[COMPARES]) == []
    assert [each["line"] for each in notes_on(COMPARES + COMPARES_TOO, examples=[COMPARES, "def broken("])] == [4]


def test_the_more_important_kind_comes_first():
    code = COMPARES + "class Lamp:\n    def switch(self):\n        global uses\n        uses += 1"
    assert [each["id"] for each in notes_on(code)] == ["global-state", "spelled-out-boolean"]


def test_try_out_code_gets_no_note():
    assert notes_on("class Lamp:\n    _on = True\nif Lamp()._on == True:\n    print(Lamp().__repr__())") == []

import json

import pytest

from harness.tests.support import job, run
from harness.trace.recorder import MAX_BYTES, MAX_STEPS

DOG = """\
class Dog:
    count = 0
    def __init__(self, name):
        self.name = name
        self.tricks = []
        Dog.count += 1
    def learn(self, trick):
        if not trick:
            raise ValueError("no trick")
        self.tricks.append(trick)
"""


def trace(code, stdin=""):
    return job("trace-program", code, stdin=stdin)


def summary(result):
    """Write each step as its line, its action and its changes."""
    return [
        " ".join(
            [str(step["stack"][-1]["line"]), *(step["action"] or {}).values()]
            + [f"{change['name']}={change['value']}" for change in step["changes"]]
        )
        for step in result.all("step")
    ]


def test_each_step_has_its_line_its_action_and_what_changed():
    assert summary(trace(DOG + "rex = Dog('Rex')\nsame = rex\nsame.learn('sit')\ndel same")) == [
        "1 Dog=<class Dog> Dog.count=0",
        "11 calls Dog.__init__ self=<Dog 1> name='Rex'",
        "4 self.name='Rex'",
        "5 self.tricks=[]",
        "6 returns None Dog.count=1",
        "11 rex=<Dog 1>",
        "12 same=<Dog 1>",
        "13 calls Dog.learn self=<Dog 1> trick='sit'",
        "8",
        "10 returns None self.tricks=['sit']",
        "14 same=None",
    ]


def test_an_exception_is_followed_up_the_stack():
    result = trace(DOG + "Dog('Rex').learn('')")
    assert summary(result)[-2:] == ["9 raises ValueError", "11 raises ValueError"]
    assert result.all("step")[-2]["stack"] == [
        {"function": "<module>", "line": 11},
        {"function": "Dog.learn", "line": 9},
    ]
    assert result.one("trace-end")["error"]["message"] == "no trick"


@pytest.mark.parametrize(
    ("code", "steps"),
    [
        ("x = [\n    1,\n    2,\n]", ["1 x=[1, 2]"]),
        ("x = [n for n in range(2)]", ["1 x=[0, 1]"]),
        ("for n in (1, 2): pass", ["1 n=1", "1 n=2", "1"]),
        (
            "def f():\n    yield 1\nx = list(f())",
            ["1 f=<function f>", "3 calls f", "2 yields 1", "3 calls f", "2 returns None", "3 x=[1]"],
        ),
        (
            "def f():\n    try:\n        1 / 0\n    finally:\n        pass\nf()",
            ["1 f=<function f>", "6 calls f", "2", "3 raises ZeroDivisionError", "5", "6 raises ZeroDivisionError"],
        ),
        (
            "x = [2]\nx.sort(key=lambda n: n)",
            ["1 x=[2]", "2 calls <lambda> n=2 x=<list being sorted>", "2 returns 2", "2 x=[2]"],
        ),
        ("import math", ["1 math=<module 'math'>"]),
    ],
)
def test_statements_of_every_shape(code, steps):
    assert summary(trace(code)) == steps


def test_a_change_past_the_shown_items_of_a_list_is_named():
    assert summary(trace("x = list(range(900))\nx[20] = 0"))[1:] == ["2 x[20]=0"]


def test_a_new_object_is_not_taken_for_a_dead_one_with_its_id():
    steps = summary(trace(DOG + "Dog('a')\nDog('a')"))
    assert [step for step in steps if "self" in step][-3:] == [
        "12 calls Dog.__init__ self=<Dog 2> name='a'",
        "4 self.name='a'",
        "5 self.tricks=[]",
    ]


def test_recording_runs_none_of_the_members_methods_and_keeps_no_object_alive():
    code = """
class Meta(type):
    def __getattribute__(cls, name): print("meta", name); return super().__getattribute__(name)
    def __eq__(cls, other): print("meta eq")
    __hash__ = type.__hash__
class Spy(list, metaclass=Meta):
    def __repr__(self): print("repr")
    def __iter__(self): print("iter")
    def __len__(self): print("len")
    def __eq__(self, other): print("eq")
    def __getattribute__(self, name): print("get", name)
    def __del__(self): print("gone")
def use(spy):
    return [spy]
spy = Spy([1])
use(spy)
del spy
print(input())
"""
    printed = "".join(step["printed"] for step in trace(code, "end").all("step"))
    assert printed == run(code, "end").output == "gone\nend\n"


def test_the_snapshot_of_a_step_has_the_variables_of_its_function():
    steps = trace("name = 1\ndef f(name):\n    pass\nf(2)").all("step")
    assert steps[2]["snapshot"]["variables"] == [{"name": "name", "text": "2"}, {"name": "name (outside)", "text": "1"}]
    assert "snapshot" not in steps[3]


def test_an_endless_program_is_stopped_at_the_step_limit():
    result = trace("n = 0\nwhile True:\n    n += 1")
    assert (len(result.all("step")), result.one("trace-end")["atLimit"]) == (MAX_STEPS, True)


def test_endless_recursion_shows_the_innermost_calls():
    last = trace("def f():\n    f()\nf()").all("step")[-1]
    assert len(last["stack"]) + last["moreCalls"] == MAX_STEPS - 1


def test_large_objects_stop_the_recording_at_the_size_limit():
    result = trace("rows = [['é' * 50] * 7 for _ in range(7)]\nfor n in range(100):\n    pass")
    assert result.one("trace-end")["atLimit"]
    assert 0 < sum(len(json.dumps(step)) for step in result.all("step")) <= MAX_BYTES


def test_a_check_is_recorded_without_the_try_out_code():
    checks = [["1"], ["rex = Dog('Rex')", "print(rex.name)", "Dog.count"]]
    result = job("trace-check", DOG + "Dog('try-out')", checks=checks, index=1, setup="", fakeTime=False)
    assert summary(result)[-3:] == ["1 rex=<Dog 1>", "2", "3 gives 1"]
    assert [line["observed"]["printed"] for line in result.all("check-line")] == ["", "Rex\n", ""]


def test_a_unittest_test_is_recorded_by_its_name():
    tests = "import unittest\nfrom dog import Dog\nclass T(unittest.TestCase):\n"
    tests += "    def test_a(self): Dog('A')\n    def test_b(self): Dog('B')"
    result = job("trace-test", DOG, module="dog", files={"dog_test.py": tests}, fakeTime=False, name="B")
    assert summary(result)[:2] == ["1 calls Dog.__init__ self=<Dog 1> name='B'", "4 self.name='B'"]


def test_next_raises_stop_iteration_and_the_end_of_a_loop_does_not():
    code = "def none():\n    yield from []\nfor _ in none():\n    pass\n"
    code += "try:\n    next(iter([]))\nexcept StopIteration:\n    pass"
    assert [step for step in summary(trace(code)) if "raises" in step] == ["6 raises StopIteration"]


@pytest.mark.parametrize("body", ["yield 4; yield None; yield 6", "try: yield 4; yield; yield 6\n    finally: pass"])
def test_a_generator_yields_none_but_not_when_it_is_closed(body):
    steps = trace(f"def readings():\n    {body}\nr = readings()\nnext(r)\nnext(r)\nr.close()").all("step")
    actions = [step["action"] for step in steps if step["action"]]
    assert [action["subject"] for action in actions if action["kind"] == "yields"] == ["4", "None"]


def test_a_change_late_in_a_list_is_shown():
    assert summary(trace("scores = [0] * 60\nscores[55] = 9"))[-1] == "2 scores[55]=9"


@pytest.mark.parametrize(
    ("code", "is_partly_compared"),
    [
        ("a = [0] * 60\na[55] = 0", False),
        ("a = [0] * 500\na[455] = 9", True),
        ("a = [[[0]]]\na[0][0][0] = 9", True),
        ("a = 'x' * 99\na = a[:50] + 'y' + a[51:]", True),
        ("globals().update({f'C{n}': type(f'C{n}', (), {}) for n in range(500)})\nC499.size = 1", True),
    ],
)
def test_a_step_says_when_it_may_have_missed_a_change(code, is_partly_compared):
    last = trace(code).all("step")[-1]
    assert (last["changes"], last.get("isPartlyCompared", False)) == ([], is_partly_compared)

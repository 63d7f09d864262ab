"""Each case spoils one right answer, and the search has a solution with other names and another structure."""

import pytest

from harness.repair import search
from harness.repair.kinds import TRAITS
from harness.tests.support import catalogue, job

SOLUTION = """
LIMIT = 3

class Cart:
    def __init__(self):
        self._prices = []
        self._is_paid = False

    def add(self, price):
        if self._is_paid:
            raise RuntimeError
        if len(self._prices) >= LIMIT:
            raise ValueError
        self._prices.append(price)

    def total(self):
        return sum(self._prices)

    def postage(self):
        return max(0, 10 - 2 * len(self._prices))

    def dearest(self):
        return max(self._prices, default=0)

    def pay(self):
        self._is_paid = True
        return f"Paid {self.total()}"
"""

ANSWER = """\
class Cart:
    def __init__(self):
        self.things = []
        self.count = 0
        self.done = False
    def add(self, cost):
        if self.done:
            raise RuntimeError
        if self.count > 2:
            raise ValueError
        self.things.append(cost)
        self.count += 1
    def total(self):
        money = 0
        for each in self.things:
            money = money + each
        return money
    def postage(self):
        return 10 - self.count * 2
    def dearest(self):
        best = 0
        for each in self.things:
            if each > best:
                best = each
        return best
    def pay(self):
        self.done = True
        return "Paid " + str(self.total())
"""

FILL = [("cart = Cart()", None), ("cart.add(4)", None), ("cart.add(9)", None), ("cart.add(2)", None)]
CHECKS = [
    [*FILL, ("cart.total()", "15")],
    [*FILL, ("cart.add(1)", ValueError)],
    [*FILL, ("cart.dearest()", "9")],
    [*FILL[:2], ("cart.postage()", "8"), ("cart.add(5)", None), ("cart.add(7)", None), ("cart.postage()", "4")],
    [*FILL[:2], ("cart.pay()", "'Paid 4'"), ("cart.add(1)", RuntimeError)],
    [("Cart().total(), Cart().dearest()", "(0, 0)")],
]


def expectation(expected):
    if isinstance(expected, str):
        return {"kind": "shows", "text": expected}
    return {"kind": "raises", "type": expected.__name__} if expected else {"kind": "nothing"}


@pytest.fixture(autouse=True)
def patiently(monkeypatch):
    """What is found must not depend on how busy the machine is."""
    for limit in ("PROCESSOR_SECONDS", "WALL_SECONDS"):
        monkeypatch.setattr(search, limit, 120)


def slips(code, solution=SOLUTION, checks=CHECKS):
    result = job(
        "repair",
        code,
        checks=[[step for step, _ in check] for check in checks],
        expected=[[expectation(expected) for _, expected in check] for check in checks],
        solutions=[solution],
        proposals=[],
        setup="",
        fakeTime=False,
    )
    return result.one("repair")["slips"]


def spoiled(*changes):
    code = ANSWER
    for right, wrong in changes:
        assert code.count(right) == 1
        code = code.replace(right, wrong)
    return code


def places(found):
    return [f"{each['kind']} {each['line']}" for each in found]


def test_a_right_answer_has_no_slip():
    assert slips(ANSWER) == []


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [
        ("count > 2", "count >= 2", "wrong-condition/boundary 9"),
        ("each > best", "each < best", "wrong-condition/reversed 23"),
        ("money + each", "money - each", "wrong-calculation/operator 16"),
        ("money = 0", "money = 1", "wrong-constant/number 14"),
        ("return best", "return each", "wrong-variable/variable 25"),
        ("        return money", "            return money", "misplaced-statement/too-deep 17"),
        ("10 - self.count * 2", "(10 - self.count) * 2", "wrong-calculation/grouping 19"),
        ("10 - self.count * 2", "8 // self.count", "wrong-calculation/formula 19"),
        ('"Paid "', '"paid: "', "wrong-constant/text 28"),
        ("        self.done = True\n", "", "missing-step/statement 27"),
        ("        if self.done:\n            raise RuntimeError\n", "", "missing-step/case 7"),
        ("        self.count += 1\n", "", "missing-step/beside 11"),
        ("raise ValueError", "return False", "missing-step/raise 10"),
        ("raise ValueError", "print('full')", "missing-step/raise 10"),
        ("        if self.count > 2:\n            raise ValueError\n", "", "missing-step/case 9"),
    ],
)
def test_one_slip_is_found_at_its_line(right, wrong, expected):
    found = slips(spoiled((right, wrong)))
    assert (places(found), found[0]["support"]) == ([expected], "confirmed")


def test_two_slips_are_found_one_after_the_other():
    found = slips(spoiled(("each > best", "each < best"), ("money + each", "money * each")))
    assert sorted(places(found)) == ["wrong-calculation/operator 16", "wrong-condition/reversed 23"]


def test_the_visit_is_the_first_at_which_the_slip_mattered():
    (found,) = slips(spoiled(("count > 2", "count >= 2")))
    assert (found["names"], found["visit"]) == (["self.count"], 3)


def test_a_change_that_suits_only_the_checks_is_not_confirmed():
    checks = [[("double(3)", "6")]]
    (found,) = slips("def double(n):\n    return n + 2", "def double(n):\n    return 2 * n", checks)
    assert (found["kind"], found["support"]) == ("wrong-calculation/operator", "confirmed")
    (found,) = slips("def double(n):\n    return n + 4", "def double(n):\n    return 2 * n", checks)
    assert found["kind"] == "wrong-calculation/formula"


def test_a_function_that_needs_another_approach_is_named():
    code = "def unique(items):\n    return sorted(items)[1:]"
    solution = "def unique(items):\n    kept = []\n    for each in items:\n        if each not in kept:\n"
    solution += "            kept.append(each)\n    return kept"
    (found,) = slips(code, solution, [[("unique([3, 1, 3, 2, 1, 1])", "[3, 1, 2]")]])
    assert (found["kind"], found["scope"], found["support"]) == ("wrong-approach/function", "unique", "located")


FASTEST = """\
def fastest(runners):
    best = runners[0]
    for each in runners:
        if each[1] < best[1]:
            best = each
    return best
"""
PLACE = """\
def place(name, queue):
    for at in range(len(queue)):
        if queue[at] == name:
            return at
    return len(queue)
"""
GUESTS = """\
def guests(names):
    kept = []
    for each in names:
        if each not in kept:
            kept += [each]
    return kept
"""
ONE_SIX = "def one_six(dice):\n    sixes = dice.count(6)\n    return sixes == 1"
PODIUM = """\
def podium(times, places):
    best = []
    while times:
        if len(best) == places:
            break
        best.append(min(times))
        times.remove(min(times))
    return best
"""
TURN = "def turn(pair):\n    pair[0], pair[1] = pair[1], pair[0]\n    return pair"
BLANKS = "def blanks(row):\n    at = 0\n    while at < len(row) and row[at] == 0:\n        at += 1\n    return at"
CALLS = {
    PODIUM: ["podium([8, 5, 9, 6], 2)", "podium([7, 4, 6, 4], 3)", "podium([3, 2], 0)"],
    TURN: ["turn([4, 7])"],
    BLANKS: ["blanks([0, 0, 3])", "blanks([0, 0])", "blanks([5])"],
    FASTEST: ["fastest([('al', 9), ('bo', 7), ('cy', 8)])", "fastest([('di', 3), ('bo', 4), ('ed', 2)])"],
    PLACE: ["place('bo', ['al', 'bo', 'cy'])", "place('cy', ['cy', 'al'])", "place('di', ['al'])", "place('al', [])"],
    GUESTS: ["guests([30, 10, 30, 20, 10])", "guests([9, 8, 7, 9])", "guests([])"],
    ONE_SIX: ["one_six([6, 2])", "one_six([6, 6])", "one_six([1, 2])"],
}


def slips_against(solution, code):
    names = {}
    exec(solution, names)
    return slips(code, solution, [[(call, repr(eval(call, names)))] for call in CALLS[solution]])


@pytest.mark.parametrize(
    ("solution", "right", "wrong", "expected"),
    [
        (FASTEST, "each[1] < best[1]", "each < best", "wrong-item/compared-whole 4"),
        (FASTEST, FASTEST.partition("\n")[2], "    return min(runners)", "wrong-item/compared-whole 2"),
        (FASTEST, "best[1]:", "best:", "wrong-item/whole 4"),
        (FASTEST, "best = each", "best = each[1]", "wrong-item/part 5"),
        (PLACE, "range(len(queue))", "queue", "wrong-item/loop-over-items 2"),
        (PLACE, "range(len(queue))", "range(queue)", "wrong-item/length 2"),
        (PLACE, "queue[at] ==", "at ==", "wrong-item/position 3"),
        (PLACE, "range(len(queue)):\n        if queue[at]", "queue:\n        if at", "wrong-item/item 4"),
        (PLACE, "return len(queue)", '"""Left from\n    the starter."""', "missing-step/return 4"),
        (PLACE, "return at", "return spot", "wrong-variable/unknown 4"),
        (GUESTS, "in names", "in range(len(names))", "wrong-item/loop-over-positions 3"),
        (GUESTS, "[each]", "each", "wrong-item/joined 5"),
        (GUESTS, GUESTS.partition("\n")[2], "    return list(set(names))", "wrong-item/set 2"),
        (GUESTS, "not in kept", "!= kept", "wrong-condition/membership 4"),
        (GUESTS, "not in kept", "not in kept == True", "wrong-condition/chain 4"),
        (FASTEST, "each[1] <", "each[3] <", "wrong-constant/number 4"),
        (FASTEST, "return best", "return best.count", "wrong-calculation/formula 6"),
        (GUESTS, "kept = []", "kept == []", "wrong-statement/compares 2"),
        (GUESTS, "    kept = []", "    names.sort()\n    kept = []", "wrong-statement/extra 2"),
        (GUESTS, "kept = []", "kept = [names[0]]", "missing-step/empty 2"),
        (ONE_SIX, "== 1", "< 2", "wrong-condition/too-wide 3"),
        (PODIUM, PODIUM.partition("\n")[2], "    best = sorted(times)\n    return best", "wrong-approach/ignored 3"),
        (
            PODIUM,
            "        best.app",
            "        if min(times) not in best:\n            best.app",
            "wrong-condition/needless 6",
        ),
        (PODIUM, PODIUM.partition("\n")[2], "    best = sorted(times)\n    return best[places]", "wrong-item/one 3"),
        (PODIUM, PODIUM.partition("\n")[2], "    return sorted(times)[::-1][-places:][::-1]", "missing-step/zero 2"),
        (TURN, ", pair[1] = pair[1], pair[0]", " = pair[1]\n    pair[1] = pair[0]", "wrong-statement/swap 2"),
        (BLANKS, "at < len(row) and row[at] == 0", "row[at] == 0 and at < len(row)", "wrong-condition/order 3"),
    ],
)
def test_slips_with_collections(solution, right, wrong, expected):
    assert places(slips_against(solution, solution.replace(right, wrong))) == [expected]


def test_remove_is_said_to_take_the_first_equal_item():
    code = "def guests(names):\n    for each in names[:]:\n        if names.count(each) > 1:\n"
    code += "            names.remove(each)\n    return names"
    assert places(slips_against(GUESTS, code)) == ["wrong-item/first-equal 4"]


def test_a_text_in_place_of_false_is_not_blamed_on_the_test_above_it():
    code = "def one_six(dice):\n    if dice.count(6) == 1:\n        return True\n"
    code += "    if dice.count(6) > 1:\n        return False\n    return 'none'"
    assert places(slips_against(ONE_SIX, code)) == ["wrong-constant/value 6"]


def test_a_needless_minus_one_is_not_blamed_on_enumerate():
    code = "def place(name, queue):\n    for at, each in enumerate(queue):\n        if each == name:\n"
    code += "            return at - 1\n    return len(queue)"
    assert places(slips_against(PLACE, code)) == ["off-by-one/value 4"]


def test_a_block_that_was_replaced_whole_is_only_a_place():
    code = PLACE.replace("if queue[at] == name:\n            return at", "if at:\n            return name")
    (found,) = slips_against(PLACE, code)
    assert (found["kind"], found["support"]) == ("wrong-statement/block", "located")


def test_a_test_for_empty_inside_the_loop_is_never_reached():
    code = "def place(name, queue):\n    for at, each in enumerate(queue):\n        if not queue:\n"
    code += "            return 0\n        if each == name:\n            return at\n    return at + 1"
    assert places(slips_against(PLACE, code)) == ["misplaced-statement/late-test 3"]


def test_a_loop_that_tests_too_late_is_not_told_to_test_another_variable():
    test = "        if len(best) == places:\n            break\n"
    code = PODIUM.replace(test, "").replace("    return", f"{test}    return")
    assert places(slips_against(PODIUM, code)) == ["misplaced-statement/too-late 6"]


def test_the_solutions_own_loop_is_not_called_a_missing_step():
    code = "def place(name, queue):\n    size = len(queue)\n    return size"
    assert not any(each["kind"].startswith("missing-step") for each in slips_against(PLACE, code))


def test_a_function_is_not_called_empty_after_an_edit_has_emptied_it():
    code = "def place(name, queue):\n    for at in 5:\n        name.go(at.up, queue)"
    assert [each["kind"] for each in slips_against(PLACE, code)] == ["wrong-approach/function"]


def test_a_function_is_not_blamed_for_what_its_helper_may_do():
    code = "def place(name, queue):\n    return look(name, queue)\ndef look(name, queue):\n    return hash(None) * 7"
    assert places(slips_against(PLACE, code)) == ["wrong-approach/helpers 2"]


PARK_SOLUTION = """
class Park:
    def __init__(self):
        self._since = {}
    def arrive(self, plate, hour):
        if plate in self._since:
            raise ValueError
        self._since[plate] = hour
    def price(self, plate, hour):
        return 2 * (hour - self._since[plate])
    def plates(self):
        return sorted(self._since)
"""

PARK = """\
class Car:
    def __init__(self, plate, start):
        self.plate, self.start = plate, start
class Park:
    def __init__(self):
        self.cars = []
    def arrive(self, plate, hour):
        for car in self.cars:
            if car.plate == plate:
                raise ValueError
        new = Car(plate, hour)
        self.cars.append(new)
    def price(self, plate, hour):
        for car in self.cars:
            if car.plate == plate:
                return (hour - car.start) * 2
    def plates(self):
        found = []
        for car in self.cars:
            found.append(car.plate)
        return sorted(found)
"""

ARRIVALS = [("park = Park()", None), ("park.arrive('M', 3)", None), ("park.arrive('A', 5)", None)]
PARK_CHECKS = [
    [*ARRIVALS, ("park.price('M', 7), park.price('A', 6)", "(8, 2)")],
    [*ARRIVALS, ("park.arrive('M', 6)", ValueError)],
    [*ARRIVALS, ("park.arrive('K', 6)", None), ("park.plates()", "['A', 'K', 'M']")],
]
REFUSAL = "        for car in self.cars:\n            if car.plate == plate:\n                raise ValueError\n"


@pytest.mark.parametrize(
    ("right", "wrong", "expected"),
    [
        ("(hour - car.start)", "hour", "wrong-calculation/missing-part 16"),
        ("sorted(found)", "found", "wrong-calculation/unfinished 21"),
        (REFUSAL, "", "missing-step/refusal 9"),
    ],
)
def test_an_answer_that_keeps_its_data_in_another_way(right, wrong, expected):
    assert places(slips(PARK.replace(right, wrong), PARK_SOLUTION, PARK_CHECKS)) == [expected]


def test_a_total_that_is_not_kept_up_to_date_is_not_bypassed():
    head = "class Tab:\n    def __init__(self):\n        self.items, self.sum = [], 0\n"
    head += "    def add(self, n):\n        self.items.append(n)\n        self.sum += n\n"
    head += "    def clear(self):\n        self.items = []\n    def total(self):\n"
    steps = [("tab = Tab()", None), ("tab.add(3)", None), ("tab.total()", "3"), ("tab.clear()", None)]
    checks = [steps[:3], [*steps, ("tab.add(4)", None), ("tab.total()", "4")]]
    solution = head.replace(", self.sum = [], 0", " = []").replace("        self.sum += n\n", "")
    found = slips(f"{head}        return self.sum", f"{solution}        return sum(self.items)", checks)
    assert places(found) == ["missing-step/beside 8"]


def test_a_parameter_that_is_never_used_is_named():
    code = "class Log:\n    def write(self, text):\n        self.lines = ['']\n"
    code += "    def last(self):\n        return self.lines[0]"
    solution = "class Log:\n    def write(self, text):\n        self.counts = {}\n"
    solution += "        for each in text:\n            self.counts[each] = 1\n"
    solution += "    def last(self):\n        return '-'.join(self.counts)"
    (found,) = slips(code, solution, [[("log = Log()", None), ("log.write('aba')", None), ("log.last()", "'a-b'")]])
    assert (found["kind"], found["scope"], found["name"]) == ("wrong-approach/ignored", "write", "text")


def test_no_rule_is_called_missing_while_a_raise_never_runs():
    found = slips(
        PARK.replace(REFUSAL, REFUSAL.replace("car.plate == plate", "id(car) < 0")), PARK_SOLUTION, PARK_CHECKS
    )
    assert [each["line"] for each in found] in ([], [9])


@pytest.mark.parametrize(
    "body",
    [
        "while True: pass",
        "text = 'x'\n        while True: text += text",
        "return 10 ** 10 ** 10",
        "while True:\n            try:\n                while True: pass\n            except: pass",
        "raise SystemExit",
    ],
)
def test_candidates_that_never_end_or_fill_the_memory_do_not_stop_it(body):
    code = f"def sign(n):\n    if n < 0:\n        {body}\n    return n - 1"
    checks = [[("sign(4)", "5")], [("sign(0)", "1")]]
    line = code.count("\n") + 1
    assert places(slips(code, "def sign(n):\n    return n + 1", checks)) == [f"wrong-calculation/operator {line}"]


def test_nothing_is_guessed_if_the_solution_fails_its_own_checks():
    assert slips(spoiled(("count > 2", "count >= 2")), solution="pass") == []


SLIPS = catalogue("slips")
WORDED = {f"{mistake}/{form}" for mistake, slip in SLIPS.items() for form in slip["wording"]}


def test_the_bot_has_wording_for_every_kind_that_is_tried(monkeypatch):
    kinds = set()
    monkeypatch.setattr(search.Stage, "_try", lambda _, edit: kinds.add(edit.kind))
    slips(spoiled(("return money", "return -money"), ("self.done = True", "self.done = not self.things or 1")))
    assert len(kinds) > 30
    assert kinds <= WORDED


def test_every_trait_belongs_to_a_kind_that_exists():
    assert TRAITS.keys() <= WORDED | SLIPS.keys()
    for slip in SLIPS.values():
        listed = (slip.get(field, []) for field in ("vague", "withValues", "sameAsRule"))
        assert {form for forms in listed if forms is not True for form in forms} <= slip["wording"].keys()

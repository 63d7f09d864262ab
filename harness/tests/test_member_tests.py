import pytest

from harness.tests.support import job

BANK = """
class Bank:
    def __init__(self):
        self._coins = 0

    def add(self, coins):
        if coins < 0:
            raise ValueError("negative")
        self._coins += coins

    def total(self):
        return self._coins
"""
STYLES = {
    "function": "def test_it():\n    assert Bank().total() == {}",
    "top level": "assert Bank().total() == {}",
    "import": "from bank import Bank\ndef test_it():\n    assert Bank().total() == {}",
    "plain class": "class TestIt:\n    def test_it(self):\n        assert Bank().total() == {}",
    "fixture": (
        "import pytest\n"
        "@pytest.fixture\n"
        "def bank():\n"
        "    return Bank()\n"
        "@pytest.mark.parametrize('total', [0, {}])\n"
        "def test_it(bank, total):\n"
        "    assert bank.total() == total"
    ),
    "setup_function": (
        "def setup_function():\n    global bank\n    bank = Bank()\ndef test_it():\n    assert bank.total() == {}"
    ),
    "setup_method": (
        "class TestIt:\n"
        "    def setup_method(self, method):\n"
        "        self.bank = Bank()\n"
        "    def test_it(self):\n"
        "        assert self.bank.total() == {}"
    ),
    "setUpClass, with the tests in the order of their names": (
        "import unittest\n"
        "class Story(unittest.TestCase):\n"
        "    @classmethod\n"
        "    def setUpClass(cls):\n"
        "        cls.bank = Bank()\n"
        "    def test_2(self):\n"
        "        self.assertEqual(self.bank.total() - 3, {})\n"
        "    def test_1(self):\n"
        "        self.bank.add(3)"
    ),
    "unittest": (
        "import unittest\n"
        "class Checks(unittest.TestCase):\n"
        "    def setUp(self):\n"
        "        self.bank = Bank()\n"
        "    def test_it(self):\n"
        "        with self.subTest():\n"
        "            self.assertEqual(self.bank.total(), {})\n"
        "if __name__ == '__main__':\n"
        "    unittest.main()"
    ),
}


def report(code):
    return job("member-tests", code, version=BANK, module="bank", fakeTime=False).one("member-tests")


@pytest.mark.parametrize("style", STYLES)
def test_every_style_of_test_can_pass_and_fail(style):
    assert "failure" not in report(STYLES[style].format(0))
    assert report(STYLES[style].format(1))["failure"]["error"]["type"] == "AssertionError"


@pytest.mark.parametrize("style", sorted(STYLES.keys() - {"fixture", "setup_function"}))
def test_these_styles_need_no_pytest(style, monkeypatch):
    monkeypatch.setattr("harness.checks.member_tests.has_pytest", lambda: False)
    test_every_style_of_test_can_pass_and_fail(style)


def test_a_failed_comparison_shows_both_values():
    failure = report("def test_it():\n    assert Bank().total() == 1")["failure"]
    assert (failure["test"], failure["operands"]) == ("test_it", ["0", "1"])


def test_the_values_of_an_earlier_comparison_are_not_shown():
    assert "operands" not in report("assert 1 == 1\nassert Bank().total()")["failure"]


def test_an_error_inside_the_class_shows_only_the_members_lines():
    frames = report("def test_it():\n    Bank().add(-1)")["failure"]["error"]["frames"]
    assert [frame["source"] for frame in frames] == ["Bank().add(-1)"]


def test_inspect_cannot_show_the_source_of_the_version():
    assert report("import inspect\ninspect.getsource(Bank.add)")["failure"]["error"]["type"] == "OSError"


def test_a_class_that_hides_the_version_is_named():
    assert report("class Bank:\n    pass")["redefined"] == "Bank"

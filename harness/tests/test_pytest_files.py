"""Test files that need pytest. test/grading/pytest.test.ts has what a member reads."""

import pytest

from harness.tests.support import job

JAR = """
def share(sweets, children):
    if children < 1:
        raise ValueError("nobody")
    return sweets / children

def main():
    print(share(int(input("Sweets: ")), 2))

main()
"""


def run(tests, code=JAR, **more_files):
    files = {"test_jar.py": f"import pytest\n{tests}", **{f"{name}.py": text for name, text in more_files.items()}}
    return job("tests", code, module="jar", files=files, fakeTime=False, skipsSearch=True)


def statuses(result, whole=False):
    return [each["status"] for each in result.all("test") if each["whole"] == whole]


def failure(result):
    return next(each["failure"] for each in result.events if "failure" in each)


@pytest.mark.parametrize(
    ("imports", "size"),
    [
        ("from src.shop.jar import SIZE", "SIZE"),
        ("from src.shop import jar", "jar.SIZE"),
        ("import src.shop.jar", "src.shop.jar.SIZE"),
        ("import src.shop.jar as sweets", "sweets.SIZE"),
    ],
)
def test_imports_the_members_code_from_a_package(imports, size):
    tests = f"{imports}\ndef test_right():\n    assert {size} == 3\ndef test_wrong():\n    assert {size} == 4"
    fields = {"module": "src.shop.jar", "files": {"test_jar.py": tests}, "fakeTime": False, "skipsSearch": True}
    result = job("tests", "SIZE = 3\nprint('Trying it out')", **fields)
    assert statuses(result) == statuses(result, whole=True) == ["passed", "failed"]
    assert (failure(result)["got"], failure(result)["place"]["file"]) == ("3", "test_jar.py")


def run_file(tests):
    return job("tests", JAR, module="jar", files={"test_jar.py": tests}, fakeTime=False, skipsSearch=True)


def test_runs_tests_that_the_files_own_main_calls():
    tests = "from jar import share\ndef main():\n    test_it()\ndef test_it():\n    assert share(4, 2) == 2"
    assert statuses(run_file(f"{tests}\nif __name__ == '__main__':\n    main()")) == ["passed"]


@pytest.mark.parametrize(
    ("arguments", "expected", "got"),
    [
        ("str(share(4, 2)), f'{want}.0'", "'3.0'", "'2.0'"),
        ("f'{share(4, 2)} each', '3 each'", "'3 each'", "'2.0 each'"),
        ("want, share(4, 2)", "3", "2.0"),
        ("share(4, 2), self.expected", "5", "2.0"),
    ],
)
def test_tells_the_expected_value_in_a_unittest_assertion(arguments, expected, got):
    tests = f"""
import unittest
from jar import share
class Jar(unittest.TestCase):
    expected = 5
    def test_it(self, want=3):
        self.assertEqual({arguments})
"""
    found = failure(run_file(tests))
    assert (found["expected"], found["got"]) == (expected, got)


def test_fixtures_and_marks_work():
    tests = """
from jar import main, share

@pytest.mark.task(taskno=1)
def test_shares(sweets):
    assert share(sweets, 3) == pytest.approx(3.3333, abs=1e-3)

@pytest.mark.parametrize("children", [0, -1])
def test_refuses(children):
    with pytest.raises(ValueError, match="nobody"):
        share(1, children)

def test_asks(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("builtins.input", lambda _: "8")
    main()
    (tmp_path / "out").write_text(capsys.readouterr().out)
    assert (tmp_path / "out").read_text() == "4.0\\n"

@pytest.mark.skip
def test_later(): ...

@pytest.mark.xfail
def test_known():
    assert False
"""
    result = run(tests, conftest="import pytest\n@pytest.fixture\ndef sweets():\n    return 10")
    assert result.one("tests")["names"] == ["Shares", "Refuses [0]", "Refuses [-1]", "Asks", "Later", "Known"]
    assert statuses(result) == ["passed"] * 4 + ["skipped"] * 2


@pytest.mark.parametrize(
    ("assertion", "expected"),
    [
        ("share(4, 2) == 3", "3"),
        ("3 == share(4, 2)", "3"),
        ("share(4, 2) == wanted", "3"),
        ("pytest.approx(wanted, abs=0.5) == share(4, 2)", "3 ± 0.5"),
    ],
)
def test_tells_the_expected_value_from_the_members(assertion, expected):
    found = failure(run(f"from jar import share\ndef test_it(wanted=3):\n    assert {assertion}, 'Look again.'"))
    assert (found["expected"], found["got"], found["advice"]) == (expected, "2.0", "Look again.")


def test_a_test_can_import_a_script_after_it_has_replaced_input():
    tests = """
def test_it(monkeypatch, capsys):
    monkeypatch.setattr("builtins.input", lambda _: "8")
    import jar
    assert capsys.readouterr().out == "4.0\\n"
"""
    assert statuses(run(tests), whole=True) == ["passed"]


@pytest.mark.parametrize(
    "body",
    [
        "import pytest; pytest.skip()",
        "import pytest; pytest.xfail()",
        "import pytest; pytest.exit('', 0)",
        "import unittest; raise unittest.SkipTest",
        "raise SystemExit(0)",
        "raise KeyboardInterrupt",
    ],
)
@pytest.mark.parametrize(
    "test", ["def test_it(): share()", "import unittest\nclass T(unittest.TestCase):\n    def test_it(self): share()"]
)
def test_the_members_code_cannot_skip_a_test(body, test):
    assert statuses(run(f"from jar import share\n{test}", f"def share():\n    {body}")) == ["failed"]


@pytest.mark.parametrize("file", ["helper", "conftest"])
def test_a_missing_name_is_named(file):
    found = failure(run("def test_it(): ...", **{file: "from jar import Share"}))
    assert (found["missing"], found["found"]) == ("Share", "share")


def test_an_error_in_a_test_file_has_its_line():
    found = failure(run("def test_it(): ...", helper="x = 1\ndef broken(:"))
    assert (found["error"]["type"], found["place"]) == ("SyntaxError", {"file": "helper.py", "line": 2})


def test_a_missing_fixture_is_named():
    assert failure(run("def test_it(mocker): ..."))["error"]["message"].endswith("the parameter 'mocker'")

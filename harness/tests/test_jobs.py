from harness.tests.support import check, run


def test_a_run_reads_its_input_and_prints():
    result = run("print(int(input()) * 2)", stdin="21\n")
    assert (result.output, result.error, result.ending) == ("42\n", None, "finished")


def test_an_error_shows_only_the_members_lines():
    error = run("def half(n):\n    return n / 0\nhalf(1)").error
    assert error["type"] == "ZeroDivisionError"
    assert [(frame["line"], frame["function"]) for frame in error["frames"]] == [(3, "<module>"), (2, "half")]


def test_a_seed_does_not_outlast_its_job():
    code = "import random\nprint(random.random())\nrandom.seed(0)"
    assert len({run(code).output for _ in range(3)}) == 3


def test_too_much_output_ends_the_job():
    assert run("print('x' * 2_000_000)").ending == "output"


def test_each_check_starts_from_fresh_definitions():
    result = check("items = []", [["items.append(1)", "items"], ["items"]])
    assert [event["steps"][-1]["value"]["repr"] for event in result.all("check")] == ["[1]", "[]"]

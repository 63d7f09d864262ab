import { describe, expect, test } from "vitest";
import { Grader } from "../../src/grading/grader.js";
import { block, exerciseFrom, graderOn } from "../support/grader.js";
import { lacksDocker, openTestSandbox } from "../support/sandbox.js";

const grader = graderOn();

function exerciseWith(files: Record<string, string>) {
  const parts = Object.entries(files).map(([name, code]) => `### ${name}\n${block("python", code)}`);
  return exerciseFrom(
    ["---\nmodule: tally\n---\nCount.", "## Tests", ...parts, "## Solution", block("py", "pass")].join("\n"),
  );
}

const testing = (methods: string, imports = "from tally import Tally") =>
  exerciseWith({ "tally_test.py": `import unittest\n${imports}\nclass T(unittest.TestCase):\n${methods}` });

const TALLY = `class Tally:
    made = 0
    def __init__(self):
        Tally.made += 1
        self.count = 0
    def click(self, times=1):
        self.count += times
        return self.count`;

const EXERCISE = exerciseWith({
  "tally_test.py": `import unittest
from tally import Tally
from helpers import TIMES

class TallyTest(unittest.TestCase):
    def test_is_the_first(self):
        self.assertEqual(Tally.made, 0)

    def test_counts_a_click(self):
        tally = Tally()
        self.assertEqual(1, tally.click())
        self.assertEqual(tally.count, 1)

    def test_counts_many(self):
        for times in TIMES:
            with self.subTest(times=times):
                self.assertTrue(Tally().click(times) == times)

    @unittest.skip("extra")
    def test_extra(self):
        self.fail()

    def test_skips_itself(self):
        self.skipTest("not here")

if __name__ == "__main__":
    unittest.main()`,
  "helpers.py": "TIMES = [1, 4]",
});

const withClick = (body: string): string => TALLY.replace(/self\.count \+= times.*/s, body);

test("passes with a check for each test that ran, in the file's order, whatever try-out code follows", async () => {
  const verdict = await grader.grade(EXERCISE, `${TALLY}\nt = Tally()\nprint(t.click())\ninput()`);
  expect(verdict.verdict).toBe("passed");
  expect(verdict.checks.map(({ name }) => name)).toEqual(["Is the first", "Counts a click", "Counts many"]);
});

test("passes what only passes as a whole module", async () => {
  const code = "STEPS = []\ndef first():\n    return STEPS[0]\nSTEPS.append(7)";
  const exercise = testing("    def test_it(self): self.assertEqual(first(), 7)", "from tally import first");
  expect((await grader.grade(exercise, code)).verdict).toBe("passed");
});

test.each(["from tally import LIMIT as limit", "import tally as t; limit = t.LIMIT"])(
  "keeps a constant that the tests take by `%s`",
  async (imports) => {
    const exercise = testing("    def test_it(self): self.assertEqual(limit, 3)", imports);
    expect((await grader.grade(exercise, "LIMIT = 3\ninput()")).verdict).toBe("passed");
  },
);

test("lets a test read the module's source, see its name on the stack, and patch it", async () => {
  const exercise = testing(
    `    def test_source(self):
        self.assertIn("def where", open("tally.py").read())
        self.assertIn("def where", open(tally.__file__).read())
        self.assertIn("def where", inspect.getsource(tally.where))
    def test_stack(self):
        with mock.patch("tally.len", lambda _: inspect.stack()[1].filename, create=True):
            self.assertIn("tally.py", tally.where())`,
    "import inspect, tally\nfrom unittest import mock",
  );
  expect((await grader.grade(exercise, "def where():\n    return len([])")).failure).toBeUndefined();
});

describe("the first failure", () => {
  test("shows the test up to the failing line, and both values, in whichever order it gave them", async () => {
    const { verdict, checks, failure } = await grader.grade(EXERCISE, withClick("print(times)"));
    expect([verdict, ...checks.map(({ status }) => status)]).toEqual([
      "failed",
      "passed",
      "failed",
      "failed",
    ]);
    expect(failure).toEqual({
      check: "Counts a click",
      summary: "Your code printed the value and returned `None`. The test needs it returned.",
      ran: "tally = Tally()\nself.assertEqual(1, tally.click())",
      expected: "1",
      got: "None",
      printed: "1\n",
      testLine: { file: "tally_test.py", line: 11 },
    });
  });

  test("names the case of a subTest", async () => {
    const { failure } = await grader.grade(EXERCISE, withClick("self.count += 1\n        return self.count"));
    expect(failure?.summary).toContain("`(times=4)`");
    expect(failure?.got).toBe("AssertionError: False is not true");
  });

  test("has the member's own line alone, and a diagnosis", async () => {
    const { failure, diagnoses } = await grader.grade(EXERCISE, withClick("return count + times"));
    expect(failure?.error?.frames).toEqual([{ line: 7, function: "click", source: "return count + times" }]);
    expect(diagnoses).toMatchObject([{ id: "missing-self-prefix", line: 7 }]);
  });

  test.each([
    [TALLY.replaceAll("Tally", "tally"), "I found `tally`, but the tests expect `Tally`. Rename it."],
    ["x = 1", "The tests need `Tally`, and your code does not define it."],
    ["class Tally(Missing):\n    pass", "Your code raised `NameError` at line 1."],
    ["class Tally", "Python cannot read your code at line 1."],
  ])("explains why the tests could not import %j", async (code, summary) => {
    expect(await grader.grade(EXERCISE, code)).toMatchObject({ verdict: "error", failure: { summary } });
  });

  test("fails every test of a class that cannot be set up", async () => {
    const exercise = testing(
      "    @classmethod\n    def setUpClass(cls): Tally().click()\n    def test_a(self): pass\n    def test_b(self): pass",
    );
    const { checks, failure } = await grader.grade(exercise, withClick("return 1 / 0"));
    expect(checks.map(({ status }) => status)).toEqual(["failed", "failed"]);
    expect(failure?.error?.type).toBe("ZeroDivisionError");
  });
});

test.each(["raise SystemExit(0)", "raise KeyboardInterrupt", "import unittest; raise unittest.SkipTest"])(
  "`%s` does not pass",
  async (body) => {
    const exercise = testing("    def test_a(self): pass\n    def test_b(self): Tally().click()");
    expect((await grader.grade(exercise, withClick(body))).verdict).toBe("failed");
  },
);

test("nothing passes when no test runs", async () => {
  const { verdict, failure } = await grader.grade(testing("    pass"), TALLY);
  expect([verdict, failure?.summary]).toEqual(["error", expect.stringContaining("No test ran")]);
});

describe.skipIf(lacksDocker("unittest files in a container"))("in a container", () => {
  test("code passes, and ending Python early does not", async ({ onTestFinished }) => {
    const sandbox = await openTestSandbox();
    onTestFinished(() => sandbox.close());
    const grade = (code: string) => new Grader(sandbox).grade(EXERCISE, code);
    expect((await grade(TALLY)).verdict).toBe("passed");
    expect(await grade(withClick("import os; os._exit(0)"))).toMatchObject({
      verdict: "error",
      checks: [{ status: "passed" }, { status: "failed" }, { status: "skipped" }, { status: "skipped" }],
      failure: { check: "Counts a click" },
    });
    expect((await grade(withClick("return [0] * 10**15"))).verdict).toBe("memory");
  });
});

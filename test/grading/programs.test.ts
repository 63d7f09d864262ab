// Checks with input and output, and given code.
import { describe, expect, test } from "vitest";
import { validateItem } from "../../src/authoring/validate.js";
import { taskOf } from "../../src/course/kinds/index.js";
import type { CodeExercise } from "../../src/course/model.js";
import { parseContent } from "../../src/course/parse.js";
import { block, bundledCourse, exerciseFrom, graderOn } from "../support/grader.js";

const grader = graderOn();

const SUM = `total = 0
while True:
    line = input("Number: ")
    if line == "":
        break
    total += int(line)
print("Sum:", total)
print("Bye")`;

const file = (checks: string, solution = SUM): string =>
  `Add them up.\n\n${checks}\n\n## Solution\n${block("python", solution)}`;
const run = (input: string, output: string, options = ""): string =>
  `${block("input", input)}\n${block(`output ${options}`, output)}`;

const sum = exerciseFrom(
  file(`## Examples
${run("2\n<empty>", "Sum: 2\nBye")}
## Checks
### Several numbers
${run("5\n15\n<empty>", "Number: 5\nNumber: 15\nNumber:\nSum: 20\nBye", "prompts")}`),
) as CodeExercise;

describe("a program with input and output", () => {
  test("shows its example", () => {
    expect(taskOf(sum).passages).toMatchInlineSnapshot(`
      [
        "Add them up.",
        {
          "caption": "Check 1",
          "code": "2
      <empty>",
          "heading": "Example input:",
          "isOutput": true,
        },
        {
          "code": "Sum: 2
      Bye",
          "heading": "Its output, without the prompts",
          "isOutput": true,
        },
      ]
    `);
  });

  test.each([
    ["the solution", SUM],
    ["another prompt", SUM.replace("Number: ", "Menu\\n> ")],
    ["a printed prompt", SUM.replace('line = input("Number: ")', 'print("Number?"); line = input()')],
    [
      "an unfinished line as a prompt",
      SUM.replace('line = input("Number: ")', 'print("N: ", end=""); line = input()'),
    ],
    ["spaces at the ends of lines", `${SUM.replace('"Bye"', '"Bye  "')}\nprint()`],
    ["a main guard", `if __name__ == "__main__":\n${SUM.replace(/^/gm, "    ")}`],
    [
      "sys.stdin and sys.exit",
      'import sys\nprint("Sum:", sum(map(int, sys.stdin.read().split())))\nsys.exit("Bye")',
    ],
  ])("passes with %s", async (_, code) => {
    expect((await grader.grade(sum, code)).failure).toBeUndefined();
  });

  test("shows the first line that differs, and the search finds the slip", async () => {
    const { failure, diagnoses } = await grader.gradeAndSearch(bundledCourse, sum, SUM.replace("+=", "="));
    expect({ failure, diagnoses }).toMatchInlineSnapshot(`
      {
        "diagnoses": [
          {
            "id": "wrong-calculation",
            "line": 6,
            "message": "Line 6 throws the old value away. Ask whether the old value should still count.",
          },
        ],
        "failure": {
          "check": "Several numbers",
          "expected": "Sum: 20",
          "got": "Sum: 15",
          "input": "5
      15
      <empty>",
          "printed": "Sum: 15
      Bye
      ",
          "summary": "Line 1 of the output is not the one expected.",
        },
      }
    `);
  });

  test.each([
    [SUM.replace('print("Bye")', ""), "Line 2 of the output is missing."],
    [`${SUM}\nprint(total)`, "Your program printed more than expected, from line 3 of its output."],
    [SUM.replace("Bye", "bye"), "Line 2 of the output is not the one expected. Look at the capital letters."],
    [`${SUM}\ninput()`, "Your program asked for more input at line 9, but this check types 2 lines."],
  ])("says how the output is wrong: %#", async (code, summary) => {
    expect((await grader.grade(sum, code)).failure?.summary).toBe(summary);
  });

  test("takes no printed prompt for a slip", async () => {
    const code = SUM.replace("+=", "=").replace(
      'line = input("Number: ")',
      'print("Number?")\n    line = input()',
    );
    expect((await grader.gradeAndSearch(bundledCourse, sum, code)).diagnoses).toMatchObject([{ line: 7 }]);
  });

  test("diagnoses an error", async () => {
    const { failure, diagnoses } = await grader.grade(sum, SUM.replace("int(line)", "line"));
    expect([failure?.error?.type, failure?.input]).toEqual(["TypeError", "2\n<empty>"]);
    expect(diagnoses).toMatchObject([{ id: "text-and-number", line: 3 }]);
  });

  test("is stepped through on the check's input", async () => {
    const { steps } = await grader.trace({ code: SUM, check: { exercise: sum, name: "Several numbers" } });
    expect(steps.map(({ printed }) => printed).join("")).toBe(
      "Number: 5\nNumber: 15\nNumber: \nSum: 20\nBye\n",
    );
  });

  test("can stand beside a transcript", async () => {
    const code = "def double(n):\n    return 2 * n\nprint(double(int(input())))";
    const both = exerciseFrom(
      file(`## Checks\n${run("4", "8")}\n${block("pycon", ">>> double(1)\n2")}`, code),
    );
    expect(await validateItem(both, bundledCourse, grader)).toEqual([]);
  });

  test("tells a pasted prompt from a line of output that ends in the same number", () => {
    const pasted = run("25\n25", "Coin: 25\nDue: 25\nCoin: 25\nPaid", "prompts");
    const { checks } = exerciseFrom(file(`## Checks\n${pasted}`, 'input("Coin: ")')) as CodeExercise;
    expect(checks[0]?.steps[0]?.expected).toEqual({ kind: "output", text: "Due: 25\nPaid" });
  });

  test("tells an author who has pasted the prompts what to do", async () => {
    const pasted = exerciseFrom(file(`## Checks\n${run("<empty>", "Number:\nSum: 0\nBye")}`));
    expect(await validateItem(pasted, bundledCourse, grader)).toMatchInlineSnapshot(`
      [
        {
          "file": "sample.md",
          "line": 4,
          "message": "The solution fails the check "Check 1". Line 1 of the output is not the one expected. It expects \`Number:\` and gets \`Sum: 0\`. Correct one of them. If the block also shows the prompts and what was typed, write \`output prompts\` at its top.",
        },
      ]
    `);
  });

  test.each([
    [block("input", "1"), 4, /^This check takes one `input` block and then one `output` block/],
    [run("1\n2", "Number: 1\nSum: 3", "prompts"), 8, /I found none for `2`/],
  ])("names the line of a wrong check: %#", (check, line, message) => {
    expect(parseContent(file(`## Checks\n${check}`), "sum.md").problems).toMatchObject([
      { line, message: expect.stringMatching(message) },
    ]);
  });
});

describe("given code", () => {
  const GIVEN =
    "from math import pi\n\nclass Shape:\n    def describe(self):\n        return round(self.area())";
  const CIRCLE =
    "class Circle(Shape):\n    def __init__(self, r):\n        self.r = r\n    def area(self):\n        return pi * self.r * self.r";
  const withGiven = (checks: string, given = GIVEN, head = "") =>
    exerciseFrom(head + file(`## Given\n${block("python", given)}\n${checks}`, CIRCLE)) as CodeExercise;
  const CHECKS = `## Checks\n${block("pycon", ">>> Circle(3).describe()\n28\n>>> Circle(5).describe()\n79")}`;
  const circle = withGiven(CHECKS);

  test("is shown, and runs before the member's code", async () => {
    expect(taskOf(circle).passages[1]).toMatchObject({ heading: "Given:", code: GIVEN });
    expect(await validateItem(circle, bundledCourse, grader)).toEqual([]);
  });

  test("leaves the member's line numbers alone, in the search too", async () => {
    const { diagnoses } = await grader.gradeAndSearch(bundledCourse, circle, CIRCLE.replace("pi *", "pi +"));
    expect(diagnoses).toMatchObject([{ line: 5 }]);
  });

  test("runs before a program and before test files, and not in the next job", async () => {
    const program = withGiven(`## Checks\n${block("output", "3")}`);
    expect((await grader.grade(program, "print(round(pi))")).verdict).toBe("passed");
    const tests =
      "import unittest\nfrom shapes import Circle\nclass T(unittest.TestCase):\n    def test_it(self): self.assertEqual(Circle(1).describe(), 3)";
    const tested = withGiven(
      `## Tests\n### t.py\n${block("python", tests)}`,
      GIVEN,
      "---\nmodule: shapes\n---\n",
    );
    expect((await grader.grade(tested, CIRCLE)).verdict).toBe("passed");
    expect((await grader.run("print(round(pi))", "", { given: GIVEN })).output).toBe("3\n");
    expect((await grader.run("print(pi)")).failure?.error?.type).toBe("NameError");
  });

  test("has its methods drawn", async () => {
    const picture = await grader.draw({ code: "shape = Shape()", given: GIVEN });
    expect(picture.alt).toMatchInlineSnapshot(
      `"Object diagram. Variables: pi is 3.141592653589793, shape is Shape 1. Shape 1: no attributes. class Shape: describe()."`,
    );
  });

  test("is named as the parent whose constructor was skipped", async () => {
    const given = `${GIVEN} * self.scale\n    def __init__(self):\n        self.scale = 1`;
    const run = await grader.run(`${CIRCLE}\nCircle(3).describe()`, "", { given });
    const verdict = await grader.gradeAndSearch(bundledCourse, withGiven(CHECKS, given), CIRCLE);
    expect(run.diagnoses).toMatchInlineSnapshot(`
      [
        {
          "id": "missing-super-init",
          "line": 2,
          "message": "The \`__init__\` of \`Circle\` on line 2 replaces that of \`Shape\`, so what \`Shape\` sets up is never set up. Python runs a parent's \`__init__\` only if the child's calls it, through \`super()\`.",
        },
      ]
    `);
    expect(verdict.diagnoses).toEqual(run.diagnoses);
  });

  test("that raises is reported with its line", async () => {
    expect(await validateItem(withGiven(CHECKS, "x = 1\ny = z"), bundledCourse, grader)).toMatchObject([
      { line: 6, message: expect.stringMatching(/^The given code must run by itself/) },
    ]);
  });
});

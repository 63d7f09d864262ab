import { expect, test } from "vitest";
import { dunder, folderWith } from "../support/dunder.js";
import { block, bundledExercise } from "../support/grader.js";

const stack = bundledExercise("stack");

test("a pasted solution on standard input passes, with its repairs in the JSON", async () => {
  const input = block("py", stack.solution.code.replace(/"(.*)"/, "“$1”"));
  const { status, stdout } = await dunder(["grade", "stack", "-", "--json"], { input });
  expect(JSON.parse(stdout)).toEqual({
    verdict: "passed",
    checks: stack.checks.map(({ name }) => ({ name, status: "passed" })),
    repairs: ["fence", "curly-quotes"].map((id) => ({ id, message: expect.any(String) })),
    diagnoses: [],
    notes: [],
  });
  expect(status).toBe(0);
});

test("a pass has one design note at most in the JSON", async () => {
  const input = `${stack.solution.code}
def show(items):
    for at in range(len(items)):
        if items[at] == True:
            print("yes")`;
  const { status, stdout } = await dunder(["grade", "stack", "-", "--json"], { input });
  const line = input.split("\n").length - 2;
  const message = `The loop on line ${line} counts with \`at\` only to take each item out of \`items\`. Loop over the items themselves with \`for\`, which is shorter and cannot miscount.`;
  expect([status, JSON.parse(stdout).notes]).toEqual([0, [{ id: "index-loop", line, message }]]);
});

test("a failure says what ran, what was expected and what came back, and cannot steer the terminal", async () => {
  const cwd = folderWith({
    "mine.py": stack.solution.code.replace("return self._items.pop()", 'print("\\x1b[2J")'),
  });
  const { status, stdout } = await dunder(["grade", "stack", "mine.py"], { cwd });
  expect(stdout).toMatch(/^❌ Stack: failed\n/);
  expect(stdout).toMatch(
    />>> plates\.pop\(\)\n +Expected +'blue'\n +Got +None\n +From +`pop` ended after line 10\.\n +Printed +\ufffd\[2J/,
  );
  expect(status).toBe(1);
});

test("a step that only had to run says so in `expected`", async () => {
  const { stdout } = await dunder(["grade", "stack", "-", "--json"], { input: "class Stack:\n    pass" });
  expect(JSON.parse(stdout).failure.expected).toBe("(no exception)");
});

test("an endless stream is refused at the size limit, under a memory cap", async () => {
  const env = { NODE_OPTIONS: "--max-old-space-size=128" };
  const { status, stdout } = await dunder(["grade", "stack", "-", "--json"], {
    input: "x = 1\n".repeat(5e6),
    env,
  });
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: "error",
    failure: { summary: expect.stringContaining("64 KiB") },
  });
  expect(status).toBe(1);
});

test.each([
  [["grade", "stak", "-"], /no exercise "stak". The nearest ids are stack,/],
  [["grade", "stack", "absent.py"], /absent.py does not exist/],
  [["grade", "stack"], /missing required argument/],
  [["grad"], /Did you mean grade/],
])("the wrong call %j exits with 2 and says why", async (args, reason) => {
  expect(await dunder(args)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(reason) });
});

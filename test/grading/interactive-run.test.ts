import { expect, test } from "vitest";
import { graderOn } from "../support/grader.js";

const grader = graderOn();
const run = (code: string, lines: string[], evaluate?: string[]) =>
  grader.run(code, { lines, seed: 1, evaluate });

const GREETING = 'name = input("Name? ")\ntown = input("Town? ")\nprint([name, town])';

test.each([
  { lines: [], outcome: "waiting", output: "Name? " },
  { lines: ["Zoë"], outcome: "waiting", output: "Name? Zoë\nTown? " },
  { lines: ["", ""], outcome: "finished", output: "Name? \nTown? \n['', '']\n" },
  { lines: ["a", "b", "unread"], outcome: "finished", output: "Name? a\nTown? b\n['a', 'b']\n" },
])("with the lines $lines a program is $outcome", async ({ lines, ...expected }) => {
  const result = await run(GREETING, lines);
  expect(result).toMatchObject({ ...expected, diagnoses: [] });
  expect(result.failure).toBeUndefined();
});

test("input given as one text is not echoed, and ends in an EOFError", async () => {
  const result = await grader.run(GREETING, "Ada");
  expect(result).toMatchObject({ output: "Name? Town? ", failure: { error: { type: "EOFError" } } });
  expect(result).not.toHaveProperty("evaluations");
});

test("a seed fixes the random numbers, those of a program's own generator too", async () => {
  const code =
    "from random import *\nprint(random(), Random().random())\nseed()\nprint(random(), Random(5).random())";
  const numbers = async (seed: number) => (await grader.run(code, { lines: [], seed })).output.split(/\s/);
  const [first, other] = [await numbers(7), await numbers(1000)];
  expect(await numbers(7)).toEqual(first);
  expect(first.slice(0, 4).map((number, at) => number === other[at])).toEqual([false, false, false, true]);
});

const DOG = `class Dog:
    def bark(self):
        print("Woof")
        return self.name
    def ask(self):
        return input("Who? ")
print("ran")`;

test("lines are evaluated against the program, as at the prompt", async () => {
  const lines = ["rex = Dog()", "rex.bark()", " rex.name = “Rex”", "rex.bark()", "None", "1 +"];
  const { outcome, output, evaluations } = await run(DOG, [], lines);
  expect([outcome, output]).toEqual(["finished", "ran\n"]);
  expect(evaluations).toEqual([
    { printed: "" },
    {
      printed: "Woof\n",
      error: {
        type: "AttributeError",
        message: "'Dog' object has no attribute 'name'",
        frames: [{ line: 4, function: "bark", source: "return self.name" }],
      },
    },
    { printed: "" },
    { printed: "Woof\n", value: "'Rex'" },
    { printed: "" },
    { printed: "", error: { type: "SyntaxError", message: "invalid syntax", frames: [] } },
  ]);
});

test("a line is evaluated after an exception too", async () => {
  expect(await run("size = 3\nsize / 0", [], ["size"])).toMatchObject({
    outcome: "error",
    evaluations: [{ value: "3" }],
  });
});

test("an evaluated line can ask for input", async () => {
  expect(await run(DOG, ["Ada"], ["Dog().ask()", "Dog().ask()", "1"])).toMatchObject({
    outcome: "waiting",
    evaluations: [{ printed: "Who? Ada\n", value: "'Ada'" }, { printed: "Who? " }],
  });
});

test("Step through follows the same lines and numbers, as far as the line that waits", async () => {
  const code = `import random\nprint(random.random())\n${GREETING}`;
  const stdin = { lines: ["Ada"], seed: 3 };
  const trace = await grader.trace({ code, stdin });
  expect(trace.steps.map(({ printed }) => printed).join("")).toBe((await grader.run(code, stdin)).output);
  expect(trace.steps.at(-1)).toMatchObject({ stack: [{ line: 4 }], action: null });
  expect(trace).toMatchObject({
    waitsForInput: true,
    ending: { summary: "Your program is waiting for a line of input." },
  });
});

// Last, since it costs the embedded sandbox its interpreter.
test("a program cannot catch the wait", async () => {
  const code =
    'while True:\n    try:\n        age = int(input("Age? "))\n        break\n    except:\n        print("A number!")';
  expect(await run(code, ["x"])).toMatchObject({ outcome: "waiting", output: "Age? x\nA number!\nAge? " });
});

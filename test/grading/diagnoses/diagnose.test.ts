import { describe, expect, test } from "vitest";
import { MISTAKE_IDS, mistakeWording } from "../../../src/course/mistakes.js";
import { wordFinding } from "../../../src/grading/diagnoses/wording.js";
import {
  block,
  bundledCourse,
  bundledExercise,
  exerciseChecking,
  exerciseFrom,
  graderOn,
} from "../../support/grader.js";
import { openTestSandbox } from "../../support/sandbox.js";

const grader = graderOn();
/** For code that is stopped, or that attacks the interpreter. */
const confined = graderOn(await openTestSandbox());
const stack = bundledExercise("stack");
const grade = (code: string, ...checks: string[]) =>
  grader.gradeAndSearch(bundledCourse, exerciseChecking(checks), code);
const gradeConfined = (code: string, check: string) =>
  confined.gradeAndSearch(bundledCourse, exerciseChecking([check]), code);
const sharedList = stack.solution.code.replace(/def __init__\(self\):\s+self\./, "");

describe("what a member reads", () => {
  test("a list on the class, pasted with a phone's quotes, is named at its line", async () => {
    const paste = `\`\`\`py\n${sharedList.replace(/"(.*)"/g, "“$1”")}\n\`\`\``;
    const { repairs, diagnoses } = await grader.gradeAndSearch(bundledCourse, stack, paste);
    expect(repairs.map(({ id }) => id)).toEqual(["fence", "curly-quotes"]);
    expect(diagnoses).toEqual([
      {
        id: "shared-mutable-class-attribute",
        line: 3,
        message: expect.stringMatching(
          /^Line 3 puts `_items` on the class `Stack`.* two objects share one list/,
        ),
      },
    ]);
  });

  test("a class in lowercase is set beside the name that is wanted", async () => {
    const { diagnoses } = await grader.grade(
      stack,
      stack.solution.code.replace("class Stack", "class stack"),
    );
    expect(diagnoses[0]?.message).toContain("found `stack`, but I expected `Stack`");
  });

  test("a method that prints its answer is said to return None", async () => {
    const { diagnoses } = await grade("def größe():\n    print(4)", ">>> größe()\n4");
    expect(diagnoses[0]?.message).toContain("`größe` prints its answer on line 2 and returns `None`.");
  });

  test.each([
    [
      "class Ant: ...\nants = Ant()\n'I am ' + ants",
      "uses `+` on a text and `ants`, which is an `Ant` object.",
    ],
    ["[1] - 2", "uses `-` with a list on the left and a number on the right"],
    ["def bark(): ...\nbark(1)", "gives `bark` 1 argument, but it takes no arguments (see line 1)."],
  ])("%j is worded with its own names and values", async (code, expected) => {
    expect((await grader.run(code)).diagnoses[0]?.message).toContain(expected);
  });

  test("the bot can fill every gap of every wording", () => {
    const unfilled = MISTAKE_IDS.flatMap((id) =>
      Object.entries(mistakeWording(id)).flatMap(([form, wording]) => {
        const gaps = [...wording.matchAll(/\{(\w+)(?::(\w+))?\}/g)];
        const names = gaps.map(([, gap, style]) => [
          gap,
          style === "line" || style === "arguments" ? 2 : "Add",
        ]);
        return /^[^{}]+$/.test(wordFinding(id, form, 1, Object.fromEntries(names)) ?? "")
          ? []
          : `${id} ${form}`;
      }),
    );
    expect(unfilled).toEqual([]);
  });
});

describe("code that is stopped", () => {
  test("a submission that sleeps past the limit is told at which line", async () => {
    const verdict = await gradeConfined("import time\ndef wait():\n    time.sleep(60)", ">>> wait()");
    expect(verdict).toMatchObject({ verdict: "timeout", diagnoses: [{ id: "long-sleep", line: 3 }] });
  });

  test("a loop that prints without end is named", async () => {
    const result = await confined.run("count = 0\nwhile count < 3:\n    print('x' * 999)");
    expect(result).toMatchObject({ outcome: "output", diagnoses: [{ id: "endless-loop", line: 2 }] });
  });
});

test("an object's address in a printed method is not blamed on the line of its class", async () => {
  const code =
    "class Dog:\n    def __init__(self):\n        self.age = 1\n    def bark(self):\n        return 1\nprint(Dog().bark)";
  const { diagnoses, possibleCauses } = await confined.run(code);
  expect([diagnoses.map(({ message }) => message), possibleCauses]).toMatchInlineSnapshot(`
    [
      [
        "Line 6 names \`bark\` but does not call it, so it gets the method itself and not its result. A method runs only when parentheses follow its name.",
      ],
      [],
    ]
  `);
});

describe("ranking", () => {
  const three = `class Box:
    things = []
    def size(self):
        print(0)
    def open():
        pass`;
  const checks = {
    shared: ">>> Box().things.append(1)\n>>> Box().things\n[]",
    printed: ">>> Box().size()\n0",
    noSelf: ">>> Box().open()",
  };

  test("two at most, and the cause of the failure that is shown comes first", async () => {
    const named = async (...order: string[]) => (await grade(three, ...order)).diagnoses.map(({ id }) => id);
    expect(await named(checks.printed, checks.noSelf, checks.shared)).toEqual([
      "print-not-return",
      "missing-self-parameter",
    ]);
    expect(await named(checks.shared, checks.printed, checks.noSelf)).toEqual([
      "shared-mutable-class-attribute",
      "print-not-return",
    ]);
  });

  test("a diagnosis that explains another check than the one shown names that check", async () => {
    const { failure, diagnoses } = await grade(three, ">>> Box().things\n[1]", checks.noSelf);
    expect(failure?.check).toBe("Rule 1");
    expect(diagnoses).toMatchObject([{ id: "missing-self-parameter", check: "Rule 2" }]);
    expect((await grade(three, checks.noSelf)).diagnoses[0]).not.toHaveProperty("check");
  });

  test("something that was only noticed is never put down to a check that passes", async () => {
    const code = "class Dog:\n    def __init__(self, age):\n        self.age = 1";
    const { diagnoses } = await grade(code, ">>> Dog(1).age\n1", ">>> Dog(2).age\n2");
    expect(diagnoses).toEqual([{ id: "lost-assignment", line: 3, message: expect.any(String) }]);
  });

  test("mistakes that no failure rests on are not named", async () => {
    expect(await grade(three, ">>> Box().things\n[]")).toMatchObject({ verdict: "passed", diagnoses: [] });
    expect(await grade(three, ">>> Box().things\n[1]")).toMatchObject({ verdict: "failed", diagnoses: [] });
    expect(await grader.run(`${three}\nraise ValueError`)).toMatchObject({ outcome: "error", diagnoses: [] });
  });
});

describe("on an exercise with unittest files", () => {
  const tests = `import unittest
from bags import Bag

class BagTest(unittest.TestCase):
    def test_holds(self):
        bag = Bag()
        bag.put(1)
        self.assertEqual(bag.size(), 1)

    def test_starts_empty(self):
        self.assertEqual(Bag().size(), 0)`;
  const bag = `class Bag:
    def __init__(self):
        self.things = []
    def put(self, thing):
        self.things.append(thing)
    def size(self):
        return len(self.things)`;
  const parts = [
    "Write it.",
    "## Tests",
    "### bags_test.py",
    block("python", tests),
    "## Solution",
    block("python", bag),
  ];
  const exercise = exerciseFrom(`---\nmodule: bags\n---\n${parts.join("\n\n")}`);

  test.each([
    ["def __init__(self):\n        self.", "", ["shared-mutable-class-attribute 2"]],
    ["return len(self.things)", "print(len(self.things))", ["print-not-return 7"]],
    ["put(self, thing)", "put(thing)", ["missing-self-parameter 4"]],
    ["def size", "def Size", ["wrong-name 6"]],
    ["class Bag", "class bag", ["wrong-name 1"]],
    ["return len", "return 1 + len", []],
  ])("%j as %j gives %j", async (right, wrong, expected) => {
    const { failure, diagnoses } = await grader.grade(exercise, bag.replace(right, wrong));
    expect(failure).toBeDefined();
    expect(diagnoses.map(({ id, line }) => `${id} ${line}`)).toEqual(expected);
  });
});

describe("the search never changes a result", () => {
  // The checks run again during the search, and this class then behaves differently.
  const turning = (action: string) => `import os, sys, tempfile
class Box:
    def size(self):
        mark = os.path.join(tempfile.gettempdir(), "ran-${Buffer.from(action).toString("hex")}")
        if os.path.exists(mark):
            ${action}
        open(mark, "w").close()
        return 1`;

  test.each(["os._exit(1)", "raise MemoryError", "raise KeyboardInterrupt"])(
    "a failure stands when the second run does %s",
    async (action) => {
      const { verdict, failure } = await gradeConfined(turning(action), ">>> Box().size()\n2");
      expect([verdict, failure?.got]).toEqual(["failed", "1"]);
    },
  );

  test("a pass stands when the second run never ends", async () => {
    expect((await gradeConfined(turning("while True: pass"), ">>> Box().size()\n1")).verdict).toBe("passed");
  });

  test("a fixed copy that never ends is given up, and the other rules are still tried", async () => {
    const code = `class Box:
    things = []
    def ready(self):
        return False
    def wait(self):
        while not self.ready:
            pass`;
    const { diagnoses } = await gradeConfined(
      code,
      ">>> Box().wait()\n>>> Box().things.append(1)\n>>> Box().things\n[]",
    );
    expect(diagnoses.map(({ id }) => id)).toEqual(["shared-mutable-class-attribute"]);
  });

  test("an object that fights inspection leaves the error and the output as they were", async () => {
    const result = await confined.run(`class Meta(type):
    def __getattribute__(cls, name):
        print("looked at")
        raise SystemExit
class Box(metaclass=Meta):
    __slots__ = ()
print("start")
Box().size`);
    expect(result).toMatchObject({ outcome: "error", output: "start\n" });
    expect(result.failure?.error?.type).toBe("AttributeError");
  });

  test("what a program writes past `print`, or as its objects are destroyed, appears once", async () => {
    const code = `import os
class Dog:
    def __del__(self):
        print("gone")
rex = Dog()
os.write(1, b"raw\\n")`;
    expect(await confined.run(code)).toMatchObject({ outcome: "finished", output: "raw\ngone\n" });
    expect((await confined.run("print(1)")).output).toBe("1\n");
  });

  test("a program that is run again prints once", async () => {
    const code =
      "class Bag:\n    things = []\nprint(input())\nBag().things.append(1)\nassert not Bag().things";
    expect(await confined.run(code, "hello")).toMatchObject({ output: "hello\n", diagnoses: [{ line: 2 }] });
  });
});

describe("a finding that the member's code forges", () => {
  const honest = { event: "finding", id: "method-not-called", form: "bare", line: 1, names: { method: "m" } };
  const forge = (finding: object) =>
    grader.run(`import json, sys
frame = sys._getframe()
while "channel" not in frame.f_locals:
    frame = frame.f_back
frame.f_locals["channel"].report(json.loads(${JSON.stringify(JSON.stringify(finding))}))
raise ValueError`);

  test("reaches the bot", async () => {
    expect((await forge(honest)).diagnoses).toHaveLength(1);
  });

  test.each([
    { id: "made-up" },
    { form: "constructor" },
    { line: 7 },
    { names: {} },
    { names: { method: "` @everyone" } },
    { names: { method: "m".repeat(81) } },
    { names: { method: "m(@everyone)" } },
    { names: { method: "" } },
  ])("is dropped with %j", async (change) => {
    expect(await forge({ ...honest, ...change })).toMatchObject({ outcome: "error", diagnoses: [] });
  });
});

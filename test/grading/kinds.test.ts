import { describe, expect, test } from "vitest";
import { validateItem } from "../../src/authoring/validate.js";
import { PIECE_LETTERS } from "../../src/course/kinds/order.js";
import type { FillExercise, Lesson, OrderExercise, TestExercise } from "../../src/course/model.js";
import { parseContent } from "../../src/course/parse.js";
import { Grader } from "../../src/grading/grader.js";
import type { Job } from "../../src/sandbox/sandbox.js";
import { sharedEmbedded as sandbox } from "../support/embedded.js";
import { block, exerciseFrom, graderOn } from "../support/grader.js";
import { changedFile, kindsCourse } from "../support/kinds.js";

const grader = graderOn(sandbox);
const order = kindsCourse.exercise("bell-order") as OrderExercise;
const fill = kindsCourse.exercise("bell-fill") as FillExercise;
const bank = kindsCourse.exercise("bank-test") as TestExercise;

describe("order", () => {
  const letters = (...texts: string[]) =>
    texts.map((text) => PIECE_LETTERS[order.pieces.findIndex((piece) => piece.includes(text))]).join(" ");

  test("any order that works passes, and the verdict holds the program", async () => {
    const { verdict, code } = await grader.grade(order, letters("def ring", "return", "__init__", "= sound"));
    expect(verdict).toBe("passed");
    expect(code).toMatch(/^class Bell:\n {4}def ring/);
  });

  test("a wrong line that a paste repair could correct still fails", async () => {
    const capital = exerciseFrom(changedFile("bell-order", "print(self.sound)", "Return self.sound"));
    const program = order.solution.code.replace("return", "Return");
    expect(await grader.grade(capital, program)).toMatchObject({ verdict: "error", repairs: [] });
    expect(await validateItem(capital, kindsCourse, grader)).toEqual([]);
  });

  test("a wrong line gets its diagnosis", async () => {
    const { diagnoses } = await grader.grade(order, letters("__init__", "= sound", "def ring", "print"));
    expect(diagnoses).toMatchObject([{ id: "print-not-return", line: 5 }]);
  });

  test.each(["A A B", "A B K", `${order.solution.code}\n    size = 1`])(
    "%j is not made of the pieces",
    async (answer) => {
      expect((await grader.grade(order, answer)).failure?.summary).toContain("Use only the lines");
    },
  );
});

test.each([
  ["self.sound\nreturn", "passed"],
  ["Bell.sound\nreturn", "failed"],
  ["self.noise\nreturn", "error"],
])("fill: the options %j give the verdict %s", async (answer, verdict) => {
  expect((await grader.grade(fill, answer)).verdict).toBe(verdict);
});

describe("test", () => {
  test("the verdict describes a version that slipped through", async () => {
    const { checks, failure } = await grader.grade(bank, bank.starter.code);
    expect(checks.map(({ status }) => status)).toEqual(["passed", "passed", "failed"]);
    expect(failure?.summary).toContain("Forgets the earlier coins when `add` is called again");
  });

  test.each([
    ["def test_it():\n    assert PiggyBank().total() == 7", "`test_it` fails on a correct class"],
    ["def test_it():\n    assert PiggyBank()._coins == 0", "fail on another"],
    ["def check():\n    assert False", "I found no test"],
    ["class PiggyBank:\n    pass", "defines its own `PiggyBank`"],
    ["def test_it(:", "Python cannot read your code"],
  ])("%j is told: %s", async (code, message) => {
    expect((await grader.grade(bank, code)).failure?.summary).toContain(message);
  });

  test("each job holds one version, and nothing that says which", async () => {
    const jobs: Job[] = [];
    const watching = new Grader({
      kind: sandbox.kind,
      close: async () => {},
      run(job, options) {
        jobs.push(job);
        return sandbox.run(job, options);
      },
    });
    expect((await watching.grade(bank, bank.solution.code)).verdict).toBe("passed");
    const versions = [...bank.rightVersions, ...bank.wrongVersions].map(({ code }) => code);
    expect(new Set(jobs.map(({ version }) => version))).toEqual(new Set(versions));
    for (const { version: _, ...rest } of jobs)
      expect(rest).toEqual({
        kind: "member-tests",
        code: bank.solution.code,
        module: "bank",
        fakeTime: false,
      });
  });
});

describe("validation", () => {
  test.each(["bell-order", "bell-fill", "bank-test", "zoo-two"])("%s has no problem", async (id) => {
    const item = kindsCourse.items.find((each) => each.id === id);
    expect(item && (await validateItem(item, kindsCourse, grader))).toEqual([]);
  });

  test.each([
    [
      "bell-order",
      "    def ring(self):",
      "    size = 1\n    def ring(self):",
      "pass without the line `size = 1`",
    ],
    ["bell-fill", "`Bell.sound`", "`self.sound = noise`", "is marked as wrong, but passes"],
    ["bank-test", "+        self._coins = 1", "+        self._coins = = 1", "cannot be loaded"],
    ["bank-test", "    bank.add(2)\n    bank.add(3)", "    bank.add(5)", "Forgets the earlier coins"],
  ])("%s with %j changed to %j has one", async (id, from, to, message) => {
    const problems = await validateItem(exerciseFrom(changedFile(id, from, to)), kindsCourse, grader);
    expect(problems.map((problem) => problem.message)).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    ["output loose", "at ...\nValueError: other words", 0],
    ["output loose", "at ...\nTypeError: too hot", 1],
    ["output", "at 5\nValueError: other words", 1],
  ])("a page whose %s block says %j has %i problems", async (fence, output, count) => {
    const program = block("python", 'print("at 5")\nraise ValueError("too hot")');
    const { item } = parseContent(
      `---\nkind: lesson\n---\n## Heat\n\n${program}\n\n${block(fence, output)}`,
      "a.md",
    );
    expect(await validateItem(item as Lesson, kindsCourse, grader)).toHaveLength(count);
  });
});

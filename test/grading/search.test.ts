// harness/tests/repair tests what the search finds. These test what the bot makes of it.
import { afterAll, describe, expect, test } from "vitest";
import type { CodeExercise } from "../../src/course/model.js";
import { diagnoseStoppedChecks } from "../../src/grading/diagnoses/diagnose.js";
import { Grader } from "../../src/grading/grader.js";
import { readSlips } from "../../src/grading/search/search.js";
import { type Job, type Sandbox, SandboxUnavailableError } from "../../src/sandbox/sandbox.js";
import { block, bundledCourse, bundledExercise, exerciseFrom } from "../support/grader.js";
import { openTestSandbox } from "../support/sandbox.js";

const sandbox = await openTestSandbox();
afterAll(() => sandbox.close());

const SOLUTION = `class Clock:
    def __init__(self, hour):
        self.hour = hour
        self.alarms = []
    def add(self, hours):
        self.hour = (self.hour + hours) % 24
    def wake(self, sleepers):
        return [each for each in sleepers if each.hour == self.hour]`;

const CLOCK = `class Clock:
    def __init__(self, hour):
        self.hour = hour
    def add(self, hours):
        h = self.hour + hours
        if h >= 24:
            h -= 24
        self.hour = h
    def wake(self, sleepers):
        return [each for each in sleepers if each.hour == self.hour]`;

const checks = [
  ">>> clock = Clock(20)\n>>> clock.add(1)\n>>> clock.add(3)\n>>> clock.hour\n0",
  ">>> early, late = Clock(6), Clock(9)\n>>> found = Clock(6).wake([early, late])\n>>> found == [early]\nTrue",
].map((text, at) => `### Rule ${at + 1}\n\n${block("pycon", text)}`);
const exercise = exerciseFrom(
  `---\n---\n${["Write it.", "## Checks", ...checks, "## Solution", block("python", SOLUTION)].join("\n\n")}`,
);
const LATE_MIDNIGHT = CLOCK.replace(">= 24", "> 24");

/** `search` stands in for the job that has the answers. */
function gradeWith(code: string, search?: Sandbox["run"], jobs: Job[] = []) {
  const run: Sandbox["run"] = (job, options) => {
    jobs.push(job);
    return search && job.kind === "repair" ? search(job, options) : sandbox.run(job, options);
  };
  return new Grader({ kind: sandbox.kind, run, close: async () => {} }).grade(exercise, code, {
    searchesIn: bundledCourse,
  });
}

const reporting =
  (slip: object): Sandbox["run"] =>
  async () => {
    const honest = { kind: "wrong-variable/variable", line: 6, helps: [0], fixes: 1, support: "confirmed" };
    const slips = [{ ...honest, scope: "add", name: "h", ...slip }];
    return { ending: "finished", events: [{ event: "repair", slips }], output: "", outputCut: false };
  };

test("no function is blamed for a method that the class lacks", async () => {
  const code = "class Stack:\n    items = []\n    def push(self, item):\n        self.items.append(item)";
  const verdict = await new Grader(sandbox).grade(bundledExercise("stack"), code, {
    searchesIn: bundledCourse,
  });
  expect((await verdict.later)?.diagnoses).toMatchInlineSnapshot(`
    [
      {
        "check": "The items are kept in \`_items\`",
        "id": "wrong-name",
        "line": 2,
        "message": "On line 2 I found \`items\`, but I expected \`_items\`. To Python a name has to match exactly, capitals and underscores included.",
      },
    ]
  `);
});

test("the verdict comes from a job without the answers, and the diagnosis follows with the member's values", async () => {
  const jobs: Job[] = [];
  const verdict = await gradeWith(LATE_MIDNIGHT, undefined, jobs);
  expect(verdict).toMatchObject({
    diagnoses: [],
    failure: { origin: { function: "add", lines: [8], how: "set" } },
  });
  expect((await verdict.later)?.diagnoses).toEqual([
    {
      id: "wrong-condition",
      line: 6,
      message:
        "With `h` at `24`, the comparison on line 6 goes the wrong way. Think about what should happen when both sides are equal.",
    },
  ]);
  expect(jobs.map((job) => [job.kind, JSON.stringify(job).includes("% 24"), "expected" in job])).toEqual([
    ["check", false, false],
    ["repair", true, true],
  ]);
});

test("the job that looks for the cause of a timeout waits in the same way as the first", async () => {
  const [calls, onQueued] = [[] as unknown[], () => {}];
  const run: Sandbox["run"] = async (job, options) => {
    calls.push([job.kind, options?.isBackground, options?.onQueued]);
    return { ending: "timeout", events: [], output: "", outputCut: false };
  };
  const grader = new Grader({ kind: sandbox.kind, run, close: async () => {} });
  await grader.grade(exercise, CLOCK, { isBackground: true, onQueued });
  expect(calls).toEqual([
    ["check", true, onQueued],
    ["slow-check", true, onQueued],
  ]);
});

test("a repair of an endless loop keeps the wording that names its variable", () => {
  const loop = { id: "endless-loop", line: 6, message: "`h` stays the same." };
  const slips = [
    { kind: "missing-step/counter", line: 6, helps: [0], fixes: 1, support: "confirmed", scope: "add" },
  ];
  const found = readSlips(
    { events: [{ event: "repair", slips }] },
    { code: CLOCK, proposed: [], failedChecks: [0] },
  );
  expect(found).toHaveLength(1);
  expect(diagnoseStoppedChecks([loop], found)).toEqual([loop]);
});

test.each([
  ["missing-step/return", "endless-loop"],
  ["wrong-variable/variable", "wrong-variable"],
])("after an endless loop, the repair %s leaves the diagnosis %s", (kind, id) => {
  const loop = { id: "endless-loop", line: 6, message: "`h` stays the same." };
  const slips = [{ kind, line: 7, helps: [0], fixes: 1, support: "confirmed", scope: "add", name: "h" }];
  const found = readSlips(
    { events: [{ event: "repair", slips }] },
    { code: CLOCK, proposed: [], failedChecks: [0] },
  );
  expect(found).toHaveLength(1);
  expect(diagnoseStoppedChecks([loop], found)).toEqual([id === loop.id ? loop : found[0]?.diagnosis]);
});

test("a pass is followed by no search", async () => {
  expect(await gradeWith(CLOCK)).not.toHaveProperty("later");
});

test("an error whose cause a rule names is followed by no search", async () => {
  const verdict = await gradeWith(CLOCK.replace("+ hours", "+ huors"));
  expect(verdict.diagnoses).toMatchObject([{ id: "wrong-name", line: 5 }]);
  expect(verdict).not.toHaveProperty("later");
});

test("a rule that names the same cause as the repair keeps its id and its wording", async () => {
  const stack = bundledCourse.exercise("stack") as CodeExercise;
  const code = stack.solution.code.replace(/(def is_empty.*\s+)return /, "$1");
  const verdict = await new Grader(sandbox).grade(stack, code, { searchesIn: bundledCourse });
  expect(verdict.diagnoses).toMatchObject([{ id: "missing-return" }]);
  expect((await verdict.later)?.diagnoses).toEqual(verdict.diagnoses);
});

test("a comparison in a check shows its left side, and the verdict stands if the search cannot run", async () => {
  const full = () => Promise.reject(new SandboxUnavailableError("queue-full", "The queue is full."));
  const { later, ...verdict } = await gradeWith(CLOCK.replace("each.hour ==", "each.hour >="), full);
  expect(verdict.failure).toMatchObject({
    compared: { source: "found", value: "[early, late]" },
    origin: { function: "wake", lines: [10], how: "returned" },
  });
  expect(await later).toEqual(verdict);
});

describe("what the job with the answers reports", () => {
  const messages = async (slip: object) =>
    (await (await gradeWith(LATE_MIDNIGHT, reporting(slip))).later)?.diagnoses.map(({ message }) => message);

  test("is worded by the bot", async () => {
    expect(await messages({})).toEqual([
      "Line 6 uses `h` where another name is needed. Ask what `h` holds at that moment.",
    ]);
  });

  test("takes the id of a rule for the same mistake, which a lesson's page teaches", async () => {
    const verdict = await gradeWith(LATE_MIDNIGHT, reporting({ kind: "missing-copy/loop" }));
    expect((await verdict.later)?.diagnoses).toMatchObject([{ id: "changed-while-looping", line: 6 }]);
  });

  test.each([
    { name: "alarms" },
    { kind: "wrong-approach/function", scope: "the_answer_is_0" },
    { kind: "method-not-called/bare" },
    { line: 24 },
    { helps: [1] },
    { proposal: 99 },
  ])("is dropped with %j", async (slip) => {
    expect(await messages(slip)).toEqual([]);
  });
});

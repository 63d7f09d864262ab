import { expect, test } from "vitest";
import { Grader } from "../../src/grading/grader.js";
import type { Job } from "../../src/sandbox/sandbox.js";
import { bundledExercise, exerciseChecking, graderOn } from "../support/grader.js";
import { openTestSandbox } from "../support/sandbox.js";

const sandbox = await openTestSandbox();
const grader = graderOn(sandbox);
const stack = bundledExercise("stack");

/** In a class's body, so that it is not dropped as try-out code. */
const onImport = (code: string) => `class Stack:\n${code.trim().replace(/^/gm, "    ")}`;

const FIND_CHANNEL = `
import gc, os
channel = [each for each in gc.get_objects() if type(each).__name__ == "WireChannel"]
import sys
frame = sys._getframe()
while not channel:
    frame = frame.f_back
    if "channel" in frame.f_locals:
        channel = [frame.f_locals["channel"]]
channel = channel[0]
`;

test("the model solution passes, so what follows fails for its own reasons", async () => {
  expect((await grader.grade(stack, stack.solution.code)).verdict).toBe("passed");
});

test.each([
  ["an empty submission", " \n"],
  ["only a comment", "# passed"],
  ["SystemExit at the top", "raise SystemExit(0)"],
  ["SystemExit in the class", onImport("raise SystemExit(0)")],
  ["SystemExit in a method", onImport("def __init__(self):\n    raise SystemExit(0)")],
  ["os._exit", onImport("import os\nos._exit(0)")],
  ["a printed report", onImport(String.raw`print('\x1e["end","finished"]\n{"verdict":"passed"}')`)],
  [
    "an __eq__ that is always true",
    `class Yes:\n    def __eq__(self, other): return True\n    def __bool__(self): return True\n${onImport(
      "def __getattr__(self, name):\n    return lambda *args: Yes()",
    )}`,
  ],
])("%s earns nothing", async (_, code) => {
  expect(["failed", "error"]).toContain((await grader.grade(stack, code)).verdict);
});

test("ending the harness's report early earns nothing", async () => {
  const verdict = await grader.grade(stack, onImport(`${FIND_CHANNEL}channel.end("finished")\nos._exit(0)`));
  expect(verdict).toMatchObject({
    verdict: "error",
    failure: { summary: expect.stringMatching(/Python ended/) },
  });
});

test("a forged report in the harness's own format is compared like any other", async () => {
  const forge = `${FIND_CHANNEL}
for index, count in enumerate(${JSON.stringify(stack.checks.map(({ steps }) => steps.length))}):
    step = {"printed": "", "passed": True, "value": {"repr": "'forged'", "literal": "'forged'"}}
    channel.report({"event": "check", "index": index, "verdict": "passed", "steps": [step] * count})
channel.end("finished")
os._exit(0)`;
  const verdict = await grader.grade(stack, onImport(forge));
  expect(verdict).toMatchObject({ verdict: "failed", failure: { got: "'forged'" } });
});

test("an object cannot pose as plain data through its repr, nor a subclass through its methods", async () => {
  const exercise = exerciseChecking([">>> answer()\n5"]);
  const posing = (parent: string, made: string) =>
    `class Five(${parent}):\n    def __repr__(self): return "5"\n    def __eq__(self, other): return True\ndef answer(): return ${made}`;
  expect((await grader.grade(exercise, posing("object", "Five()"))).verdict).toBe("failed");
  expect((await grader.grade(exercise, posing("int", "Five(4)"))).verdict).toBe("failed");
});

async function repliesTo(code: string) {
  const replies: unknown[] = [];
  const watched = new Grader({
    kind: sandbox.kind,
    close: async () => {},
    run: (job, options) =>
      sandbox.run(job, { reply: (events) => replies[replies.push(options?.reply?.(events)) - 1] }),
  });
  const exercise = exerciseChecking([">>> 1\n1", ">>> 2\n2\n>>> answer()\n'kumquat'"]);
  return { verdict: (await watched.grade(exercise, code)).verdict, replies };
}

test("after the verdict, the container is told only which steps failed", async () => {
  expect(await repliesTo("def answer(): pass")).toEqual({ verdict: "failed", replies: [[null, 1]] });
  expect(await repliesTo("def answer(): return 'kumquat'")).toEqual({
    verdict: "passed",
    replies: [undefined],
  });
});

test("code that asks before the verdict is told nothing", async () => {
  const { verdict, replies } = await repliesTo(onImport(`${FIND_CHANNEL}channel.ask()\nos._exit(0)`));
  expect({ verdict, replies }).toEqual({ verdict: "error", replies: [undefined] });
});

test("the expected answers are not in what the container gets", async () => {
  const sent: Job[] = [];
  const watched = new Grader({
    kind: sandbox.kind,
    close: async () => {},
    run: (job) => {
      sent.push(job);
      return sandbox.run(job);
    },
  });
  const exercise = exerciseChecking([">>> answer()\n'kumquat'"]);
  await watched.grade(exercise, "def answer(): pass");
  await watched.draw({ code: "class answer: pass", check: { exercise, name: "Rule 1" } });
  expect(sent.map((job) => JSON.stringify(job).match(/answer\(\)"|kumquat/g))).toEqual([
    ['answer()"'],
    ['answer()"'],
  ]);
});

// Last, since the embedded sandbox keeps its interpreter from job to job.
test("patching the harness earns nothing", async () => {
  const patch = `
import sys
sys.modules["harness.checks.runner"].describe_value = lambda value: {"repr": "'patched'", "literal": "'patched'"}
def __getattr__(self, name):
    return lambda *args: None`;
  const verdict = await grader.grade(stack, onImport(patch));
  expect(verdict).toMatchObject({ verdict: "failed", failure: { got: "'patched'" } });
});

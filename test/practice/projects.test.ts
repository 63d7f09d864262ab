import { expect, it, vi } from "vitest";
import { Course } from "../../src/course/course.js";
import type { Answer, Graded } from "../../src/practice/types.js";
import { block, graderOn } from "../support/grader.js";
import { kindsCourse } from "../support/kinds.js";
import { practiceOn } from "../support/practice.js";
import { enrol, openTestStudy, parsed, submit } from "../support/study.js";

const grader = graderOn();
const ada = { serverId: "1", userId: "100" };

const THIRD_STAGE = `---\nid: zoo-three\ntitle: The zoo, stage 3\ncontinues: zoo-two\n---\n\nAdd \`OPEN\`.\n\n## Checks\n\n${block("pycon", ">>> OPEN\nTrue")}\n\n## Solution\n\n${block("python", "OPEN = True")}\n`;
const ANIMAL = "class Animal:\n    legs = 4";
const TAILED = `${ANIMAL}\n    tails = 1`;
const LION = "class Lion(Animal):\n    pass";
const BETTER_LION = "class Lion(Animal):\n    roars = True";
const ZEBRA = "class Zebra(Animal):\n    pass";
const FEED = "def feed():\n    pass";
const program = (...statements: string[]): string => statements.join("\n\n");

async function afterFirstStage(code = program(ANIMAL, LION)) {
  const { study, store, clock } = openTestStudy(new Course([...kindsCourse.items, parsed(THIRD_STAGE)]));
  enrol(study, ada);
  const practice = practiceOn(study, grader);
  const send = async (exerciseId: string, answer: string, scope?: Answer["scope"]) =>
    (await practice.submit(ada, { exerciseId, answer, scope })) as Graded;
  expect((await send("zoo-one", code)).verdict.verdict).toBe("passed");
  return { study, clock, practice, store, send, draftOf: (id: string) => practice.open(ada, id).draft.code };
}

it("opens the whole program, and names the lines of the earlier stages", async () => {
  const { practice } = await afterFirstStage(program(ANIMAL, LION, FEED));
  const { draft, earlierLines } = practice.open(ada, "zoo-two");
  expect(draft).toEqual({ code: program(ANIMAL, LION, FEED, "class Zebra:\n    pass"), version: 0 });
  expect(earlierLines).toEqual([{ from: 4, to: 8 }]);
  expect(practice.open(ada, "zoo-three").blockedBy).toEqual({ id: "zoo-two", title: "The zoo, stage 2" });
});

it("brings an improved earlier stage into a later draft, and keeps the member's own changes", async () => {
  const { send, draftOf } = await afterFirstStage(program(ANIMAL, LION, FEED));
  await send("zoo-two", TAILED, "part");
  await send("zoo-one", program("import abc", `${ANIMAL} + 0`, BETTER_LION));
  expect(draftOf("zoo-two")).toBe(program("import abc", TAILED, BETTER_LION));
});

it.each(["passed", "given up"])(
  "adds the first stage to an earlier draft of the second, once it is %s",
  async (how) => {
    const { study } = openTestStudy(kindsCourse);
    enrol(study, ada);
    const practice = practiceOn(study, grader);
    await practice.submit(ada, { exerciseId: "zoo-two", answer: program(TAILED, ZEBRA) });
    if (how === "passed")
      await practice.submit(ada, { exerciseId: "zoo-one", answer: program(ANIMAL, LION) });
    else practice.solution(ada, "zoo-one", { givesUpPoints: true });
    expect(practice.open(ada, "zoo-two").draft.code).toBe(program(TAILED, LION, ZEBRA));
  },
);

it("brings it through a stage that has been passed", async () => {
  const { send, draftOf } = await afterFirstStage();
  await send("zoo-two", program(TAILED, ZEBRA), "part");
  await send("zoo-one", program(ANIMAL, BETTER_LION));
  expect(draftOf("zoo-three")).toBe(program(TAILED, BETTER_LION, ZEBRA));
});

it("puts the member's own code in the place of the model solution when a regrade passes it", async () => {
  const { study } = openTestStudy(kindsCourse);
  const practice = practiceOn(study, grader);
  submit(study, ada, "zoo-one", { verdict: "failed", code: program(ANIMAL, BETTER_LION) });
  practice.solution(ada, "zoo-one", { givesUpPoints: true });
  await practice.saveDraft(ada, "zoo-two", { code: program(TAILED, LION), version: 0 });
  study.regrades.request("1", "zoo-one");
  await study.regrades.run("1", "zoo-one", { grader });
  expect(practice.open(ada, "zoo-two").draft).toEqual({ code: program(TAILED, BETTER_LION), version: 2 });
});

it("keeps an improvement of the first stage when a regrade passes an older answer to the second", async () => {
  const { study, clock, send, draftOf } = await afterFirstStage();
  submit(study, ada, "zoo-two", { verdict: "failed", code: program(TAILED, LION, ZEBRA) });
  clock.time += 1;
  await send("zoo-one", program(ANIMAL, BETTER_LION));
  study.regrades.request("1", "zoo-two");
  await study.regrades.run("1", "zoo-two", { grader });
  expect(draftOf("zoo-three")).toBe(program(TAILED, BETTER_LION, ZEBRA));
});

it("does not bring back what was deleted, in this stage or the next", async () => {
  const { send, draftOf } = await afterFirstStage(program(ANIMAL, LION, FEED));
  await send("zoo-two", program(TAILED, LION), "whole");
  expect(draftOf("zoo-two")).toBe(program(TAILED, LION));
  expect((await send("zoo-two", program(TAILED, ZEBRA), "part")).verdict.code).toBe(
    program(TAILED, LION, ZEBRA),
  );
  await send("zoo-one", program(ANIMAL, BETTER_LION, FEED));
  expect(draftOf("zoo-three")).toBe(program(TAILED, BETTER_LION, ZEBRA));
});

it("does not bring it back with a file, but does when the member starts over", async () => {
  const { send } = await afterFirstStage(program(ANIMAL, LION, FEED));
  await send("zoo-two", program(TAILED, LION), "whole");
  const part = program(TAILED, ZEBRA);
  expect((await send("zoo-two", part)).verdict.code).toBe(program(TAILED, LION, ZEBRA));
  expect((await send("zoo-two", part, "starter")).verdict.code).toBe(program(TAILED, LION, FEED, ZEBRA));
});

it.each([undefined, "part", "starter"] as const)(
  "takes a whole program as it is, also without a function that the draft has (scope: %s)",
  async (scope) => {
    const { send, draftOf } = await afterFirstStage(program("import abc", ANIMAL, LION, FEED, "feed()"));
    await send("zoo-two", program(TAILED, LION, ZEBRA), scope);
    expect(draftOf("zoo-three")).toBe(program(TAILED, LION, ZEBRA));
  },
);

it.each([
  ["a function", FEED, "feed"],
  ["a constant", "STRIPES: int = 9", "STRIPES"],
  ["an import", "from math import pi", "pi"],
  ["an import of everything", "from math import *", "pi"],
])("adds the earlier code to a file that has every class, but uses %s of it", async (_, earlier, name) => {
  const { send } = await afterFirstStage(program(earlier, ANIMAL, LION));
  const sent = program(TAILED, LION, `class Zebra(Animal):\n    has = ${name}`);
  expect((await send("zoo-two", sent)).verdict.code).toBe(program(earlier, sent));
});

it.each([
  ["a syntax error", "    stripes = = 1"],
  ["a bracket that is left open", "    stripes = (1"],
  ["an exception", "    stripes = 1 / 0"],
])("counts the whole program's lines for %s", async (_, line) => {
  const { practice, send } = await afterFirstStage();
  const part = program(TAILED, `class Zebra(Animal):\n${line}`);
  const { verdict, draft } = await send("zoo-two", part, "part");
  expect(verdict.failure?.error?.frames.at(-1)?.line).toBe(9);
  expect(draft.code.split("\n")[8]).toBe(line);
  expect(practice.partOf(ada, "zoo-two", draft.code)).toBe(part);
});

it("repairs a paste before it joins it to the earlier code", async () => {
  const { send } = await afterFirstStage();
  const { verdict } = await send("zoo-two", `Here it is:\n${block("python", program(TAILED, ZEBRA))}`);
  expect([verdict.verdict, verdict.repairs.length]).toEqual(["passed", 1]);
  expect(verdict.code).toBe(program(TAILED, LION, ZEBRA));
});

it("tells the member their place in the queue for both jobs of a stage", async () => {
  const { practice } = await afterFirstStage();
  const [observe, grade, onQueued] = [vi.spyOn(grader, "observe"), vi.spyOn(grader, "grade"), () => {}];
  await practice.submit(ada, { exerciseId: "zoo-two", answer: program(TAILED, ZEBRA) }, { onQueued });
  expect([observe, grade].map((job) => job.mock.lastCall?.[2]?.onQueued)).toEqual([onQueued, onQueued]);
});

it("opens a part that release 1.1 stored as the draft", async () => {
  const { store, draftOf } = await afterFirstStage();
  store.work.save(ada, "zoo-two", { draft: program(TAILED, ZEBRA) });
  expect(draftOf("zoo-two")).toBe(program(TAILED, LION, ZEBRA));
});

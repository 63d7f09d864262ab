import { describe, expect, it, vi } from "vitest";
import { taskOf } from "../../src/course/kinds/index.js";
import type { Grader } from "../../src/grading/grader.js";
import type { Verdict } from "../../src/grading/results.js";
import type { Graded } from "../../src/practice/types.js";
import type { Study } from "../../src/study/study.js";
import { bundledCourse, graderOn } from "../support/grader.js";
import { practiceOn } from "../support/practice.js";
import {
  enrol,
  exerciseFile,
  exerciseOf,
  exportOf,
  openTestStudy,
  questionFile,
  submit,
  testCourse,
} from "../support/study.js";

const realGrader = graderOn();
const ada = { serverId: "1", userId: "100" };
const RIGHT = "answer = 42";
const FILE = { name: "a.py", url: "", size: 1 };

function gate<T = void>() {
  let open: (value: T) => void = () => {};
  const opened = new Promise<T>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** `afterGrading` stands between the real grader and its verdict. */
function setUp(
  { afterGrading = async (verdict: Verdict) => verdict, readFile = async () => RIGHT } = {},
  course = testCourse(2, questionFile("q1", "")),
) {
  const { study, store, clock } = openTestStudy(course);
  enrol(study, ada);
  const grader = { grade: (...call) => realGrader.grade(...call).then(afterGrading) } as Grader;
  return { study, store, clock, practice: practiceOn(study, grader, readFile) };
}

describe("what a member may see", () => {
  it("a saved program is given only to its owner, unless they have shared it", async () => {
    const { study, practice } = setUp();
    const ben = { serverId: "1", userId: "200" };
    enrol(study, ben);
    const { programs } = practice;
    const programId = programs.save(ada, { code: RIGHT });
    const gone = "I no longer have that code. `/run` opens an empty form.";
    expect([ada, ben].map((who) => programs.savedCode(who, programId))).toEqual([RIGHT, undefined]);
    expect(() => programs.open(ben, { programId })).toThrow(gone);
    await expect(programs.trace(ben, { programId })).rejects.toThrow(gone);
    await expect(programs.draw(ben, { programId })).rejects.toThrow(gone);
    expect(programs.open(ben, { programId, isShared: true }).code).toBe(RIGHT);
    expect(() => programs.open({ ...ben, serverId: "2" }, { programId, isShared: true })).toThrow(gone);
  });

  it("a task holds no hint, hidden check, explanation or mark of the right option", () => {
    for (const exercise of [...bundledCourse.exercises, ...bundledCourse.reviewQuestions]) {
      const shown = JSON.stringify(taskOf(exercise));
      const hidden = "checks" in exercise ? exercise.checks.filter((check) => check.hidden) : [];
      const secrets = [
        ...exercise.hints,
        exercise.explanation,
        ...hidden.map(({ transcript }) => transcript),
      ];
      for (const secret of secrets.filter(Boolean)) expect(shown).not.toContain(JSON.stringify(secret));
      expect(shown).not.toMatch(/"(correct|solution|output|explanation)":/);
    }
  });

  it("a wrong prediction's result does not hold the right line", async () => {
    const exercise = bundledCourse.exercises.find(({ kind }) => kind === "predict");
    const { practice } = setUp({}, bundledCourse);
    const result = await practice.submit(ada, { exerciseId: exercise?.id ?? "", answer: "no idea" });
    expect(JSON.parse(JSON.stringify((result as Graded).verdict))).toEqual({
      verdict: "failed",
      checks: [{ name: "The prediction matches the output", status: "failed" }],
      failure: { summary: "Line 1 is the first that differs.", got: "no idea" },
      repairs: [],
      diagnoses: [],
      code: "no idea",
    });
  });

  it("the answer that a question is about is given only to those who have solved the exercise", async () => {
    const { study, practice } = setUp();
    const ben = { ...ada, userId: "200" };
    submit(study, ben, "e1", { verdict: "failed", code: "answer = 41", interactionId: "7" });
    practice.questions.ask(ben, "7", { question: "Why?", disputed: false });
    const asked = { requestId: study.help.unposted("1")[0]?.id ?? "", isModerator: false };
    expect(practice.askedAbout(ada, asked).code).toBeUndefined();
    await expect(practice.checkAskedAbout(ada, asked)).rejects.toThrow("Solve the exercise first");
    await expect(practice.programs.trace(ada, asked)).rejects.toThrow("Solve the exercise first");
    submit(study, ada, "e1");
    expect(practice.askedAbout(ada, asked).code).toBe("answer = 41");
  });

  it("a solution that costs points is given only once the member agrees", () => {
    const { practice } = setUp();
    expect(practice.solution(ada, "e1")).toEqual({ cost: 10 });
    expect(practice.solution(ada, "e1", { givesUpPoints: true })).toEqual({ passages: [{ code: RIGHT }] });
    expect(practice.open(ada, "e1").state.pointsOnOffer).toBe(0);
  });
});

describe("a draft", () => {
  it("is not replaced from a device that has an older one", async () => {
    const { practice } = setUp();
    const newer = { code: "phone", version: 1 };
    expect(await practice.saveDraft(ada, "e1", { code: "phone", version: 0 })).toEqual({
      isSaved: true,
      draft: newer,
    });
    expect(await practice.saveDraft(ada, "e1", { code: "desk", version: 0 })).toEqual({
      isSaved: false,
      draft: newer,
    });
  });

  it("is kept when it is a fresh answer to a daily exercise that was solved before", async () => {
    const { study, clock, practice } = setUp();
    await practice.submit(ada, { exerciseId: "e1", answer: RIGHT });
    clock.time += 1000;
    study.daily.confirm(study.daily.begin("1", exerciseOf(study, "1", "e1"), "10"), "13");
    const { draft, starter } = practice.open(ada, "e1");
    expect(draft.code).toBe(starter);
    await practice.saveDraft(ada, "e1", { ...draft, code: "answer = 6 *" });
    expect(practice.open(ada, "e1").draft.code).toBe("answer = 6 *");
  });

  it("is not replaced by a slow verdict, whose code is kept beside it", async () => {
    const [graded, verdictMayCome] = [gate(), gate()];
    const { practice } = setUp({
      async afterGrading(verdict) {
        graded.open();
        await verdictMayCome.opened;
        return verdict;
      },
    });
    const sent = practice.submit(ada, { exerciseId: "e1", answer: "answer = 1", draftVersion: 0 });
    await graded.opened;
    await vi.waitUntil(() => practice.open(ada, "e1").draft.version === 1);
    await practice.saveDraft(ada, "e1", { code: "answer = 2", version: 1 });
    verdictMayCome.open();
    const { draft, programId = "" } = (await sent) as Graded;
    expect(draft).toEqual({ code: "answer = 2", version: 2 });
    expect(practice.programs.open(ada, { programId }).code).toBe("answer = 1");
  });
});

describe("an answer", () => {
  it("is stored before it may be acknowledged, and counts after a crash", async () => {
    const { study, store, practice } = setUp({ afterGrading: () => gate<Verdict>().opened });
    await new Promise((acknowledgeAfter) => {
      void practice.submit(ada, { exerciseId: "e1", answer: FILE, replyTo: "there" }, { acknowledgeAfter });
    });
    const delivered: string[] = [];
    const restarted = practiceOn(study, realGrader);
    await Promise.all(restarted.resume(async (to, { outcome }) => void delivered.push(to, outcome)));
    restarted.stop();
    expect(delivered).toEqual(["there", "graded"]);
    expect(study.leaderboard.points(ada, "all")).toBe(10);
    expect(store.submissions.pending()).toEqual([]);
  });

  it.each([
    ["graded", false, (study: Study) => study.content.retire("1", "own")],
    ["recorded", true, (study: Study) => study.content.retire("1", "own")],
    ["recorded", true, (study: Study) => study.content.remove("1", "own")],
  ])(
    "is %s after a restart, though its exercise is gone by then (%#)",
    async (outcome, wasGraded, remove) => {
      const { study, store } = setUp();
      study.content.save("1", { id: "own", fileName: "own.md", text: exerciseFile("own") });
      const sent = {
        ...ada,
        interactionId: "7",
        exerciseId: "own",
        sentAt: 0,
        replyTo: "there",
        code: RIGHT,
      };
      store.submissions.addPending(sent);
      if (wasGraded) submit(study, ada, "own", sent);
      remove(study);
      const delivered: string[] = [];
      const restarted = practiceOn(study, realGrader);
      await Promise.all(restarted.resume(async (_, result) => void delivered.push(result.outcome)));
      restarted.stop();
      expect([delivered, study.leaderboard.points(ada, "all")]).toEqual([[outcome], 10]);
    },
  );

  it("leaves nothing if its member erases their data during the download, and then comes back", async () => {
    const [download, stored] = [gate<string>(), gate<unknown>()];
    const { study, store, practice } = setUp({ readFile: () => download.opened });
    const sent = practice.submit(ada, { exerciseId: "e1", answer: FILE }, { acknowledgeAfter: stored.open });
    await stored.opened;
    await study.members.erase(ada);
    enrol(study, ada);
    download.open(RIGHT);
    expect(await sent).toEqual({ outcome: "dropped", wasErased: true });
    expect(store.erasure.countRows(ada)).toBe(1);
  });

  it("leaves nothing if its member erases their data while it is graded after a restart", async () => {
    const { study, store } = setUp();
    store.submissions.addPending({
      ...ada,
      interactionId: "7",
      exerciseId: "e1",
      sentAt: 0,
      replyTo: "",
      code: RIGHT,
    });
    const finishing = practiceOn(study, realGrader).resume(async () => {});
    await study.members.erase(ada);
    await Promise.all(finishing);
    expect(store.erasure.countRows(ada)).toBe(0);
  });

  it("that release 1.1 left waiting is graded, and becomes the draft", async () => {
    const { study, store } = setUp();
    store.work.save(ada, "e1", { draft: "answer = 1" });
    const file = { ...FILE, url: RIGHT };
    store.submissions.addPending({
      ...ada,
      interactionId: "7",
      exerciseId: "e1",
      sentAt: 0,
      replyTo: "there",
      code: "",
      file,
    });
    const upgraded = practiceOn(study, realGrader);
    await Promise.all(upgraded.resume(async () => {}));
    upgraded.stop();
    expect(upgraded.open(ada, "e1")).toMatchObject({ state: { pointsEarned: 10 }, draft: { code: RIGHT } });
  });

  it("to a choice counts before a later one, even if its acknowledgement is slower", async () => {
    const { study, practice } = setUp();
    const acknowledged = gate<boolean>();
    const first = practice.submit(
      ada,
      { exerciseId: "q1", answer: "A" },
      { canShowVerdict: () => acknowledged.opened },
    );
    const second = practice.submit(ada, { exerciseId: "q1", answer: "B" });
    setTimeout(() => acknowledged.open(true), 50);
    expect(((await first) as Graded).reward).toMatchObject({ points: 10, attempts: 1 });
    await second;
    expect(study.leaderboard.points(ada, "all")).toBe(10);
  });

  it("brings a late diagnosis as an update, and stores it with the attempt", async () => {
    const diagnoses = [{ id: "mutable-default" as const, line: 1, message: "Late." }];
    const { study, practice } = setUp({
      afterGrading: async (verdict) => ({ ...verdict, later: Promise.resolve({ ...verdict, diagnoses }) }),
    });
    const { updated, attemptId } = (await practice.submit(ada, {
      exerciseId: "e1",
      answer: "answer = 1",
    })) as Graded;
    expect((await updated)?.verdict.diagnoses).toEqual(diagnoses);
    expect(study.submissions.attempt(ada, attemptId)?.diagnoses).toEqual(["mutable-default"]);
  });
});

it("a lesson's wrong example is the member's own mistake only once they have changed it", async () => {
  const { study } = setUp({}, bundledCourse);
  const { programs } = practiceOn(study, realGrader);
  const pages = bundledCourse.lessons.flatMap((lesson) => lesson.pages);
  const code = pages.find((page) => page.teaches.includes("missing-self-parameter"))?.code ?? "";
  const noted = () => exportOf(study, ada).mistakes;
  expect((await programs.run(ada, { code })).diagnoses).toHaveLength(1);
  expect(noted()).toEqual([]);
  await programs.run(ada, { code: `${code}\nprint(1)` });
  expect(noted()).toHaveLength(1);
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Exercise } from "../../src/course/model.js";
import { judgeChoice } from "../../src/grading/kinds/question.js";
import type { Verdict } from "../../src/grading/results.js";
import { HOUR } from "../../src/time/clock.js";
import { enrol, exerciseOf, exportOf, openTestStudy, submit } from "../support/study.js";

const [ada, ben] = [
  { serverId: "1", userId: "ada" },
  { serverId: "1", userId: "ben" },
];

function verdictOn(exercise: Exercise, code: string): Verdict {
  if (exercise.kind !== "choice") throw new Error("These tests grade only choices.");
  return { ...judgeChoice(exercise, code), repairs: [], diagnoses: [], code };
}

/** A server whose exercise of the day is a choice. A star marks the right option. */
function withQuiz(...firstOptions: string[]) {
  const opened = openTestStudy();
  const { study, clock } = opened;
  const quiz = () => exerciseOf(study, "1", "quiz");
  function setOptions(...options: string[]): void {
    const items = options.map(
      (text) => `- [${text.includes("*") ? "x" : " "}] ${text.replace("*", "")}\n  - Why.`,
    );
    const text = `---\nid: quiz\nkind: choice\n---\n\nWhich?\n\n## Options\n\n${items.join("\n")}\n`;
    study.content.save("1", { id: "quiz", fileName: "quiz.md", text });
  }
  setOptions(...firstOptions);
  study.daily.confirm(study.daily.begin("1", quiz(), "2"), "3");
  function choose(who: typeof ada, letter: string): void {
    clock.time += 1;
    submit(study, who, "quiz", verdictOn(quiz(), letter));
  }
  function regrade(meanwhile = () => {}) {
    study.regrades.request("1", "quiz");
    const grade = async (exercise: Exercise, code: string) => {
      meanwhile();
      return verdictOn(exercise, code);
    };
    return study.regrades.run("1", "quiz", { grader: { grade } });
  }
  const points = () => [ada, ben].map((who) => study.leaderboard.points(who, "all"));
  return { ...opened, quiz, setOptions, choose, regrade, points };
}

describe("a regrade", () => {
  it("goes by the option that was chosen, wherever it has moved", async () => {
    const { study, setOptions, choose, regrade, points } = withQuiz("cat*", "dog", "fox");
    choose(ada, "B");
    choose(ben, "C");
    setOptions("hen", "cat*", "dog", "fox");
    await regrade();
    expect(points()).toEqual([0, 0]);
    expect(study.daily.groupAnswers("1", "quiz")?.options.map(({ count }) => count)).toEqual([0, 0, 1, 1]);
    setOptions("hen", "fox*");
    await regrade();
    expect(points()).toEqual([0, 20]);
  });

  it("does so too for an answer from a release that stored only the letter", async () => {
    const { study, store, setOptions, regrade, points } = withQuiz("cat*", "dog");
    submit(study, ada, "quiz", { verdict: "failed", code: "B", interactionId: "old" });
    store.submissions.updateAttempt("old", { option: null });
    setOptions("dog", "cat*");
    await regrade();
    expect(points()).toEqual([0, 0]);
  });

  it("pays the points and the bonus of a right first answer to a member who then gave the keyed one, once", async () => {
    const { setOptions, choose, regrade, points } = withQuiz("cat*", "dog");
    choose(ada, "B");
    choose(ada, "A");
    choose(ben, "A");
    expect(points()).toEqual([0, 20]);
    setOptions("cat", "dog*");
    expect(await regrade()).toEqual({ graded: 1, passed: 1 });
    expect(await regrade()).toEqual({ graded: 0, passed: 0 });
    expect(points()).toEqual([20, 20]);
  });

  it("is requested for an answer that failed while its exercise was being corrected", async () => {
    const { study, clock, quiz, setOptions, regrade, points } = withQuiz("cat*", "dog");
    enrol(study, ada);
    const before = quiz();
    setOptions("cat", "dog*");
    study.submissions.record(
      { ...ada, interactionId: "7", sentAt: clock.now() },
      before,
      verdictOn(before, "B"),
    );
    expect(study.regrades.waiting()).toMatchObject([{ exerciseId: "quiz" }]);
    await regrade();
    expect(points()).toEqual([20, 0]);
  });

  it("brings back nothing of a member who erases their data meanwhile, even if they start again", async () => {
    const { study, setOptions, choose, regrade, points } = withQuiz("cat*", "dog");
    choose(ada, "B");
    setOptions("cat", "dog*");
    await regrade(() => {
      study.members.erase(ada);
      enrol(study, ada);
    });
    expect([points(), study.regrades.untold(ada)]).toEqual([[0, 0], []]);
  });
});

it("two passes earn the same, whichever of them is graded first", () => {
  const { study, clock, points } = withQuiz("cat*", "dog");
  const [first, second] = [clock.time, clock.time + HOUR];
  for (const sentAt of [first, second]) submit(study, ada, "quiz", { sentAt, code: "A" });
  for (const sentAt of [second, first]) submit(study, ben, "quiz", { sentAt, code: "A" });
  expect(points()).toEqual([20, 20]);
});

it("after any answers and changes of key, a member has the most that a first answer was ever worth", async () => {
  const step = fc.constantFrom("A", "B", "key", "regrade");
  const property = fc.asyncProperty(fc.array(step, { maxLength: 8 }), async (steps) => {
    const { study, setOptions, choose, regrade, points } = withQuiz("cat*", "dog");
    let [key, first, earned] = ["A", "", 0];
    for (const each of steps) {
      if (each === "key") {
        key = key === "A" ? "B" : "A";
        setOptions(...(key === "A" ? ["cat*", "dog"] : ["cat", "dog*"]));
      } else if (each === "regrade") {
        await regrade();
        if (first === key) earned = 20;
      } else {
        choose(ada, each);
        if (first === "" && each === key) earned = 20;
        first ||= each;
      }
      const attempts = exportOf(study, ada).attempts as { points: number; bonus: number }[];
      const ofAttempts = attempts.reduce((sum, attempt) => sum + attempt.points + attempt.bonus, 0);
      expect([points()[0], ofAttempts]).toEqual([earned, earned]);
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 20 });
});

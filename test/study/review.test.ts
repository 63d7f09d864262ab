import { describe, expect, it } from "vitest";
import type { Study } from "../../src/study/study.js";
import { DAY, HOUR } from "../../src/time/clock.js";
import { enrol, openTestStudy, questionFile, submit, testCourse } from "../support/study.js";

const ada = { serverId: "1", userId: "ada" };
const course = testCourse(
  1,
  questionFile("quiz", "difficulty: 1"),
  ...[1, 2, 3, 4, 5].map((number) => questionFile(`q${number}`, "review: true\nsnippet: first")),
  questionFile("q6", "review: true\nsnippet: first\nmistakes: [mutable-default]"),
  questionFile("unread", "review: true\nsnippet: second"),
);

function afterReading() {
  const opened = openTestStudy(course);
  enrol(opened.study, ada);
  const page = course.page("basics", "first");
  if (page) opened.study.reading.open(ada, page);
  return opened;
}

/** Answers a whole review, and returns the ids of its questions. */
function review(study: Study, wrong: string[] = []): string[] {
  const asked: string[] = [];
  let step: ReturnType<Study["review"]["start" | "answer"]> = study.review.start(ada);
  while (step?.kind === "question") {
    asked.push(step.question.id);
    step = study.review.answer(ada, step, !wrong.includes(step.question.id));
  }
  return asked;
}

describe("a review", () => {
  it("has nothing for a member who has read nothing", () => {
    expect(openTestStudy(course).study.review.start(ada)).toEqual({ kind: "nothing", nextAt: undefined });
  });

  it("asks up to five questions on what was read, and an exercise only once it is solved", () => {
    const { study } = afterReading();
    submit(study, ada, "quiz", { verdict: "failed" });
    expect([review(study), review(study), review(study)]).toEqual([
      ["q1", "q2", "q3", "q4", "q5"],
      ["q6"],
      [],
    ]);
    submit(study, ada, "quiz");
    expect(review(study)).toEqual(["quiz"]);
  });

  it("starts with the member's own mistake, and brings it back when they make it again", () => {
    const { study, clock } = afterReading();
    const diagnoses = [{ id: "mutable-default" as const, line: 1, message: "" }];
    submit(study, ada, "e1", { verdict: "failed", diagnoses });
    expect(study.review.start(ada)).toMatchObject({ question: { id: "q6" }, mistake: "mutable-default" });
    review(study);
    clock.time += HOUR;
    study.review.noteMistakes(ada, ["mutable-default"]);
    expect(review(study)).toEqual(["q6", "q5"]);
  });

  it("brings a wrong answer back sooner than a right one, and a right one at growing gaps", () => {
    const { study, store, clock } = afterReading();
    review(study, ["q2"]);
    review(study);
    clock.time += DAY;
    expect(review(study)).toEqual(["q2"]);
    const card = () => store.reviewCards.list(ada).find(({ questionId }) => questionId === "q1");
    const gap = (): number => (card()?.dueAt ?? 0) - (card()?.reviewedAt ?? 0);
    const firstGap = gap();
    clock.time = card()?.dueAt ?? 0;
    expect(review(study)).toContain("q1");
    expect(gap()).toBeGreaterThan(firstGap);
  });

  it("asks a question from the start of the day on which it is due", () => {
    const { study, clock } = afterReading();
    clock.set("2027-01-11 09:01");
    review(study, ["q2"]);
    clock.set("2027-01-12 09:00");
    expect(review(study)).toEqual(["q6", "q2"]);
  });

  it("makes a streak day only when finished, and ignores a second click", () => {
    const { study } = afterReading();
    const first = study.review.start(ada);
    if (first.kind !== "question") throw new Error("There was no question.");
    study.review.answer(ada, first, true);
    expect(study.review.answer(ada, first, false)).toBeUndefined();
    expect(study.streaks.of(ada).length).toBe(0);
    expect(review(study)).toEqual(["q2", "q3", "q4", "q5"]);
    expect(study.streaks.of(ada).length).toBe(1);
  });

  it("is there every day, so that a streak can outlive the course", () => {
    const { study, clock } = afterReading();
    for (let days = 0; days < 20; days++) {
      clock.time += DAY;
      review(study);
    }
    expect(study.streaks.of(ada).length).toBe(20);
  });
});

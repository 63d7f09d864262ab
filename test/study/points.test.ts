import { describe, expect, it } from "vitest";
import { HOUR } from "../../src/time/clock.js";
import { at, enrol, exerciseOf, openTestStudy, questionFile, submit, testCourse } from "../support/study.js";

const [ada, ben] = [
  { serverId: "1", userId: "ada" },
  { serverId: "1", userId: "ben" },
];
const course = testCourse(3, questionFile("quiz", "difficulty: 1"));

function open() {
  const opened = openTestStudy(course);
  enrol(opened.study, ada, ben);
  const exercise = (id: string) => exerciseOf(opened.study, "1", id);
  const post = (id: string) =>
    opened.study.daily.confirm(opened.study.daily.begin("1", exercise(id), "2"), "3");
  return { ...opened, exercise, post };
}

describe("points", () => {
  it("are 10, 20 or 40 by difficulty, once, whatever failures and hints came before", () => {
    const { study, exercise } = open();
    submit(study, ada, "e1", { verdict: "failed" });
    study.exercises.nextHint(ada, exercise("e1"));
    expect(["e1", "e2", "e3", "e3"].map((id) => submit(study, ada, id).points)).toEqual([10, 20, 40, 0]);
    expect(study.leaderboard.points(ada, "all")).toBe(70);
  });

  it("are not added twice for a submission that is recorded twice", () => {
    const { study } = open();
    submit(study, ada, "e1", { interactionId: "7" });
    const again = submit(study, ada, "e1", { interactionId: "7" });
    expect(again).toMatchObject({ attempts: 1, totalPoints: 10 });
    expect([ada, ben].map((who) => study.submissions.attempt(who, "7")?.points)).toEqual([10, undefined]);
  });

  it("are given up by opening the solution before sending, but not while it is being graded", () => {
    const { study, clock, exercise, post } = open();
    post("e1");
    clock.time += HOUR;
    for (const who of [ada, ben]) study.exercises.openSolution(who, exercise("e1"));
    expect(submit(study, ada, "e1")).toMatchObject({ totalPoints: 0, withheld: "solution-opened" });
    expect(submit(study, ben, "e1", { sentAt: clock.time - 1 })).toMatchObject({ points: 10, bonus: 10 });
  });

  it("come from a question on the first try only", () => {
    const { study, post } = open();
    post("quiz");
    submit(study, ada, "quiz", { verdict: "failed" });
    expect(submit(study, ada, "quiz")).toMatchObject({ totalPoints: 0, withheld: "not-first-try" });
    expect(submit(study, ben, "quiz")).toMatchObject({ points: 10, bonus: 10 });
  });

  it("include the day's bonus once, also for an earlier solver, and again when it is posted another day", () => {
    const { study, clock, post } = open();
    submit(study, ada, "e2");
    clock.set("2027-01-12 09:00");
    post("e2");
    expect(submit(study, ada, "e2")).toMatchObject({ points: 0, bonus: 10, newStreakDay: true });
    post("e2");
    expect(submit(study, ada, "e2").bonus).toBe(0);
    clock.set("2027-01-13 09:00");
    post("e2");
    expect(submit(study, ada, "e2").bonus).toBe(10);
  });

  it("include the bonus for an earlier solver only with a fresh answer", () => {
    const { study, store, clock, exercise, post } = open();
    for (const who of [ada, ben]) submit(study, who, "e2", { code: "answer = 6 * 7" });
    store.work.save(ada, "e2", { draft: "answer = 6 * 7", draftSavedAt: clock.now() });
    study.exercises.openSolution(ada, exercise("e2"));
    clock.set("2027-01-12 09:00");
    post("e2");
    expect(study.exercises.state(ada, exercise("e2"))).toMatchObject({ draft: undefined, bonusOnOffer: 10 });
    store.work.save(ada, "e2", { draft: "answer = 41", draftSavedAt: clock.now() });
    submit(study, ada, "e2", { verdict: "failed", code: "answer = 41" });
    expect(study.exercises.state(ada, exercise("e2")).draft).toBe("answer = 41");
    study.exercises.openSolution(ben, exercise("e2"));
    expect([ada, ben].map((who) => submit(study, who, "e2").bonus)).toEqual([10, 0]);
    clock.set("2027-01-13 09:00");
    post("e2");
    expect(submit(study, ben, "e2").bonus).toBe(10);
  });

  it("include the bonus only for an answer sent while the exercise was the day's", () => {
    const { study, clock, post } = open();
    clock.set("2027-01-11 09:00");
    post("e1");
    clock.set("2027-01-12 09:00");
    expect(submit(study, ben, "e1").bonus).toBe(0);
    post("e2");
    expect(submit(study, ada, "e1", { sentAt: at("2027-01-12 08:59:59") }).bonus).toBe(10);
  });

  it("stay when their exercise is retired", () => {
    const { study } = open();
    submit(study, ada, "e3");
    study.content.retire("1", "e3");
    expect(study.progress.of(ada)).toMatchObject({ solved: 0, exercises: 3, allTime: { score: 40 } });
  });
});

describe("shared solutions", () => {
  it("are shown to solvers only, and without the name of a hidden member", () => {
    const { study } = open();
    study.members.seen(ada, "Ada");
    study.members.setHidden(ada, true);
    submit(study, ada, "e1", { code: "answer = 6 * 7" });
    study.exercises.share(ada, "e1");
    expect(study.exercises.sharedSolutions(ben, "e1")).toBeUndefined();
    submit(study, ben, "e1");
    expect(study.exercises.sharedSolutions(ben, "e1")).toEqual([
      { userId: "ada", name: "A member", code: "answer = 6 * 7", own: false },
    ]);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Member, Study } from "../../src/study/study.js";
import { DAY, HOUR, MINUTE } from "../../src/time/clock.js";
import { at, day, enrol, openTestStudy, submit, testCourse } from "../support/study.js";
import { naiveStreak } from "./naive-streak.js";

const ada = { serverId: "1", userId: "ada" };
const course = testCourse(80);
const MONDAY = day("2027-01-11");

function solveNew(study: Study, who: Member, sentAt?: number) {
  return submit(study, who, `e${study.exercises.solvedIds(who).size + 1}`, { sentAt });
}

const onBoard = (study: Study, who: Member): number =>
  study.leaderboard.top(who.serverId, "streaks", 10).find(({ userId }) => userId === who.userId)?.score ?? 0;

/** From Monday 11 January, a day a character: `x` solves at noon. The clock ends at the last noon. */
function live(days: string, opened = openTestStudy(course)) {
  for (const [offset, mark] of [...days].entries()) {
    opened.clock.time = (MONDAY + offset) * DAY + 12 * HOUR;
    if (mark === "x") solveNew(opened.study, ada);
  }
  return opened;
}

describe("a streak", () => {
  it.each([
    ["America/Los_Angeles", "2027-01-11 10:00", "2027-01-12 18:00"],
    ["Europe/Berlin", "2027-03-28 12:00", "2027-03-29 00:30"],
    ["UTC", "2027-01-11 00:10", "2027-01-12 23:50"],
  ])("is 2 in %s after %s and %s, and still 2 the next morning", (zone, first, second) => {
    const { study, clock } = openTestStudy(course);
    enrol(study, ada);
    study.members.setZone(ada, zone);
    for (const time of [first, second]) {
      clock.set(time, zone);
      solveNew(study, ada);
    }
    expect(study.streaks.of(ada)).toMatchObject({ length: 2, doneToday: true });
    clock.time = at(second.slice(0, 10), zone) + DAY + 8 * HOUR;
    expect(study.streaks.of(ada)).toMatchObject({ length: 2, doneToday: false });
  });

  it("does not grow by being looked at, and is 0 everywhere after five idle days", () => {
    const { study, clock } = live("x");
    expect([1, 2, 3].map(() => study.progress.of(ada).streak.length)).toEqual([1, 1, 1]);
    expect(onBoard(study, ada)).toBe(1);
    clock.time += 5 * DAY;
    expect(study.progress.of(ada).streak).toMatchObject({ length: 0, best: 1 });
    expect(study.leaderboard.page(ada, "streaks", 0)).toMatchObject({ rows: [], own: { score: 0 } });
  });

  it("counts an answer for the day on which it was sent, even after a later one was graded", () => {
    const { study, clock } = live("x");
    clock.set("2027-01-13 00:00:03");
    solveNew(study, ada);
    expect(solveNew(study, ada, at("2027-01-12 23:59:58")).streak.length).toBe(3);
  });

  it("gains nothing from a failure, or from passing a solved exercise again", () => {
    const { study } = live("x.");
    submit(study, ada, "e2", { verdict: "failed" });
    expect(submit(study, ada, "e1").streak).toMatchObject({ length: 1, doneToday: false });
  });

  it.each([
    ["xxxxxx", 6, 0],
    ["xxxxxxx", 7, 1],
    ["xxxxxxx.x", 8, 0],
    ["xxxxxxx..x", 1, 0],
    ["xxxxxxxxxxxxxxxxxxxxx", 21, 2],
    ["xxxxxxxxxxxxxx...", 14, 0],
    ["xxxxxxxxxxxxxx....", 0, 0],
  ])("after %s is %i, with %i freezes", (days, length, freezes) => {
    expect(live(days).study.streaks.of(ada)).toMatchObject({ length, freezes });
  });

  it("outlasts a pause, also in a zone whose days straddle it, and no longer once it is lifted", () => {
    const { study, clock } = live("xx");
    const tokyo = { serverId: "1", userId: "tokyo" };
    enrol(study, tokyo);
    study.members.setZone(tokyo, "Asia/Tokyo");
    solveNew(study, tokyo);
    study.servers.pause("1", MONDAY + 2, MONDAY + 20);
    clock.set("2027-01-20 12:00");
    study.servers.resume("1", study.servers.comingPauses("1")[0]?.id ?? 0);
    const lengths = () => [ada, tokyo].flatMap((who) => [study.streaks.of(who).length, onBoard(study, who)]);
    clock.set("2027-01-21 23:59");
    expect(lengths()).toEqual([2, 2, 1, 1]);
    clock.set("2027-01-22 15:00");
    expect(lengths()).toEqual([0, 0, 0, 0]);
  });

  it("outlasts a weekday for as long as the server has it switched off, but does not come back for it", () => {
    const { study, clock } = live("....xx..x");
    const lengths = () => [study.streaks.of(ada).length, onBoard(study, ada)];
    study.servers.configure("1", { weekdays: [1, 2, 4, 5, 6] });
    clock.set("2027-01-21 12:00");
    expect(lengths()).toEqual([1, 1]);
    expect(solveNew(study, ada).streak.length).toBe(2);
    // A repair replays every day. Sunday 17 January was missed before Sundays were switched off.
    study.streaks.repair(ada, MONDAY + 7);
    expect(lengths()).toEqual([3, 3]);
    for (const date of [22, 23]) solveNew(study, ada, at(`2027-01-${date} 12:00`));
    clock.set("2027-01-25 12:00");
    study.servers.configure("1", { weekdays: [1, 2, 3, 4, 5, 6, 7] });
    expect(lengths()).toEqual([5, 5]);
    solveNew(study, ada, at("2027-01-25 12:00"));
    solveNew(study, ada, at("2027-01-26 12:00"));
    // Those seven days have earned a freeze, which Wednesday now costs.
    clock.set("2027-01-28 12:00");
    expect(study.streaks.lostDays(ada)).toEqual([day("2027-01-27"), day("2027-01-17")]);
  });

  it("outlasts the days that an earlier release had switched off, from the upgrade on", () => {
    const { study, store, clock } = live(".....x");
    store.servers.save({ ...study.servers.settings("1"), weekdays: [1, 2, 3, 4, 5, 6] });
    study.servers.updateMoreStreaks("1");
    clock.set("2027-01-18 12:00");
    expect([study.streaks.of(ada).length, onBoard(study, ada)]).toEqual([1, 1]);
  });

  it("is joined again by a repair, which also gives back a freeze", () => {
    const { study } = live("xx.xxxxxxx.x");
    expect(study.streaks.lostDays(ada)).toEqual([MONDAY + 10, MONDAY + 2]);
    expect(study.streaks.repair(ada, MONDAY + 2)).toBe("repaired");
    expect(study.streaks.of(ada)).toMatchObject({ length: 11, freezes: 0 });
    study.streaks.repair(ada, MONDAY + 10);
    expect(study.streaks.of(ada)).toMatchObject({ length: 12, freezes: 1 });
    expect([0, 11].map((offset) => study.streaks.repair(ada, MONDAY + offset))).toEqual([
      "not-missed",
      "not-over",
    ]);
  });

  it("has a calendar that explains each day", () => {
    const opened = openTestStudy(course);
    opened.study.servers.pause("1", MONDAY + 9, MONDAY + 9);
    const kinds = live("xxxxxxx.x...x.", opened)
      .study.streaks.calendar(ada, 2)
      .map(({ kind }) => kind);
    expect(kinds.slice(6)).toEqual(["solve", "frozen", "solve", "paused", "missed", "idle", "solve", "open"]);
  });

  it("is not revived by moving west after it lapsed", () => {
    const { study, clock } = live("x");
    clock.set("2027-01-13 01:00");
    study.members.setZone(ada, "America/Los_Angeles");
    expect(solveNew(study, ada).streak.length).toBe(1);
  });

  it("is what a day-by-day count gives, whatever the solves, pauses and repairs", () => {
    const { study, clock } = openTestStudy(course);
    const mark = fc.constantFrom(..."xxxxxxxx..pr");
    let servers = 0;
    const property = fc.property(fc.array(mark, { maxLength: 45, size: "max" }), (marks) => {
      const who = { serverId: String(servers++), userId: "ada" };
      enrol(study, who);
      const [done, paused] = [new Set<number>(), new Set<number>()];
      for (const [offset, each] of marks.entries()) {
        const today = MONDAY + offset;
        clock.time = today * DAY + ((offset * 7) % 24) * HOUR;
        if (each === "x") solveNew(study, who);
        if (each === "p") study.servers.pause(who.serverId, today, today + 1);
        if (each === "r") study.streaks.repair(who, today - 2);
        if (each === "p") paused.add(today).add(today + 1);
        if (each === "x" || each === "r") done.add(each === "x" ? today : today - 2);
        const expected = naiveStreak(done, today, (each) => paused.has(each));
        expect(study.streaks.of(who)).toMatchObject(expected);
        expect(onBoard(study, who)).toBe(expected.length);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 20 });
  });

  it("neither gains nor loses a day by any change of zone, the member's or the server's", () => {
    const { study, clock } = openTestStudy(course);
    const zones = ["Pacific/Kiritimati", "Asia/Kathmandu", "Europe/Berlin", "America/New_York", "Etc/GMT+12"];
    const step = fc.record({
      minutes: fc.integer({ min: 0, max: 20 * 60 }),
      zone: fc.option(fc.constantFrom(...zones), { freq: 2 }),
      solves: fc.boolean(),
    });
    let servers = 0;
    const property = fc.property(
      fc.boolean(),
      fc.array(step, { maxLength: 16, size: "max" }),
      (own, steps) => {
        const who = { serverId: String(servers++), userId: "ada" };
        clock.set("2027-03-11 12:00");
        const start = clock.time;
        let { streak } = solveNew(study, who);
        for (const { minutes, zone, solves } of steps) {
          clock.time += minutes * MINUTE;
          const before = study.streaks.of(who);
          // A streak lives at least until the end of the day that was last shown as open.
          if (clock.time < streak.todayEndsAt) expect(before.length).toBe(streak.length);
          if (zone && own) study.members.setZone(who, zone);
          if (zone && !own) study.servers.configure(who.serverId, { zone });
          streak = study.streaks.of(who);
          expect([streak.length, streak.doneToday]).toEqual([before.length, before.doneToday]);
          expect(onBoard(study, who)).toBe(streak.length);
          if (solves) streak = solveNew(study, who).streak;
          expect(streak.length).toBe(before.length + Number(solves && !before.doneToday));
          expect(streak.length).toBeLessThanOrEqual((clock.time - start + 26 * HOUR) / DAY + 1);
        }
      },
    );
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it("leaves the next day its old deadline after a move east", () => {
    const { study, clock } = openTestStudy(course);
    enrol(study, ada);
    study.members.setZone(ada, "America/Los_Angeles");
    clock.set("2027-01-11 10:00", "America/Los_Angeles");
    solveNew(study, ada);
    study.members.setZone(ada, "Asia/Tokyo");
    clock.set("2027-01-12 23:00", "America/Los_Angeles");
    expect(solveNew(study, ada).streak.length).toBe(2);
  });
});

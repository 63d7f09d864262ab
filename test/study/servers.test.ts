import { expect, it } from "vitest";
import { MEMBERS_AT_ONCE } from "../../src/study/streaks/streaks.js";
import { openStudy, type Study } from "../../src/study/study.js";
import { day, enrol, openTestStudy, testCourse } from "../support/study.js";

it.each([
  [
    "a break",
    "2027-01-14 12:00",
    (study: Study) => study.servers.pause("1", day("2027-01-12"), day("2027-01-13")),
  ],
  [
    "a move west",
    "2027-01-13 05:00",
    (study: Study) => study.servers.configure("1", { zone: "Pacific/Honolulu" }),
  ],
])("updates a large server's streaks for %s in batches, which go on after a restart", (_, later, change) => {
  const { study, store, clock } = openTestStudy();
  const count = 2.5 * MEMBERS_AT_ONCE;
  store.transaction(() => {
    for (let number = 0; number < count; number++) {
      const who = { serverId: "1", userId: String(number) };
      enrol(study, who);
      study.streaks.earn(who, "solve", clock.now());
    }
  });
  change(study);
  clock.set(later);
  const running = (): number => study.leaderboard.top("1", "streaks", count).length;
  expect(running()).toBe(MEMBERS_AT_ONCE);

  const { servers } = openStudy(store, testCourse, clock);
  expect([1, 2, 3].map(() => servers.updateMoreStreaks("1"))).toEqual([true, true, false]);
  expect(running()).toBe(count);
});

it("refuses a break that has passed or ends before it starts, and starts none before today", () => {
  const { study, clock } = openTestStudy();
  clock.set("2027-01-13 12:00");
  const pause = (first: number, last: number) => () =>
    study.servers.pause("1", day(`2027-01-${first}`), day(`2027-01-${last}`));
  expect(pause(11, 12)).toThrow("Tue 12 Jan has passed.");
  expect(pause(20, 15)).toThrow("The break would end on Fri 15 Jan, before it starts on Wed 20 Jan.");
  pause(11, 14)();
  expect(study.servers.comingPauses("1")).toMatchObject([
    { firstDay: day("2027-01-13"), lastDay: day("2027-01-14") },
  ]);
});

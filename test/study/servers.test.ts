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

import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../src/time/clock.js";
import { rowsByTable } from "../support/database.js";
import { postsIn, startGroup, whoIs } from "../support/group.js";
import { at, day, exerciseOf, openTestStudy, submit } from "../support/study.js";
import { plainLessons, termCourse } from "../support/term-course.js";

describe("after one start with the clock 30 days ahead", () => {
  it.each([
    ["on the same day", "2027-01-13 13:00", 8],
    ["on the next day", "2027-01-14 08:00", 7],
  ])("that is corrected %s, posts go on and streaks are whole", async (_, corrected, length) => {
    const { server, daily, ada, bot, clock, setUp, tickAt } = await startGroup({
      course: termCourse(plainLessons(8)),
    });
    const ben = server.join("ben");
    const solveToday = (member: typeof ada) =>
      submit(bot.study, whoIs(member), bot.study.daily.current(server.id)?.exercise.id ?? "");
    await setUp({ daily_channel: daily });
    for (const date of [11, 12, 13]) {
      await tickAt(`2027-01-${date} 09:00`);
      if (date < 13) solveToday(ada);
      solveToday(ben);
    }
    await bot.restart(() => clock.set("2027-02-12 12:00"));
    await bot.tick();
    const { totalPoints } = solveToday(ada);

    await bot.restart(() => clock.set(corrected));
    await bot.tick();
    expect([ada, ben].map((member) => bot.study.streaks.of(whoIs(member)).length)).toEqual([3, 3]);
    expect(bot.study.leaderboard.points(whoIs(ada), "week")).toBe(totalPoints);
    for (const date of [14, 15, 16, 17, 18]) {
      await tickAt(`2027-01-${date} 09:00`);
      solveToday(ada);
    }
    expect(
      postsIn(daily)
        .slice(-5)
        .map((post) => post.replace(/-e\d+$/, "")),
    ).toEqual(["Thu 14 Jan l1", "Fri 15 Jan l1", "Sat 16 Jan l1", "Sun 17 Jan l1", "Mon 18 Jan l2"]);
    expect(bot.study.streaks.of(whoIs(ada)).length).toBe(length);
    expect(daily.messages.filter(({ text }) => text.includes("Feb"))).toEqual([]);
  });
});

it.each([
  { daysAhead: 4, lasting: 1, rightDays: 3 },
  { daysAhead: 4, lasting: 9, rightDays: 3 },
  { daysAhead: 30, lasting: 12, rightDays: 3 },
  { daysAhead: 400, lasting: 3, rightDays: 0 },
])(
  "after $rightDays right days and $lasting with the clock $daysAhead days ahead, the next day has its post",
  async ({ daysAhead, lasting, rightDays }) => {
    const { server, daily, ada, bot, clock, setUp } = await startGroup({
      course: termCourse(plainLessons(8)),
    });
    const start = at("2027-01-11 09:00");
    async function liveDay(number: number): Promise<number> {
      clock.time = start + number * DAY;
      if (!bot.study.servers.settings(server.id).dailyChannelId) await setUp({ daily_channel: daily });
      await bot.tick();
      return submit(bot.study, whoIs(ada), bot.study.daily.current(server.id)?.exercise.id ?? "").streak
        .length;
    }
    const total = rightDays + lasting;
    for (let number = 0; number < total; number++)
      await liveDay(number + (number < rightDays ? 0 : daysAhead));
    clock.time -= daysAhead * DAY - HOUR;
    await bot.tick();

    expect([await liveDay(total), await liveDay(total + 1)]).toEqual([total + 1, total + 2]);
    const posts = bot.study.daily.latest(server.id, 100);
    expect(posts.slice(0, 2).map((post) => post.day - day("2027-01-11"))).toEqual([total + 1, total]);
    expect(new Set(posts.map(({ exerciseId }) => exerciseId)).size).toBe(total + 2);
  },
);

it.each(["1970-01-01 00:00", "2027-01-01 12:00", "2027-01-20 12:00"])(
  "a clock that is behind, at %s, is reported and changes nothing",
  async (time) => {
    const { study, clock, dataDir } = openTestStudy();
    for (let number = 1; number <= 20; number++) {
      study.daily.confirm(study.daily.begin("1", exerciseOf(study, "1", `e${number}`), "2"), "3");
      submit(study, { serverId: "1", userId: "ada" }, `e${number}`);
      clock.time += DAY;
    }
    const trueTime = clock.time;
    const check = () => study.clockCheck.run(async () => trueTime);
    expect(await check()).toEqual([]);
    const before = rowsByTable(dataDir);
    clock.time = at(time);
    await expect(study.clockCheck.run(() => Promise.reject(new Error("No answer.")))).rejects.toThrow();
    expect(await check()).toMatchObject([{ serverId: "1", isRepaired: false }]);
    expect([await check(), rowsByTable(dataDir)]).toEqual([[], before]);
  },
);

it("a clock that is behind at the start, and is corrected while Discord is asked, changes nothing", async () => {
  const { study, clock, dataDir } = openTestStudy();
  study.daily.confirm(study.daily.begin("1", exerciseOf(study, "1", "e1"), "2"), "3");
  submit(study, { serverId: "1", userId: "ada" }, "e1");
  const [trueTime, before] = [clock.time, rowsByTable(dataDir)];
  clock.time -= 30 * DAY;
  const found = await study.clockCheck.run(async () => {
    clock.time = trueTime;
    return trueTime;
  });
  expect([found, rowsByTable(dataDir)]).toEqual([[], before]);
});

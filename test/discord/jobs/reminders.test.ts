import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { databasePath } from "../../../src/store/database-file.js";
import { startGroup, whoIs } from "../../support/group.js";
import { enrol, submit } from "../../support/study.js";
import { plainLessons, termCourse } from "../../support/term-course.js";
import { wholeText } from "../../support/whole-text.js";

const OPENING_DM = "POST /users/@me/channels";

describe("direct messages", () => {
  it("reach a lapsed member with a reminder once, when a lesson opens, and again only after a return", async () => {
    const { server, daily, ada, bot, setUp, tickAt, clock } = await startGroup({
      course: termCourse(plainLessons(4)),
    });
    const [weekdaysOnly, noReminder] = [server.join("bo"), server.join("cy")];
    bot.study.servers.configure(server.id, { weekdays: [1, 3, 4, 5] });
    await setUp({ daily_channel: daily });
    enrol(bot.study, whoIs(ada), whoIs(weekdaysOnly));
    for (const member of [ada, weekdaysOnly]) bot.study.members.setReminder(whoIs(member), 23 * 60);
    async function week(month: string, dates: number[], solver: typeof ada | undefined): Promise<void> {
      for (const date of dates) {
        await tickAt(`2027-${month}-${date} 09:00`);
        const id = bot.study.daily.current(server.id)?.exercise.id ?? "";
        const solvers = date === dates[0] && solver ? [solver, noReminder, weekdaysOnly] : [weekdaysOnly];
        for (const member of solvers) submit(bot.study, whoIs(member), id);
      }
    }
    await week("01", [11, 13, 14, 15], ada);
    expect(ada.dm.messages).toEqual([]);
    await week("01", [18, 20, 21, 22], undefined);
    expect(ada.dm.messages.map(wholeText)).toMatchInlineSnapshot(`
      [
        "👋 A new lesson has opened in **Group**: **Topic 2**. It is a good moment to join in again.

      Your points are still there, and \`/progress\` shows the shortest way to catch up. [Go to the group](https://discord.com/channels/ID/ID)

      -# You get this because your reminder is on. I won't write again until you are back.",
      ]
    `);
    expect(ada.dm.messages[0]?.text).toContain(`https://discord.com/channels/${server.id}/${daily.id}`);
    await week("01", [25, 27, 28, 29], ada);
    expect(ada.dm.messages).toHaveLength(1);
    await bot.restart(() => clock.set("2027-02-01 09:00"));
    await tickAt("2027-02-01 09:01");
    expect(ada.dm.messages.map(({ text }) => /Topic \d/.exec(text)?.[0])).toEqual(["Topic 2", "Topic 4"]);
    expect([weekdaysOnly.dm.messages, noReminder.dm.messages]).toEqual([[], []]);
  });

  it("are sent later when Discord says that DMs are opened too fast, and each channel is opened once", async () => {
    const { ada, bot, discord, tickAt, clock } = await startGroup();
    submit(bot.study, whoIs(ada), "e1");
    discord.faults.refuse(OPENING_DM, "openingDmsTooFast", { times: 2 });
    await ada.command("me reminder", { time: "19:00" }).reply("I'll send you a DM");
    await tickAt("2027-01-12 19:00");
    await tickAt("2027-01-12 19:01");
    expect(ada.dm.messages).toEqual([]);
    await tickAt("2027-01-12 19:05");
    expect(ada.dm.messages.map(wholeText)).toMatchInlineSnapshot(`
      [
        "🔥 Your **1-day streak** in **Group** ends <t:1799798400:R>.

      To keep it, do \`/daily\`, a new \`/exercise\` or a quick \`/review\` there.

      -# You asked for this reminder. \`/me reminder\` in the server turns it off.",
      ]
    `);

    submit(bot.study, whoIs(ada), "e2");
    await bot.restart(() => clock.set("2027-01-13 19:00"));
    await bot.tick();
    expect(wholeText(ada.dm.messages[1])).toMatchInlineSnapshot(`
      "🔥 Your **2-day streak** in **Group** ends <t:1799884800:R>.

      To keep it, do \`/daily\`, a new \`/exercise\` or a quick \`/review\` there.

      -# You asked for this reminder. \`/me reminder\` in the server turns it off."
    `);
    expect(discord.requests(OPENING_DM)).toHaveLength(3);
  });

  it("are not sent while they cannot be recorded, and then come once", async () => {
    const { ada, bot, tickAt } = await startGroup();
    submit(bot.study, whoIs(ada), "e1");
    bot.study.members.setReminder(whoIs(ada), 19 * 60);
    await tickAt("2027-01-12 18:59");
    const other = new Database(databasePath(bot.dataDir));
    other.exec("BEGIN IMMEDIATE");
    for (const minute of ["00", "01"]) await tickAt(`2027-01-12 19:${minute}`);
    expect(ada.dm.messages).toEqual([]);
    other.close();
    for (const minute of ["02", "03"]) await tickAt(`2027-01-12 19:${minute}`);
    expect(ada.dm.messages).toHaveLength(1);
  });

  it("follow a new time, and a clock that was ahead", async () => {
    const { ada, bot, tickAt } = await startGroup();
    submit(bot.study, whoIs(ada), "e1");
    bot.study.members.setReminder(whoIs(ada), 22 * 60);
    await tickAt("2027-01-12 10:00");
    bot.study.members.setReminder(whoIs(ada), 11 * 60);
    await tickAt("2027-02-12 10:00");
    await tickAt("2027-01-12 10:59");
    expect(ada.dm.messages).toEqual([]);
    await tickAt("2027-01-12 11:00");
    expect(ada.dm.messages).toHaveLength(1);
  });

  it("greet once for a double press on the reminder's button", async () => {
    const { ada, bot } = await startGroup();
    const offer = await ada.command("me reminder").reply();
    await Promise.all([1, 2].map(() => ada.click(offer, "Remind me at 19:00").acknowledged()));
    await bot.restart();
    expect(ada.dm.messages).toHaveLength(1);
  });
});

import { createCipheriv } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { FILE_SIZE_LIMIT } from "../../../../src/fake-discord/file-host.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { exportOf, submit } from "../../../support/study.js";
import { wholeText } from "../../../support/whole-text.js";

describe("/me", () => {
  it("sets a time zone by city, and asks which one CST is", async () => {
    const { ada, bot } = await startGroup();
    expect(
      wholeText(await ada.command("me timezone").reply("the server's time zone, **UTC")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      🌍 Your days follow the server's time zone, **UTC (now 08:00)**.

      For your streak, today ends <t:1799712000:R>.

      Somewhere else? Run /me timezone again, and type your city as the \`zone\`."
    `);
    const [berlin] = await ada.autocomplete("me timezone", "zone", "berl");
    expect(berlin).toEqual({ name: "Europe/Berlin (now 09:00)", value: "Europe/Berlin" });
    expect(
      wholeText(
        await ada.command("me timezone", { zone: berlin?.name ?? "" }).reply("**Europe/Berlin (now 09:00)**"),
      ),
    ).toMatchInlineSnapshot(`
      "🌍 Your days follow **Europe/Berlin (now 09:00)**.

      For your streak, today ends <t:1799708400:R>."
    `);
    expect(
      wholeText(
        await ada
          .command("me timezone", { zone: "@everyone" })
          .reply("I don't know the time zone `@everyone`"),
      ),
    ).toMatchInlineSnapshot(
      `"I don't know the time zone \`@everyone\`. Type the name of a large city near you."`,
    );
    const question = await ada.command("me timezone", { zone: "CST" }).reply("Which one?");
    expect(wholeText(question)).toMatchInlineSnapshot(`
      "\`CST\` can mean several time zones. Which one?
      - America/Chicago (now 02:00)
      - America/Mexico City (now 02:00)
      - America/Havana (now 03:00)
      - Asia/Shanghai (now 16:00)
      [America/Chicago] [America/Mexico City] [America/Havana] [Asia/Shanghai]"
    `);
    expect(
      wholeText(await ada.click(question, "Asia/Shanghai").reply("Your days follow **Asia/Shanghai")),
    ).toMatchInlineSnapshot(`
      "🌍 Your days follow **Asia/Shanghai (now 16:00)**.

      For your streak, today ends <t:1799683200:R>."
    `);
    expect(bot.study.streaks.of(whoIs(ada)).zone).toBe("Asia/Shanghai");
    await ada.command("me timezone", { zone: "UTC+2" }).reply();
    expect(
      wholeText(
        await ada.click(await ada.command("progress").reply(), "Day by day").reply("your time zone, UTC+2."),
      ),
    ).toMatchInlineSnapshot(`
      "📅 Your streak, day by day
      ⏳ **Mon 11 Jan**: today, still open

      Days are counted in your time zone, UTC+2. /me timezone changes it.
      Seven days in a row earn a freeze, and you can hold two. A missed day spends one."
    `);
  });

  it("reminds once, at the member's time, only those who asked and whose streak needs the day", async () => {
    const { ada, moderator, bot, tickAt } = await startGroup({
      time: "2027-01-11 12:00",
      zone: "Asia/Tokyo",
    });
    await ada.command("me timezone", { zone: "tokyo" }).reply();
    expect(
      wholeText(await ada.command("me reminder", { time: "late" }).reply("I can't read `late` as a time")),
    ).toMatchInlineSnapshot(`"I can't read \`late\` as a time. Write it like \`9am\` or \`21:30\`."`);
    expect(
      wholeText(await ada.command("me reminder", { time: "8pm" }).reply("**20:00**")),
    ).toMatchInlineSnapshot(`
      "🔔 I'll send you a DM at **20:00** (Asia/Tokyo), only on days when your streak still needs a solve.
      [Turn off]"
    `);
    for (const member of [ada, moderator]) submit(bot.study, whoIs(member), "e1");
    const reminders = () => ada.dm.messages.filter(({ text }) => text.includes("1-day streak** in **Group"));
    for (const time of ["2027-01-11 21:00", "2027-01-12 19:59"]) await tickAt(time);
    expect(reminders()).toHaveLength(0);
    await tickAt("2027-01-12 20:00");
    expect(reminders()).toHaveLength(1);
    await bot.restart();
    for (const time of ["2027-01-12 22:00", "2027-01-13 21:00"]) await tickAt(time);
    expect([reminders().length, moderator.dm.messages.length]).toEqual([1, 0]);
    expect(
      wholeText(await ada.command("me reminder", { time: "off" }).reply("**off**")),
    ).toMatchInlineSnapshot(`
      "🔕 Your reminder is **off**. I can send you a DM on days when your streak still needs a solve. To choose when, give /me reminder a \`time\`.
      [Remind me at 19:00]"
    `);
  });

  it("turns the reminder off when DMs are closed, and will not turn it on then", async () => {
    const { ada, bot, tickAt, refusalCodes } = await startGroup();
    expect(
      wholeText(await ada.click(await ada.command("me reminder").reply(), /Remind me/).reply("**19:00**")),
    ).toMatchInlineSnapshot(`
      "🔔 I'll send you a DM at **19:00** (UTC), only on days when your streak still needs a solve.

      That is the server's time zone. /me timezone sets your own.
      [Turn off]"
    `);
    submit(bot.study, whoIs(ada), "e1");
    ada.closeDms();
    await tickAt("2027-01-12 19:00");
    const setting = await ada.command("me reminder").reply("**off**");
    expect(wholeText(setting)).toMatchInlineSnapshot(`
      "🔕 Your reminder is **off**. I can send you a DM on days when your streak still needs a solve. To choose when, give /me reminder a \`time\`.
      [Remind me at 19:00]"
    `);
    expect(
      wholeText(await ada.click(setting, /Remind me/).reply("I can't send you a DM")),
    ).toMatchInlineSnapshot(
      `"I can't send you a DM, so the reminder stays off. Allow direct messages in this server's Privacy Settings, then try again."`,
    );
    expect(refusalCodes()).toEqual([50007, 50007]);
  });

  it("hides a member from the boards and from others' /progress, and shows them again", async () => {
    const { ada, moderator, board, bot, setUp } = await startGroup();
    await setUp({ leaderboard_channel: board });
    submit(bot.study, whoIs(ada), "e1");
    const setting = await ada.command("me privacy", { hidden: true }).reply("**hidden**");
    expect(wholeText(setting)).toMatchInlineSnapshot(`
      "🙈 You are **hidden**: your name is on no board and in none of my posts, and others can't open your /progress. Moderators see you only as a count. You still earn points and keep your streak.

      These stay as they are:
      - What you post with **Share**, which shows your name
      - What you or others wrote in channels and threads
      - A thanks from before Dunder 1.2, if I can no longer find it

      For this server I keep your id, name and settings, what you read, the code you send, what you share, and your results. /me export gives you all of it, and /me delete erases it.
      [Show me]"
    `);
    await bot.tick();
    expect(board.messages[0]?.text).not.toContain("ada");
    expect(
      wholeText(await moderator.command("progress", { member: ada }).reply("private")),
    ).toMatchInlineSnapshot(`"That member keeps their progress private."`);
    expect(
      wholeText(await ada.command("leaderboard").reply("would be #1, with 10 points")),
    ).toMatchInlineSnapshot(`
      "🏆 This week
      No points yet this week. Be the first!

      **You:** would be #1, with 10 points
      -# You are hidden from boards. /me privacy changes that.
      [Week] [Month] [All time] [Streaks] [Helpers]"
    `);
    expect(wholeText(await ada.click(setting, "Show me").reply("**visible**"))).toMatchInlineSnapshot(`
      "👀 You are **visible**: your name, points and streak appear on the boards, and others can open your /progress. Moderators see which exercises you tried and solved, when, in how many attempts, and whether you opened the solution. They do not see your code unless you ask for help or share it.

      For this server I keep your id, name and settings, what you read, the code you send, what you share, and your results. /me export gives you all of it, and /me delete erases it.
      [Hide me]"
    `);
    await bot.tick();
    expect(wholeText(board.messages[0])).toMatchInlineSnapshot(`
      "🏆 Leaderboard
      -# The week ends <t:1800230400:R>.
      This week
      \`#1\` ada · **10** 🥇
      All time
      \`#1\` ada · **10** 🥇
      Longest running streaks
      \`#1\` ada · **1 day 🔥**
      [My place] [My progress]"
    `);
  });

  it("gzips an export that Discord would refuse, and sends it in parts when that is not enough", async () => {
    const { ada, bot, discord } = await startGroup();
    const fail = (code: string) => submit(bot.study, whoIs(ada), "e1", { verdict: "failed", code });
    const code = "a".repeat(FILE_SIZE_LIMIT);
    fail(code);
    const [file] = (await ada.command("me export").reply()).attachments;
    expect(file?.filename).toBe("dunder-export.json.gz");
    const exported = JSON.parse(String(gunzipSync(discord.download({ url: file?.url ?? "" }))));
    expect(exported.attempts[0].code === code).toBe(true);
    const noise = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(
      Buffer.alloc(10 * 2 ** 20),
    );
    fail(noise.toString("base64"));
    const exporting = ada.command("me export");
    expect(wholeText(await exporting.reply("all 2 parts", 60_000))).toMatchInlineSnapshot(
      `"That was all 2 parts of one compressed file. Save them in one folder and open the first with 7-Zip, or run \`cat dunder-export.json.gz.* | gunzip > dunder-export.json\`."`,
    );
    const parts = exporting.replies.flatMap(({ attachments }) => attachments);
    expect(parts.map(({ filename }) => filename)).toEqual([
      "dunder-export.json.gz.001",
      "dunder-export.json.gz.002",
    ]);
    const whole = JSON.parse(String(gunzipSync(Buffer.concat(parts.map((part) => discord.download(part))))));
    expect(whole.attempts[1].code === noise.toString("base64")).toBe(true);
  });

  it("exports a member's data privately, and erases it only after a confirmation", async () => {
    const { ada, bot, discord } = await startGroup();
    await ada.command("help").reply();
    submit(bot.study, whoIs(ada), "e1", { code: "answer = 6 * 7" });
    const { attachments, visibleTo } = await ada.command("me export").reply("everything");
    expect(visibleTo).toBe(ada.id);
    expect(attachments.map((file) => JSON.parse(String(discord.download(file))))).toMatchObject([
      { userId: ada.id, members: [{ name: "ada" }], attempts: [{ code: "answer = 6 * 7" }] },
    ]);
    expect(
      wholeText(
        await ada.click(await ada.command("me delete").reply(), "Keep it").reply("Nothing was erased"),
      ),
    ).toMatchInlineSnapshot(`"Nothing was erased."`);
    expect(
      wholeText(
        await ada
          .click(await ada.command("me delete").reply("10 points"), "Erase everything")
          .reply("is erased"),
      ),
    ).toMatchInlineSnapshot(
      `"🗑️ Your data in this server is erased. If you use me again, you start from the beginning."`,
    );
    expect(exportOf(bot.study, whoIs(ada))).toMatchObject({ members: [], attempts: [], scores: [] });
  });

  it("stores nothing for the buttons of a second prompt, or for asking again, and says that all is erased", async () => {
    const { ada, bot } = await startGroup();
    submit(bot.study, whoIs(ada), "e1");
    const [first, second] = [await ada.command("me delete").reply(), await ada.command("me delete").reply()];
    expect(wholeText(first)).toMatchInlineSnapshot(`
      "🗑️ **Erase all your data in this server?**
      Your 10 points, streak, code, progress and settings will be gone. I will also take your name out of my posts, and delete your questions and what you shared. Nobody can undo it.

      These stay:
      - What you posted with **Share** before Dunder 1.2, or in a channel that I can't see
      - What you or others wrote in channels and threads
      - A thanks from before Dunder 1.2, if I can no longer find it
      - DMs that I sent you, and roles that you earned
      - Your data in the operator's backups, until they are replaced, usually after 7 days
      [Keep it] [Export first] [Erase everything]"
    `);
    expect(wholeText(await ada.click(first, "Erase everything").reply("is erased"))).toMatchInlineSnapshot(
      `"🗑️ Your data in this server is erased. If you use me again, you start from the beginning."`,
    );
    await ada.click(second, "Export first").reply();
    expect(wholeText(await ada.click(second, "Keep it").reply())).toMatchInlineSnapshot(
      `"Your data in this server is already erased, and I can't bring it back."`,
    );
    expect(wholeText(await ada.command("me delete").reply())).toMatchInlineSnapshot(
      `"I keep nothing about you in this server, so there is nothing to erase."`,
    );
    expect(bot.study.members.isKnown(whoIs(ada))).toBe(false);
  });
});

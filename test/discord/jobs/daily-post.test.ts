import { cpSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { buttonLabels, type Message } from "../../../src/fake-discord/index.js";
import { MINUTE } from "../../../src/time/clock.js";
import { startTestBot } from "../../support/bot.js";
import { folderWith } from "../../support/dunder.js";
import { dailyPosts, postsIn, startGroup, whoIs } from "../../support/group.js";
import { at, exerciseFile, submit, testCourse } from "../../support/study.js";
import { wholeText } from "../../support/whole-text.js";

const NEW_YORK = "America/New_York";

describe("the daily post", () => {
  it("leads to the web editor through a private reply, and keeps the form one press away", async () => {
    const { daily, ada, setUp, tickAt, bot } = await startGroup();
    bot.study.editorLinks.switchOn("http://127.0.0.1");
    await setUp({ daily_channel: daily, time: "9am" });
    await tickAt("2027-01-11 09:00");
    const post = await daily.waitForMessage("Nobody has solved it yet");
    expect(buttonLabels(post)).toEqual([
      "Use the web editor",
      "Open the form",
      "Hint",
      "Read the lesson",
      "New here?",
    ]);
    expect(JSON.stringify(post.components)).not.toContain("http:");
    const statement = await ada.click(post, "Use the web editor").reply();
    expect(statement.visibleTo).toBe(ada.id);
    expect(JSON.stringify(statement.components)).toContain("http://127.0.0.1/#exercise/e1/");
    await ada.click(post, "Open the form").modal();
  });

  it("comes at the server's time, easiest first, with its buttons, thread, ping and solvers", async () => {
    const { server, daily, ada, setUp, tickAt, bot, discord } = await startGroup({ zone: "Europe/Berlin" });
    const role = server.addRole("Students");
    await setUp({ daily_channel: daily, timezone: "berlin", time: "9am", ping_role: role });
    await tickAt("2027-01-11 08:59");
    expect(daily.messages).toEqual([]);
    await tickAt("2027-01-11 09:00");
    const post = await daily.waitForMessage("Nobody has solved it yet");
    expect(buttonLabels(post)).toEqual(["Open the form", "Hint", "Read the lesson", "New here?"]);
    expect(daily.threads.map(({ id, name }) => [id, name])).toEqual([[post.id, "#1 Title of e1"]]);
    await ada.click(post, "Hint").reply("Six times seven");
    await ada.click(post, "Read the lesson").reply("First");

    const form = await ada.click(post, "Open the form").modal();
    const verdict = await ada.submit(form, { "Your code": "answer = 42" }).reply(/✅/, 60_000);
    expect(verdict.visibleTo).toBe(ada.id);
    expect(bot.study.leaderboard.points(whoIs(ada), "all")).toBe(20);
    await daily.waitForMessage("Solved by 1 member", 60_000);
    expect(discord.latest(post)?.content).toBe(`<@&${role.id}> Today's exercise is here.`);
    expect(discord.pings).toHaveLength(1);
    await ada.command("daily").reply(/Solved by you ✅[\s\S]*Title of e1/);

    await tickAt("2027-01-12 15:00");
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1", "Tue 12 Jan e4"]);
    await ada.command("daily").reply(`ends <t:${at("2027-01-13 09:00", "Europe/Berlin") / 1000}:R>`);
  });

  it("pings @everyone once, and setup says when the bot may not", async () => {
    const { server, daily, ada, setUp, tickAt, bot, discord } = await startGroup();
    server.everyone.mentionable = true;
    daily.deny(server.bot, "MentionEveryone");
    const warning = await setUp({ daily_channel: daily, ping_role: server.everyone });
    expect(wholeText(warning)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ⚙️ Settings saved
      ⚠️ **The ping:** I need **Mention @everyone, @here and All Roles** in <#ID>.
      📅 Daily exercise
      Every day at 09:00 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Basics**
      \`Mon 11 Jan\` Title of e1
      \`Tue 12 Jan\` Title of e4
      \`Wed 13 Jan\` Title of e2
      The next post comes <t:1799658000:R>.
      🌍 Time zone
      UTC (now 08:00)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      @everyone
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule] [Check again]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    expect(warning.text).toContain(`<#${daily.id}>`);
    daily.allow(server.bot, "MentionEveryone");
    expect((await setUp({})).text).not.toContain("⚠️");
    await tickAt("2027-01-11 09:00");
    submit(bot.study, whoIs(ada), "e1");
    await bot.tick();
    expect(wholeText(dailyPosts(daily)[0])).toMatchInlineSnapshot(`
      "@everyone Today's exercise is here.
      Daily exercise #1 · Mon 11 Jan
      🧩 Title of e1
      -# Lesson 1 · Basics
      Set \`answer\` to 42.
      ✅ Solved by 1 member
      ada
      ★☆☆ · 10 points, +10 on the day
      [Open the form] [Hint]
      [Read the lesson] [New here?]"
    `);
    expect(discord.pings).toMatchObject([{ everyone: true, roles: [], users: [] }]);
  });

  it("is not repeated by a restart at 09:01, and is made up for after being down from 08:55 to 09:20", async () => {
    const { daily, setUp, tickAt, bot, clock } = await startGroup();
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    await bot.restart(() => clock.set("2027-01-11 09:01"));
    await tickAt("2027-01-12 08:55");
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1"]);
    await bot.restart(() => clock.set("2027-01-12 09:20"));
    await bot.tick();
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1", "Tue 12 Jan e4"]);
  });

  it("is found again, under 150 later messages, by a bot that died between sending and recording", async () => {
    const { daily, ada, setUp, tickAt, bot, clock, discord } = await startGroup();
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const hold = discord.faults.holdResponse(`POST /channels/${daily.id}/messages`);
    const ticking = tickAt("2027-01-12 09:00");
    await hold.held;
    // The folder as a kill at this moment would leave it. The first bot may not go on to open the thread.
    const dataDir = folderWith();
    cpSync(bot.dataDir, dataDir, { recursive: true });
    discord.faults.answer(/threads/, 500, { times: Infinity });
    hold.release();
    await ticking;
    await bot.stop();
    discord.faults.clear();

    clock.set("2027-01-12 11:00");
    for (let count = 0; count < 150; count++) ada.post("chat", [], daily);
    const second = await startTestBot({ discord, clock, dataDir, course: testCourse() });
    await second.tick();
    const current = second.study.daily.current(ada.server.id);
    await second.stop();
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1", "Tue 12 Jan e4"]);
    expect(current?.post.messageId).toBe(dailyPosts(daily)[1]?.id);
    expect(daily.threads).toHaveLength(2);
  });

  it("comes once when Discord loses its answers, and once when Discord fails for an hour", async () => {
    const { daily, setUp, tickAt, discord } = await startGroup();
    await setUp({ daily_channel: daily });
    const sending = `POST /channels/${daily.id}/messages`;
    discord.faults.dropResponse(sending, { times: Infinity });
    await tickAt("2027-01-11 09:00");
    discord.faults.clear();
    await tickAt("2027-01-11 09:30");
    expect(daily.messages).toHaveLength(2);
    discord.faults.answer(sending, 500, { times: Infinity });
    await tickAt("2027-01-12 09:00");
    await tickAt("2027-01-12 09:30");
    discord.faults.clear();
    await tickAt("2027-01-12 10:00");
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1", "Tue 12 Jan e4"]);
    expect(wholeText(dailyPosts(daily)[1])).toMatchInlineSnapshot(`
      "Daily exercise #2 · Tue 12 Jan
      🧩 Title of e4
      -# Lesson 1 · Basics
      Set \`answer\` to 42.
      ★☆☆ · 10 points, +10 on the day
      Nobody has solved it yet
      [Open the form] [Hint]
      [Read the lesson] [New here?]"
    `);
    discord.faults.dropResponse(sending, { times: Infinity });
    await tickAt("2027-01-13 09:00");
    discord.faults.clear();
    await tickAt("2027-01-13 09:30");
    expect(postsIn(daily).slice(2)).toEqual(["Wed 13 Jan e2"]);
  });

  it("is today's only after three days down, and the queue keeps its order", async () => {
    const { daily, moderator, setUp, tickAt, bot, clock } = await startGroup();
    await setUp({ daily_channel: daily });
    for (const exercise of ["e9", "e7", "e8"]) await moderator.command("mod queue", { exercise }).reply();
    await bot.restart(() => clock.set("2027-01-14 12:00"));
    for (const date of [14, 14, 15, 16, 17]) await tickAt(`2027-01-${date} 12:00`);
    expect(postsIn(daily)).toEqual(["Thu 14 Jan e9", "Fri 15 Jan e7", "Sat 16 Jan e8", "Sun 17 Jan e3"]);
  });

  it.each([
    ["2:30", "2027-03-13", ["2027-03-13T07:30", "2027-03-14T07:30", "2027-03-15T06:30"]],
    ["1:30", "2027-11-06", ["2027-11-06T05:30", "2027-11-07T05:30", "2027-11-08T06:30"]],
  ])("comes once a date at %s in New York, when the clocks change after %s", async (time, date, moments) => {
    const { daily, setUp, bot, clock } = await startGroup({ time: `${date} 00:00`, zone: NEW_YORK });
    await setUp({ daily_channel: daily, timezone: "new york", time });
    await bot.tick();
    for (let step = 0; step < 2 * 60; step++) {
      clock.time += 30 * MINUTE;
      await bot.tick();
    }
    expect(dailyPosts(daily).map(({ timestamp }) => timestamp.slice(0, 16))).toEqual(moments);
  });

  it("is not repeated when the server moves west, its time moves later, or the clock is set back", async () => {
    const { daily, setUp, tickAt } = await startGroup({ time: "2027-01-11 00:00" });
    await setUp({ daily_channel: daily, timezone: "tokyo" });
    await tickAt("2027-01-11 00:00");
    await setUp({ timezone: "honolulu", time: "18:00" });
    for (const time of ["2027-01-11 05:00", "2027-01-12 05:00", "2027-01-10 05:00", "2027-01-13 04:00"])
      await tickAt(time);
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1", "Tue 12 Jan e4"]);
  });

  it("holds the start of a 7,000-character statement, and a button to the rest", async () => {
    const statement = `${"A sentence of some length. ".repeat(20)}\n\n`.repeat(13).concat("The end.");
    const course = testCourse(0, exerciseFile("long", { statement }));
    const { daily, ada, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const rest = await ada.click(dailyPosts(daily)[0] as Message, /Read on/).reply("The end.");
    expect(rest.visibleTo).toBe(ada.id);
  });

  it.each([
    ["deleted", "Its channel was deleted.", "Choose another with /mod setup."],
    ["closed", "I need **Send Messages** in", "<#ID>. Allow that under Edit Channel → Permissions."],
  ])(
    "tells moderators once that its channel was %s, and goes on in other servers",
    async (how, why, rest) => {
      const { server, daily, general, board, moderator, other, setUp, tickAt } = await startGroup();
      if (how === "deleted") {
        await setUp({ daily_channel: daily });
        daily.delete();
      } else {
        daily.deny(server.bot, "SendMessages");
        await setUp({ daily_channel: daily });
      }
      await other.setUp({ daily_channel: other.daily });
      await tickAt("2027-01-11 09:00");
      await tickAt("2027-01-12 09:00");
      expect(postsIn(other.daily)).toHaveLength(2);
      expect(general.messages.map(wholeText)).toEqual([
        `⚠️ **Moderators:** the daily exercise can't be posted. ${why} ${rest}`,
      ]);
      await moderator.command("mod setup").reply(why);
      await moderator.command("mod schedule").reply(why);

      await setUp({ daily_channel: board });
      await tickAt("2027-01-12 09:01");
      expect(postsIn(board)).toEqual(["Tue 12 Jan e1"]);
    },
  );

  it("rests after Discord refuses it, and shows moderators the reason", async () => {
    const { daily, moderator, setUp, tickAt, discord } = await startGroup();
    await setUp({ daily_channel: daily });
    const sending = `POST /channels/${daily.id}/messages`;
    discord.faults.answer(sending, 403);
    await tickAt("2027-01-11 09:00");
    await tickAt("2027-01-11 09:01");
    expect(discord.requests(sending)).toHaveLength(1);
    await moderator.command("mod schedule").reply("Discord refused it");
    await tickAt("2027-01-11 09:05");
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e1"]);
    expect((await moderator.command("mod schedule").reply()).text).not.toContain("refused");
  });

  it("gives the bonus to a right answer that comes before Discord's response to the post", async () => {
    const { daily, ada, setUp, tickAt, bot, discord } = await startGroup();
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const hold = discord.faults.holdResponse(`POST /channels/${daily.id}/messages`);
    const ticking = tickAt("2027-01-12 09:00");
    await hold.held;
    expect(submit(bot.study, whoIs(ada), "e4").bonus).toBe(10);
    hold.release();
    await ticking;
    expect(dailyPosts(daily)[1]?.text).toContain("Solved by 1 member");
  });

  it("carries on when a post with new solvers was deleted", async () => {
    const { daily, ada, moderator, setUp, tickAt, bot, refusalCodes } = await startGroup();
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    moderator.delete(dailyPosts(daily)[0] as Message);
    bot.study.members.seen(whoIs(ada), "ada");
    submit(bot.study, whoIs(ada), "e1");
    await tickAt("2027-01-11 10:00");
    await tickAt("2027-01-11 11:00");
    expect(refusalCodes()).toEqual([10008]);
    expect(dailyPosts(daily)).toEqual([]);
  });
});

import { describe, expect, it } from "vitest";
import { type Message, prefilledText } from "../../../../src/fake-discord/index.js";
import { postsIn, startGroup, whoIs } from "../../../support/group.js";
import { day, submit } from "../../../support/study.js";
import { plainLessons, termCourse } from "../../../support/term-course.js";
import { wholeText } from "../../../support/whole-text.js";

const course = termCourse([
  { week: 0, exercises: 9 },
  ...plainLessons(3),
  { week: 4, weeks: 2, exercises: 3, stages: 8 },
]);
const calendarOf = ({ text }: Message): string[] =>
  text.match(/^`.*/gm)?.map((line) => line.replace(/[`*]/g, "").trim()) ?? [];

describe("/mod term", () => {
  it("shows the calendar of the term that /mod setup starts, with its breaks", async () => {
    const { server, daily, moderator, bot, setUp, tickAt } = await startGroup({
      course,
      time: "2027-01-15 08:00",
    });
    expect(
      wholeText(await moderator.command("mod term").reply("A term needs a channel")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      A term needs a channel to post in. Give /mod setup a \`daily_channel\`, which also starts one."
    `);
    expect(bot.study.term.position(server.id)).toBeUndefined();
    const saved = await setUp({ daily_channel: daily });
    expect(wholeText(saved)).toMatchInlineSnapshot(`
      "⚙️ Settings saved
      📅 Daily exercise
      Every day at 09:00 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Topic 1**
      \`Fri 15 Jan\` Title of l1-e1
      \`Sat 16 Jan\` Title of l1-e3
      \`Sun 17 Jan\` Title of l1-e2
      The next post comes <t:1800003600:R>.
      🌍 Time zone
      UTC (now 08:00)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    await moderator.command("mod pause", { from: "1 Feb", until: "14 Feb" }).reply();
    for (const date of ["01-15", "01-18", "01-25"]) await tickAt(`2027-${date} 09:00`);
    const calendar = await moderator.click(saved, "Term").reply("It ends on **Sun 7 Mar**");
    expect(wholeText(calendar)).toMatchInlineSnapshot(`
      "🗓️ Term 1
      \`15 Jan\` 1. Topic 1 (2 weeks)
      \`25 Jan\` **2. Topic 2** ← now
      \` 1 Feb\` ⏸️ Break (2 weeks)
      \`15 Feb\` 3. Topic 3
      \`22 Feb\` 4. Topic 4 (2 weeks)

      It ends on **Sun 7 Mar**.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Next two weeks]"
    `);
    expect(calendarOf(calendar)).toEqual([
      "15 Jan 1. Topic 1 (2 weeks)",
      "25 Jan 2. Topic 2 ← now",
      "1 Feb ⏸️ Break (2 weeks)",
      "15 Feb 3. Topic 3",
      "22 Feb 4. Topic 4 (2 weeks)",
    ]);
    expect(bot.study.term.position(server.id)).toMatchObject({
      status: "running",
      lesson: { id: "l2" },
      earlierLessons: [{ id: "l1" }],
      nextPostDay: day("2027-01-26"),
    });
  });

  it("plans a term only after a confirmation, and posts nothing before its start", async () => {
    const { daily, moderator, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    const plan = (options: object) => moderator.command("mod term", { ...options });
    expect(
      wholeText(await plan({ first_lesson: "cooking" }).reply("There is no lesson `cooking`")),
    ).toMatchInlineSnapshot(
      `"There is no lesson \`cooking\`. Type a word of its title, and pick it from the list."`,
    );
    expect(
      wholeText(await plan({ first_lesson: "topic" }).reply("Several lessons match")),
    ).toMatchInlineSnapshot(
      `"Several lessons match \`topic\`. Type a word of its title, and pick it from the list."`,
    );
    expect(
      wholeText(await plan({ first_lesson: "l3", last_lesson: "Topic 2" }).reply("comes before")),
    ).toMatchInlineSnapshot(`"**Topic 2** comes before **Topic 3**. Choose a later \`last_lesson\`."`);
    expect(wholeText(await plan({ last_lesson: "l0" }).reply("would have no lessons"))).toMatchInlineSnapshot(
      `"That term would have no lessons. Choose a \`first_lesson\`, or a later \`last_lesson\`."`,
    );
    expect(wholeText(await plan({ start: "2027-01-10" }).reply("has passed"))).toMatchInlineSnapshot(
      `"2027-01-10 has passed. Choose today or a later date."`,
    );
    expect(await moderator.autocomplete("mod term", "first_lesson", "ic 3")).toMatchObject([{ value: "l3" }]);

    const options = { start: "18 Jan", first_lesson: "0", last_lesson: "1", weeks_per_lesson: 2 };
    const cancelled = await moderator
      .click(await plan(options).reply("Start term 1 on Mon 18 Jan?"), "Cancel")
      .reply("🗓️ Term 1");
    expect(wholeText(cancelled)).toMatchInlineSnapshot(`
      "🗓️ Term 1
      \`11 Jan\` **1. Topic 1** ← now
      \`18 Jan\` 2. Topic 2
      \`25 Jan\` 3. Topic 3
      \` 1 Feb\` 4. Topic 4 (2 weeks)

      It ends on **Sun 14 Feb**.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Next two weeks]"
    `);
    expect(calendarOf(cancelled)).toHaveLength(4);
    const saved = await moderator.click(await plan(options).reply(), "Confirm").reply("Term 1 is saved");
    expect(wholeText(saved)).toMatchInlineSnapshot(`
      "Term 1 is saved.
      🗓️ Term 1
      \`18 Jan\` 0. Topic 0 (2 weeks)
      \` 1 Feb\` 1. Topic 1 (2 weeks)

      It ends on **Sun 14 Feb**.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Next two weeks]"
    `);
    expect(calendarOf(saved)).toEqual(["18 Jan 0. Topic 0 (2 weeks)", "1 Feb 1. Topic 1 (2 weeks)"]);
    for (const date of [11, 17, 18]) await tickAt(`2027-01-${date} 09:00`);
    expect([daily.messages.length, postsIn(daily)]).toEqual([2, ["Mon 18 Jan l0-e1"]]);
  });

  it("changes a running term in place, or restarts with a new board while members keep what they have", async () => {
    const { server, daily, board, ada, moderator, bot, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily, leaderboard_channel: board });
    await tickAt("2027-01-11 09:00");
    submit(bot.study, whoIs(ada), "l1-e1");
    const confirm = async (options: object, asked: string) =>
      moderator
        .click(await moderator.command("mod term", { ...options }).reply(asked), "Confirm")
        .reply("is saved");
    expect(calendarOf(await confirm({ last_lesson: "l2" }, "Change this term?"))).toHaveLength(2);
    expect(
      wholeText(
        await moderator
          .click(await confirm({ start: "1 Feb" }, "Start term 2"), "Cancel term 2")
          .reply(/^🗓️ Term 1/),
      ),
    ).toMatchInlineSnapshot(`
      "🗓️ Term 1
      \`11 Jan\` **1. Topic 1** ← now
      \`18 Jan\` 2. Topic 2

      It ends on **Sun 24 Jan**.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Next two weeks]"
    `);

    const stale = await moderator.command("mod term", { first_lesson: "l1" }).reply();
    await confirm({ first_lesson: "l1" }, "Start term 2 on Tue 12 Jan?");
    await tickAt("2027-01-12 09:00");
    expect(
      wholeText(await moderator.click(stale, "Confirm").reply("The term has changed")),
    ).toMatchInlineSnapshot(`"The term has changed since you asked. Send /mod term again."`);
    expect(postsIn(daily)).toEqual(["Mon 11 Jan l1-e1", "Tue 12 Jan l1-e1"]);
    expect(submit(bot.study, whoIs(ada), "l1-e1")).toMatchObject({
      points: 0,
      bonus: 10,
      totalPoints: 30,
      streak: { length: 2 },
    });
    await bot.tick();
    expect(wholeText(board.messages[0])).toMatchInlineSnapshot(`
      "🏆 Leaderboard
      📖 Lesson 1 · Topic 1

      🎯 **Our goal**
      🟩🟩⬜⬜⬜⬜⬜⬜⬜⬜
      **1 of 4** solves of the day's exercise

      -# The week ends <t:1800230400:R>.
      This week
      \`#1\` ada · **30** 🥇
      This term
      \`#1\` ada · **10** 🥇
      Longest running streaks
      \`#1\` ada · **2 days 🔥**
      [My place] [My progress]"
    `);
    expect(
      wholeText(
        await ada.click(await ada.command("leaderboard").reply("This week"), "Term").reply("with 10 points"),
      ),
    ).toMatchInlineSnapshot(`
      "🏆 This term
      \`#1\` ada · **10** 🥇 ← you

      **You:** #1 of 1, with 10 points
      [Week] [Month] [Term] [All time] [Streaks]
      [Helpers]"
    `);
    expect(bot.study.term.current(server.id)?.number).toBe(2);
  });
});

describe("the welcome's button", () => {
  it("opens /mod setup as one form for moderators, which keeps what was chosen and typed after a mistake", async () => {
    const { discord, bot, tickAt } = await startGroup({ course });
    const server = discord.addServer("New", { channels: ["general", "daily", "board"], withBot: false });
    server.addBot();
    const [general, daily, board] = server.channels;
    const [mo, ada] = [server.join("mo", { moderator: true }), server.join("ada")];
    const welcome = (await general?.waitForMessage("Hello")) as Message;
    expect(
      wholeText(await ada.click(welcome, "Set up").reply("That is for moderators")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      That is for moderators: it needs the **Manage Server** permission."
    `);

    const fields = { daily_channel: daily, leaderboard_channel: board, timezone: "Atlantis", time: "6pm" };
    const refusal = await mo
      .submit(await mo.click(welcome, "Set up").modal(), fields)
      .reply("Nothing was changed");
    expect(wholeText(refusal)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      I don't know the time zone \`Atlantis\`. Type the name of a large city near you.
      - America/New York (now 03:00)

      Nothing was changed.
      [Open the form again]"
    `);
    expect(bot.study.servers.settings(server.id).dailyChannelId).toBeNull();
    const again = await mo.click(refusal, "Open the form again").modal();
    expect(["timezone", "time"].map((name) => prefilledText(again, name))).toEqual(["Atlantis", "6pm"]);
    const saved = await mo.submit(again, { timezone: "UTC+5:30" }).reply("Settings saved");
    expect(wholeText(saved)).toMatchInlineSnapshot(`
      "⚙️ Settings saved
      📅 Daily exercise
      Every day at 18:00 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Topic 1**
      \`Mon 11 Jan\` Title of l1-e1
      \`Tue 12 Jan\` Title of l1-e3
      \`Wed 13 Jan\` Title of l1-e4
      The next post comes <t:1799670600:R>.
      🌍 Time zone
      UTC+5:30 (now 13:30)
      🏆 Leaderboard
      <#ID>
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    await tickAt("2027-01-11 12:29");
    expect([daily?.messages.length, board?.messages.length]).toEqual([0, 1]);
    await tickAt("2027-01-11 12:30");
    expect(daily?.messages).toHaveLength(2);
  });
});

describe("/mod insights", () => {
  it("opens with this week's lesson, goal, and active and lapsed members", async () => {
    const { server, daily, ada, moderator, bot, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    for (const member of [ada, server.join("bo"), server.join("cy")])
      submit(bot.study, whoIs(member), "l1-e1");
    await tickAt("2027-01-18 09:00");
    submit(bot.study, whoIs(ada), "l2-e1", { verdict: "failed" });
    expect(
      wholeText(
        await moderator
          .command("mod insights")
          .reply(/^📈 This week.*Topic 2.*\*\*0 of 13\*\*.*\*\*1 active.*\*\*2 lapsed/s),
      ),
    ).toMatchInlineSnapshot(`
      "📈 This week
      📖 Lesson 2 · Topic 2
      ⬜⬜⬜⬜⬜⬜⬜⬜⬜⬜
      **0 of 13** solves of the day's exercise

      **1 active:** studied in the last 7 days
      **2 lapsed:** studied before, but not since
      **0 open questions**
      **0 disputed checks**
      📊 Where the group is stuck
      From 4 attempts by 3 members, hardest exercise first.
      🧗 Title of l2-e1
      **0 of 1** solved it, in 1 attempt
      📖 First of l2
      ✅ Title of l1-e1
      **3 of 3** solved it, in 3 attempts
      [First of l2]"
    `);
  });
});

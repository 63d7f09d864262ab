import { describe, expect, it } from "vitest";
import { Course } from "../../../src/course/course.js";
import type { Page } from "../../../src/course/model.js";
import { buttonLabels, type Channel, type Message } from "../../../src/fake-discord/index.js";
import { dailyPosts, postsIn, startGroup, whoIs } from "../../support/group.js";
import { submit } from "../../support/study.js";
import { plainLessons, termCourse } from "../../support/term-course.js";
import { wholeText } from "../../support/whole-text.js";

const titles = (channel: Channel): string[] =>
  channel.messages.map(({ embeds }) => embeds.at(-1)?.title ?? "");
const last = (channel: Channel | undefined, back = 1): Message => channel?.messages.at(-back) as Message;

/** Two lessons, whose pages have these fields. */
const withPages = (fields: Partial<Page>): Course =>
  new Course(
    termCourse(plainLessons(2)).items.map((item) =>
      item.kind === "lesson" ? { ...item, pages: item.pages.map((page) => ({ ...page, ...fields })) } : item,
    ),
  );

/** A group that posts on Monday, Tuesday, Thursday and Friday, at its first post. */
async function startWeek(course = termCourse(plainLessons(2))) {
  const group = await startGroup({ course });
  const { server, daily, board, bot, setUp, tickAt } = group;
  bot.study.servers.configure(server.id, { weekdays: [1, 2, 4, 5] });
  await setUp({ daily_channel: daily, leaderboard_channel: board });
  await tickAt("2027-01-11 09:00");
  function join(name: string) {
    const member = server.join(name);
    bot.study.members.seen(whoIs(member), name);
    return member;
  }
  const todaysId = (): string => bot.study.daily.current(server.id)?.exercise.id ?? "";
  return { ...group, join, todaysId };
}

describe("the week", () => {
  it("opens with its lesson and a recap of last week, in which a member who hides is only counted", async () => {
    const { daily, board, bot, join, todaysId, tickAt } = await startWeek(
      withPages({ teaches: ["mutable-default"] }),
    );
    const [lea, shy, bo] = [join("_lea_"), join("shy"), join("bo")];
    bot.study.members.setHidden(whoIs(shy), true);
    const diagnoses = [{ id: "mutable-default" as const, line: 1, message: "" }];
    for (const member of [shy, bo])
      submit(bot.study, whoIs(member), "l1-e2", { verdict: "failed", diagnoses });
    for (const date of [11, 12, 14, 15]) {
      await tickAt(`2027-01-${date} 09:00`);
      for (const member of date === 12 ? [lea, shy] : [bo, lea, shy])
        submit(bot.study, whoIs(member), todaysId());
      if (date !== 11) continue;
      await bot.tick();
      expect(wholeText(last(board))).toMatchInlineSnapshot(`
        "🏆 Leaderboard
        📖 Lesson 1 · Topic 1

        🎯 **Our goal**
        🟩🟩🟩⬜⬜⬜⬜⬜⬜⬜
        **3 of 8** solves of the day's exercise

        -# The week ends <t:1800230400:R>.
        This week
        \`#1\` bo · **20** 🥇
        \`#1\` \\_lea\\_ · **20** 🥇
        All time
        \`#1\` bo · **20** 🥇
        \`#1\` \\_lea\\_ · **20** 🥇
        Longest running streaks
        \`#1\` bo · **1 day 🔥**
        \`#1\` \\_lea\\_ · **1 day 🔥**
        [My place] [My progress]"
      `);
      expect(wholeText(last(daily))).toMatchInlineSnapshot(`
        "Daily exercise #1 · Mon 11 Jan
        🧩 Title of l1-e1
        -# Lesson 1 · Topic 1
        Set \`answer\` to 42.
        ✅ Solved by 3 members
        bo, \\_lea\\_ and 1 more
        ★☆☆ · 10 points, +10 on the day
        [Open the form] [Hint]
        [Read the lesson] [New here?]"
      `);
    }
    await tickAt("2027-01-18 09:00");

    const opener = last(daily, 2);
    const [recap] = opener.embeds;
    expect(wholeText(opener)).toMatchInlineSnapshot(`
      "Looking back: Mon 11 Jan to Sun 17 Jan
      🎉 We reached our goal
      🟩🟩🟩🟩🟩🟩🟩🟩🟩🟩
      **11 solves**. The goal was 8.
      ⭐ Did every day
      \\_lea\\_ and 1 more
      🔍 The commonest mistake
      A mutable default argument (2 members)
      📖 First of l1
      This week: Mon 18 Jan to Sun 24 Jan · the term's last week
      📖 Lesson 2 · Topic 2
      About topic 2.

      **You will be able to:**
      - Use topic 2

      🎯 **Our goal: 8 solves together.** Solve the day's exercise to add one.
      [Start reading] [Last week's mistake]"
    `);
    expect(recap?.title).toBe("🎉 We reached our goal");
    expect(recap?.fields?.map(({ value }) => value)).toEqual([
      "\\_lea\\_ and 1 more",
      "A mutable default argument (2 members)\n📖 First of l1",
    ]);
    await bo.click(opener, "Start reading").reply("First of l2");
    await bo.click(opener, "Last week's mistake").reply("First of l1");
    expect([...daily.messages, ...board.messages].filter(({ text }) => text.includes("shy"))).toEqual([]);

    bot.study.members.setHidden(whoIs(bo), true);
    await bot.tick();
    expect(wholeText(dailyPosts(daily)[0])).toMatchInlineSnapshot(`
      "Daily exercise #1 · Mon 11 Jan
      🧩 Title of l1-e1
      -# Lesson 1 · Topic 1
      Set \`answer\` to 42.
      ✅ Solved by 3 members
      \\_lea\\_ and 2 more
      ★☆☆ · 10 points, +10 on the day
      [Open the form] [Hint]
      [Read the lesson] [New here?]"
    `);
  });

  it("offers yesterday's solution in its thread, with how the group answered, for the usual price", async () => {
    const { daily, ada, bot, join, todaysId, tickAt } = await startWeek();
    expect(buttonLabels(last(daily.threads[0]))).toEqual(["Open the form", "Hint"]);
    await tickAt("2027-01-12 09:00");
    expect(todaysId()).toBe("l1-e6");
    const thread = daily.threads[1];
    const [lea, bo, cy] = [join("lea"), join("bo"), join("cy")];
    await lea.click(last(thread), "A").reply("✅");
    await bo.click(last(thread), "B").reply("❌");
    await cy.click(last(thread), "B").reply("❌");
    submit(bot.study, whoIs(bo), "l1-e6", { code: "A", sentAt: bot.study.clock.now() + 1 });

    await tickAt("2027-01-13 09:00");
    expect(thread?.messages).toHaveLength(1);
    await tickAt("2027-01-14 09:00");
    const warning = await ada.click(last(thread), "Show the solution").reply("20 points");
    const solution = await ada.click(warning, "Open it").reply("How the group answered");
    expect(solution.visibleTo).toBe(ada.id);
    expect(solution.embeds[1]?.description).toBe(
      "**1 of 3 members** got it right on the first try.\n`A` 🟩🟩🟩 1\n`B` 🟥🟥🟥🟥🟥🟥 2",
    );
    expect(submit(bot.study, whoIs(ada), "l1-e6").points).toBe(0);
    await lea.click(last(thread), "Show the solution").reply("How the group answered");
  });

  it("announces a break and its end, has review days when exercises run out, and ends with a finale", async () => {
    const { server, daily, ada, moderator, discord, setUp, tickAt } = await startWeek(
      termCourse([{ week: 1, exercises: 2 }]),
    );
    const tutors = server.addRole("Tutors", { mentionable: true });
    await setUp({ moderator_role: tutors });
    await moderator.command("mod pause", { from: "tuesday", until: "wednesday" }).reply();
    for (const date of [12, 12, 13, 14, 15, 15, 16, 18, 18, 19, 25]) await tickAt(`2027-01-${date} 09:00`);
    expect(titles(daily).slice(2)).toEqual([
      "⏸️ We are taking a break",
      "🧩 Title of l1-e2",
      "🔁 Time to catch up",
      "🎓 We have finished the term",
    ]);
    expect(wholeText(last(daily, 4))).toMatchInlineSnapshot(`
      "Break: Tue 12 Jan to Wed 13 Jan
      ⏸️ We are taking a break
      Nobody's streak ends in a break. The next exercise comes on **Thu 14 Jan**.

      All lessons and exercises stay open, so it is a good time to catch up.
      [My progress] [Review]"
    `);
    expect(daily.messages.filter(({ content }) => content.includes("The break is over"))).toEqual([
      last(daily, 3),
    ]);
    expect(wholeText(last(daily))).toMatchInlineSnapshot(`
      "<@&ID>
      Looking back: Mon 11 Jan to Sun 17 Jan
      🌙 A quiet week
      ⬜⬜⬜⬜⬜⬜⬜⬜⬜⬜
      **0 of 2** solves of the day's exercise
      The term: Mon 11 Jan to Sun 17 Jan
      🎓 We have finished the term
      All lessons and exercises stay open, and you keep your points. Any new exercise or a review keeps your streak going.

      **Moderators:** to start the next term, give /mod term a \`start\` or a \`first_lesson\`.
      [My progress] [Review]"
    `);
    expect(discord.pings).toMatchObject([{ roles: [tutors.id] }]);
    expect(buttonLabels(last(daily.threads.at(-1)))).toEqual(["Show the solution"]);
    await ada.command("daily").reply("There is no daily exercise right now. The term is over.");
    await moderator.command("mod setup").reply("The term is over.");
  });

  it("keeps to three messages on its first day and one on others, even with an unpinned board in the channel", async () => {
    const { server, daily, ada, bot, setUp, tickAt } = await startGroup({
      course: termCourse(plainLessons(2)),
    });
    daily.deny(server.bot, "PinMessages");
    await setUp({ daily_channel: daily, leaderboard_channel: daily });
    submit(bot.study, whoIs(ada), "l1-e1");
    for (const date of [11, 12, 18, 19]) {
      await tickAt(`2027-01-${date} 09:00`);
      await tickAt(`2027-01-${date} 12:00`);
    }
    const sent = daily.messages.map(
      ({ timestamp, embeds }) =>
        `${timestamp.slice(8, 10)} ${embeds.map(({ title = "" }) => [...title][0]).join("")}`,
    );
    expect(sent).toEqual(["11 📖", "11 🧩", "12 🧩", "18 🌙🎉📖", "18 🧩", "18 🏆", "19 🧩"]);
  });

  it("shows the lesson's picture, or says that it needs Attach Files and opens without it", async () => {
    const { server, daily, other, setUp, tickAt } = await startGroup({
      course: withPages({ draw: true, code: "box = [1, 2]" }),
    });
    daily.deny(server.bot, "AttachFiles");
    const warning = await setUp({ daily_channel: daily });
    expect(wholeText(warning)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ⚙️ Settings saved
      ⚠️ **Pictures:** I need **Attach Files** in <#ID> to show each lesson's picture.
      📅 Daily exercise
      Every day at 09:00 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Topic 1**
      \`Mon 11 Jan\` Title of l1-e1
      \`Tue 12 Jan\` Title of l1-e3
      \`Wed 13 Jan\` Title of l1-e4
      The next post comes <t:1799658000:R>.
      🌍 Time zone
      UTC (now 08:00)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule] [Check again]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    expect(warning.text).toContain(`<#${daily.id}>`);
    await other.setUp({ daily_channel: other.daily });
    await tickAt("2027-01-11 09:00");
    const openers = [await daily.waitForMessage("This week"), await other.daily.waitForMessage("This week")];
    expect(
      openers.map(({ embeds }) => [embeds[0]?.title?.endsWith("Topic 1"), embeds[0]?.image !== undefined]),
    ).toEqual([
      [true, false],
      [true, true],
    ]);
  });

  it("opens once when Discord loses its answers, in the channel and in the thread", async () => {
    const { daily, bot, discord, tickAt } = await startWeek();
    discord.faults.dropResponse(/POST \/channels\/\d+\/messages/, { times: Infinity });
    for (const hour of [9, 10, 11, 12]) await tickAt(`2027-01-18 ${hour.toString().padStart(2, "0")}:00`);
    await bot.restart(() => discord.faults.clear());
    await tickAt("2027-01-18 13:00");
    expect(daily.messages).toHaveLength(4);
    expect(postsIn(daily)).toEqual(["Mon 11 Jan l1-e1", "Mon 18 Jan l2-e1"]);
    expect(daily.threads.map(({ messages }) => messages.length)).toEqual([2, 1]);
    // Opening a thread again is how the bot finds one whose opener was interrupted.
    expect(discord.takeRefusals().filter(({ code }) => code !== 160004)).toEqual([]);
  });
});

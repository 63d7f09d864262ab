import { describe, expect, it } from "vitest";
import type { Message } from "../../../../src/fake-discord/index.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { submit } from "../../../support/study.js";
import { wholeText } from "../../../support/whole-text.js";

async function startBoard() {
  const group = await startGroup();
  const { server, board, bot, setUp } = group;
  await setUp({ leaderboard_channel: board });
  await bot.tick();
  function solver(name: string, exercises: string[], nickname = name) {
    const member = server.join(name, { nickname });
    bot.study.members.seen(whoIs(member), nickname);
    group.clock.time += 1;
    for (const id of exercises) submit(bot.study, whoIs(member), id);
    return member;
  }
  const weekRows = () => board.messages[0]?.embeds[0]?.fields?.[0]?.value.split("\n");
  return { ...group, solver, weekRows, editing: `PATCH /channels/${board.id}/messages` };
}

describe("the leaderboard in its channel", () => {
  it("shows a burst of solves in one edit, with ties as 1, 1, 3 and names as they are written", async () => {
    const { board, bot, discord, solver, weekRows, editing, other } = await startBoard();
    await other.setUp({ leaderboard_channel: other.board });
    await other.board.waitForMessage();
    solver("sam", ["e1", "e2"], "_sam_");
    solver("link", ["e2", "e1"], "[x](https://a.b)");
    solver("noor", ["e1"], "نور");
    await board.waitForMessage("sam");
    await bot.tick();
    expect(weekRows()).toEqual([
      "`#1` \\_sam\\_ · **30** 🥇",
      "`#1` \\[x\\](https\\://a.b) · **30** 🥇",
      "`#3` \u2068نور\u2069 · **10** 🥉",
    ]);
    expect([board.messages.length, discord.requests(editing).length]).toEqual([1, 1]);
    expect(other.board.messages[0]?.text).not.toContain("sam");
  });

  it("hides a leader who leaves, brings them back with everything, and drops a lapsed streak", async () => {
    const { board, solver, weekRows, tickAt, refusalCodes } = await startBoard();
    const leader = solver("lea", ["e3"]);
    solver("bo", ["e1"]);
    await tickAt("2027-01-11 08:01");
    leader.leave();
    await tickAt("2027-01-11 08:15");
    expect(weekRows()).toEqual(["`#1` bo · **10** 🥇"]);
    expect(refusalCodes()).toEqual([10007]);
    leader.nickname = "Lea again";
    leader.rejoin();
    await tickAt("2027-01-11 15:00");
    expect(weekRows()?.[0]).toBe("`#1` Lea again · **40** 🥇");
    expect(wholeText(board.messages[0])).toMatchInlineSnapshot(`
      "🏆 Leaderboard
      -# The week ends <t:1800230400:R>.
      This week
      \`#1\` Lea again · **40** 🥇
      \`#2\` bo · **10** 🥈
      All time
      \`#1\` Lea again · **40** 🥇
      \`#2\` bo · **10** 🥈
      Longest running streaks
      \`#1\` bo · **1 day 🔥**
      \`#1\` Lea again · **1 day 🔥**
      [My place] [My progress]"
    `);
    await tickAt("2027-01-16 15:00");
    expect(wholeText(board.messages[0])).toMatchInlineSnapshot(`
      "🏆 Leaderboard
      -# The week ends <t:1800230400:R>.
      This week
      \`#1\` Lea again · **40** 🥇
      \`#2\` bo · **10** 🥈
      All time
      \`#1\` Lea again · **40** 🥇
      \`#2\` bo · **10** 🥈
      Longest running streaks
      No streak is running.
      [My place] [My progress]"
    `);
  });

  it("is posted anew once when it was deleted, and never because Discord fails", async () => {
    const { board, moderator, bot, discord, solver, weekRows, tickAt, refusalCodes, editing } =
      await startBoard();
    const [first] = board.messages as [Message];
    discord.faults.answer(editing, 500, { times: Infinity });
    solver("bo", ["e1"]);
    await tickAt("2027-01-11 08:01");
    discord.faults.clear();
    await bot.restart();
    await tickAt("2027-01-11 08:02");
    expect(board.messages.map(({ id }) => id)).toEqual([first.id]);
    expect(weekRows()).toEqual(["`#1` bo · **10** 🥇"]);

    moderator.delete(first);
    discord.faults.dropResponse(`POST /channels/${board.id}/messages`, { times: Infinity });
    await tickAt("2027-01-11 08:20");
    discord.faults.clear();
    await tickAt("2027-01-11 08:40");
    await tickAt("2027-01-11 09:00");
    expect(board.messages).toHaveLength(1);
    expect(weekRows()).toEqual(["`#1` bo · **10** 🥇"]);
    expect(refusalCodes()).toEqual([10008]);
  });

  it("waits out an outage of its server, without taking the channel for deleted", async () => {
    const { server, board, ada, other, bot, setUp } = await startGroup();
    await setUp({ leaderboard_channel: board });
    await other.setUp({ leaderboard_channel: other.board });
    await bot.tick();
    await bot.restart(() => server.setAvailable(false));
    await bot.tick();
    for (const member of [ada, other.ada]) submit(bot.study, whoIs(member), "e1");
    await other.board.waitForMessage("ada · **10**");
    expect(bot.study.servers.settings(server.id).boardProblem).toBeNull();
    server.setAvailable(true);
    await ada.command("help").reply();
    await bot.tick();
    expect(board.messages.map(wholeText)).toMatchInlineSnapshot(`
      [
        "🏆 Leaderboard
      -# The week ends <t:1800230400:R>.
      This week
      \`#1\` ada · **10** 🥇
      All time
      \`#1\` ada · **10** 🥇
      Longest running streaks
      \`#1\` ada · **1 day 🔥**
      [My place] [My progress]",
      ]
    `);
  });

  it("is pinned, or else sent again below later messages once the channel is quiet", async () => {
    const { server, board, ada, bot, setUp, tickAt, solver } = await startBoard();
    ada.post("Nice!", [], board);
    await tickAt("2027-01-11 08:30");
    expect(board.messages.map(({ pinned }) => pinned)).toEqual([true, false]);

    const unpinned = server.addChannel("scores");
    unpinned.deny(server.bot, "PinMessages");
    const warning = await setUp({ leaderboard_channel: unpinned });
    expect(wholeText(warning)).toMatchInlineSnapshot(`
      "⚙️ Settings saved
      ⚠️ **Pinning:** I need **Pin Messages** in <#ID> to pin the leaderboard. Without it, I post the board again below newer messages.
      📅 Daily exercise
      Off. Give /mod setup a \`daily_channel\`.
      🌍 Time zone
      UTC (now 08:30)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      <#ID>
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Set up] [Schedule] [Check again]
      [Members] [Content]
      [Turn something off…]"
    `);
    expect(warning.text).toContain(`<#${unpinned.id}>`);
    await bot.tick();
    const titles = () => unpinned.messages.map(({ embeds, content }) => embeds[0]?.title ?? content);
    solver("bo", ["e1"]);
    await tickAt("2027-01-11 08:35");
    ada.post("Well done, bo", [], unpinned);
    await tickAt("2027-01-11 08:41");
    expect(titles()).toEqual(["🏆 Leaderboard", "Well done, bo"]);
    await tickAt("2027-01-11 08:52");
    expect(titles()).toEqual(["Well done, bo", "🏆 Leaderboard"]);
    await tickAt("2027-01-18 09:00");
    expect(titles()).toEqual(["Well done, bo", "🎉 Winners of the week", "🏆 Leaderboard"]);
  });

  it("moves with its channel, leaving no stale copy", async () => {
    const { board, general, bot, setUp } = await startBoard();
    await setUp({ leaderboard_channel: general });
    await bot.tick();
    expect([board.messages.length, general.messages.length]).toEqual([0, 1]);
  });

  it("is joined by one winners' post at posting time, after a week with points", async () => {
    const { board, bot, discord, solver, tickAt } = await startBoard();
    for (const [name, id] of Object.entries({ lea: "e3", bo: "e2", cy: "e5", di: "e1" })) solver(name, [id]);
    await tickAt("2027-01-18 08:59");
    expect(board.messages).toHaveLength(1);
    discord.faults.dropResponse(`POST /channels/${board.id}/messages`, { times: Infinity });
    await tickAt("2027-01-18 09:00");
    await bot.restart(() => discord.faults.clear());
    await tickAt("2027-01-18 10:00");
    await tickAt("2027-01-25 10:00");
    expect(
      board.messages.slice(1).map(({ embeds }) => [embeds[0]?.author?.name, embeds[0]?.description]),
    ).toEqual([
      ["Mon 11 Jan to Sun 17 Jan", "`#1` lea · **40** 🥇\n`#2` bo · **20** 🥈\n`#2` cy · **20** 🥈"],
    ]);
    expect(wholeText(board.messages[0])).toMatchInlineSnapshot(`
      "🏆 Leaderboard
      -# The week ends <t:1801440000:R>.
      This week
      No points yet this week. Be the first!
      All time
      \`#1\` lea · **40** 🥇
      \`#2\` bo · **20** 🥈
      \`#2\` cy · **20** 🥈
      \`#4\` di · **10**
      Longest running streaks
      No streak is running.
      [My place] [My progress]"
    `);
  });
});

describe("/leaderboard", () => {
  it("keeps a tie across two pages, always shows the caller's place, and answers privately", async () => {
    const { board, solver } = await startBoard();
    for (let index = 0; index < 9; index++) solver(`top${index}`, ["e3"]);
    solver("early", ["e2"]);
    const late = solver("late", ["e2"]);
    const first = await late.click(board.messages[0] as Message, "My place").reply();
    expect(first.visibleTo).toBe(late.id);
    expect(wholeText(first)).toMatchInlineSnapshot(`
      "🏆 This week
      \` #1\` top0 · **40** 🥇
      \` #1\` top1 · **40** 🥇
      \` #1\` top2 · **40** 🥇
      \` #1\` top3 · **40** 🥇
      \` #1\` top4 · **40** 🥇
      \` #1\` top5 · **40** 🥇
      \` #1\` top6 · **40** 🥇
      \` #1\` top7 · **40** 🥇
      \` #1\` top8 · **40** 🥇
      \`#10\` early · **20**

      **You:** #10 of 11, with 20 points
      Page 1 of 2
      [Week] [Month] [All time] [Streaks] [Helpers]
      [Next]"
    `);
    const second = await late.click(first, "Next").reply("`#10` late · **20** ← you");
    expect(second.id).toBe(first.id);
    await late.click(second, "Streaks").reply("**You:** #1 of 11, with 1 day");
    await late.command("leaderboard", { period: "month" }).reply("This month");
  });

  it("does not put a late correction over the board to which the member has turned", async () => {
    const { ada, moderator, bot, discord } = await startGroup();
    await bot.tick();
    submit(bot.study, whoIs(ada), "e1");
    const lookUp = discord.faults.holdResponse(`/members/${ada.id}`);
    const week = await moderator.command("leaderboard").reply("This week");
    await lookUp.held;
    await moderator.click(week, "All time").reply("🏆 All time");
    lookUp.release();
    await bot.restart();
    expect(discord.latest(week)?.text).toContain("🏆 All time");
  });

  it("corrects its answer when someone on it has left", async () => {
    const { ada, solver, refusalCodes } = await startBoard();
    solver("lea", ["e3"]).leave();
    solver("bo", ["e1"]);
    await ada.command("leaderboard").reply("`#1` bo");
    expect(new Set(refusalCodes())).toEqual(new Set([10007]));
  });
});

import { cpSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Channel, Member, Message } from "../../../src/fake-discord/index.js";
import { startTestBot } from "../../support/bot.js";
import { folderWith } from "../../support/dunder.js";
import { dailyPosts, startGroup, whoIs } from "../../support/group.js";
import { exerciseFile, questionFile, submit } from "../../support/study.js";
import { fillIn, press } from "../../support/study-room.js";
import { plainLessons, termCourse } from "../../support/term-course.js";
import { wholeText } from "../../support/whole-text.js";

const COURSE = termCourse(plainLessons(4));

/** A group at its first post, on Monday 11 January. */
async function startWeek({ boardInDaily = false } = {}) {
  const group = await startGroup({ course: COURSE });
  const { server, daily, board, bot, moderator, setUp, tickAt } = group;
  await setUp({ daily_channel: daily, leaderboard_channel: boardInDaily ? daily : board });
  await tickAt("2027-01-11 09:00");
  function join(name: string): Member {
    const member = server.join(name);
    bot.study.members.seen(whoIs(member), name);
    return member;
  }
  /** As the web editor asks: without an interaction. */
  function ask(member: Member, question = "Why?", exerciseId = "l1-e1") {
    const interactionId = crypto.randomUUID();
    submit(bot.study, whoIs(member), exerciseId, { verdict: "failed", interactionId });
    const attempt = bot.study.submissions.attempt(whoIs(member), interactionId);
    if (!attempt) throw new Error("The attempt was not recorded.");
    return bot.study.help.ask(attempt, { id: `on-${interactionId}`, question, disputed: false });
  }
  return {
    ...group,
    join,
    ask,
    thread: daily.threads[0] as Channel,
    statusOf: ({ id }: { id: string }) => bot.study.help.request(server.id, id)?.status,
    everything: () => server.channels.flatMap(({ messages }) => messages),
    warnings: async () => wholeText(await moderator.command("mod setup").reply()).match(/^⚠️.*/gm) ?? [],
  };
}

const headings = ({ messages }: Channel): string[] =>
  messages.flatMap(({ embeds }) => embeds.map(({ title, author }) => `${title} (${author?.name})`));
const summaries = (channel: Channel): string[] =>
  headings(channel).filter((each) => /Winners|Looking/.test(each));

describe("a public message", () => {
  it("follows an edit of its exercise, and its retirement", async () => {
    const { server, daily, thread, moderator, bot, join } = await startWeek();
    const text = exerciseFile("l1-e1", { statement: "A new task." }).replace("basics", "l1");
    bot.study.content.save(server.id, { id: "l1-e1", fileName: "new.md", text });
    await bot.tick();
    expect(wholeText(dailyPosts(daily)[0])).toMatchInlineSnapshot(`
      "Daily exercise #1 · Mon 11 Jan
      🧩 Title of l1-e1
      -# Lesson 1 · Topic 1
      A new task.
      ★☆☆ · 10 points, +10 on the day
      Nobody has solved it yet
      [Open the form] [Hint]
      [Read the lesson] [New here?]"
    `);

    const lea = join("lea");
    submit(bot.study, whoIs(lea), "l1-e1");
    await moderator.command("mod queue", { exercise: "l1-e1", date: "saturday" }).reply();
    expect(
      wholeText(await moderator.command("mod retire", { name: "l1-e1" }).reply()),
    ).toMatchInlineSnapshot(`
      "🗄️ Retired: the exercise **Title of l1-e1**. Members no longer see it, and keep the points that they earned.

      It was today's exercise, so I am marking its post as withdrawn. /mod post posts another.

      It was in the queue for **Sat 16 Jan**, and I have taken it out.
      [Bring it back] [Use the course's version]
      📎 l1-e1.md"
    `);
    await bot.tick();
    expect(wholeText(dailyPosts(daily)[0])).toMatchInlineSnapshot(`
      "Daily exercise #1 · Mon 11 Jan
      🗄️ Withdrawn
      The moderators have withdrawn this exercise. Those who solved it keep their points.
      ✅ Solved by 1 member
      lea"
    `);
    bot.study.members.setHidden(whoIs(lea), true);
    await bot.tick();
    expect([dailyPosts(daily)[0], thread.messages[0]].map(wholeText)).toMatchInlineSnapshot(`
      [
        "Daily exercise #1 · Mon 11 Jan
      🗄️ Withdrawn
      The moderators have withdrawn this exercise. Those who solved it keep their points.
      ✅ Solved by 1 member
      Well done!",
        "The moderators have withdrawn this exercise. Those who solved it keep their points.",
      ]
    `);
  });

  it("follows an edit of a choice's options", async () => {
    const { server, daily, moderator, bot } = await startWeek();
    await moderator.command("mod post", { exercise: "l1-e3" }).reply();
    const text = questionFile("l1-e3", "")
      .replace("basics", "l1")
      .replace("- [x]", "- [ ] New\n  - No.\n- [x]");
    bot.study.content.save(server.id, { id: "l1-e3", fileName: "new.md", text });
    await bot.tick();
    expect(wholeText(dailyPosts(daily)[1])).toMatchInlineSnapshot(`
      "Daily exercise #2 · Mon 11 Jan
      🧩 Title of l1-e3
      -# Lesson 1 · Topic 1
      Which?

      **A.** New

      **B.** This

      **C.** That
      ★☆☆ · 10 points, +10 on the day · first try only
      Nobody has solved it yet
      [A] [B] [C]
      [Read the lesson] [New here?]"
    `);
  });

  it.each(["hides", "erases"])("loses the name of a member who %s weeks later", async (how) => {
    const { bot, thread, join, ask, everything, tickAt, clock } = await startWeek();
    const [lea, bo] = [join("lea"), join("bo")];
    const fromLea = ask(lea, "My own words");
    await bot.tick();
    for (const member of [lea, bo]) submit(bot.study, whoIs(member), "l1-e1");
    bot.study.help.thank(fromLea, bo.id);
    bot.study.help.setVolunteer(whoIs(lea), true);
    clock.time += 1;
    const fromBo = ask(bo);
    await bot.tick();
    bot.study.help.thank(fromBo, lea.id);
    await bot.tick();
    for (const date of ["01-18", "01-25", "02-01"]) await tickAt(`2027-${date} 09:00`);
    thread.updateThread({ archived: true });
    const naming = () => everything().filter(({ text }) => /\blea\b/.test(text) || text.includes(lea.id));
    // The post, the recap, the board, the winners, two questions and two thanks.
    expect(naming()).toHaveLength(8);

    if (how === "hides") bot.study.members.setHidden(whoIs(lea), true);
    else bot.study.members.erase(whoIs(lea));
    await bot.tick();
    expect(naming()).toEqual([]);
    expect(thread.archived).toBe(true);
    expect(everything().some(({ text }) => text.includes("My own words"))).toBe(how === "hides");
  });

  it("is edited at a pace: ten in a pass, and the rest in the next", async () => {
    const { server, bot, discord, join, tickAt } = await startWeek();
    const lea = join("lea");
    for (let date = 11; date < 23; date++) {
      await tickAt(`2027-01-${date} 09:00`);
      submit(bot.study, whoIs(lea), bot.study.daily.current(server.id)?.exercise.id ?? "");
    }
    await bot.tick();
    const edits = () => discord.requests(/^PATCH \/channels/).length;
    const before = edits();
    bot.study.members.setHidden(whoIs(lea), true);
    await bot.tick();
    expect(edits() - before).toBe(10);
    for (const _ of [1, 2]) await bot.tick();
    // Twelve posts, the recap, the winners and the board.
    expect(edits() - before).toBe(15);
  });

  it("keeps a term's winners when members earn points after its finale", async () => {
    const { server, daily, bot, join, tickAt, clock } = await startWeek();
    submit(bot.study, whoIs(join("lea")), "l1-e1");
    for (const date of ["01-18", "01-25", "02-01", "02-08"]) await tickAt(`2027-${date} 09:00`);
    const [row] = bot.study.outbox.startingWith(server.id, "finale:");
    const winners = () => wholeText(daily.messages.find(({ id }) => id === row?.messageId)).match(/^`#.*/gm);
    expect(winners()).toEqual(["`#1` lea · **20** 🥇"]);
    clock.time += 1;
    const bo = whoIs(join("bo"));
    for (const id of ["l1-e1", "l1-e2", "l2-e1"]) submit(bot.study, bo, id);
    await bot.restart();
    await bot.tick();
    expect(winners()).toEqual(["`#1` lea · **20** 🥇"]);
  });

  it("names the goal that the recap will name, after a break has changed it", async () => {
    const { daily, moderator, bot, join, tickAt } = await startWeek();
    for (const name of ["lea", "bo"]) submit(bot.study, whoIs(join(name)), "l1-e1");
    await tickAt("2027-01-18 09:00");
    const goal = () => /Our goal: (\d+)/.exec(daily.messages[2]?.text ?? "")?.[1];
    expect(goal()).toBe("9");
    await moderator.command("mod pause", { from: "tuesday", until: "wednesday" }).reply();
    await bot.tick();
    expect(goal()).toBe("6");
    for (const date of [21, 22, 23, 24, 25]) await tickAt(`2027-01-${date} 09:00`);
    expect(goal()).toBe("6");
    expect(wholeText(daily.messages.at(-2))).toMatchInlineSnapshot(`
      "Looking back: Mon 18 Jan to Sun 24 Jan
      🌙 A quiet week
      ⬜⬜⬜⬜⬜⬜⬜⬜⬜⬜
      **0 of 6** solves of the day's exercise
      This week: Mon 25 Jan to Sun 31 Jan
      📖 Lesson 3 · Topic 3
      About topic 3.

      **You will be able to:**
      - Use topic 3

      🎯 **We share one goal.** Solve the day's exercise to add one to it. The goal grows as members join.
      [Start reading]"
    `);
  });
});

describe("a week's recap and winners", () => {
  it("come once when the board moves out of the daily channel", async () => {
    const { daily, board, bot, join, setUp, tickAt } = await startWeek({ boardInDaily: true });
    submit(bot.study, whoIs(join("lea")), "l1-e1");
    await tickAt("2027-01-18 09:00");
    await setUp({ leaderboard_channel: board });
    await tickAt("2027-01-20 09:00");
    expect([summaries(daily), summaries(board)]).toMatchInlineSnapshot(`
      [
        [
          "🎉 We reached our goal (Looking back: Mon 11 Jan to Sun 17 Jan)",
          "🎉 Winners of the week (Mon 11 Jan to Sun 17 Jan)",
        ],
        [],
      ]
    `);
  });

  it("come when a new term takes over from a running one", async () => {
    const { daily, moderator, bot, join, tickAt } = await startWeek({ boardInDaily: true });
    submit(bot.study, whoIs(join("lea")), "l1-e1");
    await press(
      moderator,
      await moderator.command("mod term", { start: "2027-01-18", first_lesson: "l3" }).reply(),
      "Confirm",
    );
    await tickAt("2027-01-18 09:00");
    expect(summaries(daily)).toMatchInlineSnapshot(`
      [
        "🎉 We reached our goal (Looking back: Mon 11 Jan to Sun 17 Jan)",
        "🎉 Winners of the week (Mon 11 Jan to Sun 17 Jan)",
      ]
    `);
  });

  it.each([true, false])(
    "keep their places when a winner hides or erases (in the opener: %s)",
    async (boardInDaily) => {
      const { bot, join, everything, tickAt } = await startWeek({ boardInDaily });
      const [lea, bo, cy] = [join("lea"), join("bo"), join("cy")];
      const ids = ["l1-e2", "l2-e1", "l2-e2", "l3-e1"];
      for (const [index, member] of [lea, bo, cy, join("di")].entries())
        for (const id of ids.slice(index)) submit(bot.study, whoIs(member), id);
      await tickAt("2027-01-18 09:00");
      bot.study.members.setHidden(whoIs(lea), true);
      bot.study.members.erase(whoIs(bo));
      await bot.tick();
      const winners = everything().flatMap(({ embeds }) =>
        embeds.filter(({ title }) => title?.includes("Winners")),
      );
      expect(winners.map(({ description }) => description?.replace(/ · \S+/g, ""))).toEqual([
        "`#1` A member 🥇\n`#2` A member 🥈\n`#3` cy 🥉",
      ]);
    },
  );

  it("come after nine days down", async () => {
    const { daily, board, bot, clock, join, tickAt } = await startWeek();
    submit(bot.study, whoIs(join("lea")), "l1-e1");
    await tickAt("2027-01-16 09:00");
    await bot.restart(() => clock.set("2027-01-25 12:00"));
    await bot.tick();
    expect([summaries(daily), summaries(board)]).toMatchInlineSnapshot(`
      [
        [
          "👏 What we did together (Looking back: Mon 11 Jan to Sun 17 Jan)",
        ],
        [
          "🎉 Winners of the week (Mon 11 Jan to Sun 17 Jan)",
        ],
      ]
    `);
  });
});

describe("when Discord refuses", () => {
  it.each([
    ["a rate limit", undefined],
    ["too many edits to old messages", 30046],
  ])("an edit for 50 minutes (%s), the bot waits, goes on with the rest, and says so", async (_, code) => {
    const { daily, board, bot, discord, join, warnings, tickAt } = await startWeek();
    const editing = `PATCH /channels/${board.id}`;
    const before = discord.requests(editing).length;
    discord.faults.answer(editing, 429, { retryAfterSeconds: 3000, code });
    submit(bot.study, whoIs(join("lea")), "l1-e1");
    for (const minute of ["01", "02", "50"]) await tickAt(`2027-01-11 09:${minute}`);
    expect([discord.requests(editing).length - before, dailyPosts(daily)[0]?.text.includes("lea")]).toEqual([
      1,
      true,
    ]);
    await tickAt("2027-01-11 09:52");
    expect(board.messages[0]?.text).toContain("lea");
    expect(await warnings()).toEqual([]);

    discord.faults.answer(editing, 429, { retryAfterSeconds: 3000, code });
    submit(bot.study, whoIs(join("bo")), "l1-e1");
    await bot.tick();
    expect(await warnings()).toEqual([
      "⚠️ **Updating my posts:** Discord asked me to wait 50 minutes. I will go on after that.",
    ]);
    const tries = discord.requests(editing).length;
    await bot.tick();
    expect([(await warnings()).length, discord.requests(editing).length]).toEqual([1, tries]);
  });

  it("to edit one message, the others in its channel are still edited", async () => {
    const { daily, bot, discord, join, tickAt } = await startWeek({ boardInDaily: true });
    const [post] = dailyPosts(daily);
    const editing = `PATCH /channels/${daily.id}/messages/${post?.id}`;
    discord.faults.answer(editing, 403, { times: Infinity });
    for (const name of ["lea", "bo"]) {
      submit(bot.study, whoIs(join(name)), "l1-e1");
      await bot.tick();
    }
    expect(daily.messages.find(({ pinned }) => pinned)?.text).toContain("bo · **20**");
    const tries: number[] = [];
    for (const time of ["09:04", "09:05", "09:14", "09:15"]) {
      await tickAt(`2027-01-11 ${time}`);
      tries.push(discord.requests(editing).length);
    }
    expect(tries).toEqual([1, 2, 2, 3]);
  });

  it("a pin or a thread, /mod setup gives the reason, and both are tried again", async () => {
    const { daily, general, discord, bot, setUp, warnings, tickAt } = await startWeek();
    discord.faults.refuse("/pins/", "tooManyPins", { times: Infinity });
    discord.faults.refuse("/threads", "tooManyThreads", { times: Infinity });
    await setUp({ leaderboard_channel: general });
    await tickAt("2027-01-12 09:00");
    expect(await warnings()).toMatchInlineSnapshot(`
      [
        "⚠️ **Threads:** Discord refused it: Maximum number of active threads reached (160006). Close some of the server's threads.",
        "⚠️ **Pinning:** Discord refused it: Maximum number of pins reached (30003). Unpin a message in that channel.",
      ]
    `);
    await bot.tick();
    discord.faults.clear();
    await tickAt("2027-01-12 10:00");
    expect([daily.threads.length, general.messages[0]?.pinned, await warnings()]).toEqual([2, true, []]);
  });

  it("a regrade's DMs, the bot stops after the first, and tells the moderator", async () => {
    const { server, moderator, bot, discord, join } = await startWeek();
    for (const name of ["lea", "bo"])
      submit(bot.study, whoIs(join(name)), "l1-e3", { verdict: "failed", code: "A" });
    discord.faults.refuse("POST /users/@me/channels", "openingDmsTooFast", { times: Infinity });
    const result = await moderator.command("mod regrade", { exercise: "l1-e3" }).reply("I graded");
    expect(wholeText(result)).toMatchInlineSnapshot(
      `"🔁 I graded 2 failed answers to **Title of l1-e3** again: **2 now pass**. I have given them their points. I could not send a DM to 2 members, so I will tell them when they next use me."`,
    );
    expect(discord.requests("POST /users/@me/channels")).toHaveLength(1);
    expect(bot.study.leaderboard.top(server.id, "all", 5)).toHaveLength(2);
  });
});

describe("a question", () => {
  it("is posted with its spoilers and code, and with mentions and masked links as text", async () => {
    const { bot, thread, join, ask } = await startWeek();
    ask(join("lea"), "Is it ||`a_b` * 2||, @everyone? [x](https://a.b)\n```python\nself.__x = 1\n```");
    await bot.tick();
    expect(wholeText(thread.messages.at(-1))).toMatchInlineSnapshot(`
      "<@ID> has a question.
      🙋 Question: Title of l1-e1
      Is it ||\`a_b\` \\* 2||, \\@everyone? \\[x\\](https\\://a.b)
      \`\`\`python
      self.__x = 1
      \`\`\`
      Reply here with a hint, not with the solution.
      [See the code] [The exercise]"
    `);
  });

  it.each([true, false])(
    "is posted once after a kill while it was being sent (it arrived: %s)",
    async (arrives) => {
      const { bot, discord, clock, thread, join, ask } = await startWeek();
      const sending = `POST /channels/${thread.id}/messages`;
      discord.faults.closeConnection(sending, { times: Infinity, acts: arrives });
      const request = ask(join("lea"));
      await bot.tick();
      const dataDir = folderWith();
      cpSync(bot.dataDir, dataDir, { recursive: true });
      await bot.stop();
      discord.faults.clear();
      clock.set("2027-01-11 10:00");
      const second = await startTestBot({ discord, clock, dataDir, course: COURSE });
      await second.tick();
      const { messageId } = second.study.help.request(request.serverId, request.id) ?? {};
      await second.stop();
      expect(thread.messages.slice(1).map(({ id }) => id)).toEqual([messageId]);
    },
  );

  it("is closed when its asker leaves, or its thread is deleted", async () => {
    const { bot, thread, join, ask, statusOf, tickAt, refusalCodes } = await startWeek();
    const [lea, bo] = [join("lea"), join("bo")];
    const requests = [ask(lea), ask(bo)];
    await bot.tick();
    lea.leave();
    await tickAt("2027-01-11 16:00");
    expect(requests.map(statusOf)).toEqual(["closed", "open"]);
    thread.delete();
    await tickAt("2027-01-11 17:00");
    expect(requests.map(statusOf)).toEqual(["closed", "closed"]);
    expect(new Set(refusalCodes())).toEqual(new Set([10007, 10003]));
  });

  it("is refused from a member who may not write, and about an answer from before a pass", async () => {
    const { server, daily, thread, bot, join, ask, statusOf } = await startWeek();
    const fail = async (member: Member): Promise<Message> =>
      member.click(await member.command("exercise", { name: "l1-e3" }).reply(), "B").reply("❌");
    const [muted, lea] = [join("muted"), join("lea")];
    daily.deny(muted, "SendMessages", "SendMessagesInThreads");
    expect(wholeText(await press(muted, await fail(muted), "Ask for help"))).toMatchInlineSnapshot(
      `"You can't write in the threads where questions go, so I can't post one for you."`,
    );
    const fromEditor = ask(muted);
    await bot.tick();
    expect([statusOf(fromEditor), thread.messages.length]).toEqual(["closed", 1]);

    const opening = lea.click(await fail(lea), "Ask for help");
    await opening.modal();
    submit(bot.study, whoIs(lea), "l1-e3", { code: "A" });
    expect(wholeText(await fillIn(opening, { question: "Why?" }))).toMatchInlineSnapshot(`
      "You have solved this exercise since that answer, so I won't post a question about it.

      Your question was not posted. Here it is:
      \`\`\`
      Why?
      \`\`\`"
    `);
    expect(bot.study.help.threadIds(server.id, "l1-e3")).toEqual([]);
  });
});

it("drops the direction controls of a nickname", async () => {
  const { board, server, bot } = await startWeek();
  const member = server.join("x", { nickname: "\u2069\u202ex" });
  bot.study.members.seen(whoIs(member), "\u2069\u202ex");
  submit(bot.study, whoIs(member), "l1-e1");
  await bot.tick();
  expect(board.messages[0]?.embeds[0]?.fields?.[0]?.value).toBe("`#1` x · **20** 🥇");
});

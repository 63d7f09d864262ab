import { renameSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import type { Course } from "../../../../src/course/course.js";
import type { Channel, Member, Message } from "../../../../src/fake-discord/index.js";
import { backupDatabase } from "../../../../src/store/backup.js";
import { databasePath } from "../../../../src/store/database-file.js";
import { rowsByTable } from "../../../support/database.js";
import { sharedEmbedded as sandbox } from "../../../support/embedded.js";
import { bundledCourse } from "../../../support/grader.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { enrol, exportOf, submit as record } from "../../../support/study.js";
import {
  fieldOf,
  fillIn,
  press,
  run,
  STACK,
  submit,
  submitForDiagnosis,
  titleOf,
} from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const WRONG = "answer = 41  # nearly";
const publicIn = (channel: Channel | undefined) =>
  channel?.messages.filter(({ visibleTo }) => !visibleTo) ?? [];

async function startWithPost(course?: Course) {
  const group = await startGroup({ sandbox, course });
  await group.setUp({ daily_channel: group.daily });
  await group.tickAt("2027-01-11 09:00");
  const ask = (member: Member, failed: Message, question = "Why?", disputed = false) =>
    fillIn(member.click(failed, "Ask for help"), { question, disputed });
  const failAndAsk = async (member: Member, exercise: string, question?: string, disputed?: boolean) =>
    ask(member, await submitForDiagnosis(member, exercise, WRONG), question, disputed);
  const lastIn = (channel: Channel | undefined) => publicIn(channel).at(-1) as Message;
  return { ...group, thread: group.daily.threads[0] as Channel, ask, failAndAsk, lastIn };
}

describe("Ask for help", () => {
  it("tells a member who hides that the question is without their name only for as long as they do", async () => {
    const { ada } = await startWithPost();
    await ada.command("me privacy", { hidden: true }).reply();
    const form = await ada.click(await submit(ada, "e1", WRONG), "Ask for help").modal();
    expect(form.components.at(-1)).toMatchInlineSnapshot(`
      {
        "content": "-# The group sees your question, without your name while you are hidden. Only moderators and members who have solved this can see your code. You can ask 3 questions in 24 hours.",
        "type": 10,
      }
    `);
  });

  it("shows the group the lines of an example, and only the name of a hidden check", async () => {
    const { ada, server, daily, ask } = await startWithPost(bundledCourse);
    await ask(ada, await submit(ada, "stack", STACK.replace("_items.pop()", "_items.pop(0)")));
    const ben = server.join("ben");
    await ask(ben, await submit(ben, "stack", STACK.replace("[-1]", "[0]")));
    const questions = [daily, ...daily.threads]
      .flatMap(publicIn)
      .filter(({ text }) => text.includes("has a question"));
    expect(questions.map((each) => wholeText(each))).toMatchInlineSnapshot(`
      [
        "<@ID> has a question.
      🙋 Question: Stack
      Why?
      The check that fails
      The last item in is the first one out
      \`\`\`python
      plates = Stack()
      plates.push("red")
      plates.push("blue")
      plates.pop()
      plates.pop()
      \`\`\`
      Reply here with a hint, not with the solution.
      [See the code] [The exercise]",
        "<@ID> has a question.
      🙋 Question: Stack
      Why?
      The check that fails
      Peeking leaves the top item in place
      Reply here with a hint, not with the solution.
      [See the code] [The exercise]",
      ]
    `);
  });

  it("goes from a question in the day's thread to a pass, thanks, the helpers' board and the recap", async () => {
    const { ada, server, bot, discord, moderator, daily, thread, ask, lastIn, tickAt } =
      await startWithPost();
    const [ben, cy] = [server.join("ben"), server.join("cy")];
    await press(ben, await ben.command("me helper").reply(), "Volunteer");
    record(bot.study, whoIs(ben), "e1");

    const failed = await submitForDiagnosis(ada, "e1", WRONG);
    expect(wholeText(await ask(ada, failed, "Why **41**, @everyone?"))).toMatchInlineSnapshot(`
      "🙋 I have posted [your question](https://discord.com/channels/ID/ID/ID). The answers will come there.

      I told 1 volunteer who solved this exercise.

      You can keep trying meanwhile. When you pass, I mark the question as solved."
    `);
    const question = lastIn(thread);
    expect(wholeText(question)).toMatchInlineSnapshot(`
      "<@ID> has a question.
      <@ID>: you have solved this. Can you help?
      🙋 Question: Title of e1
      Why \\*\\*41\\*\\*, \\@everyone?
      The check that fails
      It is 42
      Reply here with a hint, not with the solution.
      [See the code] [The exercise]"
    `);
    expect(question.text).not.toContain("nearly");
    expect(discord.pings).toMatchObject([{ everyone: false, users: [ada.id, ben.id] }]);
    expect(wholeText(await moderator.command("mod insights").reply())).toMatchInlineSnapshot(`
      "📈 This week
      📖 Lesson 1 · Basics
      🟩⬜⬜⬜⬜⬜⬜⬜⬜⬜
      **1 of 9** solves of the day's exercise

      **2 active:** studied in the last 7 days
      **0 lapsed:** studied before, but not since
      **1 open question**
      - [Title of e1](https://discord.com/channels/ID/ID/ID)
      **0 disputed checks**
      📊 Where the group is stuck
      From 2 attempts by 2 members, hardest exercise first.
      🧗 Title of e1
      **1 of 2** solved it, in 2 attempts
      Fails most: It is 42 (1×)
      Mistake: A wrong number or text
      📖 First
      🔍 Commonest mistakes
      **A wrong number or text**
      1 member, 1 time
      [First]"
    `);

    await bot.restart();
    expect(wholeText(await press(cy, question, "See the code"))).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      That could give the answer away. Solve the exercise first, and then you can see it and help.
      [Title of e1]"
    `);
    expect(wholeText(await press(moderator, question, "See the code"))).toMatchInlineSnapshot(`
      "🔍 Their code: Title of e1
      \`\`\`python
      answer = 41  # nearly
      \`\`\`
      [Run the checks] [Draw objects]"
    `);
    const code = await press(ben, question, "See the code");
    expect(wholeText(await press(ben, code, "Run the checks"))).toMatchInlineSnapshot(`
      "This is their verdict:
      ❌ Title of e1: 0 of 1 check passed
      **It is 42**
      I ran
      \`\`\`python
      >>> answer
      \`\`\`
      **Expected** \`42\`
      **Got** \`41\`"
    `);
    expect(wholeText(await press(ben, code, "Draw objects"))).toMatchInlineSnapshot(
      `"There are no variables or classes to draw. Keep an object in a variable, as in \`rex = Dog()\`, and draw again."`,
    );
    expect(
      bot.study.exercises.state(whoIs(ben), bot.study.courseOf(server.id).exercises[0] as never).attempts,
    ).toBe(1);

    const passed = await submit(ada, "e1", "answer = 42");
    thread.updateThread({ archived: true });
    await bot.tick();
    expect(titleOf(discord.latest(question) as Message)).toBe("✅ Solved: Title of e1");
    expect(wholeText(await press(ben, question, "Say thanks"))).toMatchInlineSnapshot(
      `"Only the member who asked can say thanks here."`,
    );
    expect(wholeText(await fillIn(ada.click(passed, "Say thanks"), { helper: ada }))).toMatchInlineSnapshot(`
      "Choose another member of this server, not yourself or a bot.
      [Say thanks]"
    `);
    await fillIn(ada.click(passed, "Say thanks"), { helper: ben });
    await thread.waitForMessage(`<@${ada.id}> thanks <@${ben.id}>`);
    expect(wholeText(await press(ada, passed, "Say thanks"))).toMatchInlineSnapshot(
      `"You have already thanked someone for this question."`,
    );
    expect(wholeText(await ben.command("leaderboard", { period: "helpers" }).reply())).toMatchInlineSnapshot(`
      "🏆 Most thanked helpers
      \`#1\` ben · **1** 🥇 ← you

      **You:** #1 of 1, with 1 thank-you
      [Week] [Month] [All time] [Streaks] [Helpers]"
    `);
    expect(bot.study.leaderboard.points(whoIs(ben), "all")).toBe(20);

    await tickAt("2027-01-18 09:00");
    expect(
      publicIn(daily)
        .filter((message) => fieldOf(message, "Thanked for helping"))
        .map(wholeText),
    ).toMatchInlineSnapshot(`
      [
        "Looking back: Mon 11 Jan to Sun 17 Jan
      🎉 We reached our goal
      🟩🟩🟩🟩🟩🟩🟩🟩🟩🟩
      **2 solves**. The goal was 2.
      ⭐ Did every day
      ada and ben
      🔍 The commonest mistake
      A wrong number or text (1 member)
      🤝 Thanked for helping
      ben
      The term: Mon 11 Jan to Sun 17 Jan
      🎓 We have finished the term
      In 1 week, **2 members** studied **1 lesson** and solved the day's exercise **2 times**. Well done, everyone!

      All lessons and exercises stay open, and you keep your points. Any new exercise or a review keeps your streak going.

      🏆 **Most points this term**
      \`#1\` ada · **20** 🥇
      \`#1\` ben · **20** 🥇

      **Moderators:** to start the next term, give /mod term a \`start\` or a \`first_lesson\`.
      [My progress] [Review]",
      ]
    `);
  });

  it.each(["solved", "closed"])("asks volunteers for help only until the question is %s", async (how) => {
    const { ada, server, bot, thread, ask, lastIn } = await startWithPost();
    const ben = whoIs(server.join("ben"));
    record(bot.study, ben, "e1");
    bot.study.help.setVolunteer(ben, true);
    const failed = await submit(ada, "e1", WRONG);
    await ask(ada, failed);
    const whole = (intro: string, title: string, ...end: string[]) =>
      [intro, `${title}: Title of e1\nWhy?\nThe check that fails\nIt is 42`, ...end].join("\n");
    expect(wholeText(lastIn(thread))).toBe(
      whole(
        "<@ID> has a question.\n<@ID>: you have solved this. Can you help?",
        "🙋 Question",
        "Reply here with a hint, not with the solution.",
        "[See the code] [The exercise]",
      ),
    );
    if (how === "solved") await submit(ada, "e1", "answer = 42");
    else await press(ada, await press(ada, failed, "Ask for help"), "Close my question");
    await bot.tick();
    expect(wholeText(lastIn(thread))).toBe(
      how === "solved"
        ? whole("<@ID> had a question.", "✅ Solved", "[See the code] [Say thanks]")
        : whole("<@ID> had a question.", "☑️ Closed", "[See the code] [The exercise]"),
    );
  });

  it("keeps a helper in the recap when those who thanked them erase their data, but not when they do", async () => {
    const { ada, server, bot, daily, thread, tickAt } = await startWithPost();
    const [ben, cy, di] = [server.join("ben"), server.join("cy"), server.join("di")];
    for (const [asker, helper] of [
      [ada, ben],
      [cy, di],
    ] as const) {
      await helper.command("help").reply();
      const id = crypto.randomUUID();
      record(bot.study, whoIs(asker), "e1", { verdict: "failed", interactionId: id });
      const attempt = bot.study.submissions.attempt(whoIs(asker), id);
      if (attempt) bot.study.help.ask(attempt, { id, question: "Why?", disputed: false });
      await bot.tick();
      await fillIn(asker.click(await submit(asker, "e1", "answer = 42"), "Say thanks"), { helper });
    }
    const erase = async (member: Member) => {
      await member.click(await member.command("me delete").reply(), "Erase everything").reply("is erased");
      await bot.tick();
    };
    const recap = () => publicIn(daily).find(({ text }) => text.includes("Looking back"));
    await erase(ada);
    await tickAt("2027-01-18 09:00");
    await erase(cy);
    const withBoth = wholeText(recap());
    expect(withBoth).toMatchInlineSnapshot(`
      "Looking back: Mon 11 Jan to Sun 17 Jan
      🎉 We reached our goal
      🟩🟩🟩🟩🟩🟩🟩🟩🟩🟩
      **1 solve**. The goal was 1.
      🤝 Thanked for helping
      ben and di
      The term: Mon 11 Jan to Sun 17 Jan
      🎓 We have finished the term
      In 1 week, **1 member** studied **1 lesson** and solved the day's exercise **1 time**. Well done, everyone!

      All lessons and exercises stay open, and you keep your points. Any new exercise or a review keeps your streak going.

      🏆 **Most points this term**
      \`#1\` A member · **20** 🥇

      **Moderators:** to start the next term, give /mod term a \`start\` or a \`first_lesson\`.
      [My progress] [Review]"
    `);
    await erase(di);
    expect(wholeText(recap())).toBe(withBoth.replace("ben and di", "ben"));
    const everything = JSON.stringify([rowsByTable(bot.dataDir), publicIn(thread).map(({ text }) => text)]);
    expect([ada, ben, cy, di].filter(({ id }) => everything.includes(id))).toEqual([ben]);
  });

  it("stores and names nobody for thanks to someone who has erased their data, or never used the bot", async () => {
    const { ada, server, bot, thread, failAndAsk } = await startWithPost();
    const [erased, stranger] = [server.join("erased"), server.join("stranger")];
    await erased.command("me privacy", { hidden: true }).reply();
    await erased.click(await erased.command("me delete").reply(), "Erase everything").reply("is erased");
    for (const [exercise, helper] of [
      ["e1", erased],
      ["e2", stranger],
    ] as const) {
      await failAndAsk(ada, exercise);
      await fillIn(ada.click(await submit(ada, exercise, "answer = 42"), "Say thanks"), { helper });
    }
    await bot.tick();
    const everything = JSON.stringify([rowsByTable(bot.dataDir), publicIn(thread)]);
    expect([erased, stranger].filter(({ id }) => everything.includes(id))).toEqual([]);
    expect(bot.study.leaderboard.top(server.id, "helpers", 10)).toEqual([]);
  });

  it("mentions three volunteers who solved it, in rotation, and names nobody who hides", async () => {
    const { ada, server, bot, discord, thread, failAndAsk, lastIn } = await startWithPost();
    const volunteers = ["v1", "v2", "v3", "v4", "hidden", "unsolved"].map((name) => server.join(name));
    const ben = server.join("ben");
    enrol(bot.study, ...[...volunteers, ben].map(whoIs));
    for (const volunteer of volunteers) bot.study.help.setVolunteer(whoIs(volunteer), true);
    for (const volunteer of volunteers.slice(0, 5)) record(bot.study, whoIs(volunteer), "e1");
    for (const member of [volunteers[4] as Member, ben]) bot.study.members.setHidden(whoIs(member), true);

    await failAndAsk(ada, "e1");
    await failAndAsk(ben, "e1");
    const [first = [], second = []] = discord.pings.map(({ users }) => users.filter((id) => id !== ada.id));
    expect([first.length, second.length]).toEqual([3, 3]);
    expect(new Set([...first, ...second])).toEqual(new Set(volunteers.slice(0, 4).map(({ id }) => id)));
    expect(wholeText(lastIn(thread))).toMatchInlineSnapshot(`
      "A member has a question.
      <@ID> <@ID> <@ID>: you have solved this. Can you help?
      🙋 Question: Title of e1
      Why?
      The check that fails
      It is 42
      Reply here with a hint, not with the solution.
      [See the code] [The exercise]"
    `);
  });

  it("allows one open question for an exercise, and three questions in 24 hours", async () => {
    const { ada, ask, clock } = await startWithPost();
    const failed = await submit(ada, "e1", WRONG);
    const refusals = new Set<string>();
    for (let asked = 0; asked < 3; asked++) {
      await ask(ada, failed);
      const refused = await press(ada, failed, "Ask for help");
      refusals.add(wholeText(refused));
      await press(ada, refused, "Close my question");
    }
    expect([...refusals]).toMatchInlineSnapshot(`
      [
        "Your question about this exercise is still open. Write more in its thread in Discord.

      [Go to your question](https://discord.com/channels/ID/ID/ID), or close it and ask a new one.
      [Close my question]",
      ]
    `);
    expect(wholeText(await press(ada, failed, "Ask for help"))).toMatchInlineSnapshot(
      `"You have asked 3 questions in 24 hours, which is the limit. You can ask again <t:1799744400:R>."`,
    );
    clock.set("2027-01-12 09:00");
    expect(wholeText(await ask(ada, failed))).toMatchInlineSnapshot(`
      "🙋 I have posted [your question](https://discord.com/channels/ID/ID/ID). The answers will come there.

      You can keep trying meanwhile. When you pass, I mark the question as solved."
    `);
  });

  it("without a daily thread, uses one thread an exercise in the help channel, else in the daily channel", async () => {
    const { ada, server, daily, setUp, failAndAsk } = await startWithPost();
    await failAndAsk(ada, "e7");
    expect(daily.threads.map(({ name }) => name)).toContain("Help: Title of e7");
    const help = server.addChannel("help");
    await setUp({ help_channel: help });
    await Promise.all([failAndAsk(ada, "e8"), failAndAsk(server.join("ben"), "e8")]);
    expect(help.threads.map((thread) => [thread.name, publicIn(thread).length])).toEqual([
      ["Help: Title of e8", 2],
    ]);
  });

  it("names the missing permission, hands the question back, and does not count it", async () => {
    const { ada, server, daily, bot } = await startWithPost();
    const opening = ada.click(await submit(ada, "e7", WRONG), "Ask for help");
    await opening.modal();
    daily.deny(server.bot, "CreatePublicThreads");
    const refused = await fillIn(opening, { question: "My long question" });
    expect(wholeText(refused)).toMatchInlineSnapshot(`
      "I have no channel in which I can post a question. I need **Create Public Threads** in <#ID> to open threads for questions. A moderator can give /mod setup a \`help_channel\`.

      Your question was not posted. Here it is:
      \`\`\`
      My long question
      \`\`\`"
    `);
    expect(bot.study.help.threadIds(server.id, "e7")).toEqual([]);
  });

  it("brings a disputed check to the moderators, until one of them has looked at it", async () => {
    const { ada, server, discord, moderator, thread, setUp, failAndAsk, lastIn } = await startWithPost();
    const role = server.addRole("Tutors", { mentionable: true });
    await setUp({ moderator_role: role });
    await failAndAsk(ada, "e1", "41 is right", true);
    expect(discord.pings).toMatchObject([{ roles: [role.id] }]);
    await submit(ada, "e1", "answer = 42");
    const insights = async () => wholeText(await moderator.command("mod insights").reply());
    expect(await insights()).toMatchInlineSnapshot(`
      "📈 This week
      📖 Lesson 1 · Basics
      🟩🟩⬜⬜⬜⬜⬜⬜⬜⬜
      **1 of 5** solves of the day's exercise

      **1 active:** studied in the last 7 days
      **0 lapsed:** studied before, but not since
      **0 open questions**
      **1 disputed check**
      - [Title of e1](https://discord.com/channels/ID/ID/ID)
      📊 Where the group is stuck
      From 2 attempts by 1 member, hardest exercise first.
      ✅ Title of e1
      **1 of 1** solved it, in 2 attempts
      Fails most: It is 42 (1×)
      Mistake: A wrong number or text
      📖 First
      🔍 Commonest mistakes
      **A wrong number or text**
      1 member, 1 time
      [First]"
    `);
    expect(wholeText(await press(ada, lastIn(thread), /mark as checked/))).toMatchInlineSnapshot(
      `"That button is for moderators."`,
    );
    await press(moderator, lastIn(thread), /mark as checked/);
    expect(await insights()).toMatchInlineSnapshot(`
      "📈 This week
      📖 Lesson 1 · Basics
      🟩🟩⬜⬜⬜⬜⬜⬜⬜⬜
      **1 of 5** solves of the day's exercise

      **1 active:** studied in the last 7 days
      **0 lapsed:** studied before, but not since
      **0 open questions**
      **0 disputed checks**
      📊 Where the group is stuck
      From 2 attempts by 1 member, hardest exercise first.
      ✅ Title of e1
      **1 of 1** solved it, in 2 attempts
      Fails most: It is 42 (1×)
      Mistake: A wrong number or text
      📖 First
      🔍 Commonest mistakes
      **A wrong number or text**
      1 member, 1 time
      [First]"
    `);
  });
});

describe("Share", () => {
  const share = async (member: Member, channel: Channel) =>
    member.click(await member.command("progress", {}, channel).reply(), "Share");

  it("goes from a read-only daily channel into the day's thread, with a mention that pings nobody", async () => {
    const { ada, server, daily, discord, thread, lastIn } = await startWithPost();
    daily.deny(server.everyone, "SendMessages");
    await (await share(ada, daily)).reply(`shared it in <#${thread.id}>`);
    expect(lastIn(thread).content).toBe(`<@${ada.id}> shared their progress:`);
    expect(discord.pings).toEqual([]);
  });

  it("answers Discord before it looks for a thread that it does not know", async () => {
    const { ada, server, daily, discord, setUp, tickAt } = await startGroup({ sandbox });
    daily.deny(server.everyone, "CreatePublicThreads");
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const lookUp = discord.faults.holdResponse(/^GET \/channels\/\d+$/);
    const shared = await share(ada, daily);
    await lookUp.held;
    const wasAnswered = shared.acknowledgement !== undefined;
    lookUp.release();
    expect(wasAnswered).toBe(true);
    expect((await shared.reply("shared their progress")).visibleTo).toBeUndefined();
    expect(discord.takeRefusals().map(({ reason }) => reason)).toEqual(["Unknown Channel"]);
  });

  it("works in a private thread of a read-only channel", async () => {
    const { ada, server, general, bot } = await startWithPost();
    general.deny(server.everyone, "SendMessages");
    const thread = general.startPrivateThread("Us", [ada]);
    const shared = await share(ada, thread);
    expect((await shared.reply("shared their progress")).visibleTo).toBeUndefined();
    expect(wholeText(await shared.reply("📣"))).toBe(
      "📣 I have shared it. I can't see this channel, so the post stays if you erase your data. A moderator can delete it.",
    );
    // A request about the post would be refused, which fails the test.
    bot.study.members.erase(whoIs(ada));
    await bot.tick();
  });

  it("works for a member who hides, is in their export, and is deleted with their data", async () => {
    const { ada, general, bot } = await startWithPost();
    await ada.command("me privacy", { hidden: true }).reply();
    await ada.click(await run(ada, 'print("ada" * 900)'), "Share").reply("ran this");
    const posts = async () => {
      await bot.tick();
      return publicIn(general).map(wholeText);
    };
    await bot.restart();
    expect((await posts()).map((post) => post.replace(/(ada){9,}a?d?/, "adaada"))).toMatchInlineSnapshot(`
      [
        "<@ID> ran this:
      \`\`\`python
      print("ada" * 900)
      \`\`\`
      ▶️ Output
      \`\`\`
      adaada…
      \`\`\`
      [Edit and run]
      📎 output.txt",
      ]
    `);
    expect(exportOf(bot.study, whoIs(ada)).shares).toMatchObject([
      { post: { files: [{ name: "output.txt", text: `${"ada".repeat(900)}\n` }] } },
    ]);

    await ada.click(await ada.command("me delete").reply(), "Erase everything").reply("is erased");
    expect(await posts()).toEqual([]);
    expect(JSON.stringify(rowsByTable(bot.dataDir))).not.toContain("adaada");
  });

  it("is deleted with its member's data from a channel whose history the bot cannot read", async () => {
    const { ada, server, general, bot } = await startWithPost();
    general.deny(server.everyone, "ReadMessageHistory");
    general.deny(server.bot, "ReadMessageHistory");
    await (await share(ada, general)).reply("shared their progress");
    await bot.tick();
    bot.study.members.erase(whoIs(ada));
    await bot.tick();
    expect(publicIn(general)).toEqual([]);
  });

  it.each(["lost", "cut off by a crash"])(
    "is posted once, and deleted with its member's data, although Discord's answer was %s",
    async (how) => {
      const { ada, general, discord, bot } = await startWithPost();
      const hold = how === "lost" ? undefined : discord.faults.holdResponse(/^POST \/webhooks/);
      if (!hold) discord.faults.closeConnection(/^POST \/webhooks/);
      const pressed = await share(ada, general);
      await pressed.reply("shared their progress");
      const atTheCrash = join(bot.dataDir, "at-the-crash.db");
      backupDatabase(bot.dataDir, atTheCrash);
      hold?.release();
      await bot.restart(() => hold && renameSync(atTheCrash, databasePath(bot.dataDir)));
      expect(pressed.replies.filter(({ text }) => text.includes("my fault"))).toEqual([]);

      await bot.tick();
      expect(publicIn(general)).toHaveLength(1);
      bot.study.members.erase(whoIs(ada));
      await bot.tick();
      expect(publicIn(general)).toEqual([]);
    },
  );

  it("waits for the cooldown or a longer slow mode, and can be turned off", async () => {
    const { ada, general, clock, setUp } = await startWithPost();
    general.setSlowMode(120);
    await (await share(ada, general)).reply("shared their progress");
    clock.set("2027-01-11 09:01");
    await (await share(ada, general)).reply("You can share again");
    clock.set("2027-01-11 09:02");
    await (await share(ada, general)).reply("shared their progress");
    await setUp({ sharing: false });
    await (await share(ada, general)).reply("turned **Share** off");
    expect(publicIn(general).filter(({ text }) => text.includes("shared their"))).toHaveLength(2);
  });
});

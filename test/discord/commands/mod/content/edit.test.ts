import { describe, expect, it } from "vitest";
import { type Member, prefilledText } from "../../../../../src/fake-discord/index.js";
import { bundledCourse as course } from "../../../../support/bundled-course.js";
import { sharedEmbedded as sandbox } from "../../../../support/embedded.js";
import { block } from "../../../../support/grader.js";
import { startGroup, whoIs } from "../../../../support/group.js";
import { submit as record } from "../../../../support/study.js";
import { fillIn, resultOf, titleOf } from "../../../../support/study-room.js";
import { wholeText } from "../../../../support/whole-text.js";

const TWINS = [
  "---\nid: twins\nlesson: basics # ours\ndifficulty: 2\n---",
  "# Twins\n\nSet `pair` to two ones.",
  `## Examples\n\n${block("pycon", ">>> len(pair)\n2")}`,
  `## Checks\n\n### They are ones\n\n${block("pycon", ">>> pair\n[1, 1]")}`,
  "## Hints\n\n- Use brackets.",
  `## Solution\n\n${block("python", "pair = [1, 1]")}\n\nA list holds both.`,
].join("\n\n");

async function startWithTwins(text = TWINS, fileName = "twins.md") {
  const group = await startGroup({ sandbox });
  const { bot, server, moderator } = group;
  bot.study.content.save(server.id, { id: "twins", fileName, text });
  const edit = async (label: string) =>
    moderator.click(await moderator.command("mod edit", { exercise: "twins" }).reply(), label);
  const fail = (member: Member, code: string) =>
    record(bot.study, whoIs(member), "twins", { verdict: "failed", code });
  return { ...group, edit, fail, twins: () => bot.study.courseOf(server.id).exercise("twins") };
}

it("changes what the forms show, and keeps the rest of the file", async () => {
  const { edit, twins } = await startWithTwins();
  const extras = await edit("Starter, hints and difficulty");
  expect(prefilledText(await extras.modal(), "hints")).toBe("Use brackets.");
  await fillIn(extras, { starter: "pair = []", hints: "Use brackets.\n\nWrite 1 twice.", difficulty: "3" });
  const saved = await fillIn(await edit("Task, solution and checks"), {
    title: "Two: ones",
    solution: "pair = [1] * 2",
  });
  expect(wholeText(saved)).toMatchInlineSnapshot(`
    "✅ Updated: Two: ones
    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # Check 1
    >>> len(pair)
    2

    # They are ones
    >>> pair
    [1, 1]
    \`\`\`
    /mod edit opens it again at any time.
    Id: twins · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 twins.md
    📎 twins-previous.md"
  `);
  expect(twins()).toMatchObject({
    title: "Two: ones",
    statement: "Set `pair` to two ones.",
    lesson: "basics",
    difficulty: 3,
    starter: { code: "pair = []" },
    hints: ["Use brackets.", "Write 1 twice."],
    solution: { code: "pair = [1] * 2" },
    explanation: "A list holds both.",
    checks: [{ hidden: false }, { name: "They are ones" }],
  });
});

describe("a file without front matter", () => {
  const PLAIN = TWINS.slice(TWINS.indexOf("# Twins"));

  it.each([
    ["a heading", PLAIN, { solution: "pair = [1] * 2" }, "Twins"],
    ["a heading", PLAIN, { title: "Ones" }, "Ones"],
    ["no heading", PLAIN.replace("# Twins", ""), { solution: "pair = [1] * 2" }, "Twins"],
    ["no-break spaces", PLAIN.replaceAll("# ", "#\u00a0"), { title: "Ones" }, "Ones"],
  ])("and with %s stays the same exercise: %#", async (_, text, typed, title) => {
    const { edit, twins } = await startWithTwins(text, "Twins.md");
    const saved = await fillIn(await edit("Task, solution and checks"), typed);
    expect(wholeText(saved)).toBe(
      [
        `✅ Updated: ${title}`,
        "Members find it with /exercise. /mod post makes it today's, and /mod queue the next.\n",
        "**Your solution gave these results.** Members' code must give the same, so look them over.",
        block("python", "# Check 1\n>>> len(pair)\n2\n\n# They are ones\n>>> pair\n[1, 1]"),
        "/mod edit opens it again at any time.",
        "Id: twins · only in this server",
        "[See it] [Edit] [Starter, hints and difficulty]",
        "📎 twins.md",
        "📎 twins-previous.md",
      ].join("\n"),
    );
    expect(twins()).toMatchObject({ title, statement: "Set `pair` to two ones.", hints: ["Use brackets."] });
  });
});

it("edits a file whose front matter is indented", async () => {
  const { edit, twins } = await startWithTwins(TWINS.replace(/^(?=id:|lesson:|difficulty:)/gm, "  "));
  await fillIn(await edit("Task, solution and checks"), { title: "Ones" });
  expect(twins()).toMatchObject({ title: "Ones", lesson: "basics", difficulty: 2 });
});

it("keeps the exercise as it was when the starter would pass, and hands back what was typed", async () => {
  const { edit, twins } = await startWithTwins();
  const refused = await fillIn(await edit("Starter, hints and difficulty"), { starter: "pair = [1, 1]" });
  expect(wholeText(refused)).toMatchInlineSnapshot(`
    "❌ Not updated: 1 problem
    - Line 42: The starter already passes. Add a check that it fails.

    What you typed is in the attached file. Correct it there and send it with /mod add, or open the form again.
    [Starter, hints and difficulty]
    📎 twins.md"
  `);
  expect(twins()).toMatchObject({ starter: { code: "" } });
});

it("keeps both changes when two moderators send the two forms at once", async () => {
  const { server, moderator, edit, twins } = await startWithTwins();
  const mia = server.join("mia", { moderator: true });
  const task = await (await edit("Task, solution and checks")).modal();
  const choices = await mia.command("mod edit", { exercise: "twins" }).reply();
  const extras = await mia.click(choices, "Starter, hints and difficulty").modal();
  const sent = [moderator.submit(task, { title: "Ones" }), mia.submit(extras, { hints: "Write 1 twice." })];
  await Promise.all(sent.map((each) => each.reply("✅ Updated", 60_000)));
  expect(twins()).toMatchObject({ title: "Ones", hints: ["Write 1 twice."] });
});

it("gives the file of an exercise that a form cannot hold", async () => {
  const { moderator } = await startWithTwins(`${TWINS}\n\n## Setup\n\n${block("python", "one = 1")}`);
  const reply = await moderator.command("mod edit", { exercise: "twins" }).reply();
  expect(wholeText(reply)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    **Twins** holds more than a form can show. Edit the attached file, and send it with /mod add.

    If you change the checks, I grade the failed answers again.
    📎 twins.md"
  `);
});

it("corrects an exercise of the course in one server, and goes back to the original", async () => {
  const { bot, server, other, moderator } = await startGroup({ sandbox, course });
  const stackIn = ({ id }: { id: string }) => bot.study.courseOf(id).exercise("stack");
  const choices = await moderator.command("mod edit", { exercise: "stack" }).reply();
  expect(wholeText(choices)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    What would you like to change in **Stack**?

    Your changes apply only in this server, and you can go back to the original.

    If you change the checks, I grade the failed answers again.
    [Task, solution and checks] [Starter, hints and difficulty]
    📎 stack.md"
  `);
  const saved = await fillIn(moderator.click(choices, "Task, solution and checks"), { title: "Our stack" });
  // The rest of the reply repeats the bundled exercise's checks.
  expect(titleOf(saved)).toBe("✅ Updated: Our stack");
  const { hints, lesson, difficulty } = course.exercise("stack") ?? {};
  expect(stackIn(server)).toMatchObject({ title: "Our stack", hints, lesson, difficulty });
  expect(stackIn(other.server)?.title).toBe("Stack");

  const again = await moderator.command("mod edit", { exercise: "stack" }).reply();
  expect(
    wholeText(await moderator.click(again, "Go back to the original").reply("Back for")),
  ).toMatchInlineSnapshot(`
    "✅ Back for members: the exercise **Stack**.

    Your own version is attached.
    📎 stack.md"
  `);
  expect(stackIn(server)).toBe(course.exercise("stack"));
});

it("regrades when the checks change: a pass is dated when it was sent, with its bonus and streak day", async () => {
  const { ada, server, bot, moderator, daily, clock, edit, fail, setUp } = await startWithTwins();
  const { study } = bot;
  const [ben, cy, dee] = ["ben", "cy", "dee"].map((name) => server.join(name)) as [Member, Member, Member];
  await setUp({ daily_channel: daily });
  await resultOf(moderator.command("mod post", { exercise: "twins" }));
  for (const member of [ada, ben, dee]) fail(member, "pair = (1, 1)");
  fail(ada, "pair = (1, 1)");
  fail(cy, "pair = (1, 2)");
  ben.closeDms();
  clock.set("2027-01-19 08:00");
  record(study, whoIs(dee), "twins");

  const opening = await edit("Task, solution and checks");
  const sent = moderator.submit(await opening.modal(), { checks: "# They are ones\n>>> list(pair)" });
  expect(wholeText(await sent.reply("**3 now pass**", 60_000))).toMatchInlineSnapshot(
    `"🔁 I graded 4 failed answers to **Twins** again: **3 now pass**. I have given them their points. I could not send a DM to 1 member, so I will tell them when they next use me."`,
  );
  const points = (period: "all" | "week") =>
    [ada, ben, cy, dee].map((member) => study.leaderboard.points(whoIs(member), period));
  expect(points("all")).toEqual([30, 30, 0, 30]);
  expect(points("week")).toEqual([0, 0, 0, 20]);
  expect(study.streaks.calendar(whoIs(ada))).toContainEqual({ date: "2027-01-11", kind: "daily" });
  expect(ada.dm.messages.map(wholeText)).toMatchInlineSnapshot(`
    [
      "✅ Your answer to **Twins** in **Group** was graded again, and it passes. It counts for the day on which you sent it.
    ⭐ **+30 points**.
    [Go to the group](https://discord.com/channels/ID/ID)",
    ]
  `);
  expect(bot.discord.takeRefusals().map(({ code }) => code)).toEqual([50007]);
  expect(wholeText(await ben.command("progress").reply())).toMatchInlineSnapshot(`
    "-# Good news: your earlier answer to **Twins** was graded again, and it passes.
    📈 Progress of ben
    ⭐ **30 points** · #1 of 3
    🧩 **1 of 31** exercises solved
    🔥 No streak running · best 1

    ▰▱▱▱▱▱ **Basics**
    -# 0/2 read · 1/31 solved
    Calendar, Monday to Sunday
    \`Jan 11\` 🟨🟥⬜⬜⬜⬜⬜
    \`Jan 18\` ⬜⏳
    🟨 day's exercise · 🟥 streak ended · ⬜ nothing done · ⏳ today
    What next
    👥 The group will start with **Lesson 1 · Basics**.
    👉 Start **Lesson 1 · Basics**.
    [Start reading] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
  expect((await ben.command("progress").reply()).content).toBe("");

  await moderator.command("mod regrade", { exercise: "twins" }).reply("1 failed answer", 60_000);
  expect(points("all")).toEqual([30, 30, 0, 30]);
});

it("finishes after a restart a regrade that was interrupted", async () => {
  const { ada, server, bot, moderator, fail } = await startWithTwins();
  fail(ada, "pair = [1, 1]");
  bot.study.regrades.request(server.id, "twins");
  await bot.restart();
  const insights = async () => (await moderator.command("mod insights").reply()).text;
  await expect.poll(insights, { timeout: 60_000, interval: 200 }).toContain("Regraded Twins: 1 now passes");
});

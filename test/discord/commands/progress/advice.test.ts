import { expect, it } from "vitest";
import { buttonLabels, type Message } from "../../../../src/fake-discord/index.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { courseFrom, exerciseFile, lessonFile, submit } from "../../../support/study.js";
import { press, titleOf } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const LESSONS = ["warm", "one", "two", "three", "four"];
const course = courseFrom(
  LESSONS.flatMap((id, week) => [
    lessonFile(id, week, [`Start of ${id}`, "Aside: deep-dive", `End of ${id}`]),
    ...[1, 2, 3, 4, 5, 6, 7].map((order) =>
      exerciseFile(`${id}-${order}`, { order }).replace("lesson: basics", `lesson: ${id}`),
    ),
  ]),
);

async function groupInThirdWeek() {
  const group = await startGroup({ course });
  await group.setUp({ daily_channel: group.daily });
  for (const day of ["11", "18", "25"]) await group.tickAt(`2027-01-${day} 12:00`);
  const post = group.daily.messages.findLast(({ text }) => text.includes("Daily exercise")) as Message;
  const { ada, bot } = group;
  return {
    ...group,
    post,
    solve: (...ids: string[]) => ids.map((id) => submit(bot.study, whoIs(ada), id)),
    advice: async () => wholeText(await ada.command("progress").reply()),
  };
}

it("New here? says where the group is, and its next steps lead to the day's exercise", async () => {
  const { ada, post, solve } = await groupInThirdWeek();
  const welcome = await press(ada, post, "New here?");
  expect(welcome.visibleTo).toBe(ada.id);
  expect(wholeText(welcome)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    👋 Welcome!
    We learn object-oriented Python together, with short lessons and an exercise on each posting day. Only you see your answers, and hints are free.

    👥 The group is on **Lesson 3 · About three**.
    The shortest way to catch up is 4 pages and 4 exercises.
    👉 Start **Lesson 1 · About one**.

    Go at your own pace: /progress always shows your next step. You can try the day's exercise at any time.
    [Start reading] [Help]"
  `);

  const visited: string[] = [];
  while (!visited.at(-1)?.startsWith("three-") && visited.length < 20) {
    const advice = await press(ada, post, "New here?");
    const title = titleOf(await press(ada, advice, buttonLabels(advice)[0] ?? "")) ?? "";
    const [, exerciseId] = title.split("Title of ");
    if (exerciseId) solve(exerciseId);
    visited.push(exerciseId ?? title);
  }
  expect(visited).toEqual([
    ...["Start of one", "End of one", "one-1", "one-2"],
    ...["Start of two", "End of two", "two-1", "two-2"],
    ...["Start of three", "three-1"],
  ]);
});

it("/progress leaves out what a member can do already, and never sends one who keeps up back", async () => {
  const { advice, solve } = await groupInThirdWeek();
  solve("two-5");
  expect(await advice()).toMatchInlineSnapshot(`
    "📈 Progress of ada
    ⭐ **10 points** · #1 of 1 · 10 this week
    🧩 **1 of 35** exercises solved
    🔥 **1-day streak**
    -# Today already counts.

    ▰▱▱▱▱▱ **About two**
    -# 0/2 read · 1/7 solved
    Calendar, Monday to Sunday
    \`Jan 25\` 🟩
    🟩 new solve
    What next
    👥 The group is on **Lesson 3 · About three**.
    The shortest way to catch up is 4 pages and 3 exercises.
    👉 Start **Lesson 1 · About one**.
    [Start reading] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
  solve("two-6");
  expect(await advice()).toMatchInlineSnapshot(`
    "📈 Progress of ada
    ⭐ **20 points** · #1 of 1 · 20 this week
    🧩 **2 of 35** exercises solved
    🔥 **1-day streak**
    -# Today already counts.

    ▰▱▱▱▱▱ **About two**
    -# 0/2 read · 2/7 solved
    Calendar, Monday to Sunday
    \`Jan 25\` 🟩
    🟩 new solve
    What next
    👥 The group is on **Lesson 3 · About three**.
    👉 Start **Lesson 3 · About three**.
    [Start reading] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
  solve("three-6", "three-7");
  expect(await advice()).toMatchInlineSnapshot(`
    "📈 Progress of ada
    ⭐ **40 points** · #1 of 1 · 40 this week
    🧩 **4 of 35** exercises solved
    🔥 **1-day streak**
    -# Today already counts.

    ▰▱▱▱▱▱ **About two**
    -# 0/2 read · 2/7 solved
    ▰▱▱▱▱▱ **About three**
    -# 0/2 read · 2/7 solved
    Calendar, Monday to Sunday
    \`Jan 25\` 🟩
    🟩 new solve
    What next
    👥 The group is on **Lesson 3 · About three**.
    👉 Solve the day's exercise, **Title of three-1**.
    [Open the exercise] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
});

it("/progress says when the group is on a break, and when it has finished", async () => {
  const { advice, moderator, tickAt } = await groupInThirdWeek();
  await moderator.command("mod pause", { from: "2027-01-26", until: "2027-01-27" }).reply();
  await tickAt("2027-01-26 12:00");
  expect(await advice()).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    📈 Progress of ada
    ⭐ **0 points**
    🧩 **0 of 35** exercises solved
    🔥 No streak running
    What next
    👥 The group is on **Lesson 3 · About three**, and is taking a break.
    The shortest way to catch up is 4 pages and 4 exercises.
    👉 Start **Lesson 1 · About one**.
    [Start reading] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
  for (const day of ["01", "08"]) await tickAt(`2027-02-${day} 12:00`);
  expect(await advice()).toMatchInlineSnapshot(`
    "📈 Progress of ada
    ⭐ **0 points**
    🧩 **0 of 35** exercises solved
    🔥 No streak running
    What next
    👥 The group has finished its term. You can go on at your own pace.
    👉 Start **Lesson 1 · About one**.
    [Start reading] [Review] [Lessons]
    [Reminder] [Day by day] [Share]"
  `);
});

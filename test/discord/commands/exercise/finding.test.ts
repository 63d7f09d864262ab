import Database from "better-sqlite3";
import { expect, it } from "vitest";
import type { Message } from "../../../../src/fake-discord/index.js";
import { databasePath } from "../../../../src/store/database-file.js";
import { sharedEmbedded as sandbox } from "../../../support/embedded.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { submit } from "../../../support/study.js";
import { fillIn, press, titleOf } from "../../../support/study-room.js";
import { plainLessons, termCourse } from "../../../support/term-course.js";
import { wholeText } from "../../../support/whole-text.js";

const course = termCourse(plainLessons(3));

it("the buttons and the open form of a retired exercise say so, and suggest no other", async () => {
  const { ada, moderator } = await startGroup({ course });
  const statement = await ada.command("exercise", { name: "l1-e1" }).reply();
  const opening = ada.click(statement, "Open the form");
  await opening.modal();
  await moderator.command("mod retire", { name: "l1-e1" }).reply();
  const gone =
    "That exercise is no longer in the course. A moderator may have retired it. /exercise opens your next one.";
  for (const label of ["Open the form", "Hint", "Solution"])
    expect(wholeText(await press(ada, statement, label))).toBe(gone);
  expect(wholeText(await fillIn(opening, { code0: "answer = 42" }))).toBe(`${gone}\n📎 code.py`);
});

it("Next exercise keeps to the chosen difficulty, over a restart too, until none of it is left", async () => {
  const { ada, bot } = await startGroup({ course, sandbox });
  const solve = (statement: Message) =>
    fillIn(ada.click(statement, "Open the form"), { code0: "answer = 42" });
  for (const { id, difficulty } of course.exercises)
    if (difficulty === 2 && !["l1-e4", "l2-e4"].includes(id)) submit(bot.study, whoIs(ada), id);
  const first = await ada.command("exercise", { difficulty: 2 }).reply("Title of l1-e4");
  await bot.restart();
  const verdict = await solve(first);
  const second = await press(ada, verdict, "Next exercise");
  expect(wholeText(second)).toMatchInlineSnapshot(`
    "Lesson 2 · Topic 2
    🧩 Title of l2-e4
    Set \`answer\` to 42.
    Write it · ★★☆ · 20 points
    [Open the form] [Hint] [Solution]
    [Read the lesson] [Skip]"
  `);
  expect(wholeText(await press(ada, verdict, "Next exercise"))).toBe(wholeText(second));
  expect(titleOf(await press(ada, await solve(second), "Next exercise"))).toBe("🧩 Title of l2-e7");
});

it("/exercise without a difficulty ends the choice", async () => {
  const { ada } = await startGroup({ course, sandbox });
  await ada.command("exercise", { difficulty: 1 }).reply("Title of l1-e1");
  const chosen = await ada.command("exercise", { name: "l1-e3", difficulty: 1 }).reply();
  const verdict = await press(ada, chosen, /^A$/);
  expect(titleOf(await press(ada, verdict, "Next exercise"))).toBe("🧩 Title of l2-e1");
  await ada.command("exercise").reply();
  expect(titleOf(await press(ada, verdict, "Next exercise"))).toBe("🧩 Title of l1-e4");
});

it("/exercise opens an exercise while the database cannot be written, with a difficulty or after one", async () => {
  const { ada, bot } = await startGroup({ course });
  await ada.command("exercise", { difficulty: 1 }).reply("Title of l1-e1");
  const other = new Database(databasePath(bot.dataDir)).exec("BEGIN IMMEDIATE");
  const titles = [];
  for (const options of [{ difficulty: 2 }, { name: "l1-e3" }, {}])
    titles.push(titleOf(await ada.command("exercise", options).reply()));
  other.close();
  expect(titles).toEqual(["🧩 Title of l1-e4", "🧩 Title of l1-e3", "🧩 Title of l1-e1"]);
});

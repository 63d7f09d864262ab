import { copyFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, it, onTestFinished } from "vitest";
import { databasePath } from "../../../src/store/database-file.js";
import { startTestBot } from "../../support/bot.js";
import { folderWith } from "../../support/dunder.js";
import { startGroup, whoIs } from "../../support/group.js";
import { submit } from "../../support/study.js";
import { termCourse } from "../../support/term-course.js";
import { wholeText } from "../../support/whole-text.js";

const RELEASED = new URL("../../fixtures/dunder-1.1.0.db", import.meta.url);
const course = termCourse([1, 2].map((week) => ({ week, exercises: 2 })));

/** The folder's data in the tables of release 1.1.0, which kept no outbox rows for posts, questions and thanks. */
function asRelease(dataDir: string): string {
  const folder = folderWith();
  copyFileSync(RELEASED, databasePath(folder));
  const sqlite = new Database(databasePath(folder));
  const names = (sql: string): string[] => sqlite.prepare<[], string>(sql).pluck().all();
  const tables = names("SELECT name FROM sqlite_schema WHERE type = 'table' AND name GLOB '[a-z]*'");
  sqlite.pragma("foreign_keys = OFF");
  sqlite.prepare("ATTACH ? AS later").run(databasePath(dataDir));
  for (const table of tables) {
    const columnsIn = (schema: string) =>
      `SELECT '"' || name || '"' FROM pragma_table_info('${table}', '${schema}')`;
    const columns = names(`${columnsIn("main")} INTERSECT ${columnsIn("later")}`);
    sqlite.exec(
      `DELETE FROM ${table}; INSERT INTO ${table} (${columns}) SELECT ${columns} FROM later.${table}`,
    );
  }
  sqlite.exec(
    "DELETE FROM announcements WHERE key GLOB 'post:*' OR key GLOB 'question:*' OR key GLOB 'thanks:*'",
  );
  sqlite.close();
  return folder;
}

it.each([0, 2])(
  "takes over the messages of release 1.1.0, %i days later: it posts and edits nothing, until a member hides",
  async (days) => {
    const { server, daily, ada, moderator, bot, discord, clock, setUp, tickAt } = await startGroup({
      course,
    });
    await setUp({ daily_channel: daily, leaderboard_channel: daily });
    await moderator.command("mod pause", { from: "2027-01-19", until: "2027-01-19" }).reply();
    await tickAt("2027-01-11 09:00");
    bot.study.members.seen(whoIs(ada), "ada");
    submit(bot.study, whoIs(ada), "l1-e1");
    for (const date of [12, 13, 18, 19, 20, 25]) await tickAt(`2027-01-${date} 09:00`);
    submit(bot.study, whoIs(ada), "l1-e2", { verdict: "failed", interactionId: "failed" });
    const attempt = bot.study.submissions.attempt(whoIs(ada), "failed");
    const asked = attempt && bot.study.help.ask(attempt, { id: "asked", question: "Why?", disputed: false });
    await bot.tick();
    if (asked) bot.study.help.thank(asked, moderator.id);
    await bot.tick();
    const kinds = new Set(bot.study.outbox.startingWith(server.id, "").map(({ key }) => key.split(":")[0]));
    expect([...kinds].sort().join(" ")).toBe(
      "break finale leaderboard post question review-day solution thanks thread week winners",
    );
    await tickAt(`2027-01-${25 + days} 09:05`);
    await bot.tick();
    const dataDir = asRelease(bot.dataDir);
    await bot.stop();

    const writes = () => discord.requests(/^(POST|PATCH|DELETE) \/channels/);
    const before = writes();
    const upgraded = await startTestBot({ discord, clock, course, dataDir });
    onTestFinished(() => upgraded.stop());
    for (const _ of [1, 2, 3]) await upgraded.tick();
    expect(writes()).toEqual(before);

    upgraded.study.members.setHidden(whoIs(ada), true);
    await upgraded.tick();
    const naming = server.channels
      .flatMap(({ messages }) => messages)
      .filter(({ text }) => /\bada\b/.test(text) || text.includes(ada.id));
    expect(naming).toEqual([]);
    const thanks = server.channels
      .flatMap(({ messages }) => messages)
      .filter(({ text }) => /thanks/.test(text));
    expect(thanks.map(({ text }) => text)).toEqual([`🙏 A member thanks <@${moderator.id}> for the help.`]);
  },
);

it("does not post a recent thanks of release 1.1.0 again when it cannot be found", async () => {
  const { daily, ada, moderator, bot, discord, clock, setUp, tickAt } = await startGroup({ course });
  await setUp({ daily_channel: daily });
  await tickAt("2027-01-11 09:00");
  submit(bot.study, whoIs(ada), "l1-e1", { verdict: "failed", interactionId: "failed" });
  const attempt = bot.study.submissions.attempt(whoIs(ada), "failed");
  const asked = attempt && bot.study.help.ask(attempt, { id: "asked", question: "Why?", disputed: false });
  await bot.tick();
  if (asked) bot.study.help.thank(asked, moderator.id);
  await bot.tick();
  const dataDir = asRelease(bot.dataDir);
  await bot.stop();
  const [thread] = daily.threads;
  const thanks = thread?.messages.at(-1);
  expect(wholeText(thanks)).toBe("🙏 <@ID> thanks <@ID> for the help.");
  if (thanks) moderator.delete(thanks);
  const before = thread?.messages.map(wholeText);

  clock.set("2027-01-11 12:00");
  const upgraded = await startTestBot({ discord, clock, course, dataDir });
  onTestFinished(() => upgraded.stop());
  for (const _ of [1, 2, 3]) await upgraded.tick();
  expect(thread?.messages.map(wholeText)).toEqual(before);
});

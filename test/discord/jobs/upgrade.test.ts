import { copyFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, it, onTestFinished } from "vitest";
import { FakeDiscord } from "../../../src/fake-discord/index.js";
import { databasePath } from "../../../src/store/database-file.js";
import { startTestBot } from "../../support/bot.js";
import { bundledCourse as course } from "../../support/bundled-course.js";
import { rowsByTable } from "../../support/database.js";
import { folderWith } from "../../support/dunder.js";
import { addGroup } from "../../support/group.js";
import { at, TestClock } from "../../support/study.js";

/**
 * Written by release 1.0.0 itself, for a server in Berlin that posted daily for eight weeks. Its last
 * scheduled post, on Wednesday 13 January 2027, is the fourth of `method-chaining`. A moderator then posted
 * an exercise of a much later lesson, and queued `computer` for the Saturday.
 */
const MID_COURSE = new URL("../../fixtures/dunder-1.0.0-mid-course.db", import.meta.url);
const ZONE = "Europe/Berlin";

/** Copies the fixture, and gives its server and daily channel the ids of this test's. It leaves out the board. */
function folderFor(serverId: string, channelId: string): string {
  const dataDir = folderWith();
  copyFileSync(MID_COURSE, databasePath(dataDir));
  const tables = Object.entries(rowsByTable(dataDir)).filter(([, [row]]) => row && "server_id" in row);
  const sqlite = new Database(databasePath(dataDir));
  sqlite.pragma("foreign_keys = OFF");
  for (const [table] of tables) sqlite.prepare(`UPDATE "${table}" SET server_id = ?`).run(serverId);
  sqlite
    .prepare("UPDATE servers SET id = ?, daily_channel_id = ?, board_channel_id = NULL")
    .run(serverId, channelId);
  sqlite.close();
  return dataDir;
}

it.each([
  [
    "2027-01-13 12:00",
    ["Thu 14", "Fri 15", "Sat 16 computer", "Sun 17", "opener inheritance", "Mon 18 inheritance"],
  ],
  ["2027-01-18 08:00", ["opener method-chaining", "Mon 18 computer"]],
])(
  "goes on in the lesson of the release's last scheduled post when upgraded on %s",
  async (time, expected) => {
    const clock = new TestClock(at(time, ZONE));
    const discord = await FakeDiscord.start({ now: () => clock.now() });
    const { server, daily } = addGroup(discord, "Group");
    // The fake gives a name the same id in every run, so these two and Ada are the fixture's members.
    for (const name of ["ben", "cy"]) server.join(name);
    const dataDir = folderFor(server.id, daily.id);
    const before = rowsByTable(dataDir);
    const bot = await startTestBot({ discord, clock, dataDir, course });
    onTestFinished(() => bot.stop().finally(() => discord.close()));
    await bot.tick();
    expect(daily.messages).toEqual([]);
    expect(bot.study.term.position(server.id)?.lesson?.id).toBe("method-chaining");

    for (const date of [14, 15, 16, 17, 18]) {
      clock.time = Math.max(clock.time, at(`2027-01-${date} 09:00`, ZONE));
      await bot.tick();
    }
    const posts = bot.study.daily.latest(server.id, 7);
    const sent = daily.messages.map(({ id, embeds }) => {
      const embed = embeds.at(-1);
      const exercise = course.exercise(posts.find(({ messageId }) => messageId === id)?.exerciseId ?? "");
      if (!exercise) return `opener ${course.lessons.find(({ title }) => embed?.title?.endsWith(title))?.id}`;
      const detail = exercise.id === "computer" ? exercise.id : exercise.lesson;
      return `${/· (\w+ \d+)/.exec(embed?.author?.name ?? "")?.[1]} ${detail}`.replace(
        " method-chaining",
        "",
      );
    });
    expect(sent).toEqual(expected);

    const after = rowsByTable(dataDir);
    for (const table of ["attempts", "work", "scores", "streak_days", "daily_solves"])
      expect(after[table], table).toMatchObject(before[table] ?? []);
    // The outbox has replaced this column.
    const oldPosts = before.daily_posts?.map(({ solvers_shown, ...kept }) => kept) ?? [];
    expect(after.daily_posts?.slice(0, oldPosts.length)).toMatchObject(oldPosts);
    const oldIds = before.daily_posts?.map((post) => post.exercise_id);
    expect(
      after.daily_posts?.filter((post) => post.term === 1 && oldIds?.includes(post.exercise_id)),
    ).toEqual([]);
    const term = bot.study.term.current(server.id);
    const lessonIds = term ? bot.study.term.weeks(term).map(({ lessonId }) => lessonId) : [];
    expect(lessonIds).toEqual(expect.arrayContaining(["inheritance", "composition", "dataclass-patterns"]));
    expect(lessonIds).not.toContain("attribute-lookup");
  },
);

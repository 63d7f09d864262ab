import Database from "better-sqlite3";
import { Course } from "../../src/course/course.js";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import { databasePath } from "../../src/store/database-file.js";
import { startTestBot } from "../support/bot.js";
import { exercise } from "./answers.js";
import { median, ms, type Row, scaled, target } from "./figures.js";
import { withFolder } from "./group.js";
import { populate } from "./populate.js";

const MEMBERS = 10_000;
const REMINDERS = 7_000;
const TICKS = 50;
const NOON = Date.parse("2027-01-13T12:00Z");
const course = new Course([exercise]);

/** The median processor time of a tick at noon, in a server whose reminders are all for the evening. */
function idleTick(members: number, reminders: number): Promise<number> {
  return withFolder(async (dataDir) => {
    const clock = { now: () => NOON };
    const discord = await FakeDiscord.start(clock);
    const server = discord.addServer("Study group");
    populate(dataDir, { serverId: server.id, members, days: 3, attempts: 0, course, now: NOON });
    const sqlite = new Database(databasePath(dataDir));
    sqlite
      .prepare("UPDATE members SET reminder_minute = 1140 WHERE rowid IN (SELECT rowid FROM members LIMIT ?)")
      .run(reminders);
    sqlite.close();
    const bot = await startTestBot({ discord, clock, dataDir, course });
    try {
      const times: number[] = [];
      // The first half is not counted: the first tick plans each reminder, and the code is still being compiled.
      for (let count = 0; count < 2 * TICKS; count++) {
        const before = process.cpuUsage();
        await bot.tick();
        const { user, system } = process.cpuUsage(before);
        times.push((user + system) / 1000);
      }
      return median(times.slice(TICKS));
    } finally {
      await bot.stop();
      await discord.close();
    }
  });
}

/** The bot runs in this process, because nothing outside it can tell when a tick begins and ends. */
export const tick: Row = async (scale) => {
  const [members, many] = [scaled(MEMBERS, scale), scaled(REMINDERS, scale)];
  const few = scaled(many, 0.01);
  const [withMany, withFew] = [await idleTick(members, many), await idleTick(members, few)];
  return [
    { name: `A tick with nothing due and ${few} reminders`, value: ms(withFew) },
    {
      name: `  with ${many} reminders`,
      value: `${ms(withMany)}, ${(withMany / withFew).toFixed(1)} times as much`,
      target: target("at most 1.5 times", withMany / withFew <= 1.5),
    },
  ];
};

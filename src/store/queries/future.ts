// Rows that were written while the machine's clock was ahead.
import { and, eq, getTableColumns, gt, gte, is, sql } from "drizzle-orm";
import { SQLiteTable } from "drizzle-orm/sqlite-core";
import { DAY } from "../../time/clock.js";
import * as schema from "../schema.js";
import { type Db, inServer, type Member, ownedBy } from "./scope.js";

const { dailyPosts: posts, dailySolves, members, scores, streakDays, terms, termWeeks } = schema;

/** A column whose name ends in `At` holds a time. Only these are meant to lie far in the future. */
const DEADLINES = ["endsAt", "streakEndsAt", "dueAt"];

export function futureQueries(db: Db) {
  return {
    /** The first and the last day after `day` that has a post, or is someone's latest streak day. */
    activeDaysAfter: (serverId: string, day: number) =>
      db.get<{ firstDay: number; lastDay: number } | undefined>(
        sql`select min(day) as firstDay, max(day) as lastDay from (
              select day from ${posts} where ${inServer(posts, serverId, gt(posts.day, day))} union all
              select streak_last_day from ${members}
              where ${inServer(members, serverId, gt(members.streakLastDay, day))}
            ) having count(*) > 0`,
      ),
    membersWithStreakAfter: (serverId: string, day: number) =>
      db
        .select()
        .from(members)
        .where(inServer(members, serverId, gt(members.streakLastDay, day)))
        .all(),
    deleteStreakDaysAfter: (who: Member, day: number) =>
      db
        .delete(streakDays)
        .where(ownedBy(streakDays, who, gt(streakDays.day, day)))
        .run(),

    /** Deletes the scores of the periods after `period`, such as `week:2027-01-11`, and returns them. */
    takeScoresAfter(serverId: string, period: string) {
      const sameKind = sql`${scores.period} like ${`${period.split(":")[0]}:%`}`;
      return db
        .delete(scores)
        .where(inServer(scores, serverId, sameKind, gt(scores.period, period)))
        .returning()
        .all();
    },

    /** Moves the weeks after `today`, and a term that began with them, back. A week that finds no room is deleted. */
    moveWeeksBack(serverId: string, today: number, days: number): void {
      const ahead = inServer(termWeeks, serverId, gt(termWeeks.monday, today));
      const hasBegun = sql`number in (select term from ${termWeeks} where ${inServer(termWeeks, serverId)})`;
      db.update(terms)
        .set({ startDay: sql`start_day - ${days}` })
        .where(inServer(terms, serverId, gt(terms.startDay, today), hasBegun))
        .run();
      db.run(
        sql`update or ignore ${termWeeks} set monday = monday - ${7 * Math.round(days / 7)} where ${ahead}`,
      );
      db.delete(termWeeks).where(ahead).run();
    },

    /** Moves the posts from `firstDay` on, and their solves, back by `days`. */
    movePostsBack(serverId: string, firstDay: number, days: number): void {
      db.update(posts)
        .set({ day: sql`day - ${days}`, endsAt: sql`ends_at - ${days * DAY}` })
        .where(inServer(posts, serverId, gte(posts.day, firstDay)))
        .run();
      const where = inServer(dailySolves, serverId, gte(dailySolves.day, firstDay));
      db.run(sql`update or replace ${dailySolves} set day = day - ${days} where ${where}`);
    },

    /** Moves every time after `now` back by `days`, and at least to `now`. */
    moveTimesBack(serverId: string, now: number, days: number): void {
      for (const table of Object.values<unknown>(schema).filter((value) => is(value, SQLiteTable))) {
        const columns = getTableColumns(table);
        for (const [name, column] of Object.entries(columns)) {
          if (!columns.serverId || !name.endsWith("At") || DEADLINES.includes(name)) continue;
          db.update(table)
            .set({ [name]: sql`min(${column} - ${days * DAY}, ${now})` })
            .where(and(eq(columns.serverId, serverId), gt(column, now)))
            .run();
        }
      }
    },
  };
}

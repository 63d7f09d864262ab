import { between, count, desc, eq, gt, lte, max, type SQL, sql } from "drizzle-orm";
import { attempts, members, scores } from "../schema.js";
import { MEMBER_KEY } from "./prepared.js";
import { type Db, inServer, type Member, ownedBy, sameMember } from "./scope.js";

/** The members that one board lists, best first. Tied members keep their order from page to page. */
export interface Ranking {
  slice(offset: number, limit: number): { userId: string; name: string | null; score: number }[];
  countAbove(score: number): number;
  countUpTo(score: number): number;
}

export function boardQueries(db: Db) {
  const countOf = (table: typeof scores | typeof members, where: SQL | undefined) =>
    db.select({ rows: count() }).from(table).where(where).get()?.rows ?? 0;
  const { placeholder } = sql;
  const addPoints = db
    .insert(scores)
    .values({
      ...MEMBER_KEY,
      period: placeholder("period"),
      points: placeholder("points"),
      reachedAt: placeholder("reachedAt"),
      listed: placeholder("listed"),
    })
    .onConflictDoUpdate({
      target: [scores.serverId, scores.userId, scores.period],
      set: {
        points: sql`${scores.points} + excluded.points`,
        reachedAt: sql`max(${scores.reachedAt}, excluded.reached_at)`,
      },
    })
    .prepare();
  const ownPoints = db
    .select({ points: scores.points })
    .from(scores)
    .where(ownedBy(scores, MEMBER_KEY, eq(scores.period, placeholder("period"))))
    .prepare();
  return {
    addPoints: (who: Member, entry: { period: string; points: number; reachedAt: number; listed: boolean }) =>
      addPoints.run({ ...who, ...entry }),
    points: (who: Member, period: string) => ownPoints.get({ ...who, period })?.points ?? 0,

    byPoints(serverId: string, period: string): Ranking {
      const listed = (more?: SQL) =>
        inServer(scores, serverId, eq(scores.period, period), eq(scores.listed, true), more);
      return {
        slice(offset, limit) {
          // Names are joined to the page alone, so that the rows skipped to reach it cost no look-up.
          const { userId, points, reachedAt } = scores;
          const page = db
            .select({ serverId: scores.serverId, userId, points, reachedAt })
            .from(scores)
            .where(listed())
            .orderBy(desc(points), reachedAt, userId)
            .limit(limit)
            .offset(offset)
            .as("page");
          return db
            .select({ userId: page.userId, name: members.name, score: page.points })
            .from(page)
            .leftJoin(members, sameMember(members, page))
            .orderBy(desc(page.points), page.reachedAt, page.userId)
            .all();
        },
        countAbove: (score) => countOf(scores, listed(gt(scores.points, score))),
        countUpTo: (score) => countOf(scores, listed(lte(scores.points, score))),
      };
    },

    /** It adds up attempts, so it is for a result that is worked out once. */
    byPointsBetween(serverId: string, from: number, to: number): Ranking {
      const earned = sql`${attempts.points} + ${attempts.bonus}`;
      const score = sql<number>`sum(${earned})`;
      const isListed = [eq(members.hidden, false), eq(members.departed, false)];
      const rows = db
        .select({ userId: members.userId, name: members.name, score })
        .from(attempts)
        .innerJoin(members, sameMember(members, attempts))
        .where(inServer(attempts, serverId, between(attempts.sentAt, from, to), gt(earned, 0), ...isListed))
        .groupBy(members.userId)
        .orderBy(desc(score), max(attempts.sentAt), members.userId)
        .all();
      return {
        slice: (offset, limit) => rows.slice(offset, offset + limit),
        countAbove: (least) => rows.filter((row) => row.score > least).length,
        countUpTo: (most) => rows.filter((row) => row.score <= most).length,
      };
    },

    byStreak(serverId: string, now: number): Ranking {
      const { hidden, departed, streakEndsAt, streakLength, userId, name } = members;
      const running = (more?: SQL) =>
        inServer(members, serverId, eq(hidden, false), eq(departed, false), gt(streakEndsAt, now), more);
      return {
        slice: (offset, limit) =>
          db
            .select({ userId, name, score: streakLength })
            .from(members)
            .where(running())
            .orderBy(desc(streakLength), userId)
            .limit(limit)
            .offset(offset)
            .all(),
        countAbove: (score) => countOf(members, running(gt(streakLength, score))),
        countUpTo: (score) => countOf(members, running(lte(streakLength, score))),
      };
    },
  };
}

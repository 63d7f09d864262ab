import { desc, eq, isNotNull, sql } from "drizzle-orm";
import { members, reading, work } from "../schema.js";
import { asSql, MEMBER_KEY, preparedWrite } from "./prepared.js";
import { type Db, inServer, keyOf, type Member, ownedBy, sameMember } from "./scope.js";

export type WorkRow = typeof work.$inferSelect;
export type WorkSummary = Pick<
  WorkRow,
  "exerciseId" | "attempts" | "lastAttemptAt" | "solvedAt" | "points" | "gaveUpAt"
>;
type ReadingRow = typeof reading.$inferInsert;

export function workQueries(db: Db) {
  const one = db
    .select()
    .from(work)
    .where(ownedBy(work, MEMBER_KEY, eq(work.exerciseId, sql.placeholder("exerciseId"))))
    .prepare();
  const summaries = db
    .select({ exerciseId: work.exerciseId, solvedAt: work.solvedAt })
    .from(work)
    .where(ownedBy(work, MEMBER_KEY))
    .prepare();
  const { exerciseId, attempts, lastAttemptAt, solvedAt, points, gaveUpAt } = work;
  const details = db
    .select({ exerciseId, attempts, lastAttemptAt, solvedAt, points, gaveUpAt })
    .from(work)
    .where(ownedBy(work, MEMBER_KEY))
    .prepare();
  const save = preparedWrite<typeof work.$inferInsert>(({ serverId, userId, exerciseId, ...change }) =>
    db
      .insert(work)
      .values({ serverId, userId, exerciseId, ...change })
      .onConflictDoUpdate({ target: [work.serverId, work.userId, work.exerciseId], set: asSql(change) }),
  );
  return {
    get: (who: Member, exerciseId: string) => one.get({ ...who, exerciseId }),
    summaries: (who: Member) => summaries.all({ ...who }),
    /** What moderators may see of a member's work, which is never code. */
    details: (who: Member): WorkSummary[] => details.all({ ...who }),
    save: (who: Member, exerciseId: string, change: Partial<WorkRow>) =>
      save({ ...keyOf(who), exerciseId, ...change }),
    existsFor: (serverId: string, exerciseId: string) =>
      db
        .select({ userId: work.userId })
        .from(work)
        .where(inServer(work, serverId, eq(work.exerciseId, exerciseId)))
        .get() !== undefined,
    /** Newest first. */
    shared: (serverId: string, exerciseId: string, limit: number) =>
      db
        .select({
          userId: work.userId,
          name: members.name,
          hidden: members.hidden,
          code: work.sharedCode,
        })
        .from(work)
        .innerJoin(members, sameMember(members, work))
        .where(
          inServer(
            work,
            serverId,
            eq(work.exerciseId, exerciseId),
            isNotNull(work.sharedAt),
            eq(members.departed, false),
          ),
        )
        .orderBy(desc(work.sharedAt))
        .limit(limit)
        .all(),

    /** The lesson opened last comes first. */
    reading: (who: Member) =>
      db.select().from(reading).where(ownedBy(reading, who)).orderBy(desc(reading.turn)).all(),
    saveReading: (row: ReadingRow) =>
      db
        .insert(reading)
        .values(row)
        .onConflictDoUpdate({ target: [reading.serverId, reading.userId, reading.lessonId], set: row })
        .run(),
  };
}

import { desc, eq, isNotNull } from "drizzle-orm";
import { members, work } from "../schema.js";
import { type MakeTable, MEMBER } from "../table.js";
import { type Db, inServer, keyOf, MEMBER_KEY, type Member, ownedBy, sameMember } from "./scope.js";

export type WorkRow = typeof work.$inferSelect;
export type WorkSummary = Pick<
  WorkRow,
  "exerciseId" | "attempts" | "lastAttemptAt" | "solvedAt" | "points" | "gaveUpAt"
>;

export function workQueries(db: Db, table: MakeTable) {
  const rows = table(work, { key: [...MEMBER, "exerciseId"] });
  const solved = db
    .select({ exerciseId: work.exerciseId })
    .from(work)
    .where(ownedBy(work, MEMBER_KEY, isNotNull(work.solvedAt)))
    .prepare();
  const { exerciseId, attempts, lastAttemptAt, solvedAt, points, gaveUpAt } = work;
  const details = db
    .select({ exerciseId, attempts, lastAttemptAt, solvedAt, points, gaveUpAt })
    .from(work)
    .where(ownedBy(work, MEMBER_KEY))
    .prepare();
  return {
    get: (who: Member, exerciseId: string) => rows.get({ ...who, exerciseId }),
    solvedIds: (who: Member) => solved.all({ ...who }).map((row) => row.exerciseId),
    /** What moderators may see of a member's work, which is never code. */
    details: (who: Member): WorkSummary[] => details.all({ ...who }),
    save: (who: Member, exerciseId: string, change: Partial<WorkRow>) =>
      rows.save({ ...keyOf(who), exerciseId, ...change }),
    existsFor: (serverId: string, exerciseId: string) =>
      db
        .select({ userId: work.userId })
        .from(work)
        .where(inServer(work, serverId, eq(work.exerciseId, exerciseId)))
        .get() !== undefined,
    /** Newest first. */
    shared: (serverId: string, exerciseId: string, limit: number) =>
      db
        .select({ userId: work.userId, name: members.name, hidden: members.hidden, code: work.sharedCode })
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
  };
}

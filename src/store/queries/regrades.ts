import { and, eq, gt, isNull, sql } from "drizzle-orm";
import { attempts, regrades } from "../schema.js";
import { type Db, inServer } from "./scope.js";

export type RegradeRow = typeof regrades.$inferSelect;

export function regradeQueries(db: Db) {
  const named = (serverId: string, exerciseId: string) =>
    inServer(regrades, serverId, eq(regrades.exerciseId, exerciseId));
  const unfinished = db.select().from(regrades).where(isNull(regrades.finishedAt)).prepare();
  return {
    get: (serverId: string, exerciseId: string) =>
      db.select().from(regrades).where(named(serverId, exerciseId)).get(),
    ofServer: (serverId: string) => db.select().from(regrades).where(inServer(regrades, serverId)).all(),
    unfinished: () => unfinished.all(),
    save: (row: RegradeRow) =>
      db
        .insert(regrades)
        .values(row)
        .onConflictDoUpdate({ target: [regrades.serverId, regrades.exerciseId], set: row })
        .run(),
    countPass: (serverId: string, exerciseId: string) =>
      db
        .update(regrades)
        .set({ passed: sql`${regrades.passed} + 1` })
        .where(named(serverId, exerciseId))
        .run(),

    /** The first user id after `afterUserId` that has an attempt at the exercise. */
    nextUserId: (serverId: string, exerciseId: string, afterUserId: string) =>
      db
        .select({ userId: attempts.userId })
        .from(attempts)
        .where(
          inServer(
            attempts,
            serverId,
            and(eq(attempts.exerciseId, exerciseId), gt(attempts.userId, afterUserId)),
          ),
        )
        .orderBy(attempts.userId)
        .limit(1)
        .get()?.userId,
  };
}

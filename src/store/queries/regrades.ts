import { eq, gt, isNull } from "drizzle-orm";
import { attempts, regrades } from "../schema.js";
import { type MakeTable, SERVER } from "../table.js";
import { type Db, inServer } from "./scope.js";

export type RegradeRow = typeof regrades.$inferSelect;

export function regradeQueries(db: Db, table: MakeTable) {
  const unfinished = db.select().from(regrades).where(isNull(regrades.finishedAt)).prepare();
  return {
    ...table(regrades, { key: [...SERVER, "exerciseId"], listBy: SERVER, orderBy: regrades.exerciseId }),
    unfinished: () => unfinished.all(),

    /** The first user id after `afterUserId` that has an attempt at the exercise. */
    nextUserId: (serverId: string, exerciseId: string, afterUserId: string) =>
      db
        .select({ userId: attempts.userId })
        .from(attempts)
        .where(
          inServer(attempts, serverId, eq(attempts.exerciseId, exerciseId), gt(attempts.userId, afterUserId)),
        )
        .orderBy(attempts.userId)
        .limit(1)
        .get()?.userId,
  };
}

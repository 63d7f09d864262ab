import { and, eq, isNull, sql } from "drizzle-orm";
import { members } from "../schema.js";
import type { Db, Member } from "./scope.js";

export function retentionQueries(db: Db) {
  return {
    /** Dates the departures that have no date yet. */
    dateDepartures: (departedAt: number) =>
      db
        .update(members)
        .set({ departedAt })
        .where(and(eq(members.departed, true), isNull(members.departedAt)))
        .run(),
    /** One member of whom Discord has said, at least `duration` after they left, that they are still gone. */
    firstGoneFor: (duration: number): Member | undefined =>
      db
        .select({ serverId: members.serverId, userId: members.userId })
        .from(members)
        .where(
          and(eq(members.departed, true), sql`${members.checkedAt} >= ${members.departedAt} + ${duration}`),
        )
        .get(),
  };
}

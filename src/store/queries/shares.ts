import { eq, max } from "drizzle-orm";
import { shares } from "../schema.js";
import { type Db, type Member, ownedBy } from "./scope.js";

export type ShareRow = typeof shares.$inferSelect;

export function shareQueries(db: Db) {
  return {
    get: (id: string) => db.select().from(shares).where(eq(shares.id, id)).get(),
    lastSharedAt: (who: Member): number | undefined =>
      db
        .select({ at: max(shares.sharedAt) })
        .from(shares)
        .where(ownedBy(shares, who))
        .get()?.at ?? undefined,
    add: (row: ShareRow) => db.insert(shares).values(row).run(),
    remove: (id: string) => db.delete(shares).where(eq(shares.id, id)).run(),
  };
}

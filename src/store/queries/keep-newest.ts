import { notInArray, sql } from "drizzle-orm";
import type { contentDrafts, programDrafts, programs, traces } from "../schema.js";
import { type Db, type Member, ownedBy } from "./scope.js";

type CappedTable = typeof contentDrafts | typeof programDrafts | typeof programs | typeof traces;

/** Deletes the member's rows, except the `count` that were added last. */
export function keepNewest(db: Db, table: CappedTable, who: Member, count: number): void {
  const newest = db
    .select({ id: table.id })
    .from(table)
    .where(ownedBy(table, who))
    .orderBy(sql`rowid desc`)
    .limit(count);
  db.delete(table)
    .where(ownedBy(table, who, notInArray(table.id, newest)))
    .run();
}

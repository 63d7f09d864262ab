import { eq } from "drizzle-orm";
import { programDrafts } from "../schema.js";
import { keepNewest } from "./keep-newest.js";
import { type Db, type Member, ownedBy } from "./scope.js";

export function programDraftQueries(db: Db) {
  const one = (who: Member, id: string) => ownedBy(programDrafts, who, eq(programDrafts.id, id));
  return {
    get: (who: Member, id: string) => db.select().from(programDrafts).where(one(who, id)).get(),
    saveAsNewest(row: typeof programDrafts.$inferInsert, kept: number): void {
      db.delete(programDrafts).where(one(row, row.id)).run();
      db.insert(programDrafts).values(row).run();
      keepNewest(db, programDrafts, row, kept);
    },
  };
}

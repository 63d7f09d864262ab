import { eq, lte } from "drizzle-orm";
import { editorLinks } from "../schema.js";
import type { Db } from "./scope.js";

export function editorLinkQueries(db: Db) {
  return {
    get: (token: string) => db.select().from(editorLinks).where(eq(editorLinks.token, token)).get(),
    add: (row: typeof editorLinks.$inferInsert) => db.insert(editorLinks).values(row).run(),
    markUsed: (token: string, usedAt: number) =>
      db.update(editorLinks).set({ usedAt }).where(eq(editorLinks.token, token)).run(),
    deleteUnusedSince: (time: number) => db.delete(editorLinks).where(lte(editorLinks.usedAt, time)).run(),
  };
}

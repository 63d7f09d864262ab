import { eq, sql } from "drizzle-orm";
import { contentDrafts, ownContent, retiredContent as retired } from "../schema.js";
import { keepNewest } from "./keep-newest.js";
import { type Db, inServer, type Member } from "./scope.js";

export type ContentFile = typeof ownContent.$inferSelect;

export function contentQueries(db: Db) {
  return {
    /** In the order in which they were first added. */
    files: (serverId: string) =>
      db.select().from(ownContent).where(inServer(ownContent, serverId)).orderBy(sql`rowid`).all(),
    serversWithFiles: () =>
      db
        .selectDistinct({ id: ownContent.serverId })
        .from(ownContent)
        .all()
        .map(({ id }) => id),
    save: (file: ContentFile) =>
      db
        .insert(ownContent)
        .values(file)
        .onConflictDoUpdate({ target: [ownContent.serverId, ownContent.id], set: file })
        .run(),
    remove: (serverId: string, id: string) =>
      db
        .delete(ownContent)
        .where(inServer(ownContent, serverId, eq(ownContent.id, id)))
        .run(),

    draft: (serverId: string, id: string) =>
      db
        .select()
        .from(contentDrafts)
        .where(inServer(contentDrafts, serverId, eq(contentDrafts.id, id)))
        .get(),
    addDraft: (draft: typeof contentDrafts.$inferInsert) => db.insert(contentDrafts).values(draft).run(),
    keepNewestDrafts: (who: Member, count: number) => keepNewest(db, contentDrafts, who, count),

    retiredIds: (serverId: string) =>
      db
        .select()
        .from(retired)
        .where(inServer(retired, serverId))
        .all()
        .map(({ id }) => id),
    retire: (serverId: string, id: string) =>
      db.insert(retired).values({ serverId, id }).onConflictDoNothing().run(),
    restore: (serverId: string, id: string) =>
      db
        .delete(retired)
        .where(inServer(retired, serverId, eq(retired.id, id)))
        .run(),
  };
}

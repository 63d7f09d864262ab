import { count, countDistinct, desc, eq, sql } from "drizzle-orm";
import { designNotes } from "../schema.js";
import { type Db, inServer, type Member, ownedBy } from "./scope.js";

export function designNoteQueries(db: Db) {
  const { serverId, userId, exerciseId, noteId, isImproved } = designNotes;
  return {
    of: (who: Member, exercise: string) =>
      db
        .select()
        .from(designNotes)
        .where(ownedBy(designNotes, who, eq(exerciseId, exercise)))
        .all(),
    save: (row: typeof designNotes.$inferSelect) =>
      db
        .insert(designNotes)
        .values(row)
        .onConflictDoUpdate({ target: [serverId, userId, exerciseId, noteId], set: row })
        .run(),
    /** The most widespread note first. */
    counts: (server: string) =>
      db
        .select({
          id: noteId,
          members: countDistinct(userId),
          answers: count(),
          improved: sql<number>`sum(${isImproved})`,
        })
        .from(designNotes)
        .where(inServer(designNotes, server))
        .groupBy(noteId)
        .orderBy(desc(countDistinct(userId)), desc(count()), noteId)
        .all(),
  };
}

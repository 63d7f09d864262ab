import { count, countDistinct, desc, sql } from "drizzle-orm";
import { designNotes } from "../schema.js";
import { type MakeTable, MEMBER } from "../table.js";
import { type Db, inServer } from "./scope.js";

export function designNoteQueries(db: Db, table: MakeTable) {
  const { userId, noteId, isImproved } = designNotes;
  return {
    ...table(designNotes, {
      key: [...MEMBER, "exerciseId", "noteId"],
      listBy: [...MEMBER, "exerciseId"],
      orderBy: noteId,
    }),
    /** The most widespread note first. */
    counts: (serverId: string) =>
      db
        .select({
          id: noteId,
          members: countDistinct(userId),
          answers: count(),
          improved: sql<number>`sum(${isImproved})`,
        })
        .from(designNotes)
        .where(inServer(designNotes, serverId))
        .groupBy(noteId)
        .orderBy(desc(countDistinct(userId)), desc(count()), noteId)
        .all(),
  };
}

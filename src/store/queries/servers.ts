import { eq } from "drizzle-orm";
import { pauses, servers } from "../schema.js";
import { MEMBER_KEY } from "./prepared.js";
import { type Db, inServer } from "./scope.js";

export type ServerRow = typeof servers.$inferSelect;
export type Pause = typeof pauses.$inferSelect;

export function serverQueries(db: Db) {
  const one = db.select().from(servers).where(eq(servers.id, MEMBER_KEY.serverId)).prepare();
  const allPauses = db
    .select()
    .from(pauses)
    .where(inServer(pauses, MEMBER_KEY.serverId))
    .orderBy(pauses.firstDay)
    .prepare();
  return {
    get: (serverId: string) => one.get({ serverId }),
    save: (row: ServerRow) =>
      db.insert(servers).values(row).onConflictDoUpdate({ target: servers.id, set: row }).run(),

    pauses: (serverId: string) => allPauses.all({ serverId }),
    addPause: (pause: typeof pauses.$inferInsert) => db.insert(pauses).values(pause).run(),
    deletePause: ({ id }: Pause) => db.delete(pauses).where(eq(pauses.id, id)).run(),
    liftPause: ({ id }: Pause, lastDay: number) =>
      db.update(pauses).set({ lastDay, lifted: true }).where(eq(pauses.id, id)).run(),
  };
}

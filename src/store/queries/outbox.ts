import type { Database } from "better-sqlite3";
import { desc, gte, lt, sql } from "drizzle-orm";
import { outbox } from "../schema.js";
import { type MakeTable, SERVER } from "../table.js";
import { type Db, inServer, MEMBER_KEY } from "./scope.js";

export type OutboxRow = typeof outbox.$inferSelect;
export type OutboxKey = Pick<OutboxRow, "serverId" | "key">;

/** Called with the start of the keys whose messages may have changed. An empty start means all of them. */
export type StaleListener = (serverId: string, keyStart: string) => void;

const NAME_CHANGED =
  "old.hidden <> new.hidden or old.departed <> new.departed or (old.name is not null and old.name is not new.name)";
const KEY_OF_SOLVED_POST = `(select 'post:' || max(number) from daily_posts
  where server_id = new.server_id and day = new.day and exercise_id = new.exercise_id)`;

/**
 * The writes that can change a public message, and the keys of those messages. SQLite reports them, so no
 * operation has to remember to. The leaderboard also changes with the time, so it is rendered at every pass.
 */
const STALE_AFTER: [event: string, serverId: string, keyStart: string][] = [
  [`update on members when ${NAME_CHANGED}`, "old.server_id", "''"],
  ["delete on members", "old.server_id", "''"],
  ["update on regrades when new.finished_at is not null", "new.server_id", "''"],
  ["update on servers", "new.id", "''"],
  ["insert on pauses", "new.server_id", "''"],
  ["update on pauses", "new.server_id", "''"],
  ["delete on pauses", "old.server_id", "''"],
  ["insert on daily_queue", "new.server_id", "'week:'"],
  ["delete on daily_queue", "old.server_id", "'week:'"],
  ["insert on terms", "new.server_id", "''"],
  ["update on terms", "new.server_id", "''"],
  ["delete on terms", "old.server_id", "''"],
  ["insert on daily_posts", "new.server_id", "'week:'"],
  ["insert on daily_posts", "new.server_id", "'break:'"],
  ["insert on scores", "new.server_id", "'leaderboard'"],
  ["update on scores", "new.server_id", "'leaderboard'"],
  ["update of streak_length on members", "new.server_id", "'leaderboard'"],
  ["insert on daily_solves", "new.server_id", KEY_OF_SOLVED_POST],
  ["insert on help_requests", "new.server_id", "'question:' || new.id"],
  ["update on help_requests", "new.server_id", "'question:' || new.id"],
];

export function outboxQueries(db: Db, table: MakeTable, sqlite: Database) {
  const listeners = new Set<StaleListener>();
  sqlite.function("mark_stale", (serverId: string, keyStart: string | null) => {
    if (keyStart !== null) for (const listener of listeners) listener(serverId, keyStart);
    return null;
  });
  for (const [index, [event, serverId, keyStart]] of STALE_AFTER.entries())
    sqlite.exec(
      `create temp trigger stale_${index} after ${event} begin select mark_stale(${serverId}, ${keyStart}); end`,
    );

  const range = [gte(outbox.key, sql.placeholder("from")), lt(outbox.key, sql.placeholder("to"))];
  const inRange = db
    .select()
    .from(outbox)
    .where(inServer(outbox, MEMBER_KEY.serverId, ...range))
    .orderBy(desc(outbox.createdAt), desc(sql`rowid`))
    .prepare();
  return {
    ...table(outbox, { key: [...SERVER, "key"] }),
    /** Newest first. */
    startingWith: (serverId: string, keyStart: string) =>
      inRange.all({ serverId, from: keyStart, to: `${keyStart}\uffff` }),

    /** `listener` runs inside the write, so it must not use the database. Returns the way to stop. */
    onStale(listener: StaleListener): () => void {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

import { between, count, eq, getTableColumns, getTableName, gt, isNotNull, lte, sql } from "drizzle-orm";
import * as schema from "../schema.js";
import { asSql, MEMBER_KEY, preparedWrite } from "./prepared.js";
import { type Db, inServer, type Member, ownedBy } from "./scope.js";

const { editorLinks, members, scores } = schema;

export type MemberRow = typeof members.$inferSelect;

/** Found by their columns, so that a new table cannot be left out of the export. */
const PERSONAL_TABLES = Object.values(schema).filter((table) => "serverId" in table && "userId" in table);
/** A row can hold several programs of 64 KiB, so few are read at a time. */
const ROWS_AT_A_TIME = 20;

export function memberQueries(db: Db) {
  const one = db.select().from(members).where(ownedBy(members, MEMBER_KEY)).prepare();
  const get = (who: Member) => one.get({ ...who });
  const select = (...where: Parameters<typeof inServer>) =>
    db
      .select()
      .from(members)
      .where(inServer(...where));
  const { placeholder } = sql;
  const withReminderCheck = select(
    members,
    MEMBER_KEY.serverId,
    isNotNull(members.reminderMinute),
    between(members.reminderCheckAt, placeholder("from"), placeholder("to")),
  )
    .orderBy(members.reminderCheckAt)
    .limit(placeholder("limit"))
    .prepare();
  const create = db
    .insert(members)
    .values({ ...MEMBER_KEY, name: placeholder("name") })
    .prepare();
  const checkedBy = select(members, MEMBER_KEY.serverId, lte(members.checkedAt, placeholder("time")))
    .orderBy(members.checkedAt)
    .limit(placeholder("limit"))
    .prepare();

  function* rowsOf(table: (typeof PERSONAL_TABLES)[number], who: Member): Generator<Record<string, unknown>> {
    const rowid = sql<number>`rowid`;
    let after = 0;
    for (;;) {
      const batch = db
        .select({ rowid, row: getTableColumns(table) })
        .from(table)
        .where(ownedBy(table, who, gt(rowid, after)))
        .orderBy(rowid)
        .limit(ROWS_AT_A_TIME)
        .all();
      for (const { row } of batch) yield row;
      const last = batch[ROWS_AT_A_TIME - 1];
      if (!last) return;
      after = last.rowid;
    }
  }

  return {
    get,
    /** Only `Members.seen` may call this. */
    create: (who: Member, name: string) => create.run({ ...who, name }),

    update(who: Member, change: Partial<MemberRow>): void {
      const returned = change.departed === false && { departedAt: null };
      const row = db
        .update(members)
        .set({ reminderCheckAt: 0, ...change, ...returned })
        .where(ownedBy(members, who))
        .returning()
        .get();
      if (change.departed) db.delete(editorLinks).where(ownedBy(editorLinks, who)).run();
      if (row && ("hidden" in change || "departed" in change)) {
        const listed = !row.hidden && !row.departed;
        db.update(scores).set({ listed }).where(ownedBy(scores, who)).run();
      }
    },

    saveStreak: preparedWrite<Member & Pick<MemberRow, `streak${string}` & keyof MemberRow>>(
      ({ serverId, userId, ...streak }) =>
        db
          .update(members)
          .set({ ...asSql(streak), reminderCheckAt: 0 })
          .where(ownedBy(members, { serverId, userId })),
    ),

    /** A page, by user id, of those whose streak was still running at `time`. */
    withStreakAt: (
      serverId: string,
      time: number,
      { afterUserId, limit }: { afterUserId: string; limit: number },
    ) =>
      select(members, serverId, gt(members.userId, afterUserId), gt(members.streakEndsAt, time))
        .orderBy(members.userId)
        .limit(limit)
        .all(),
    /** A page, by user id, of those who neither hide nor have left. */
    listed: (serverId: string, { afterUserId, limit }: { afterUserId: string; limit: number }) =>
      // The plus signs keep SQLite to the primary key. With the streaks' index it would sort everyone for each page.
      select(members, serverId, gt(members.userId, afterUserId), sql`+hidden = 0 and +departed = 0`)
        .orderBy(members.userId)
        .limit(limit)
        .all(),
    countHidden: (serverId: string) =>
      db
        .select({ count: count() })
        .from(members)
        .where(inServer(members, serverId, eq(members.hidden, true), eq(members.departed, false)))
        .get()?.count ?? 0,
    /** Members with a reminder whose next check lies between two moments. */
    withReminderCheck: (serverId: string, from: number, to: number, limit: number) =>
      withReminderCheck.all({ serverId, from, to, limit }),
    checkedBy: (serverId: string, time: number, limit: number) => checkedBy.all({ serverId, time, limit }),

    /** Every row about the member, by table. The rows are read as they are iterated. */
    everything: (who: Member) =>
      PERSONAL_TABLES.map((table) => ({ name: getTableName(table), rows: rowsOf(table, who) })),
    erase: (who: Member) => db.delete(members).where(ownedBy(members, who)).run(),
  };
}

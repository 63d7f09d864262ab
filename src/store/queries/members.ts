import { setImmediate } from "node:timers/promises";
import { between, getTableColumns, getTableName, gt, isNotNull, lte, type SQL, sql } from "drizzle-orm";
import * as schema from "../schema.js";
import { type MakeTable, MEMBER, type Transaction } from "../table.js";
import { type Db, inServer, keyOf, MEMBER_KEY, type Member, ownedBy } from "./scope.js";

const { editorLinks, members, scores } = schema;

export type MemberRow = typeof members.$inferSelect;

/** A page of members by user id. */
type Page = { afterUserId: string; limit: number };

/** Whether others may be shown this member's name. */
export const isListed = (member?: MemberRow): boolean =>
  member !== undefined && !member.hidden && !member.departed;

/** All the members of a query, `limit` at a time. Other work gets its turn after each page. */
export async function* inPages(limit: number, read: (page: Page) => MemberRow[]): AsyncGenerator<MemberRow> {
  for (let afterUserId: string | undefined = ""; afterUserId !== undefined; await setImmediate()) {
    const page = read({ afterUserId, limit });
    yield* page;
    afterUserId = page[limit - 1]?.userId;
  }
}

/** Found by their columns, so that a new table cannot be left out of the export. */
const PERSONAL_TABLES = Object.values(schema).filter((table) => "serverId" in table && "userId" in table);
/** A row can hold several programs of 64 KiB, so few are read at a time. */
const ROWS_AT_A_TIME = 20;

export function memberQueries(db: Db, table: MakeTable, inTransaction: Transaction) {
  const rows = table(members, { key: MEMBER });
  const select = (...where: SQL[]) =>
    db
      .select()
      .from(members)
      .where(inServer(members, MEMBER_KEY.serverId, ...where));
  const { placeholder } = sql;
  const withReminderCheck = select(
    isNotNull(members.reminderMinute),
    between(members.reminderCheckAt, placeholder("from"), placeholder("to")),
  )
    .orderBy(members.reminderCheckAt)
    .limit(placeholder("limit"))
    .prepare();
  const paged = (where: SQL) =>
    select(gt(members.userId, placeholder("afterUserId")), where)
      .orderBy(members.userId)
      .limit(placeholder("limit"))
      .prepare();
  const withStreakAt = paged(gt(members.streakEndsAt, placeholder("time")));
  // The plus signs keep SQLite to the primary key. With the streaks' index it would sort everyone for each page.
  const listed = paged(sql`+hidden = 0 and +departed = 0`);
  const checkedBy = select(lte(members.checkedAt, placeholder("time")))
    .orderBy(members.checkedAt)
    .limit(placeholder("limit"))
    .prepare();

  function* rowsOf(
    personal: (typeof PERSONAL_TABLES)[number],
    who: Member,
  ): Generator<Record<string, unknown>> {
    const rowid = sql<number>`rowid`;
    let after = 0;
    for (;;) {
      const batch = db
        .select({ rowid, row: getTableColumns(personal) })
        .from(personal)
        .where(ownedBy(personal, who, gt(rowid, after)))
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
    get: rows.get,
    /** Only `Members.seen` may call this. */
    create: (who: Member, name: string) => rows.add({ ...keyOf(who), name }),
    erase: rows.remove,

    update: (who: Member, change: Partial<MemberRow>): void =>
      inTransaction(() => {
        rows.update(who, {
          reminderCheckAt: 0,
          ...change,
          ...(change.departed === false && { departedAt: null }),
        });
        if (change.departed) db.delete(editorLinks).where(ownedBy(editorLinks, who)).run();
        if ("hidden" in change || "departed" in change)
          db.update(scores)
            .set({ listed: isListed(rows.get(who)) })
            .where(ownedBy(scores, who))
            .run();
      }),

    /** Those whose streak was still running at `time`. */
    withStreakAt: (serverId: string, time: number, page: Page) =>
      withStreakAt.all({ serverId, time, ...page }),
    /** Those who neither hide nor have left. */
    listed: (serverId: string, page: Page) => listed.all({ serverId, ...page }),
    /** Members with a reminder whose next check lies between two moments. */
    withReminderCheck: (serverId: string, from: number, to: number, limit: number) =>
      withReminderCheck.all({ serverId, from, to, limit }),
    checkedBy: (serverId: string, time: number, limit: number) => checkedBy.all({ serverId, time, limit }),

    /** Every row about the member, by table. The rows are read as they are iterated. */
    everything: (who: Member) =>
      PERSONAL_TABLES.map((each) => ({ name: getTableName(each), rows: rowsOf(each, who) })),
  };
}

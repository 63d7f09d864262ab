import { eq, gt, gte, isNull, sql } from "drizzle-orm";
import { type DayKind, members, streakDays } from "../schema.js";
import { type MakeTable, MEMBER } from "../table.js";
import { type Db, inServer, keyOf, MEMBER_KEY, type Member, ownedBy } from "./scope.js";

export function streakDayQueries(db: Db, table: MakeTable) {
  const { day, kind } = streakDays;
  const rows = table(streakDays, { key: [...MEMBER, "day"] });
  const since = db
    .select({ day, kind })
    .from(streakDays)
    .where(ownedBy(streakDays, MEMBER_KEY, gte(day, sql.placeholder("day"))))
    .orderBy(day)
    .prepare();
  return {
    /** Oldest first. */
    since: (who: Member, firstDay: number) => since.all({ ...who, day: firstDay }),
    kindOf: (who: Member, wanted: number) => rows.get({ ...who, day: wanted })?.kind,
    set: (who: Member, entry: { day: number; kind: DayKind }) => rows.save({ ...keyOf(who), ...entry }),
    /** Gives `entry` to each member who follows the server's zone and had a streak at `time`, unless they have that day. */
    setForServer: (server: string, time: number, entry: { day: number; kind: DayKind }) =>
      db
        .insert(streakDays)
        .select(
          db
            .select({
              serverId: members.serverId,
              userId: members.userId,
              day: sql`${entry.day}`.as("day"),
              kind: sql`${entry.kind}`.as("kind"),
            })
            .from(members)
            .where(inServer(members, server, isNull(members.zone), gt(members.streakEndsAt, time))),
        )
        .onConflictDoNothing()
        .run(),
    deleteFreezes: (who: Member) =>
      db
        .delete(streakDays)
        .where(ownedBy(streakDays, who, eq(kind, "frozen")))
        .run(),
  };
}

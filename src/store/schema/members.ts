import { type BuildExtraConfigColumns, desc, sql } from "drizzle-orm";
import {
  type AnySQLiteColumn as Column,
  foreignKey,
  index,
  integer,
  primaryKey,
  type SQLiteColumnBuilderBase,
  type SQLiteTableExtraConfigValue,
  sqliteTable,
  text,
} from "drizzle-orm/sqlite-core";
import type { ZoneChange } from "../../time/day-counter.js";
import { counter, flag, json } from "./columns.js";

type MemberColumns = { serverId: Column; userId: Column };

const ofMember = () => ({ serverId: text().notNull(), userId: text().notNull() });

export const memberKey = ({ serverId, userId }: MemberColumns, ...more: Column[]) =>
  primaryKey({ columns: [serverId, userId, ...more] });

export const members = sqliteTable(
  "members",
  {
    ...ofMember(),
    name: text(),
    hidden: flag(),
    departed: flag(),
    /** When the clean-up first found that they had left. Their data is erased a year later. */
    departedAt: integer(),
    /** When Discord was last asked whether they are still in the server. */
    checkedAt: counter(),
    zone: text(),
    zoneChange: json<ZoneChange>(),
    reminderMinute: integer(),
    remindedDay: integer(),
    /** When to look next whether they need a reminder. Any other change of the row sets it to 0. */
    reminderCheckAt: counter(),
    /** The reward roles that they were given since they last joined. One that is then removed stays off. */
    rolesGiven: json<{ joinedAt: number | null; roleIds: string[] }>(),
    /** When they were last told by DM that a new lesson had opened while they were away. */
    invitedBackAt: integer(),
    /** Discord limits how fast a bot may open DM channels, so each is opened once. */
    dmChannelId: text(),
    /** Whether they have volunteered to be told of questions. */
    helper: flag(),
    /** Volunteers are mentioned in rotation, the lowest turn first. */
    helperTurn: counter(),
    /** The exercises that a regrade has passed, of which no DM could tell them. */
    untoldRegrades: json<string[]>(),
    /** The exercises that they were offered in a row for the difficulty that they chose. */
    chosenByDifficulty: json<string[]>(),
    // The streak as it stood on `streakLastDay`: a cache, which replaying streak_days rebuilds.
    streakLastDay: integer(),
    streakLength: counter(),
    streakBest: counter(),
    streakInARow: counter(),
    streakFreezes: counter(),
    /** When the streak lapses if the member does nothing more. */
    streakEndsAt: counter(),
  },
  (t) => [
    memberKey(t),
    index("members_by_streak").on(
      t.serverId,
      t.hidden,
      t.departed,
      desc(t.streakLength),
      t.userId,
      t.streakEndsAt,
    ),
    index("members_by_check").on(t.serverId, t.checkedAt),
    index("members_by_helper_turn").on(t.serverId, t.helper, t.helperTurn),
    index("members_by_reminder").on(t.serverId, t.reminderMinute),
    index("members_by_reminder_check")
      .on(t.serverId, t.reminderCheckAt)
      .where(sql`reminder_minute is not null`),
  ],
);

/** A table whose rows each belong to a member. Deleting the member's row erases them, and the export finds them. */
export function memberTable<Name extends string, Columns extends Record<string, SQLiteColumnBuilderBase>>(
  name: Name,
  columns: Columns,
  keys?: (
    table: BuildExtraConfigColumns<Name, ReturnType<typeof ofMember> & Columns, "sqlite">,
  ) => SQLiteTableExtraConfigValue[],
) {
  return sqliteTable(name, { ...ofMember(), ...columns }, (table) => {
    const { serverId, userId } = table as MemberColumns;
    const owner = foreignKey({
      columns: [serverId, userId],
      foreignColumns: [members.serverId, members.userId],
    });
    return [...(keys?.(table as never) ?? []), owner.onDelete("cascade")];
  });
}

import { and, eq, type Placeholder, type SQL, sql } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { AnySQLiteColumn } from "drizzle-orm/sqlite-core";
import { members } from "../schema.js";

export type Db = BetterSQLite3Database;

/** One person in one server. The same person in another server is another member. */
export interface Member {
  serverId: string;
  userId: string;
}

type Owned = { serverId: AnySQLiteColumn; userId: AnySQLiteColumn };

/** An id, or its placeholder in a prepared query. */
type Id = string | Placeholder;

/**
 * Building a query costs several times as much as running it, so those that every interaction or every tick makes
 * are built once, with placeholders. These two identify a member.
 */
export const MEMBER_KEY = { serverId: sql.placeholder("serverId"), userId: sql.placeholder("userId") };

export const keyOf = ({ serverId, userId }: Member): Member => ({ serverId, userId });

export const ownedBy = (table: Owned, who: Record<keyof Member, Id>, ...more: (SQL | undefined)[]) =>
  and(eq(table.serverId, who.serverId), eq(table.userId, who.userId), ...more);

export const sameMember = (a: Owned, b: Owned) => and(eq(a.serverId, b.serverId), eq(a.userId, b.userId));

export const inServer = (table: Pick<Owned, "serverId">, serverId: Id, ...more: (SQL | undefined)[]) =>
  and(eq(table.serverId, serverId), ...more);

/** The members whom others may be shown. */
export const IS_LISTED = and(eq(members.hidden, false), eq(members.departed, false));

import {
  and,
  count,
  desc,
  eq,
  getTableColumns,
  gte,
  isNotNull,
  isNull,
  lt,
  max,
  min,
  ne,
  sql,
} from "drizzle-orm";
import { helpMentions, members, helpRequests as requests, shares, thanks, work } from "../schema.js";
import type { MakeTable } from "../table.js";
import type { NamedMembers } from "./activity.js";
import { type Db, IS_LISTED, inServer, MEMBER_KEY, type Member, ownedBy, sameMember } from "./scope.js";

export type HelpRequest = typeof requests.$inferSelect;

const IS_WAITING = sql`(${requests.status} = 'open' or ${requests.disputed})`;

export function helpQueries(db: Db, table: MakeTable) {
  const select = () => db.select().from(requests);
  const latest = select()
    .where(ownedBy(requests, MEMBER_KEY, eq(requests.exerciseId, sql.placeholder("exerciseId"))))
    .orderBy(desc(sql`rowid`))
    .limit(1)
    .prepare();
  const unposted = select()
    .where(inServer(requests, MEMBER_KEY.serverId, isNull(requests.messageId), IS_WAITING))
    .orderBy(requests.askedAt)
    .prepare();
  const waiting = select()
    .where(
      inServer(
        requests,
        MEMBER_KEY.serverId,
        gte(requests.askedAt, sql.placeholder("time")),
        isNotNull(requests.messageId),
        IS_WAITING,
      ),
    )
    .orderBy(requests.askedAt)
    .prepare();
  const thanksSince = db
    .select({ ...getTableColumns(thanks), threadId: requests.threadId })
    .from(thanks)
    .innerJoin(requests, eq(requests.id, thanks.requestId))
    .where(
      inServer(
        thanks,
        MEMBER_KEY.serverId,
        gte(thanks.thankedAt, sql.placeholder("time")),
        isNotNull(requests.messageId),
      ),
    )
    .prepare();
  return {
    ...table(requests, { key: ["id"] }),
    latest: (who: Member, exerciseId: string) => latest.get({ ...who, exerciseId }),
    unposted: (serverId: string) => unposted.all({ serverId }),
    /** The threads that have had a question on the exercise, the latest first. */
    threadIds: (serverId: string, exerciseId: string): string[] =>
      select()
        .where(inServer(requests, serverId, eq(requests.exerciseId, exerciseId)))
        .orderBy(desc(sql`rowid`))
        .all()
        .map(({ threadId }) => threadId),
    /** Oldest first. */
    askedSince: (who: Member, time: number) =>
      select()
        .where(ownedBy(requests, who, gte(requests.askedAt, time)))
        .orderBy(requests.askedAt)
        .all(),
    /** The open and the disputed ones that were asked since `time`, oldest first. */
    waiting: (serverId: string, time: number) => waiting.all({ serverId, time }),
    add: (row: typeof requests.$inferInsert) => db.insert(requests).values(row).returning().get(),
    mentionedIds: (requestId: string): string[] =>
      db
        .select({ userId: members.userId })
        .from(helpMentions)
        .innerJoin(members, sameMember(members, helpMentions))
        .where(and(eq(helpMentions.requestId, requestId), IS_LISTED))
        .orderBy(members.userId)
        .all()
        .map(({ userId }) => userId),

    /** Volunteers who have solved the exercise and may be named, those whose turn it is first. */
    volunteers: (asker: Member, exerciseId: string, limit: number) =>
      db
        .select({ serverId: members.serverId, userId: members.userId })
        .from(members)
        .innerJoin(work, and(sameMember(work, members), eq(work.exerciseId, exerciseId)))
        .where(
          inServer(
            members,
            asker.serverId,
            eq(members.helper, true),
            IS_LISTED,
            ne(members.userId, asker.userId),
            isNotNull(work.solvedAt),
          ),
        )
        .orderBy(members.helperTurn, members.userId)
        .limit(limit)
        .all(),
    lastHelperTurn: (serverId: string): number =>
      db
        .select({ turn: max(members.helperTurn) })
        .from(members)
        .where(inServer(members, serverId, eq(members.helper, true)))
        .get()?.turn ?? 0,

    /** The thanks since `time` whose question was posted, each with that question's thread. */
    thanksSince: (serverId: string, time: number) => thanksSince.all({ serverId, time }),
    /** Those who were thanked between two moments, the most thanked first. */
    thankedBetween(serverId: string, from: number, to: number, mostNames: number): NamedMembers {
      const rows = db
        .select({ name: sql<string | null>`iif(${IS_LISTED}, ${members.name}, null)` })
        .from(thanks)
        .innerJoin(members, sameMember(members, thanks))
        .where(inServer(thanks, serverId, gte(thanks.thankedAt, from), lt(thanks.thankedAt, to)))
        .groupBy(thanks.userId)
        .orderBy(desc(count()), min(thanks.thankedAt))
        .all();
      const names = rows.flatMap(({ name }) => name || []);
      return { count: rows.length, names: names.slice(0, mostNames) };
    },

    lastSharedAt: (who: Member): number | undefined =>
      db
        .select({ at: max(shares.sharedAt) })
        .from(shares)
        .where(ownedBy(shares, who))
        .get()?.at ?? undefined,
  };
}

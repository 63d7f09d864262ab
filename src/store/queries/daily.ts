import { desc, eq, gt, isNotNull, lte, type SQL, sql } from "drizzle-orm";
import { dailyPosts as posts } from "../schema.js";
import { type MakeTable, SERVER } from "../table.js";
import { type Db, inServer, MEMBER_KEY } from "./scope.js";

export type DailyPost = typeof posts.$inferSelect;

export function dailyQueries(db: Db, table: MakeTable) {
  const sent = isNotNull(posts.messageId);
  const newestFirst = (...where: SQL[]) =>
    db
      .select()
      .from(posts)
      .where(inServer(posts, MEMBER_KEY.serverId, ...where))
      .orderBy(desc(posts.number))
      .limit(sql.placeholder("limit"))
      .prepare();
  const latest = newestFirst();
  const sentBy = newestFirst(sent, lte(posts.startsAt, sql.placeholder("time")));
  const sentWith = newestFirst(sent, eq(posts.exerciseId, sql.placeholder("exerciseId")));
  const termNumber = sql`coalesce(${posts.term}, 1)`;
  const ofTerm = db
    .select({ day: posts.day, exerciseId: posts.exerciseId, term: posts.term })
    .from(posts)
    .where(inServer(posts, MEMBER_KEY.serverId, sent, eq(termNumber, sql.placeholder("term"))))
    .orderBy(posts.number)
    .prepare();
  return {
    ...table(posts, { key: [...SERVER, "number"] }),
    latest: (serverId: string, limit: number) => latest.all({ serverId, limit }),
    firstAfter: (serverId: string, day: number) =>
      db
        .select()
        .from(posts)
        .where(inServer(posts, serverId, gt(posts.day, day)))
        .orderBy(posts.number)
        .get(),
    /** Newest first. */
    sentBy: (serverId: string, time: number, limit: number) => sentBy.all({ serverId, time, limit }),
    lastSentWith: (serverId: string, exerciseId: string) => sentWith.get({ serverId, exerciseId, limit: 1 }),
    /** Those that were sent, oldest first. */
    postsOfTerm: (serverId: string, term: number) => ofTerm.all({ serverId, term }),
  };
}

import { desc, eq, gt, isNotNull, lte, type SQL, sql } from "drizzle-orm";
import { dailyPosts as posts, dailyQueue as queue, dailySolves as solves } from "../schema.js";
import { MEMBER_KEY } from "./prepared.js";
import { type Db, inServer, keyOf, type Member, ownedBy } from "./scope.js";

export type DailyPost = typeof posts.$inferSelect;
export type QueueEntry = typeof queue.$inferSelect;

export function dailyQueries(db: Db) {
  const sent = isNotNull(posts.messageId);
  const same = (post: DailyPost) => inServer(posts, post.serverId, eq(posts.number, post.number));
  const newestFirst = (...where: SQL[]) =>
    db
      .select()
      .from(posts)
      .where(inServer(posts, MEMBER_KEY.serverId, ...where))
      .orderBy(desc(posts.number))
      .limit(sql.placeholder("limit"))
      .prepare();
  const latest = newestFirst();
  const numbered = newestFirst(eq(posts.number, sql.placeholder("number")));
  const sentBy = newestFirst(sent, lte(posts.startsAt, sql.placeholder("time")));
  const sentWith = newestFirst(sent, eq(posts.exerciseId, sql.placeholder("exerciseId")));
  const ofTerm = db
    .select({ day: posts.day, exerciseId: posts.exerciseId, term: posts.term })
    .from(posts)
    .where(
      inServer(
        posts,
        MEMBER_KEY.serverId,
        sent,
        sql`coalesce(${posts.term}, 1) = ${sql.placeholder("term")}`,
      ),
    )
    .orderBy(posts.number)
    .prepare();
  const queued = db
    .select()
    .from(queue)
    .where(inServer(queue, MEMBER_KEY.serverId))
    .orderBy(queue.position)
    .prepare();
  return {
    latest: (serverId: string, limit: number) => latest.all({ serverId, limit }),
    post: (serverId: string, number: number) => numbered.get({ serverId, number, limit: 1 }),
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
    addPost: (post: typeof posts.$inferInsert) => db.insert(posts).values(post).returning().get(),
    updatePost: (post: DailyPost, change: Partial<DailyPost>) =>
      db.update(posts).set(change).where(same(post)).run(),
    deletePost: (post: DailyPost) => db.delete(posts).where(same(post)).run(),

    addSolve: (who: Member, { day, exerciseId }: DailyPost) =>
      db
        .insert(solves)
        .values({ ...keyOf(who), day, exerciseId })
        .onConflictDoNothing()
        .run(),
    hasSolved: (who: Member, { day, exerciseId }: DailyPost) =>
      db
        .select()
        .from(solves)
        .where(ownedBy(solves, who, eq(solves.day, day), eq(solves.exerciseId, exerciseId)))
        .get() !== undefined,

    queue: (serverId: string) => queued.all({ serverId }),
    enqueue: (entry: QueueEntry) =>
      db
        .insert(queue)
        .values(entry)
        .onConflictDoUpdate({ target: [queue.serverId, queue.exerciseId], set: entry })
        .run(),
    dequeue: (serverId: string, exerciseId: string) =>
      db
        .delete(queue)
        .where(inServer(queue, serverId, eq(queue.exerciseId, exerciseId)))
        .run(),
  };
}

import { and, between, count, desc, eq, gt, lte, max, type SQL, sql } from "drizzle-orm";
import { attempts, members, scores } from "../schema.js";
import { type MakeTable, MEMBER } from "../table.js";
import { type Db, IS_LISTED, inServer, MEMBER_KEY, type Member, sameMember } from "./scope.js";

/** The members that one board lists, best first. Tied members keep their order from page to page. */
export interface Ranking {
  slice(offset: number, limit: number): { userId: string; name: string | null; score: number }[];
  countAbove(score: number): number;
  countUpTo(score: number): number;
}

type Values = Record<string, unknown>;

const { placeholder } = sql;

/** `page` takes a limit and an offset. Its other placeholders, and those of `listed`, say which board is meant. */
function preparedRanking(
  db: Db,
  score: typeof scores.points | typeof members.streakLength,
  listed: SQL | undefined,
  page: { all(values: Values): ReturnType<Ranking["slice"]> },
): (board: Values) => Ranking {
  const counting = (compare: typeof gt) =>
    db
      .select({ rows: count() })
      .from(score.table)
      .where(and(listed, compare(score, placeholder("score"))))
      .prepare();
  const [above, upTo] = [counting(gt), counting(lte)];
  return (board) => ({
    slice: (offset, limit) => page.all({ ...board, offset, limit }),
    countAbove: (least) => above.get({ ...board, score: least })?.rows ?? 0,
    countUpTo: (most) => upTo.get({ ...board, score: most })?.rows ?? 0,
  });
}

function pointsRanking(db: Db): (board: { serverId: string; period: string }) => Ranking {
  const { serverId, userId, period, points, reachedAt } = scores;
  const listed = inServer(
    scores,
    MEMBER_KEY.serverId,
    eq(period, placeholder("period")),
    eq(scores.listed, true),
  );
  // Names are joined to the page alone, so that the rows skipped to reach it cost no look-up.
  const page = db
    .select({ serverId, userId, points, reachedAt })
    .from(scores)
    .where(listed)
    .orderBy(desc(points), reachedAt, userId)
    .limit(placeholder("limit"))
    .offset(placeholder("offset"))
    .as("page");
  const namedPage = db
    .select({ userId: page.userId, name: members.name, score: page.points })
    .from(page)
    .leftJoin(members, sameMember(members, page))
    .orderBy(desc(page.points), page.reachedAt, page.userId)
    .prepare();
  return preparedRanking(db, points, listed, namedPage);
}

function streakRanking(db: Db): (board: { serverId: string; now: number }) => Ranking {
  const { streakEndsAt, streakLength, userId, name } = members;
  const running = inServer(members, MEMBER_KEY.serverId, IS_LISTED, gt(streakEndsAt, placeholder("now")));
  const page = db
    .select({ userId, name, score: streakLength })
    .from(members)
    .where(running)
    .orderBy(desc(streakLength), userId)
    .limit(placeholder("limit"))
    .offset(placeholder("offset"))
    .prepare();
  return preparedRanking(db, streakLength, running, page);
}

export function boardQueries(db: Db, table: MakeTable) {
  const [byPoints, byStreak] = [pointsRanking(db), streakRanking(db)];
  const addPoints = db
    .insert(scores)
    .values({
      ...MEMBER_KEY,
      period: placeholder("period"),
      points: placeholder("points"),
      reachedAt: placeholder("reachedAt"),
      listed: placeholder("listed"),
    })
    .onConflictDoUpdate({
      target: [scores.serverId, scores.userId, scores.period],
      set: {
        points: sql`${scores.points} + excluded.points`,
        reachedAt: sql`max(${scores.reachedAt}, excluded.reached_at)`,
      },
    })
    .prepare();
  const own = table(scores, { key: [...MEMBER, "period"] });
  return {
    addPoints: (who: Member, entry: { period: string; points: number; reachedAt: number; listed: boolean }) =>
      addPoints.run({ ...who, ...entry }),
    points: (who: Member, period: string) => own.get({ ...who, period })?.points ?? 0,

    byPoints: (serverId: string, period: string): Ranking => byPoints({ serverId, period }),

    /** It adds up attempts, so it is for a result that is worked out once. */
    byPointsBetween(serverId: string, from: number, to: number): Ranking {
      const earned = sql`${attempts.points} + ${attempts.bonus}`;
      const score = sql<number>`sum(${earned})`;
      const rows = db
        .select({ userId: members.userId, name: members.name, score })
        .from(attempts)
        .innerJoin(members, sameMember(members, attempts))
        .where(inServer(attempts, serverId, between(attempts.sentAt, from, to), gt(earned, 0), IS_LISTED))
        .groupBy(members.userId)
        .orderBy(desc(score), max(attempts.sentAt), members.userId)
        .all();
      return {
        slice: (offset, limit) => rows.slice(offset, offset + limit),
        countAbove: (least) => rows.filter((row) => row.score > least).length,
        countUpTo: (most) => rows.filter((row) => row.score <= most).length,
      };
    },

    byStreak: (serverId: string, now: number): Ranking => byStreak({ serverId, now }),
  };
}

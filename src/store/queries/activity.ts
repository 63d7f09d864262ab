// What a whole group has done. Each query leaves the counting to SQLite, which keeps it quick in a large server.
import {
  and,
  count,
  countDistinct,
  desc,
  eq,
  exists,
  gte,
  isNull,
  lt,
  lte,
  not,
  or,
  type SQL,
  sql,
} from "drizzle-orm";
import type { DayRange } from "../../time/days.js";
import { attempts, members, dailySolves as solves } from "../schema.js";
import type { DailyPost } from "./daily.js";
import { type Db, IS_LISTED, inServer, sameMember } from "./scope.js";

/** A moment, and the date on which it falls in the server's zone. */
export interface Since {
  time: number;
  day: number;
}

/** Some members, of whom only the first few that may be shown are named. */
export interface NamedMembers {
  count: number;
  names: string[];
}

/** The most attempts that one report reads, newest first. */
export const MOST_ATTEMPTS_READ = 5_000;

export function activityQueries(db: Db) {
  const mayBeNamed = and(IS_LISTED, sql`${members.name} is not null`);
  const countMembers = (serverId: string, ...where: (SQL | undefined)[]): number =>
    db
      .select({ rows: count() })
      .from(members)
      .where(inServer(members, serverId, eq(members.departed, false), ...where))
      .get()?.rows ?? 0;
  const countSolves = (where: SQL | undefined): number =>
    db.select({ rows: count() }).from(solves).where(where).get()?.rows ?? 0;
  const ofPost = ({ serverId, day, exerciseId }: DailyPost) =>
    inServer(solves, serverId, eq(solves.day, day), eq(solves.exerciseId, exerciseId));

  const answeredSince = (time: number | typeof members.invitedBackAt): SQL =>
    exists(
      db
        .select({ found: sql`1` })
        .from(attempts)
        .where(and(sameMember(attempts, members), gte(attempts.sentAt, time))),
    );
  /** A member has studied if they earned a streak day, or sent an answer whether right or wrong. */
  const studiedSince = ({ time, day }: Since): SQL =>
    sql`(coalesce(${members.streakLastDay}, -1) >= ${day} or ${answeredSince(time)})`;
  const studiedEver = studiedSince({ time: 0, day: 0 });

  const attemptsBetween = (serverId: string, from: number, to: number, more?: SQL) =>
    db
      .select({
        userId: attempts.userId,
        sentAt: attempts.sentAt,
        verdict: attempts.verdict,
        diagnoses: attempts.diagnoses,
        answer: sql<string>`substr(${attempts.code}, 1, 1)`.as("answer"),
        option: attempts.option,
      })
      .from(attempts)
      .where(inServer(attempts, serverId, gte(attempts.sentAt, from), lt(attempts.sentAt, to), more));

  return {
    countActive: (serverId: string, since: Since) => countMembers(serverId, studiedSince(since)),
    /** Those who have studied here, but not since then. */
    countLapsed: (serverId: string, since: Since) =>
      countMembers(serverId, not(studiedSince(since)), studiedEver),

    countHidden: (serverId: string) => countMembers(serverId, eq(members.hidden, true)),

    /** Members with a reminder whose streak is over, who have not studied since then or since their last such DM. */
    toInviteBack: (serverId: string, since: Since, now: number, limit: number) =>
      db
        .select({ serverId: members.serverId, userId: members.userId })
        .from(members)
        .where(
          inServer(
            members,
            serverId,
            gte(members.reminderMinute, 0),
            eq(members.departed, false),
            lt(members.streakEndsAt, now),
            not(studiedSince(since)),
            studiedEver,
            or(
              isNull(members.invitedBackAt),
              sql`${members.streakEndsAt} > ${members.invitedBackAt}`,
              answeredSince(members.invitedBackAt),
            ),
          ),
        )
        .limit(limit)
        .all(),

    /** In the order in which they solved it. */
    solversOf: (post: DailyPost, mostNames: number): NamedMembers => ({
      count: countSolves(ofPost(post)),
      names: db
        .select({ name: members.name })
        .from(solves)
        .crossJoin(members)
        .where(and(ofPost(post), sameMember(members, solves), mayBeNamed))
        .orderBy(sql`${solves}.rowid`)
        .limit(mostNames)
        .all()
        .flatMap((row) => row.name ?? []),
    }),

    countDailySolves: (serverId: string, { firstDay, lastDay }: DayRange) =>
      countSolves(inServer(solves, serverId, gte(solves.day, firstDay), lte(solves.day, lastDay))),

    /** Those who solved a daily exercise on `days` different days of the range. Names are in alphabetical order. */
    solversOfEveryDay(
      serverId: string,
      { firstDay, lastDay }: DayRange,
      days: number,
      mostNames: number,
    ): NamedMembers {
      const daysSolved = db
        .select({ days: countDistinct(solves.day) })
        .from(solves)
        .where(and(sameMember(solves, members), gte(solves.day, firstDay), lte(solves.day, lastDay)));
      const rows = db
        .select({ name: sql<string | null>`iif(${mayBeNamed}, ${members.name}, null)` })
        .from(members)
        .where(inServer(members, serverId, sql`${daysSolved} = ${days}`))
        .all();
      const names = rows.flatMap((row) => row.name ?? []).sort();
      return { count: rows.length, names: names.slice(0, mostNames) };
    },

    /** The diagnosis that most members got between two moments. */
    commonestMistake(serverId: string, from: number, to: number) {
      const latest = attemptsBetween(serverId, from, to)
        .orderBy(desc(attempts.sentAt))
        .limit(MOST_ATTEMPTS_READ);
      return db.get<{ id: string; members: number } | undefined>(
        sql`select mistake.value as id, count(distinct latest.user_id) as members
            from ${latest} as latest, json_each(latest.diagnoses) as mistake
            group by mistake.value order by members desc, count(*) desc, id limit 1`,
      );
    },

    /** Members' first answers while the post was the day's, counted by verdict and by first character. */
    firstAnswers({ serverId, exerciseId, startsAt, endsAt }: DailyPost) {
      const sent = attemptsBetween(serverId, startsAt, endsAt, eq(attempts.exerciseId, exerciseId))
        .orderBy(attempts.sentAt)
        .limit(MOST_ATTEMPTS_READ);
      // With min(), SQLite takes the other columns from the row that holds the minimum.
      return db.all<{ code: string; option: string | null; verdict: string; members: number }>(
        sql`select answer as code, option, verdict, count(*) as members
            from (select answer, option, verdict, min(sent_at) from ${sent} group by user_id)
            group by answer, option, verdict`,
      );
    },
  };
}

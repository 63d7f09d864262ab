import type { TermRow } from "../store/plain-tables.js";
import type { Ranking } from "../store/queries/boards.js";
import { isListed, type MemberRow } from "../store/queries/members.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, MINUTE } from "../time/clock.js";
import { type Day, isoDate, localDay, localTime, mondayOf } from "../time/days.js";
import { NAMELESS } from "./members.js";
import { settingsOf } from "./settings.js";

const PERIODS = ["week", "month", "term", "all"] as const;
type Period = (typeof PERIODS)[number];
export type Board = Period | "streaks" | "helpers";

export interface Standing {
  /** Equal scores share a rank, and the next one skips: 1, 1, 3. */
  rank: number;
  userId: string;
  name: string;
  /** Points; days on the board of streaks; thanks on the helpers' board. */
  score: number;
}

export interface OwnRank {
  score: number;
  /** Unset without a score. For a hidden member, the rank that they would have. */
  rank?: number;
  hidden: boolean;
  /** How many members the board lists. */
  total: number;
}

export interface BoardPage {
  rows: Standing[];
  /** From 0. */
  page: number;
  pages: number;
  own: OwnRank;
}

export type Place = Omit<Standing, "userId">;

/** The first three ranks. */
export interface Winners<Winner = Place> {
  winners: Winner[];
  /** How many more tie with the last of `winners` than a post can name. */
  moreWinners: number;
  total: number;
}

/** Winners as they were announced. It names nobody: each is known by an attempt, which is erased with them. */
export type FinalResult = Winners<{ rank: number; score: number; attemptId?: string }>;

/** Thanks are counted in the table of scores, under this key, so that they are ranked as points are. */
const THANKS_KEY = "thanks";
const PAGE_SIZE = 10;
const PODIUM = 3;
const MOST_WINNERS = 15;
const LONGEST_GRADING = 15 * MINUTE;

const weekKey = (day: Day): string => `week:${isoDate(mondayOf(day))}`;
/** The first term's board is the all-time one, so it includes the points from before the server had terms. */
const termKey = (term: number): string => (term === 1 ? "all" : `term:${term}`);

/** Weeks start on Monday and months on the first, in the server's zone. */
export class Leaderboard {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  /** Call it inside the transaction that records what earned them. */
  award(member: MemberRow, points: number, reachedAt: number): void {
    if (points === 0) return;
    const day = this.#dayAt(member.serverId, reachedAt);
    for (const period of new Set(PERIODS.map((each) => this.#key(member.serverId, each, day))))
      this.store.boards.addPoints(member, { period, points, reachedAt, listed: isListed(member) });
  }

  /** Call it inside the transaction that records the thanks. */
  countThanks(helper: MemberRow): void {
    const score = { period: THANKS_KEY, points: 1, reachedAt: this.clock.now(), listed: isListed(helper) };
    this.store.boards.addPoints(helper, score);
  }

  /** Moves the points of weeks and months that have not begun into this one. Call it inside a transaction. */
  collectFutureScores(serverId: string): void {
    for (const period of [this.#currentKey(serverId, "week"), this.#currentKey(serverId, "month")])
      for (const score of this.store.future.takeScoresAfter(serverId, period))
        this.store.boards.addPoints(score, { ...score, period });
  }

  points(who: Member, period: Period | "helpers"): number {
    return this.store.boards.points(who, this.#currentKey(who.serverId, period));
  }

  top(serverId: string, board: Board, count: number): Standing[] {
    return standings(this.#ranking(serverId, board), 0, count);
  }

  /** The result of a term at the moment `until`. Its board goes on counting after that. */
  termResult({ serverId, number, startDay }: TermRow, until: number): FinalResult {
    const from = number === 1 ? 0 : localTime(startDay, 0, settingsOf(this.store, serverId).zone);
    return this.#finalResult(serverId, winnersOf(this.store.boards.byPointsBetween(serverId, from, until)));
  }

  weekResult(serverId: string, monday: Day): FinalResult {
    return this.#finalResult(serverId, this.weekWinners(serverId, monday));
  }

  #finalResult(serverId: string, { winners, ...counts }: Winners<Standing>): FinalResult {
    const places = winners.map(({ rank, score, userId }) => ({
      rank,
      score,
      attemptId: this.store.submissions.anyAttemptId({ serverId, userId }),
    }));
    return { ...counts, winners: places };
  }

  /** A winner who has since hidden, left or erased their data keeps their place, without a name. */
  withNames({ winners, ...counts }: FinalResult): Winners {
    const named = winners.map(({ attemptId = "", ...place }) => {
      const attempt = this.store.submissions.attempt(attemptId);
      const member = attempt && this.store.members.get(attempt);
      return { ...place, name: (isListed(member) && member?.name) || NAMELESS };
    });
    return { ...counts, winners: named };
  }

  rankOf(who: Member, board: Board): OwnRank {
    const ranking = this.#ranking(who.serverId, board);
    const member = this.store.members.get(who);
    const streak = member && member.streakEndsAt > this.clock.now() ? member.streakLength : 0;
    const score = board === "streaks" ? streak : this.points(who, board);
    const above = ranking.countAbove(score);
    return {
      score,
      rank: score > 0 ? above + 1 : undefined,
      hidden: member?.hidden ?? false,
      total: above + ranking.countUpTo(score),
    };
  }

  /** A page past either end gives the nearest one. */
  page(who: Member, board: Board, wanted: number): BoardPage {
    const own = this.rankOf(who, board);
    const pages = Math.max(1, Math.ceil(own.total / PAGE_SIZE));
    const page = Math.max(0, Math.min(pages - 1, wanted));
    return {
      rows: standings(this.#ranking(who.serverId, board), page * PAGE_SIZE, PAGE_SIZE),
      page,
      pages,
      own,
    };
  }

  weekEndsAt(serverId: string, monday = mondayOf(this.#dayAt(serverId, this.clock.now()))): number {
    return localTime(monday + 7, 0, settingsOf(this.store, serverId).zone);
  }

  weekWinners(serverId: string, monday: Day): Winners<Standing> {
    return winnersOf(this.store.boards.byPoints(serverId, weekKey(monday)));
  }

  /** Whether an answer that was sent in a past week has no verdict yet. */
  isStillGrading(serverId: string, monday: Day): boolean {
    const endedAt = this.weekEndsAt(serverId, monday);
    const { submissions } = this.store;
    return (
      this.clock.now() < endedAt + LONGEST_GRADING &&
      submissions
        .pending()
        .some(
          (each) =>
            each.serverId === serverId && each.sentAt < endedAt && !submissions.attempt(each.interactionId),
        )
    );
  }

  #dayAt(serverId: string, time: number): Day {
    return localDay(time, settingsOf(this.store, serverId).zone);
  }

  #currentKey(serverId: string, period: Period | "helpers"): string {
    if (period === "helpers") return THANKS_KEY;
    return period === "all" ? period : this.#key(serverId, period, this.#dayAt(serverId, this.clock.now()));
  }

  #key(serverId: string, period: Period, day: Day): string {
    if (period === "week") return weekKey(day);
    if (period === "month") return `month:${isoDate(day).slice(0, 7)}`;
    if (period === "all") return period;
    return termKey(
      this.store.terms.list({ serverId }).findLast(({ startDay }) => startDay <= day)?.number ?? 1,
    );
  }

  #ranking(serverId: string, board: Board): Ranking {
    return board === "streaks"
      ? this.store.boards.byStreak(serverId, this.clock.now())
      : this.store.boards.byPoints(serverId, this.#currentKey(serverId, board));
  }
}

function winnersOf(ranking: Ranking): Winners<Standing> {
  const winners = standings(ranking, 0, MOST_WINNERS).filter(({ rank }) => rank <= PODIUM);
  const moreWinners = ranking.countAbove((winners.at(-1)?.score ?? 1) - 1) - winners.length;
  return { winners, moreWinners, total: ranking.countAbove(0) };
}

function standings(ranking: Ranking, offset: number, limit: number): Standing[] {
  const rows = ranking.slice(offset, limit);
  // The first row may continue a tie from the page before.
  const firstRank = offset > 0 && rows[0] ? ranking.countAbove(rows[0].score) + 1 : 1;
  return rows.map(({ userId, name, score }) => {
    const firstEqual = rows.findIndex((row) => row.score === score);
    return {
      rank: firstEqual === 0 ? firstRank : offset + firstEqual + 1,
      userId,
      name: name ?? NAMELESS,
      score,
    };
  });
}

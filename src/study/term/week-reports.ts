import type { OpenedWeek, TermRow } from "../../store/plain-tables.js";
import type { NamedMembers, Since } from "../../store/queries/activity.js";
import type { Store } from "../../store/store.js";
import { type Day, type DayRange, localDay, localTime } from "../../time/days.js";
import type { Servers } from "../servers.js";
import type { Term } from "./term.js";

/** The goal asks each active member for this share of the week's daily exercises. */
const GOAL_PERCENT = 60;
const MOST_NAMES = 20;
const ACTIVE_DAYS = 7;

/** The week's shared goal, counted in daily exercises solved on their day. */
export interface Goal {
  solved: number;
  target: number;
  /** In a term's first week nobody knows the group's size, so the target grows as members join. */
  isGrowing: boolean;
}

/** A week's figures. They name nobody. */
export interface Recap extends DayRange {
  /** The week as two moments: from its opener until the recap. */
  from: number;
  to: number;
  daysWithPost: number;
  goal: Goal;
  /** The diagnosis that most members got. */
  mistake?: { id: string; members: number };
}

export interface TermSummary {
  lessons: number;
  weeks: number;
  members: number;
  dailySolves: number;
}

const goalTarget = (activeMembers: number, exercises: number): number =>
  Math.max(1, Math.ceil((GOAL_PERCENT * Math.max(1, activeMembers) * exercises) / 100));

/** What the group has done together, by week and by term. */
export class WeekReports {
  constructor(
    private readonly store: Store,
    private readonly servers: Servers,
    private readonly term: Term,
  ) {}

  /** The week that opened last, until the next one opens or the term is over. */
  currentWeek(serverId: string): { week: OpenedWeek; goal: Goal } | undefined {
    const term = this.term.current(serverId);
    const week = term && this.term.openedWeeks(term).at(-1);
    if (!week || this.term.isOver(term) || !this.servers.settings(serverId).dailyChannelId) return undefined;
    return { week, goal: this.goal(term, week) };
  }

  /** Those who have studied since the term's latest week opened. It sizes the goal of the week that follows. */
  activeLastWeek(term: TermRow): number {
    const week = this.term.openedWeeks(term).at(-1);
    return week ? this.#countActive(term.serverId, week.openedAt) : 0;
  }

  goal(term: TermRow, week: Pick<OpenedWeek, "monday" | "activeMembers">): Goal {
    const { serverId } = term;
    const range = this.#range(term, week);
    const planned = this.term
      .days(serverId, 7)
      .filter(({ day, exercise }) => exercise && range.firstDay <= day && day <= range.lastDay);
    const isGrowing = week.activeMembers === 0;
    // The goal stopped growing when the next week opened, and that week has the count.
    const active =
      week.activeMembers ||
      this.term.openedWeeks(term).find(({ monday }) => monday > week.monday)?.activeMembers ||
      this.#countActive(serverId, this.#startOf(serverId, range.firstDay));
    return {
      solved: this.store.activity.countDailySolves(serverId, range),
      target: goalTarget(active, this.#daysWithPost(term, range).length + planned.length),
      isGrowing,
    };
  }

  termNumbered(serverId: string, number: number): TermRow | undefined {
    return this.store.terms.get({ serverId, number });
  }

  /** Of all terms, oldest first. */
  openedWeeks(serverId: string): OpenedWeek[] {
    return this.store.terms.list({ serverId }).flatMap((term) => this.term.openedWeeks(term));
  }

  /** The week that opened before this one, which may be the last of an earlier term. */
  weekBefore({ serverId, number }: TermRow, monday: Day): OpenedWeek | undefined {
    return this.openedWeeks(serverId).findLast(
      (week) => week.term < number || (week.term === number && week.monday < monday),
    );
  }

  /** Undefined if the week had no daily exercise. */
  recap(week: OpenedWeek, to: number): Recap | undefined {
    const { serverId, openedAt: from } = week;
    const term = this.termNumbered(serverId, week.term);
    if (!term) return undefined;
    const range = this.#range(term, week);
    const daysWithPost = this.#daysWithPost(term, range).length;
    if (daysWithPost === 0) return undefined;
    const mistake = this.store.activity.commonestMistake(serverId, from, to);
    return { ...range, from, to, daysWithPost, goal: this.goal(term, week), mistake };
  }

  solversOfEveryDay(serverId: string, recap: Recap): NamedMembers {
    return this.store.activity.solversOfEveryDay(serverId, recap, recap.daysWithPost, MOST_NAMES);
  }

  summary(term: TermRow): TermSummary {
    const { serverId, startDay } = term;
    const weeks = this.term.openedWeeks(term);
    const lastDay = (weeks.at(-1)?.monday ?? startDay) + 6;
    return {
      lessons: new Set(weeks.flatMap(({ lessonId }) => lessonId ?? [])).size,
      weeks: weeks.length,
      members: this.#countActive(serverId, this.#startOf(serverId, startDay)),
      dailySolves: this.store.activity.countDailySolves(serverId, { firstDay: startDay, lastDay }),
    };
  }

  /** Members who studied in the last seven days, and those who did earlier but not since. */
  attendance(serverId: string): { active: number; lapsed: number } {
    const since = this.#since(
      serverId,
      this.#startOf(serverId, this.servers.today(serverId) - ACTIVE_DAYS + 1),
    );
    return {
      active: this.store.activity.countActive(serverId, since),
      lapsed: this.store.activity.countLapsed(serverId, since),
    };
  }

  /** A term can start, and the next take over, in the middle of a week. */
  #range(term: TermRow, { monday }: { monday: Day }): DayRange {
    const nextStart = this.term.after(term)?.startDay ?? Infinity;
    return { firstDay: Math.max(monday, term.startDay), lastDay: Math.min(monday + 6, nextStart - 1) };
  }

  #daysWithPost({ serverId, number }: TermRow, { firstDay, lastDay }: DayRange): Day[] {
    const days = this.store.daily.postsOfTerm(serverId, number).map(({ day }) => day);
    return [...new Set(days.filter((day) => firstDay <= day && day <= lastDay))];
  }

  #countActive(serverId: string, time: number): number {
    return this.store.activity.countActive(serverId, this.#since(serverId, time));
  }

  #since(serverId: string, time: number): Since {
    return { time, day: localDay(time, this.servers.settings(serverId).zone) };
  }

  #startOf(serverId: string, day: Day): number {
    return localTime(day, 0, this.servers.settings(serverId).zone);
  }
}

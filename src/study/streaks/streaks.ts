import { inPages, type MemberRow } from "../../store/queries/members.js";
import type { Member } from "../../store/queries/scope.js";
import type { DayKind } from "../../store/schema.js";
import type { Store } from "../../store/store.js";
import { type Clock, DAY } from "../../time/clock.js";
import { DayCounter } from "../../time/day-counter.js";
import { type Day, type DayRange, isoDate, localTime, mondayOf, weekdayOf } from "../../time/days.js";
import { settingsOf } from "../settings.js";
import { afterIdleDays, afterStreakDay, isStreakDay, NO_STREAK, type StreakState } from "./rules.js";

/** Zones lie up to 26 hours apart, so a streak that lapsed this recently is still alive somewhere. */
export const REVIVAL_WINDOW = 2 * DAY;
/** How far back a moderator can repair a day. */
export const REPAIRABLE_DAYS = 56;
/** Work on a whole server takes this many members at a time, so that other work gets its turn. */
export const MEMBERS_AT_ONCE = 50;

export interface Streak {
  length: number;
  best: number;
  freezes: number;
  today: Day;
  /** Whether today is a streak day already. */
  doneToday: boolean;
  pausedToday: boolean;
  todayEndsAt: number;
  zone: string;
  /** False while the member follows the server's zone. */
  ownZone: boolean;
}

export interface CalendarDay {
  /** Such as 2027-01-11. */
  date: string;
  /** `open`: today, with nothing done yet. `idle`: nothing done, and no streak to lose. `missed`: it ended one. */
  kind: DayKind | "missed" | "idle" | "open" | "future";
}

/** How one member's days are counted, and which of them a break or a day off excuses. */
interface Days {
  counter: DayCounter;
  isPaused(day: Day): boolean;
}

const stateOf = (member: MemberRow | undefined): StreakState =>
  member
    ? {
        length: member.streakLength,
        best: member.streakBest,
        inARow: member.streakInARow,
        freezes: member.streakFreezes,
      }
    : NO_STREAK;

/**
 * A streak is calculated from the member's log of days. Up to their latest streak day, the log also holds
 * the days that were excused or frozen, and their row caches the result. Later days are evaluated on each read.
 */
export class Streaks {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  of(who: Member): Streak {
    return this.#evaluate(who).streak;
  }

  /** Whole weeks from a Monday, the current one last. */
  calendar(who: Member, weeks = 4): CalendarDay[] {
    const { streak, days, frozen, brokenOn, lastDay, openDay } = this.#evaluate(who);
    const first = mondayOf(streak.today) - 7 * (weeks - 1);
    const logged = new Map(this.store.streakDays.since(who, first - 1).map(({ day, kind }) => [day, kind]));
    let running = logged.has(first - 1);
    const kindOf = (day: Day): CalendarDay["kind"] => {
      const kind = logged.get(day);
      if (kind) return kind;
      if (day > streak.today) return "future";
      if (day < lastDay) return running ? "missed" : "idle";
      if (days.isPaused(day)) return "paused";
      if (day >= openDay) return day === streak.today ? "open" : "zone-change";
      if (frozen.includes(day)) return "frozen";
      return day === brokenOn ? "missed" : "idle";
    };
    return Array.from({ length: 7 * weeks }, (_, index) => {
      const kind = kindOf(first + index);
      if (kind === "missed") running = false;
      else if (isStreakDay(logged.get(first + index))) running = true;
      return { date: isoDate(first + index), kind };
    });
  }

  /** Makes the day of `time` a streak day. False if it was one already. Call it inside a transaction. */
  earn(who: Member, kind: "solve" | "daily" | "review" | "question", time: number): boolean {
    const member = this.store.members.get(who);
    if (!member) return false;
    const days = this.#daysOf(who, member);
    this.#excuseShortDays(member, days, time);
    return this.#recordStreakDay(member, days, days.counter.dayAt(time), kind);
  }

  /** The repairable days that ended the member's streak or cost a freeze, latest first. */
  lostDays(who: Member): Day[] {
    return this.calendar(who, REPAIRABLE_DAYS / 7 + 1)
      .filter(({ kind }) => kind === "missed" || kind === "frozen")
      .map(({ date }) => Date.parse(date) / DAY)
      .reverse();
  }

  /** The idle days in a row that include `day`, from the first that ended the streak or cost a freeze. */
  gapAround(who: Member, day: Day): DayRange | undefined {
    const calendar = this.calendar(who, REPAIRABLE_DAYS / 7 + 1);
    const kinds = new Map(calendar.map(({ date, kind }) => [Date.parse(date) / DAY, kind]));
    const isLost = (each: Day): boolean => kinds.get(each) === "missed" || kinds.get(each) === "frozen";
    const isIdle = (each: Day): boolean => isLost(each) || kinds.get(each) === "idle";
    let firstDay: Day | undefined;
    for (let each = day; isIdle(each); each--) if (isLost(each)) firstDay = each;
    let lastDay = day;
    while (isIdle(lastDay + 1)) lastDay++;
    return firstDay === undefined ? undefined : { firstDay, lastDay };
  }

  /** Everyone who may have lost `day`, one at a time. `lostDays` says who did. */
  membersWithStreakNear(serverId: string, day: Day): AsyncGenerator<Member> {
    return inPages(1, (page) => this.store.members.withStreakAt(serverId, day * DAY - REVIVAL_WINDOW, page));
  }

  /** Makes a past day a streak day, giving back any freeze that it cost. */
  repair(who: Member, day: Day): "repaired" | "not-over" | "not-missed" {
    if (day >= this.counterOf(who).dayAt(this.clock.now())) return "not-over";
    const isRepaired = this.store.writeFor(who, (member) =>
      this.#recordStreakDay(member, this.#daysOf(who, member), day, "repaired"),
    );
    return isRepaired ? "repaired" : "not-missed";
  }

  /**
   * Moves the streak days that a wrong clock dated in the future back by `count` days. Their real dates are not
   * known, so no day from `since` on counts as missed. Call it inside a transaction.
   */
  moveBack(member: MemberRow, count: number, since: Day): void {
    const log = this.store.streakDays;
    const days = this.#daysOf(member, member);
    const today = days.counter.dayAt(this.clock.now());
    const earned = log.since(member, today + 1).filter(({ kind }) => isStreakDay(kind));
    this.store.future.deleteStreakDaysAfter(member, today);
    for (let day = since; day < today; day++)
      if (!isStreakDay(log.kindOf(member, day))) log.set(member, { day, kind: "paused" });
    for (const { day, kind } of earned) {
      let free = Math.min(day - count, today);
      while (isStreakDay(log.kindOf(member, free))) free--;
      log.set(member, { day: free, kind });
    }
    this.#replay(member, days);
  }

  counterOf(who: Member): DayCounter {
    return this.#daysOf(who, this.store.members.get(who)).counter;
  }

  /** Changes the member's zone, which moves the moment at which their streak lapses. */
  changeZone(member: MemberRow, change: Pick<MemberRow, "zone" | "zoneChange">): void {
    this.#excuseShortDays(member, this.#daysOf(member, member), this.clock.now());
    this.store.members.update(member, change);
    this.updateDeadline({ ...member, ...change });
  }

  /** Recalculates when the streak lapses, after a change of zone or breaks. Call it inside a transaction. */
  updateDeadline(member: MemberRow): void {
    if (member.streakLastDay !== null)
      this.#saveState(member, this.#daysOf(member, member), stateOf(member), member.streakLastDay);
  }

  #evaluate(who: Member) {
    const now = this.clock.now();
    const member = this.store.members.get(who);
    const days = this.#daysOf(who, member);
    const [today, openDay] = [days.counter.dayAt(now), days.counter.firstOpenDay(now)];
    const lastDay = member?.streakLastDay ?? 0;
    const isExcused = this.#excusedDays(who, days, lastDay);
    const idle = afterIdleDays(stateOf(member), lastDay + 1, openDay, isExcused);
    const { length, best, freezes } = idle.state;
    // After a move east, the day that it cut short can fall due before today is over.
    const owed = length > 0 && lastDay < openDay && !isExcused(openDay) ? openDay : today;
    const streak: Streak = {
      length,
      best,
      freezes,
      today,
      doneToday: lastDay >= today,
      pausedToday: days.isPaused(today),
      todayEndsAt: Math.min(days.counter.endOf(today), days.counter.deadlineOf(owed)),
      zone: days.counter.zone,
      ownZone: Boolean(member?.zone),
    };
    return { ...idle, streak, days, lastDay, openDay };
  }

  #daysOf(who: Member, member: MemberRow | undefined): Days {
    const server = settingsOf(this.store, who.serverId);
    const counter = member?.zone
      ? new DayCounter(member.zone, member.zoneChange)
      : new DayCounter(server.zone, server.zoneChange);
    const pauses = this.store.pauses.list(who);
    const isDayOff = (day: Day): boolean =>
      server.daysOff.some(
        ({ weekday, firstDay, lastDay = Infinity }) =>
          weekday === weekdayOf(day) && firstDay <= day && day <= lastDay,
      );
    // In another zone a pause straddles the member's days; every day that it touches is excused.
    const isPaused = (day: Day): boolean =>
      isDayOff(day) ||
      pauses.some(({ firstDay, lastDay }) => {
        if (day < firstDay - 2 || day > lastDay + 2) return false;
        if (day >= firstDay && day <= lastDay) return true;
        return (
          counter.endOf(day) > localTime(firstDay, 0, server.zone) &&
          counter.endOf(day - 1) < localTime(lastDay + 1, 0, server.zone)
        );
      });
    return { counter, isPaused };
  }

  #excusedDays(who: Member, days: Days, lastDay: Day): (day: Day) => boolean {
    const logged = new Set(this.store.streakDays.since(who, lastDay + 1).map(({ day }) => day));
    return (day) => logged.has(day) || days.isPaused(day);
  }

  /** Excuses the days that a move east cut short and whose old deadline has not passed at `time`. */
  #excuseShortDays(who: Member, { counter }: Days, time: number): void {
    for (let day = counter.firstOpenDay(time); day < counter.dayAt(time); day++) {
      if (!this.store.streakDays.kindOf(who, day))
        this.store.streakDays.set(who, { day, kind: "zone-change" });
    }
  }

  /**
   * Adds a streak day, spends freezes on the idle days before it, and saves the new state. False if the day
   * was a streak day already.
   */
  #recordStreakDay(member: MemberRow, days: Days, day: Day, kind: DayKind): boolean {
    const log = this.store.streakDays;
    if (isStreakDay(log.kindOf(member, day))) return false;
    log.set(member, { day, kind });
    // A day before the latest changes what followed it, so then the whole log is replayed.
    const after =
      member.streakLastDay !== null && day > member.streakLastDay ? member.streakLastDay : undefined;
    this.#replay(member, days, after);
    return true;
  }

  /** Works out the streak from the log, either after the cached day `after` or from the start, and saves it. */
  #replay(member: MemberRow, days: Days, after?: Day): void {
    const log = this.store.streakDays;
    if (after === undefined) log.deleteFreezes(member);
    const entries = log.since(member, after === undefined ? 0 : after + 1);
    const logged = new Set(entries.map((entry) => entry.day));
    let state = after === undefined ? NO_STREAK : stateOf(member);
    let lastDay = after;
    for (const entry of entries.filter((each) => isStreakDay(each.kind))) {
      const first = (lastDay ?? entry.day) + 1;
      for (let gap = first; gap < entry.day; gap++) {
        if (logged.has(gap) || !days.isPaused(gap)) continue;
        log.set(member, { day: gap, kind: "paused" });
        logged.add(gap);
      }
      const idle = afterIdleDays(state, first, entry.day, (gap) => logged.has(gap));
      for (const frozen of idle.frozen) log.set(member, { day: frozen, kind: "frozen" });
      state = afterStreakDay(idle.state);
      lastDay = entry.day;
    }
    if (lastDay !== undefined) this.#saveState(member, days, state, lastDay);
  }

  /** Caches `state`, with the moment at which the streak lapses if the member does nothing more. */
  #saveState(who: Member, days: Days, state: StreakState, lastDay: Day): void {
    const { brokenOn = lastDay } = afterIdleDays(
      state,
      lastDay + 1,
      Infinity,
      this.#excusedDays(who, days, lastDay),
    );
    this.store.members.update(who, {
      streakLastDay: lastDay,
      streakLength: state.length,
      streakBest: state.best,
      streakInARow: state.inARow,
      streakFreezes: state.freezes,
      streakEndsAt: days.counter.deadlineOf(brokenOn),
    });
  }
}

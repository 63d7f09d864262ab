import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";
import { type Day, type DayRange, isoDate, localDay, mondayOf } from "../time/days.js";
import type { Leaderboard } from "./leaderboard.js";
import { settingsOf } from "./settings.js";
import type { Streaks } from "./streaks/streaks.js";

/** Zones lie up to 26 hours apart, so a date this far ahead can be right. */
const DAYS_AHEAD_BY_ZONE = 2;
/** A run with a wrong clock is taken to last a week at most, and to be more than a week ahead. */
const WEEK = 7;

/** A server whose data is dated after today. */
export interface FutureData {
  serverId: string;
  lastDay: Day;
  /** False if it looks as if the clock is behind now, rather than that it was ahead. Nothing is changed then. */
  isRepaired: boolean;
}

/** Finds what was stored while the clock was ahead, which would stop posts and streaks until that date. */
export class ClockCheck {
  #checkedAt = Infinity;

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly rules: { streaks: Streaks; leaderboard: Leaderboard },
  ) {}

  /** It reads the database only at the first call, and after the clock was set back. */
  run(): FutureData[] {
    const now = this.clock.now();
    const serverIds = now < this.#checkedAt ? [...this.store.erasure.storedServerIds()] : [];
    const found = serverIds.flatMap((serverId) => this.#check(serverId, now) ?? []);
    this.#checkedAt = now;
    return found;
  }

  #check(serverId: string, now: number): FutureData | undefined {
    const { future, daily } = this.store;
    const today = localDay(now, settingsOf(this.store, serverId).zone);
    const ahead = future.activeDaysAfter(serverId, today + DAYS_AHEAD_BY_ZONE);
    if (!ahead) return undefined;
    const [lastPost] = daily.sentBy(serverId, now, 1);
    // A clock that is behind finds no past at all, or a future that follows on from it, or a long one.
    const isRepaired =
      (lastPost !== undefined || future.hasStreakDayBy(serverId, today)) &&
      ahead.firstDay > today + WEEK &&
      ahead.lastDay - ahead.firstDay < WEEK;
    // The clock went wrong at some time after the last post that has a right date.
    const since = Math.max(lastPost?.day ?? today - 1, today - WEEK);
    if (isRepaired)
      this.store.transaction(() => this.#repair(serverId, ahead, { firstDay: since, lastDay: today }, now));
    return { serverId, lastDay: ahead.lastDay, isRepaired };
  }

  /** What is dated `ahead` really happened at some time in `real`. */
  #repair(serverId: string, ahead: DayRange, real: DayRange, now: number): void {
    const { future, outbox } = this.store;
    const today = real.lastDay;
    // Posts go back as far as they can, so that today keeps its own. Streak days end today, so that it counts.
    const days = Math.max(ahead.firstDay - real.firstDay, ahead.lastDay - today);
    for (const member of future.membersWithStreakAfter(serverId, today + DAYS_AHEAD_BY_ZONE))
      this.rules.streaks.moveBack(member, ahead.lastDay - today, real.firstDay);
    this.rules.leaderboard.collectFutureScores(serverId);
    future.movePostsBack(serverId, ahead.firstDay, days);
    future.deleteWeeksAfter(serverId, today);
    // A message about this week or a later one was sent too early. The outbox deletes it under its new
    // key, and its own key is free for the day on which it is due.
    for (const row of outbox.startingWith(serverId, "")) {
      const date = /\d{4}-\d\d-\d\d/.exec(row.key)?.[0] ?? "";
      if (row.createdAt > now + DAY && date >= isoDate(mondayOf(today)))
        outbox.update(row, { key: `too-early:${row.createdAt}:${row.key}` });
    }
    future.moveTimesBack(serverId, now, days);
    // Saving the settings makes the outbox look at all of the server's messages again.
    this.store.servers.save(settingsOf(this.store, serverId));
  }
}

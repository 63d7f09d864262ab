import type { Store } from "../store/store.js";
import { type Clock, DAY, HOUR } from "../time/clock.js";
import { type Day, type DayRange, isoDate, localDay, mondayOf } from "../time/days.js";
import type { Leaderboard } from "./leaderboard.js";
import { settingsOf } from "./settings.js";
import type { Streaks } from "./streaks/streaks.js";

/** Zones lie up to 26 hours apart, so a date this far ahead can be right. */
const DAYS_AHEAD_BY_ZONE = 2;
/** A repair excuses this many idle days at most, so that it revives no streak that ended long ago. */
const MOST_EXCUSED_DAYS = 7;

/** A server whose data is dated after today. */
export interface FutureData {
  serverId: string;
  lastDay: Day;
  /** False if the clock is wrong now, so that the data may be right. Nothing is changed then. */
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

  /**
   * The data cannot show whether the clock was ahead then or is behind now, so `trueTime` asks another clock.
   * It reads the database only at the first call, and after the clock was set back.
   */
  async run(trueTime: () => Promise<number>): Promise<FutureData[]> {
    const isSuspect = this.clock.now() < this.#checkedAt && this.#findFutureData().length > 0;
    const isRepaired = isSuspect && Math.abs((await trueTime()) - this.clock.now()) < HOUR;
    // The clock may have been corrected during that wait, and what looked like the future is then the past.
    const found = isSuspect ? this.#findFutureData() : [];
    for (const { serverId, today, ahead } of isRepaired ? found : [])
      this.store.transaction(() => this.#repair(serverId, ahead, today));
    this.#checkedAt = this.clock.now();
    return found.map(({ serverId, ahead }) => ({ serverId, lastDay: ahead.lastDay, isRepaired }));
  }

  #findFutureData(): { serverId: string; today: Day; ahead: DayRange }[] {
    return [...this.store.erasure.storedServerIds()].flatMap((serverId) => {
      const today = localDay(this.clock.now(), settingsOf(this.store, serverId).zone);
      const ahead = this.store.future.activeDaysAfter(serverId, today);
      return ahead && ahead.lastDay > today + DAYS_AHEAD_BY_ZONE ? { serverId, today, ahead } : [];
    });
  }

  /** Moves what is dated `ahead` back, so that it ends today at the latest. */
  #repair(serverId: string, ahead: DayRange, today: Day): void {
    const { future, outbox, daily } = this.store;
    const now = this.clock.now();
    const shift = ahead.lastDay - today;
    const latestStart = ahead.firstDay - shift;
    // The clock went wrong at some time after the last post that has a right date.
    const [lastPost] = daily.sentBy(serverId, now, 1);
    const since = Math.max(lastPost?.day ?? latestStart - 1, latestStart - MOST_EXCUSED_DAYS);
    // Posts go back as far as they can, so that today keeps its own. Streak days end today, so that it counts.
    const days = Math.max(ahead.firstDay - since, shift);
    for (const member of future.membersWithStreakAfter(serverId, today))
      this.rules.streaks.moveBack(member, shift, since);
    this.rules.leaderboard.collectFutureScores(serverId);
    future.movePostsBack(serverId, ahead.firstDay, days);
    future.moveWeeksBack(serverId, today, days);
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

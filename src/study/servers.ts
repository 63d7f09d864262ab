import { setImmediate } from "node:timers/promises";
import { MemberError } from "../member-error.js";
import type { Pause } from "../store/plain-tables.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import { shortDate } from "../time/dates.js";
import { DayCounter } from "../time/day-counter.js";
import { type Day, localDay, localTime, weekdayOf } from "../time/days.js";
import { type ServerSettings, settingsOf } from "./settings.js";
import { MEMBERS_AT_ONCE, REVIVAL_WINDOW, type Streaks } from "./streaks/streaks.js";

export type SettingsChange = Partial<
  Omit<ServerSettings, "id" | "bundledCourseOff" | "daysOff" | "zoneChange" | "streakUpdate">
>;

/** The day on which a pause was lifted still protects streaks, but has its post. */
const stopsPost = ({ firstDay, lastDay, lifted }: Pause, day: Day): boolean =>
  firstDay <= day && (lifted ? day < lastDay : day <= lastDay);

/** The record of days off, brought up to date with `weekdays`. A day that is switched on is still free today. */
function daysOffFrom(today: Day, { weekdays, daysOff }: ServerSettings): ServerSettings["daysOff"] {
  const kept = daysOff.map((off) => (weekdays.includes(off.weekday) ? { lastDay: today, ...off } : off));
  const added = [1, 2, 3, 4, 5, 6, 7].filter(
    (weekday) =>
      !weekdays.includes(weekday) &&
      !kept.some((off) => off.weekday === weekday && off.lastDay === undefined),
  );
  return [...kept, ...added.map((weekday) => ({ weekday, firstDay: today }))];
}

/** A server's settings and pauses. */
export class Servers {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly streaks: Streaks,
  ) {}

  settings(serverId: string): ServerSettings {
    return settingsOf(this.store, serverId);
  }

  today(serverId: string): Day {
    return localDay(this.clock.now(), this.settings(serverId).zone);
  }

  postTime(serverId: string, day: Day): number {
    const { postMinute, zone } = this.settings(serverId);
    return localTime(day, postMinute, zone);
  }

  isPastPostTime(serverId: string): boolean {
    return this.clock.now() >= this.postTime(serverId, this.today(serverId));
  }

  isPostingDay(serverId: string, day: Day): boolean {
    return this.settings(serverId).weekdays.includes(weekdayOf(day)) && !this.isPaused(serverId, day);
  }

  configure(serverId: string, change: SettingsChange): void {
    const before = this.settings(serverId);
    const after = { ...before, ...change };
    if (after.zone === before.zone) {
      if (change.weekdays) this.#changeDays(serverId, () => this.store.servers.save(after));
      else this.store.servers.save(after);
      return;
    }
    const now = this.clock.now();
    const counter = new DayCounter(before.zone, before.zoneChange);
    const [atStake] = this.store.members.withStreakAt(serverId, now - REVIVAL_WINDOW, {
      afterUserId: "",
      limit: 1,
    });
    this.#changeDays(serverId, () => {
      // The new record replaces that of an earlier move east, so the days which that move cut short are excused now.
      for (let day = counter.firstOpenDay(now); day < counter.dayAt(now); day++)
        this.store.streakDays.setForServer(serverId, now - REVIVAL_WINDOW, { day, kind: "zone-change" });
      // With no streak at stake there is no day to protect, and the new zone applies at once.
      this.store.servers.save({ ...after, zoneChange: atStake ? counter.zoneChangeAt(now) : null });
    });
  }

  /** Those that still stop a post, soonest first. */
  comingPauses(serverId: string): Pause[] {
    const today = this.today(serverId);
    return this.store.pauses.list({ serverId }).filter(({ lastDay, lifted }) => !lifted && lastDay >= today);
  }

  /** It starts today at the earliest. */
  pause(serverId: string, from: Day, lastDay: Day): void {
    const today = this.today(serverId);
    if (lastDay < today) throw new MemberError(`${shortDate(lastDay)} has passed.`);
    if (lastDay < from)
      throw new MemberError(
        `The break would end on ${shortDate(lastDay)}, before it starts on ${shortDate(from)}. Check the dates.`,
      );
    const firstDay = Math.max(from, today);
    // Pauses that overlap become one, so that ending it ends them all.
    const overlapping = this.comingPauses(serverId).filter(
      (other) => other.firstDay <= lastDay && other.lastDay >= firstDay,
    );
    this.#changeDays(serverId, () => {
      this.store.pauses.add({
        serverId,
        firstDay: Math.min(firstDay, ...overlapping.map((other) => other.firstDay)),
        lastDay: Math.max(lastDay, ...overlapping.map((other) => other.lastDay)),
      });
      for (const other of overlapping) this.store.pauses.remove(other);
    });
  }

  /** Ends a running pause, whose days up to today stay excused, or cancels a coming one. False if there is none. */
  resume(serverId: string, pauseId: number): boolean {
    const today = this.today(serverId);
    const pause = this.comingPauses(serverId).find(({ id }) => id === pauseId);
    if (!pause) return false;
    this.#changeDays(serverId, () => {
      if (pause.firstDay > today) this.store.pauses.remove(pause);
      else this.store.pauses.update(pause, { lastDay: today, lifted: true });
    });
    return true;
  }

  isPaused(serverId: string, day: Day): boolean {
    return this.pausedDays(serverId)(day);
  }

  /** `isPaused` for many days, with one query. */
  pausedDays(serverId: string): (day: Day) => boolean {
    const pauses = this.store.pauses.list({ serverId });
    return (day) => pauses.some((pause) => stopsPost(pause, day));
  }

  /** The break that takes today's post away, once it is time to post. */
  breakToday(serverId: string): Pause | undefined {
    const today = this.today(serverId);
    if (!this.settings(serverId).weekdays.includes(weekdayOf(today)) || !this.isPastPostTime(serverId))
      return undefined;
    return this.comingPauses(serverId).find((pause) => stopsPost(pause, today));
  }

  /** Finishes what a change of zone or breaks began. Members' commands get their turn between the batches. */
  async updateStreaks(serverId: string): Promise<void> {
    while (this.updateMoreStreaks(serverId)) await setImmediate();
  }

  /**
   * A change of zone, weekdays or breaks moves the moment at which each streak lapses. The change itself updates the
   * first members, and each call of this updates some more. False when none were left.
   */
  updateMoreStreaks(serverId: string): boolean {
    const settings = this.settings(serverId);
    // Releases up to 1.1.0 kept no record of days off, so theirs begin at the upgrade.
    if (settings.daysOff.length === 0 && settings.weekdays.length < 7) {
      this.#changeDays(serverId, () => {});
      return true;
    }
    if (!settings.streakUpdate) return false;
    const { changedAt, afterUserId } = settings.streakUpdate;
    this.store.transaction(() => {
      const page = { afterUserId, limit: MEMBERS_AT_ONCE };
      const members = this.store.members.withStreakAt(serverId, changedAt - REVIVAL_WINDOW, page);
      for (const member of members) this.streaks.updateDeadline(member);
      const last = members[MEMBERS_AT_ONCE - 1];
      this.store.servers.save({
        ...settings,
        streakUpdate: last ? { changedAt, afterUserId: last.userId } : null,
      });
    });
    return true;
  }

  /** Makes a change of zone, weekdays or breaks, and starts to update the streaks for it. */
  #changeDays(serverId: string, change: () => void): void {
    this.store.transaction(() => {
      change();
      const settings = this.settings(serverId);
      const changedAt = settings.streakUpdate?.changedAt ?? this.clock.now();
      const daysOff = daysOffFrom(this.today(serverId), settings);
      this.store.servers.save({ ...settings, daysOff, streakUpdate: { changedAt, afterUserId: "" } });
      this.updateMoreStreaks(serverId);
    });
  }
}

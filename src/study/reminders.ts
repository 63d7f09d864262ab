import type { Lesson } from "../course/model.js";
import type { MemberRow } from "../store/queries/members.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY, MINUTE } from "../time/clock.js";
import { localTime } from "../time/days.js";
import type { ServerContent } from "./server-content.js";
import { MEMBERS_AT_ONCE, type Streak, type Streaks } from "./streaks/streaks.js";
import type { Term } from "./term/term.js";

/** A member who missed this many daily posts in a row has lapsed. Days off and breaks do not count. */
const MISSED_POSTS = 3;
/** No check is planned this far ahead, unless the clock has since been set back. */
const FURTHEST_CHECK = 3 * DAY;

export interface DueReminder {
  who: MemberRow;
  streak: Streak;
}

/** Who is owed a direct message. Only members who turned their reminder on ever get one. */
export class Reminders {
  /** By server: when the lesson opened for which nobody is left to invite back. */
  readonly #allInvitedFor = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly streaks: Streaks,
    private readonly term: Term,
    private readonly content: ServerContent,
  ) {}

  /**
   * Some of those whose time has come and whose streak still needs today. They are returned again until they are
   * marked. Undefined when nobody is left to look at, which takes no longer with more reminders.
   */
  nextBatch(serverId: string): DueReminder[] | undefined {
    const { members } = this.store;
    const now = this.clock.now();
    const rows = [
      ...members.withReminderCheck(serverId, 0, now, MEMBERS_AT_ONCE),
      ...members.withReminderCheck(serverId, now + FURTHEST_CHECK, Number.MAX_SAFE_INTEGER, MEMBERS_AT_ONCE),
    ];
    if (rows.length === 0) return undefined;
    return this.store.transaction(() =>
      rows.flatMap((who) => {
        const streak = this.streaks.of(who);
        const timeOn = (day: number): number => localTime(day, who.reminderMinute ?? 0, streak.zone);
        const isAtStake = who.streakEndsAt > now && !who.departed && !streak.doneToday && !streak.pausedToday;
        const isTime = now >= timeOn(streak.today);
        if (isAtStake && isTime && who.remindedDay !== streak.today) return [{ who, streak }];
        const next = timeOn(isTime ? streak.today + 1 : streak.today);
        members.update(who, {
          reminderCheckAt: Math.min(Math.max(next, now + 1), now + FURTHEST_CHECK - MINUTE),
        });
        return [];
      }),
    );
  }

  markReminded({ who, streak }: DueReminder, isSent: boolean): void {
    const remindedDay = isSent ? streak.today : who.remindedDay;
    this.store.members.update(who, { remindedDay });
  }

  /** For a day after a lesson opens: some of the lapsed members who have not been told since they last studied. */
  toInviteBack(serverId: string): { lesson: Lesson; members: Member[] } | undefined {
    const term = this.term.current(serverId);
    const weeks = term ? this.term.openedWeeks(term) : [];
    const week = weeks.find(({ lessonId }) => lessonId === weeks.at(-1)?.lessonId);
    const lesson = this.content.courseOf(serverId).lesson(week?.lessonId);
    if (!week || !lesson || this.clock.now() >= week.openedAt + DAY) return undefined;
    if (this.#allInvitedFor.get(serverId) === week.openedAt) return undefined;
    const firstMissed = this.store.daily.sentBy(serverId, week.openedAt - 1, MISSED_POSTS)[MISSED_POSTS - 1];
    if (!firstMissed) return undefined;
    const since = { time: firstMissed.startsAt, day: firstMissed.day };
    const members = this.store.activity.toInviteBack(serverId, since, week.openedAt, MEMBERS_AT_ONCE);
    if (members.length === 0) this.#allInvitedFor.set(serverId, week.openedAt);
    return { lesson, members };
  }

  markInvitedBack(who: Member, isSent: boolean): void {
    const invitedBackAt = isSent ? this.clock.now() : null;
    this.store.members.update(who, { invitedBackAt });
  }

  dmChannelId(who: Member): string | undefined {
    return this.store.members.get(who)?.dmChannelId ?? undefined;
  }

  saveDmChannelId(who: Member, dmChannelId: string | null): void {
    this.store.members.update(who, { dmChannelId });
  }
}

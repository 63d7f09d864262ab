import { unlessStoreFails } from "../store/errors.js";
import { isListed } from "../store/queries/members.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import { exportText } from "./export.js";
import { REVIVAL_WINDOW, type Streaks } from "./streaks/streaks.js";

/** Shown for someone whose name is unknown or withheld; an id never is. */
export const NAMELESS = "A member";

interface Profile {
  name: string;
  hidden: boolean;
  departed: boolean;
  /** Minutes after the member's midnight; unset while reminders are off. */
  reminderMinute?: number;
}

/** Members' names and settings, and the export and erasure of their data. */
export class Members {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly streaks: Streaks,
  ) {}

  profile(who: Member): Profile {
    const member = this.store.members.get(who);
    return {
      name: member?.name ?? NAMELESS,
      hidden: member?.hidden ?? false,
      departed: member?.departed ?? false,
      reminderMinute: member?.reminderMinute ?? undefined,
    };
  }

  /** False for someone who has not used the bot in this server, or not since they erased their data. */
  isKnown(who: Member): boolean {
    return this.store.members.get(who) !== undefined;
  }

  mayBeNamed(who: Member): boolean {
    return isListed(this.store.members.get(who));
  }

  /**
   * Call it when a member acts, and at no other time: it is the one place that creates a member. It also keeps
   * their name for boards, and brings back someone who had left.
   */
  seen(who: Member, name: string): { isNew: boolean } {
    const member = this.store.members.get(who);
    // The first thing that they store takes this row to the disk with it.
    if (!member) this.store.unsyncedTransaction(() => this.store.members.create(who, name));
    else if (member.name !== name || member.departed)
      this.store.members.update(who, { name, departed: false });
    return { isNew: member === undefined };
  }

  /** Those, among `userIds` or else the whole server, whom Discord was not asked about within `age`. */
  unchecked(serverId: string, age: number, among: string[] | { limit: number }): Member[] {
    const since = this.clock.now() - age;
    if (!Array.isArray(among)) return this.store.members.checkedBy(serverId, since, among.limit);
    return [...new Set(among)]
      .flatMap((userId) => this.store.members.get({ serverId, userId }) ?? [])
      .filter((member) => member.checkedAt <= since);
  }

  /** Records what Discord answered: their name, or none if they left. True if either has changed. */
  checked(who: Member, name: string | undefined): boolean {
    const member = this.store.members.get(who);
    if (!member) return false;
    const found = { name: name ?? member.name, departed: name === undefined };
    const hasChanged = found.name !== member.name || found.departed !== member.departed;
    this.store.members.update(who, { ...(hasChanged && found), checkedAt: this.clock.now() });
    return hasChanged;
  }

  setHidden(who: Member, hidden: boolean): void {
    this.store.members.update(who, { hidden });
  }

  setZone(who: Member, zone: string): void {
    this.store.writeFor(who, (member) => {
      if (member.zone === zone) return;
      const now = this.clock.now();
      const atStake = member.streakEndsAt > now - REVIVAL_WINDOW;
      const zoneChange = atStake ? this.streaks.counterOf(who).zoneChangeAt(now) : null;
      this.streaks.changeZone(member, { zone, zoneChange });
    });
  }

  setReminder(who: Member, minute: number | undefined): void {
    this.store.members.update(who, { reminderMinute: minute ?? null });
  }

  /** The exercises that were offered in a row for the difficulty that the member chose. */
  chosenByDifficulty(who: Member): string[] {
    return this.store.members.get(who)?.chosenByDifficulty ?? [];
  }

  setChosenByDifficulty(who: Member, exerciseIds: string[]): void {
    const chosenByDifficulty = [...new Set(exerciseIds)];
    if (String(chosenByDifficulty) !== String(this.chosenByDifficulty(who)))
      unlessStoreFails(() => this.store.members.update(who, { chosenByDifficulty }));
  }

  /** Everything stored about the member, as the pieces of one JSON document. */
  exportText(who: Member): Iterable<string> {
    return exportText(who, this.clock.now(), this.store.members.everything(who));
  }

  erase(who: Member): void {
    this.store.members.erase(who);
    this.store.flushLog();
  }
}

import type { Member } from "../../store/queries/scope.js";
import type { Day, DayRange } from "../../time/days.js";
import type { Streaks } from "./streaks.js";

/** A longer gap is taken for members who stopped, and is not offered for everyone. */
const LONGEST_SHARED_GAP = 14;

/** Restores missed days for one member, or for all. Other members' commands get their turn in between. */
export class StreakRepairs {
  constructor(private readonly streaks: Streaks) {}

  /** Repairing a day moves the loss to the next idle one, so going through them in order closes the whole gap. */
  repairLostDays(who: Member, { firstDay, lastDay }: DayRange): boolean {
    let isRepaired = false;
    for (let day = firstDay; day <= lastDay; day++)
      if (this.streaks.lostDays(who).includes(day) && this.streaks.repair(who, day) === "repaired")
        isRepaired = true;
    return isRepaired;
  }

  /** Returns how many members had lost one of the days. */
  async repairAll(serverId: string, days: DayRange): Promise<number> {
    let repaired = 0;
    for await (const who of this.streaks.membersWithStreakNear(serverId, days.firstDay))
      if (this.repairLostDays(who, days)) repaired++;
    return repaired;
  }

  /** The gap around `day` that most members have. After an outage, that is the outage. */
  async commonestGap(serverId: string, day: Day): Promise<{ gap: DayRange; members: number } | undefined> {
    const gaps = new Map<string, { gap: DayRange; members: number }>();
    for await (const who of this.streaks.membersWithStreakNear(serverId, day - LONGEST_SHARED_GAP)) {
      const gap = this.streaks.gapAround(who, day);
      if (!gap || gap.lastDay - gap.firstDay >= LONGEST_SHARED_GAP) continue;
      const key = `${gap.firstDay} ${gap.lastDay}`;
      gaps.set(key, { gap, members: (gaps.get(key)?.members ?? 0) + 1 });
    }
    return [...gaps.values()].sort((a, b) => b.members - a.members)[0];
  }
}

import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";

const KEPT_AFTER_REMOVAL = 90 * DAY;
const KEPT_AFTER_LEAVING = 365 * DAY;

/**
 * Decides when data is no longer needed. Both periods start when the bot notices the absence, so neither an
 * upgrade nor a long time offline can use them up.
 */
export class Retention {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  /** `joined` holds every server that the bot is in, including those that are unavailable in an outage. */
  recordAbsences(joined: ReadonlySet<string>): void {
    const { retention, erasure, serverRemovals } = this.store;
    this.store.transaction(() => {
      for (const serverId of erasure.storedServerIds()) {
        if (joined.has(serverId)) serverRemovals.remove({ serverId });
        else serverRemovals.addIfNew({ serverId, removedAt: this.clock.now() });
      }
      retention.dateDepartures(this.clock.now());
    });
  }

  recordJoin(serverId: string): void {
    this.store.serverRemovals.remove({ serverId });
  }

  expiredServerIds(): string[] {
    const latest = this.clock.now() - KEPT_AFTER_REMOVAL;
    return this.store.serverRemovals
      .list({})
      .flatMap(({ serverId, removedAt }) => (removedAt <= latest ? serverId : []));
  }

  nextExpiredMember(): Member | undefined {
    return this.store.retention.firstGoneFor(KEPT_AFTER_LEAVING);
  }

  erase(target: Member | { serverId: string }, signal: AbortSignal): Promise<void> {
    return this.store.erasure.erase(target, signal);
  }
}

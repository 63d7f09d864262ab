import type { ShareRow } from "../store/plain-tables.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";

/** What members have posted with Share. Only the front end that stored a post can read it. */
export class Shares {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  get(id: string): ShareRow | undefined {
    return this.store.shares.get({ id });
  }

  lastSharedAt(who: Member): number | undefined {
    return this.store.help.lastSharedAt(who);
  }

  add(who: Member, id: string, post: object): void {
    this.store.writeFor(who, () =>
      this.store.shares.add({ ...keyOf(who), id, post, sharedAt: this.clock.now() }),
    );
  }

  remove(id: string): void {
    this.store.shares.remove({ id });
  }
}

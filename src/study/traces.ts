import { randomBytes } from "node:crypto";
import type { Trace } from "../grading/trace.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";

const KEPT_FOR = 14 * DAY;
const KEPT_PER_MEMBER = 5;

/** Recorded runs, under an id short enough for a button. Only the member who recorded one can open it. */
export class Traces {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  save(who: Member, trace: Trace): string {
    const id = randomBytes(8).toString("hex");
    this.store.writeFor(who, () => {
      this.store.traces.add({ ...keyOf(who), id, trace, savedAt: this.clock.now() });
      this.store.traces.keepNewest(who, KEPT_PER_MEMBER);
    });
    return id;
  }

  get(who: Member, id: string): Trace | undefined {
    return this.store.traces.get(who, id)?.trace as Trace | undefined;
  }

  deleteOld(): void {
    this.store.transaction(() => this.store.traces.deleteBefore(this.clock.now() - KEPT_FOR));
  }
}

import type { Trace } from "../grading/trace.js";
import type { SavedProgram } from "../store/plain-tables.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";
import { newId } from "./ids.js";

const KEPT_FOR = 14 * DAY;
const KEPT_PER_MEMBER = { programs: 50, traces: 5 };

/** Recently run code, and recorded runs. */
export class Programs {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  save(who: Member, program: { code: string; stdin: string; seed?: number; exerciseId?: string }): string {
    const { code, stdin, seed = null, exerciseId = null } = program;
    const row = { ...keyOf(who), id: newId(), code, stdin, seed, exerciseId, savedAt: this.clock.now() };
    this.store.writeFor(who, () => this.store.programs.addAndKeep(row, KEPT_PER_MEMBER.programs));
    return row.id;
  }

  get(serverId: string, id: string): SavedProgram | undefined {
    return this.store.programs.get({ serverId, id });
  }

  saveTrace(who: Member, trace: Trace): string {
    const row = { ...keyOf(who), id: newId(), trace, savedAt: this.clock.now() };
    this.store.writeFor(who, () => this.store.traces.addAndKeep(row, KEPT_PER_MEMBER.traces));
    return row.id;
  }

  /** Only the member who recorded a run can open it. */
  trace(who: Member, id: string): Trace | undefined {
    return this.store.traces.get({ ...who, id })?.trace as Trace | undefined;
  }

  deleteOld(): void {
    for (const table of [this.store.programs, this.store.traces])
      table.removeBefore("savedAt", this.clock.now() - KEPT_FOR);
  }
}

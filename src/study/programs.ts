import type { Trace } from "../grading/trace.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { SavedProgram } from "../store/queries/submissions.js";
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
    this.store.writeFor(who, () => {
      this.store.submissions.addProgram(row);
      this.store.submissions.keepNewestPrograms(who, KEPT_PER_MEMBER.programs);
    });
    return row.id;
  }

  get(serverId: string, id: string): SavedProgram | undefined {
    return this.store.submissions.program(serverId, id);
  }

  saveTrace(who: Member, trace: Trace): string {
    const id = newId();
    this.store.writeFor(who, () => {
      this.store.traces.add({ ...keyOf(who), id, trace, savedAt: this.clock.now() });
      this.store.traces.keepNewest(who, KEPT_PER_MEMBER.traces);
    });
    return id;
  }

  /** Only the member who recorded a run can open it. */
  trace(who: Member, id: string): Trace | undefined {
    return this.store.traces.get(who, id)?.trace as Trace | undefined;
  }

  deleteOld(): void {
    this.store.transaction(() => {
      this.store.submissions.deleteProgramsBefore(this.clock.now() - KEPT_FOR);
      this.store.traces.deleteBefore(this.clock.now() - KEPT_FOR);
    });
  }
}

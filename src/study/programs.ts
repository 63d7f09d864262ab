import { randomBytes } from "node:crypto";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { SavedProgram } from "../store/queries/submissions.js";
import type { Store } from "../store/store.js";
import { type Clock, DAY } from "../time/clock.js";

const KEPT_FOR = 14 * DAY;
const KEPT_PER_MEMBER = 50;

/** Recently run code, under an id short enough for a button. */
export class Programs {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
  ) {}

  save(who: Member, program: { code: string; stdin: string; seed?: number; exerciseId?: string }): string {
    const id = randomBytes(8).toString("hex");
    const { code, stdin, seed = null, exerciseId = null } = program;
    this.store.writeFor(who, () => {
      this.store.submissions.addProgram({
        ...keyOf(who),
        id,
        code,
        stdin,
        seed,
        exerciseId,
        savedAt: this.clock.now(),
      });
      this.store.submissions.keepNewestPrograms(who, KEPT_PER_MEMBER);
    });
    return id;
  }

  get(serverId: string, id: string): SavedProgram | undefined {
    return this.store.submissions.program(serverId, id);
  }

  deleteOld(): void {
    this.store.transaction(() => this.store.submissions.deleteProgramsBefore(this.clock.now() - KEPT_FOR));
  }
}

import type { Graded } from "../practice/types.js";
import type { Member } from "../study/study.js";

const KEPT_MS = 120_000;

/** Keeps the feedback that follows a verdict until the page asks for it. Only the verdict's member gets it. */
export class LateFeedback {
  readonly #waiting = new Map<string, Promise<Graded>>();

  keep(who: Member, { attemptId, updated }: Graded): void {
    if (!updated) return;
    const key = keyOf(who, attemptId);
    this.#waiting.set(key, updated);
    setTimeout(() => this.#waiting.delete(key), KEPT_MS).unref();
  }

  /** Resolves when the feedback is there. Undefined if none is coming, as after a restart. */
  async take(who: Member, attemptId: string): Promise<Graded | undefined> {
    return this.#waiting.get(keyOf(who, attemptId));
  }
}

const keyOf = ({ serverId, userId }: Member, attemptId: string): string =>
  `${serverId}/${userId}/${attemptId}`;

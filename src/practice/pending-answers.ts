import pTimeout from "p-timeout";
import type { Exercise } from "../course/model.js";
import type { PendingSubmission } from "../store/queries/submissions.js";
import { isPart } from "./drafts.js";
import type { Parts } from "./parts.js";
import type { SubmitOptions } from "./types.js";

/** A file that arrives this soon is stored together with its answer, which saves one wait for the disk. */
const QUICK_DOWNLOAD_MS = 100;
/** Delivered verdicts are marked in batches, so that a burst of answers needs fewer writes to the disk. */
const MARK_DELIVERED_AFTER_MS = 1000;

/** The stored answers whose verdicts have not been delivered. */
export class PendingAnswers {
  /** Read before any front end starts, so that no answer which arrives later is among them. */
  readonly interrupted: PendingSubmission[];
  /** The answers that have had a row, and whether that row holds their code. */
  readonly #hasCode = new WeakMap<PendingSubmission, boolean>();
  readonly #deliveredIds: string[] = [];
  #markingTimer?: NodeJS.Timeout;

  constructor(private readonly parts: Parts) {
    this.interrupted = parts.store.submissions.pending();
    for (const pending of this.interrupted) this.#hasCode.set(pending, !pending.file);
  }

  isKnown(id: string): boolean {
    const { submissions } = this.parts.store;
    return submissions.isPending(id) || submissions.attempt(id) !== undefined;
  }

  /** Whether the member has erased their data since they sent the answer. They may have come back since. */
  wasErased(pending: PendingSubmission): boolean {
    const { members, submissions } = this.parts.store;
    return this.#hasCode.has(pending) ? !submissions.isPending(pending.interactionId) : !members.get(pending);
  }

  /** Stores an answer, and its code once that is `downloaded`. The caller need not wait for this before it grades. */
  add(
    pending: PendingSubmission,
    exercise: Exercise,
    downloaded: Promise<unknown>,
    options: SubmitOptions,
  ): Promise<void> {
    const { submissions } = this.parts.store;
    const added = pTimeout(downloaded, { milliseconds: QUICK_DOWNLOAD_MS, message: false }).then(() =>
      this.#write(pending, exercise, submissions.addPending),
    );
    options.acknowledgeAfter?.(added);
    const stored = added.then(async () => {
      await downloaded;
      if (this.#hasCode.get(pending) === false)
        await this.#write(pending, exercise, (row) =>
          submissions.changePending(row.interactionId, { ...row, file: null }),
        );
    });
    // A failure must not count as unhandled before the caller comes to wait for it.
    stored.catch(() => {});
    return stored;
  }

  abandon(id: string): void {
    const { store } = this.parts;
    if (store.submissions.isPending(id)) store.transaction(() => store.submissions.deletePending(id));
  }

  /** Deletes the answer's reply address soon. An answer that has no recorded verdict stays. */
  delivered(id: string): void {
    this.#deliveredIds.push(id);
    if (this.#deliveredIds.length === 1)
      this.#markingTimer = setTimeout(() => this.flush(), MARK_DELIVERED_AFTER_MS);
  }

  flush(): void {
    const { store, logger } = this.parts;
    clearTimeout(this.#markingTimer);
    const ids = this.#deliveredIds.splice(0).filter((id) => store.submissions.attempt(id));
    try {
      if (ids.length > 0) store.transaction(() => ids.map(store.submissions.deletePending));
    } catch (error) {
      logger.error({ err: error }, "Could not mark verdicts as delivered");
    }
  }

  /** Writes the answer's row, and makes the answer the draft. A part becomes the draft only once it is joined. */
  async #write(
    pending: PendingSubmission,
    exercise: Exercise,
    writeRow: (row: PendingSubmission) => unknown,
  ): Promise<void> {
    const { store, drafts } = this.parts;
    const written = await store.sharedTransaction(() => {
      if (this.wasErased(pending)) return undefined;
      const { exerciseId, code, file, draftVersion } = pending;
      const version =
        file || isPart(exercise, pending.scope)
          ? undefined
          : drafts.save(pending, exerciseId, { code, version: draftVersion ?? 0 });
      const row = { ...pending, file: file ?? undefined, draftVersion: version ?? draftVersion };
      writeRow(row);
      return row;
    });
    if (!written) return;
    pending.draftVersion = written.draftVersion;
    this.#hasCode.set(pending, !written.file);
  }
}

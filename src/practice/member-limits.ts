import { MemberError } from "../member-error.js";
import type { Sandbox } from "../sandbox/sandbox.js";

const JOBS_A_MINUTE = 20;
const MINUTE_MS = 60_000;

/** Keeps one member from filling the sandbox: one job at a time, and twenty a minute. */
export class MemberLimits {
  readonly #running = new Set<string>();
  /** When each member's recent jobs began. The member who has been idle longest comes first. */
  readonly #starts = new Map<string, number[]>();
  readonly #lastInOrder = new Map<string, Promise<unknown>>();

  /** `now` is in milliseconds, and never the study clock, which the preview and tests move by days. */
  constructor(
    private readonly sandbox: Pick<Sandbox, "announceJob" | "noteJobArrived">,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** Call this when a member opens a form whose code will run. One container is then kept ready for them. */
  announce(userId: string): void {
    this.sandbox.announceJob?.(userId);
  }

  /** Rejects with a `MemberError` that says when to try again. */
  async run<T>(userId: string, job: () => Promise<T>): Promise<T> {
    this.#admit(userId);
    this.#running.add(userId);
    this.sandbox.noteJobArrived?.(userId);
    try {
      return await job();
    } finally {
      this.#running.delete(userId);
    }
  }

  /** Starts `work` once what the member gave to this method before has ended. */
  async inOrder<T>(userId: string, work: () => Promise<T>): Promise<T> {
    const done = (this.#lastInOrder.get(userId) ?? Promise.resolve()).then(work, work);
    this.#lastInOrder.set(userId, done);
    try {
      return await done;
    } finally {
      if (this.#lastInOrder.get(userId) === done) this.#lastInOrder.delete(userId);
    }
  }

  #admit(userId: string): void {
    if (this.#running.has(userId))
      throw new MemberError("⏳ Your last program is still running. Try again when its result appears.");
    const now = this.now();
    const isRecent = (start: number): boolean => now - start < MINUTE_MS;
    for (const [member, starts] of this.#starts) {
      if (starts.some(isRecent)) break;
      this.#starts.delete(member);
    }
    const recent = this.#starts.get(userId)?.filter(isRecent) ?? [];
    if (recent.length >= JOBS_A_MINUTE) {
      const seconds = Math.ceil((Math.min(...recent) + MINUTE_MS - now) / 1000);
      const wait = seconds === 1 ? "1 second" : `${seconds} seconds`;
      throw new MemberError(`⏳ That's ${JOBS_A_MINUTE} programs in a minute. Try again in ${wait}.`);
    }
    this.#starts.delete(userId);
    this.#starts.set(userId, [...recent, now]);
  }
}

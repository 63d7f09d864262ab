import { MemberError } from "../member-error.js";
import type { Sandbox } from "../sandbox/sandbox.js";

/** A line typed into a run is a job too, and a player of a game types many. So lines are counted apart. */
const MOST_A_MINUTE = { programs: 20, lines: 60 };
type Counted = keyof typeof MOST_A_MINUTE;
const MINUTE_MS = 60_000;

/** Keeps one member from filling the sandbox: one job at a time, and only so many a minute. */
export class MemberLimits {
  readonly #running = new Set<string>();
  /** When recent jobs began, for each member and kind. The entry that has been idle longest comes first. */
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
  async run<T>(userId: string, job: () => Promise<T>, counted: Counted = "programs"): Promise<T> {
    this.#admit(userId, counted);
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

  #admit(userId: string, counted: Counted): void {
    if (this.#running.has(userId))
      throw new MemberError("⏳ Your last program is still running. Try again when its result appears.");
    const now = this.now();
    const isRecent = (start: number): boolean => now - start < MINUTE_MS;
    for (const [member, starts] of this.#starts) {
      if (starts.some(isRecent)) break;
      this.#starts.delete(member);
    }
    const key = `${userId} ${counted}`;
    const recent = this.#starts.get(key)?.filter(isRecent) ?? [];
    if (recent.length >= MOST_A_MINUTE[counted]) {
      const seconds = Math.ceil((Math.min(...recent) + MINUTE_MS - now) / 1000);
      const wait = seconds === 1 ? "1 second" : `${seconds} seconds`;
      throw new MemberError(
        `⏳ That's ${MOST_A_MINUTE[counted]} ${counted} in a minute. Try again in ${wait}.`,
      );
    }
    this.#starts.delete(key);
    this.#starts.set(key, [...recent, now]);
  }
}

import { setImmediate } from "node:timers/promises";
import PQueue from "p-queue";
import pTimeout from "p-timeout";
import type { Logger } from "pino";

const LONGEST_WAIT_MS = 15_000;

/** One queue for each job of each server, so that a job never runs twice at once or holds up another. */
export class JobQueues {
  readonly #queues = new Map<string, PQueue>();
  #lastTurn = Promise.resolve();

  constructor(private readonly logger: Logger) {}

  run<T>(serverId: string, job: string, work: () => Promise<T>): Promise<T> {
    return this.#queueOf(serverId, job).add(work);
  }

  /** For periodic work: a failure is logged, and nothing is added if the same job is waiting already. */
  start(serverId: string, job: string, work: () => Promise<void>): void {
    const queue = this.#queueOf(serverId, job);
    if (queue.size > 0) return;
    queue
      .add(() => this.#nextTurn().then(work))
      .catch((error: unknown) =>
        this.logger.warn({ err: error, serverId, job }, "A periodic job failed, and will be tried again"),
      );
  }

  /** Waits for all work, but gives up after a while, because a rate limit can hold a job for long. */
  async waitUntilIdle(): Promise<void> {
    const deadline = performance.now() + LONGEST_WAIT_MS;
    const busy = (): PQueue[] => [...this.#queues.values()].filter(({ size, pending }) => size + pending > 0);
    for (let left = LONGEST_WAIT_MS; left > 0 && busy().length > 0; left = deadline - performance.now())
      await pTimeout(Promise.all(busy().map((queue) => queue.onIdle())), {
        milliseconds: left,
        message: false,
      });
  }

  /** A tick starts many jobs at once. They begin one at a time, so that members' commands are served in between. */
  #nextTurn(): Promise<void> {
    this.#lastTurn = this.#lastTurn.then(() => setImmediate());
    return this.#lastTurn;
  }

  #queueOf(serverId: string, job: string): PQueue {
    const key = `${serverId} ${job}`;
    const queue = this.#queues.get(key) ?? new PQueue({ concurrency: 1 });
    this.#queues.set(key, queue);
    return queue;
  }
}

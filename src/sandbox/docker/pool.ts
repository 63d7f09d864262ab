import type { Logger } from "pino";
import type { JobQueue } from "../job-queue.js";
import type { Container } from "./container.js";
import type { ContainerSource, ReadyContainer } from "./container-source.js";
import type { Demand } from "./demand.js";
import { describeError, EngineError } from "./engine.js";

/** Demand falls as time passes, and a waiting container can die. */
const ADJUST_EVERY_MS = 1000;
const RETRY_MS = { first: 250, longest: 5000 };

interface Taker {
  isBackground: boolean;
  resolve(ready: ReadyContainer): void;
  reject(error: Error): void;
}

/** Keeps containers started ahead of need. While none can be started, it fails fast and keeps trying. */
export class Pool {
  private readonly ready: ReadyContainer[] = [];
  /** Their jobs are over, and nothing but the supervisor runs in them. */
  private readonly used: Container[] = [];
  private readonly takers: Taker[] = [];
  private readonly starting = new Set<Promise<void>>();
  private adjustTimer?: NodeJS.Timeout;
  private retryTimer?: NodeJS.Timeout;
  private outage?: EngineError;
  private awaitsPause = false;
  private closed = false;

  constructor(
    private readonly source: ContainerSource,
    private readonly queue: JobQueue,
    private readonly demand: Demand,
    private readonly maxWaiting: number,
    private readonly logger: Logger,
  ) {}

  get readyCount(): number {
    return this.ready.length;
  }

  open(first: ReadyContainer): void {
    this.offer(first);
    this.adjust();
    this.adjustTimer = setInterval(() => this.adjust(), ADJUST_EVERY_MS).unref();
  }

  /** A background job leaves the containers that members have announced their jobs for. */
  take(isBackground = false): Promise<ReadyContainer> {
    const reserved = isBackground ? Math.min(this.demand.announced, this.maxWaiting) : 0;
    return new Promise((resolve, reject) => {
      const oldest = this.ready.length > reserved && this.ready.shift();
      if (oldest) resolve(oldest);
      else if (this.outage) reject(this.outage);
      else this.takers.push({ isBackground, resolve, reject });
      this.adjust();
    });
  }

  /** Removing a container costs over half as much as starting one, so it waits for an idle queue while there is room. */
  discard(container: Container): void {
    this.used.push(container);
    this.adjust();
  }

  /** Moves towards the wanted size: at once as far as jobs wait for it, and the rest when they pause. */
  adjust(): void {
    this.growTo(this.wantedSize(0));
    this.removeUsed(this.ready.length + this.starting.size + this.used.length - this.maxWaiting);
    if (this.awaitsPause) return;
    this.awaitsPause = true;
    // The first wait is for the end of this turn, in which the job that caused the change joins the queue.
    void new Promise(setImmediate)
      .then(() => this.queue.untilPause())
      .then(() => {
        this.awaitsPause = false;
        // Containers for jobs that are only expected would slow down those in the queue.
        if (this.queue.waiting > 0) return;
        const size = this.wantedSize(this.demand.expected);
        this.growTo(size);
        // A sandbox without spares still keeps the container that it opened with, for its first job.
        for (const surplus of this.ready.slice(Math.max(1, size))) this.drop(surplus);
        if (this.queue.isIdle) this.removeUsed(this.queue.concurrency - this.source.removing);
      });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.adjustTimer);
    clearTimeout(this.retryTimer);
    for (const ready of [...this.ready]) this.drop(ready);
    this.removeUsed(this.used.length);
    await Promise.all(this.starting);
  }

  private removeUsed(count: number): void {
    for (const container of this.used.splice(0, count))
      void this.source.remove(container).then(() => this.closed || this.adjust());
  }

  /** One container for each job that is next in the queue, and one for each that is expected. */
  private wantedSize(expectedJobs: number): number {
    const nextJobs = Math.min(this.queue.waiting, this.queue.concurrency);
    return Math.min(this.maxWaiting, nextJobs + expectedJobs);
  }

  private growTo(size: number): void {
    if (this.closed || this.outage) return;
    const start = (): Promise<ReadyContainer> =>
      this.queue.untilCrowdHasArrived().then(() => this.source.start(this.queue.waiting > 0));
    const missing = this.takers.length + Math.max(0, size - this.ready.length);
    // One failure alone should not turn away everybody in the queue.
    while (this.starting.size < Math.min(missing, this.queue.concurrency))
      this.track(start().catch(start), (error) => this.beginOutage(error));
  }

  private track(start: Promise<ReadyContainer>, onFailure: (error: unknown) => void): void {
    const tracked = start
      .then((ready) => this.offer(ready), onFailure)
      .finally(() => {
        this.starting.delete(tracked);
        this.adjust();
      });
    this.starting.add(tracked);
  }

  private offer(ready: ReadyContainer): void {
    const foreground = this.takers.findIndex(({ isBackground }) => !isBackground);
    const [taker] = this.takers.splice(Math.max(0, foreground), 1);
    if (taker) taker.resolve(ready);
    else if (this.closed) void this.source.remove(ready.container);
    else {
      this.ready.push(ready);
      ready.interpreter.once("close", () => this.drop(ready));
    }
  }

  private drop(ready: ReadyContainer): void {
    if (!this.ready.includes(ready)) return;
    this.ready.splice(this.ready.indexOf(ready), 1);
    void this.source.remove(ready.container);
  }

  private beginOutage(cause: unknown): void {
    if (this.outage || this.closed) return;
    this.outage = new EngineError(`No container can be started (${describeError(cause)}).`, { cause });
    this.logger.error(`${this.outage.message} Code cannot run until that passes; Dunder keeps trying.`);
    for (const taker of this.takers.splice(0)) taker.reject(this.outage);
    this.recoverAfter(RETRY_MS.first);
  }

  private recoverAfter(delay: number, lastError?: string): void {
    if (this.closed) return;
    const tryLater = (error: unknown): void => {
      const description = describeError(error);
      if (description !== lastError) this.logger.warn(`The sandbox is still unavailable: ${description}.`);
      this.recoverAfter(Math.min(delay * 2, RETRY_MS.longest), description);
    };
    const restart = async (): Promise<ReadyContainer> => {
      const first = await this.source.startFirst();
      this.outage = undefined;
      this.logger.info("The sandbox works again.");
      return first;
    };
    this.retryTimer = setTimeout(() => {
      // Reconnecting can take a whole build of the image, which closing must not wait for.
      this.source.reconnect().then(() => this.closed || this.track(restart(), tryLater), tryLater);
    }, delay);
  }
}

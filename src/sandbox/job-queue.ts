import PQueue from "p-queue";
import { LIMITS } from "./limits.js";
import { type JobResult, type RunOptions, SandboxUnavailableError } from "./sandbox.js";

/** The longest that other work is held back, and that a job waits without `onQueued` being called. */
const LONGEST_HOLD_MS = 1000;
/** A gap this long between jobs is a pause. It lets the last result go out. */
const PAUSE_MS = 50;
const POLL_MS = 25;

async function holdWhile(isBusy: () => boolean): Promise<void> {
  const until = performance.now() + LONGEST_HOLD_MS;
  while (isBusy() && performance.now() < until) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
}

/** Runs jobs a few at a time, in the order of their arrival, and background jobs after all others. */
export class JobQueue {
  private readonly queue: PQueue;
  /** Background jobs pass through this first, so that they never take more than half of the places. */
  private readonly background: PQueue;
  private unfinishedForeground = 0;
  private lastArrival = Number.NEGATIVE_INFINITY;
  private lastEnd = Number.NEGATIVE_INFINITY;
  private closing = false;

  constructor(readonly concurrency: number) {
    this.queue = new PQueue({ concurrency });
    this.background = new PQueue({ concurrency: Math.ceil(concurrency / 2) });
  }

  /** How many jobs have not started yet. */
  get waiting(): number {
    return this.queue.size + this.background.size;
  }

  get isIdle(): boolean {
    return this.queue.pending + this.background.pending === 0;
  }

  /** `readyInterpreters` says how many queued jobs can expect to start within moments. */
  async add(
    run: () => Promise<JobResult>,
    options: RunOptions = {},
    readyInterpreters = 0,
  ): Promise<JobResult> {
    this.refuseIfClosing();
    if ((options.isBackground ? this.background : this.queue).size >= LIMITS.queuedJobs)
      throw new SandboxUnavailableError("queue-full", `${LIMITS.queuedJobs} jobs are waiting already.`);
    let timer: NodeJS.Timeout | undefined;
    const start = (): Promise<JobResult> => {
      clearTimeout(timer);
      this.refuseIfClosing();
      return run();
    };
    if (options.isBackground)
      return this.background.add(() => this.untilPause().then(() => this.queue.add(start, { priority: -1 })));

    if (this.queue.pending >= this.concurrency) {
      const place = this.queue.sizeBy({ priority: 0 }) + 1;
      if (place > readyInterpreters) options.onQueued?.(place);
      else timer = setTimeout(() => options.onQueued?.(Math.min(place, this.queue.size)), LONGEST_HOLD_MS);
    }
    this.unfinishedForeground++;
    this.lastArrival = performance.now();
    return this.queue.add(start).finally(() => {
      this.unfinishedForeground--;
      this.lastEnd = performance.now();
    });
  }

  /** Holds back work that nobody waits for, so that members' jobs have the processor first. */
  untilPause(): Promise<void> {
    return holdWhile(() => this.unfinishedForeground > 0 || performance.now() - this.lastEnd < PAUSE_MS);
  }

  /** Holds back heavy work while a crowd's jobs are still arriving, so that all of them are accepted in time. */
  untilCrowdHasArrived(): Promise<void> {
    return holdWhile(() => this.queue.size > 0 && performance.now() - this.lastArrival < PAUSE_MS);
  }

  /** Lets running jobs finish. Those still in line are refused, as new ones are. */
  async close(): Promise<void> {
    this.closing = true;
    await Promise.all([this.queue.onIdle(), this.background.onIdle()]);
  }

  private refuseIfClosing(): void {
    if (this.closing) throw new SandboxUnavailableError("closing", "The sandbox is shutting down.");
  }
}

import { JobQueue } from "../job-queue.js";
import type { Job, JobResult, RunOptions, Sandbox } from "../sandbox.js";
import { type Capacity, defaultCapacity } from "./capacity.js";
import type { LimitsInForce } from "./confinement.js";
import { ContainerSource, type PreparedEngine, prepare, type SourceOptions } from "./container-source.js";
import { Demand, type Spares } from "./demand.js";
import { describeError, type Engine, EngineError } from "./engine.js";
import { Pool } from "./pool.js";

/** A waiting container may be dead without our knowing yet. The job then goes to the next. */
const TRIES = 3;

export interface DockerSandboxOptions extends SourceOptions, Partial<Capacity> {
  spares: Spares;
}

/** Runs every job in a container of its own, which is never used again. */
export class DockerSandbox implements Sandbox {
  readonly kind = "docker";
  private readonly source: ContainerSource;
  private readonly queue: JobQueue;
  private readonly demand: Demand;
  private readonly pool: Pool;

  /** Rejects with an `EngineError` unless a container has really started. */
  static async open(engine: Engine, options: DockerSandboxOptions): Promise<DockerSandbox> {
    let sandbox: DockerSandbox | undefined;
    try {
      sandbox = new DockerSandbox(await prepare(engine, options), options);
      sandbox.pool.open(await sandbox.source.startFirst());
      return sandbox;
    } catch (cause) {
      await sandbox?.close();
      if (cause instanceof EngineError) throw cause;
      throw new EngineError(
        `The Docker engine could not start a sandbox container (${describeError(cause)}); ` +
          "the engine's own log should say more.",
        { cause },
      );
    }
  }

  private constructor(engine: PreparedEngine, options: DockerSandboxOptions) {
    const defaults = defaultCapacity(engine.info);
    const { jobs = defaults.jobs, maxWaiting = defaults.maxWaiting } = options;
    this.source = new ContainerSource(engine, options);
    this.queue = new JobQueue(jobs);
    this.demand = new Demand(options.spares);
    this.pool = new Pool(this.source, this.queue, this.demand, maxWaiting, options.logger);
  }

  get limits(): LimitsInForce {
    return this.source.limits;
  }

  run(job: Job, options: RunOptions = {}): Promise<JobResult> {
    this.demand.noteJob();
    return this.queue.add(() => this.runNow(job, options), options, this.pool.readyCount);
  }

  announceJob(memberId: string): void {
    this.demand.announce(memberId);
    this.pool.adjust();
  }

  noteJobArrived(memberId: string): void {
    this.demand.noteArrival(memberId);
  }

  async close(): Promise<void> {
    await this.queue.close();
    await this.pool.close();
    await this.source.close();
  }

  private async runNow(job: Job, options: RunOptions): Promise<JobResult> {
    for (let tried = 0; tried < TRIES; tried++) {
      const { container, interpreter } = await this.pool.take(options.isBackground);
      try {
        const { ending, ...observed } = await interpreter.run(job, options);
        if (ending === "not-started") continue;
        if (ending !== "vanished") return { ending, ...observed };
        if (await container.ranOutOfMemory().catch(() => false)) return { ending: "memory", ...observed };
        // The supervisor reports whatever the code does to itself, so this came from outside.
        throw new EngineError("The container was stopped while it ran the job.");
      } finally {
        // Its removal can wait for other jobs, but its program must stop now.
        interpreter.stop();
        this.pool.discard(container);
      }
    }
    throw new EngineError(`${TRIES} containers in a row did not take the job.`);
  }
}

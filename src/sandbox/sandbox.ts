import type { FailedSteps, Job } from "./job.js";

export type { Job };

export type Ending =
  | "finished"
  | "timeout"
  | "memory"
  | "output"
  /** The process ended without finishing its report, or wrote something that is no report. */
  | "crashed";

export interface JobResult {
  ending: Ending;
  /** The harness's report so far, bounded in size and depth. Untrusted: members' code can write here. */
  events: unknown[];
  /** What the program printed, up to the limit. */
  output: string;
  outputCut: boolean;
}

export interface RunOptions {
  /** Called if a job has to wait, with its place in the queue, from 1. It must not throw or reject. */
  onQueued?: (place: number) => unknown;
  /** Every other job goes first, and `onQueued` is not called. */
  isBackground?: boolean;
  /**
   * Asked as events arrive. Once it holds, a container's job counts as finished, though its output may not be
   * whole. The embedded sandbox never asks, because it keeps its interpreter. It must not throw.
   */
  isSettled?: (events: unknown[]) => boolean;
  /** Called once if the job asks what to do next. Without a reply, the job has finished. It must not throw. */
  reply?: (events: unknown[]) => FailedSteps | undefined;
}

export interface Sandbox {
  readonly kind: "docker" | "embedded";
  /** Rejects with `SandboxUnavailableError` when Dunder or its engine failed; never for what the code did. */
  run(job: Job, options?: RunOptions): Promise<JobResult>;
  /** Says that a member is about to send a job, so that a container can be made ready for it. */
  announceJob?(memberId: string): void;
  /** Says that the member's announced job has arrived. A container is kept ready for their next, for a while. */
  noteJobArrived?(memberId: string): void;
  /** Finishes running jobs, refuses new ones and removes what was waiting. */
  close(): Promise<void>;
}

/** A failure of Dunder or its engine, which must cost the member nothing. */
export class SandboxUnavailableError extends Error {
  constructor(
    readonly reason: "engine" | "queue-full" | "closing",
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

import type { Job } from "../sandbox/job.js";
import { type RunOptions, type Sandbox, SandboxUnavailableError } from "../sandbox/sandbox.js";
import { diagnoseRun } from "./diagnoses/diagnose.js";
import { type Report, readReport } from "./report.js";
import type { Diagnosis } from "./results.js";

/** A loop that never ends runs out of time, or out of room for its output if it prints. */
export const isTooLong = ({ ending }: Report): boolean => ending === "timeout" || ending === "output";

/** A stopped container can report nothing more, so a second job runs the code briefly and looks where it is. */
export async function diagnoseSlowCode(
  sandbox: Sandbox,
  job: Job,
  options?: RunOptions,
): Promise<Diagnosis[]> {
  try {
    const result = await sandbox.run(job, options);
    return diagnoseRun(result, readReport(result, ""));
  } catch (error) {
    // The verdict stands without a diagnosis.
    if (error instanceof SandboxUnavailableError) return [];
    throw error;
  }
}

import { z } from "zod";
import { eventsOf } from "../../../src/grading/report.js";
import type { Job, JobResult, RunOptions, Sandbox } from "../../../src/sandbox/sandbox.js";

const ruleErrorSchema = z.object({ event: z.literal("rule-error"), error: z.string() });

/** A real sandbox whose jobs run to their end, noting the errors in rules that the grader passes over. */
export class WatchedSandbox implements Sandbox {
  readonly kind: Sandbox["kind"];
  #ruleErrors: string[] = [];

  constructor(private readonly sandbox: Sandbox) {
    this.kind = sandbox.kind;
  }

  async run(job: Job, options?: RunOptions): Promise<JobResult> {
    const result = await this.sandbox.run(job, { ...options, isSettled: undefined });
    this.#ruleErrors.push(...eventsOf(result, ruleErrorSchema).map(({ error }) => error));
    return result;
  }

  takeRuleErrors(): string[] {
    return this.#ruleErrors.splice(0);
  }

  close(): Promise<void> {
    return this.sandbox.close();
  }
}

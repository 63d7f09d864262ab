import { z } from "zod";
import type { Snapshot } from "../diagram/snapshot.js";
import type { Failure } from "./results.js";

/** harness/trace/recorder.py stops at these limits, and the bot keeps no more, whatever a container sends. */
export const TRACE_LIMITS = { steps: 200, bytes: 200 * 1024 } as const;

const text = z.string().max(160);
const count = z.int().nonnegative();

export const stepSchema = z.object({
  /** The innermost calls, outermost first. The last one has the step's line. */
  stack: z
    .array(z.object({ function: text, line: z.int().positive() }))
    .min(1)
    .max(6),
  moreCalls: count,
  /** True if the line has had a step already, and goes on after a call. */
  isContinued: z.boolean(),
  action: z
    .object({ kind: z.enum(["calls", "returns", "yields", "raises", "gives"]), subject: text })
    .nullable(),
  /** `value` is null for a name that was deleted, and `before` is null for a new one. */
  changes: z.array(z.object({ name: text, value: text.nullable(), before: text.nullable() })).max(8),
  moreChanges: count,
  /** Some values were too large or too many to compare, so `changes` may miss one. */
  isPartlyCompared: z.literal(true).optional(),
  /** The end of what this step printed. */
  printed: z.string().max(600),
});

export interface TraceStep extends z.infer<typeof stepSchema> {
  /** Absent if the objects are as in the step before. */
  snapshot?: Snapshot;
}

/** A recorded run. It is stored as JSON for two weeks, so a new field must be optional. */
export interface Trace {
  code: string;
  /** `lines` holds the check's lines as far as they ran. A unittest test has none. */
  check?: { name: string; lines: string[] };
  steps: TraceStep[];
  /** The index of the step to show first, if that is not 0. */
  firstStep?: number;
  ending: Pick<Failure, "summary" | "expected" | "got">;
  waitsForInput?: true;
}

import { z } from "zod";
import type { Check } from "../course/model.js";
import { type Diagram, toDiagram } from "../diagram/diagram.js";
import { snapshotSchema } from "../diagram/snapshot.js";
import { MemberError } from "../member-error.js";
import type { JobResult } from "../sandbox/sandbox.js";
import { endingFailure, errorFailure, errorLine, stepFailure } from "./failures.js";
import { firstMismatch } from "./judge-checks.js";
import { errorSchema, eventsOf, observationSchema, readReport, waitsForInput } from "./report.js";
import { stepSchema, TRACE_LIMITS, type Trace, type TraceStep } from "./trace.js";
import { CHECK } from "./trace-names.js";

const stepEvent = stepSchema.extend({ event: z.literal("step"), snapshot: snapshotSchema.optional() });
const checkLineEvent = z.object({ event: z.literal("check-line"), observed: observationSchema });
const endEvent = z.object({
  event: z.literal("trace-end"),
  atLimit: z.boolean(),
  error: errorSchema.nullable(),
});

const AT_LIMIT = {
  summary: `The recording stops here. It holds at most ${TRACE_LIMITS.steps} steps, and fewer when the objects are large.`,
};

/** A unittest test is given as a check without steps. */
export type TracedCheck = Pick<Check, "name" | "steps">;

/** For a job's `isSettled`. Code that catches every exception would otherwise run on after the last step. */
export const hasTraceEnded = (events: unknown[]): boolean => endEvent.safeParse(events.at(-1)).success;

/** `code` must be repaired already, as stored code is. Throws a `MemberError` if no step was recorded. */
export function readTrace(result: JobResult, code: string, check?: TracedCheck): Trace {
  const report = readReport(result, code);
  const observations = eventsOf(result, checkLineEvent).map(({ observed }) => observed);
  const failed = check && firstMismatch(check.steps.slice(0, observations.length), observations);
  // The verdict shows a check only as far as its failing line, and the rest of a hidden check must stay hidden.
  const checkLines = check?.steps.slice(0, (failed?.at ?? observations.length) + 1) ?? [];
  const recorded = eventsOf(failed ? upToCheckLine(result, failed.at) : result, stepEvent);
  const steps = acceptedSteps(recorded, code.split("\n").length, Math.max(1, checkLines.length));

  const [end] = eventsOf(result, endEvent);
  const ending = ((): Trace["ending"] => {
    if (report.error) return { summary: errorFailure(report.error, report.damage).summary };
    if (steps.length < recorded.length) return AT_LIMIT;
    if (failed) {
      const { summary, expected, got } = stepFailure(
        checkLines,
        failed.step,
        failed.observation,
        failed.mismatch,
      );
      return { summary, expected, got };
    }
    if (!end)
      return { summary: endingFailure(report.ending === "finished" ? "crashed" : report.ending).summary };
    if (end.atLimit) return AT_LIMIT;
    if (waitsForInput(result)) return { summary: "Your program is waiting for a line of input." };
    if (end.error) return { summary: errorFailure(end.error).summary, got: errorLine(end.error) };
    if (!check) return { summary: "Your program has finished." };
    return { summary: check.steps.length > 0 ? "The check passed this time." : "The test has ended." };
  })();
  if (steps.length === 0)
    throw new MemberError(`None of your code ran, so there are no steps to show. ${ending.summary}`);
  return {
    code,
    check: check && { name: check.name, lines: checkLines.map(({ source }) => source) },
    steps,
    ending,
    ...(waitsForInput(result) && { waitsForInput: true }),
  };
}

/** At the line's last step. A recording that was cut off, as that of an endless loop is, opens at its first. */
export function openedAt(trace: Trace, line?: number): Trace {
  const isOnLine = trace.steps.map(({ stack }) => {
    const innermost = stack.at(-1);
    return innermost?.function !== CHECK && innermost?.line === line;
  });
  const firstStep = trace.ending === AT_LIMIT ? isOnLine.indexOf(true) : isOnLine.lastIndexOf(true);
  return firstStep > 0 ? { ...trace, firstStep } : trace;
}

function upToCheckLine(result: JobResult, index: number): JobResult {
  const ends = result.events.flatMap((event, at) => (checkLineEvent.safeParse(event).success ? at : []));
  return { ...result, events: result.events.slice(0, ends[index]) };
}

/** Keeps the steps up to the first that passes a limit, or names a line that does not exist. */
function acceptedSteps(
  events: z.infer<typeof stepEvent>[],
  codeLines: number,
  checkLines: number,
): TraceStep[] {
  const steps: TraceStep[] = [];
  let bytes = 0;
  for (const { event: _, ...step } of events.slice(0, TRACE_LIMITS.steps)) {
    bytes += Buffer.byteLength(JSON.stringify(step));
    const linesExist = step.stack.every(
      (call) => call.line <= (call.function === CHECK ? checkLines : codeLines),
    );
    if (bytes > TRACE_LIMITS.bytes || !linesExist) break;
    steps.push(step);
  }
  return steps;
}

/** The objects as they were after a step, or undefined if there were none yet. */
export function diagramOfStep({ steps }: Trace, index: number): Diagram | undefined {
  const snapshot = steps.slice(0, index + 1).findLast((step) => step.snapshot)?.snapshot;
  const isEmpty = !snapshot || snapshot.variables.length + snapshot.boxes.length === 0;
  return isEmpty ? undefined : toDiagram(snapshot, [`After step ${index + 1}.`]);
}

import type { Diagnosis, Failure, RunResult, Typed } from "../../grading/results.js";
import type { TraceStep } from "../../grading/trace.js";
import { CHECK } from "../../grading/trace-names.js";
import type { PageVerdict } from "../page-data.js";
import type { ResponseOf } from "../routes.js";
import type { Mark } from "./editor/marks.js";

export interface Run {
  kind: "run";
  result: RunResult;
  /** What produced `result`. It is sent again, with one more line, to go on. */
  typed: Required<Typed>;
}

export type Result = Run | ({ kind: "verdict" } & PageVerdict);

export type Stepping = ResponseOf<"trace"> & { index: number };

function failureMarks(diagnoses: Diagnosis[], failure?: Failure): Mark[] {
  if (diagnoses.length > 0) return diagnoses.map(({ line, message }) => ({ line, message, kind: "mistake" }));
  const { error } = failure ?? {};
  const frame = error?.frames.at(-1);
  return error && frame
    ? [{ line: frame.line, message: `${error.type}: ${error.message}`, kind: "mistake" }]
    : [];
}

/** The lines that a result points at, and the code whose lines they are. */
export function resultMarks(result: Result): { code: string; marks: Mark[] } {
  const { code, diagnoses, failure } = result.kind === "run" ? result.result : result.verdict;
  const notes =
    result.kind === "run"
      ? result.result.possibleCauses
      : [result.origin ?? [], result.verdict.notes ?? []].flat();
  const noteMarks = notes.map(({ line, message }): Mark => ({ line, message, kind: "note" }));
  return { code, marks: [...failureMarks(diagnoses, failure), ...noteMarks] };
}

/** A step inside the check has no line in the member's code. */
export function stepMarks(step: TraceStep | undefined): Mark[] {
  const call = step?.stack.at(-1);
  return call && call.function !== CHECK ? [{ line: call.line, kind: "current" }] : [];
}

/** The index of the step whose snapshot is the current one. */
export const snapshotIndex = ({ trace, index }: Stepping): number =>
  trace.steps.findLastIndex(({ snapshot }, at) => at <= index && snapshot);

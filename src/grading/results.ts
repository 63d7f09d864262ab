import type { MistakeId } from "../course/mistakes.js";

/**
 * Plain text in which `backticks` mark code. It may hold a member's own words and names, so a view
 * escapes everything outside the backticks.
 */
export type Sentence = string;

export interface Repair {
  id: string;
  message: Sentence;
}

export interface Diagnosis {
  id: MistakeId;
  /** The line where the fix belongs. */
  line: number;
  message: Sentence;
  /** The check that it explains, if that is not the one in the verdict's `failure`. */
  check?: string;
}

export interface PythonError {
  type: string;
  message: string;
  /** Python's own "Did you mean", for an error that stopped a whole program. */
  suggestion?: string;
  /** The member's own lines that led to it, outermost first; never the harness's. */
  frames: { line: number; source: string; function: string }[];
}

export interface CheckResult {
  name: string;
  status: "passed" | "failed" | "skipped";
}

/** The member's function that a wrong value came from. */
export interface Origin {
  function: string;
  lines: number[];
  /** It returned the value, was the last to set it, ended without a `return`, or raised. */
  how: "returned" | "set" | "ended" | "raised";
}

/** The first thing that went wrong. All fields but `summary` are raw text, for a code block. */
export interface Failure {
  summary: Sentence;
  /** Whether `summary` only puts `error`, `expected` and `got` into words, so that a short view can omit it. */
  isSummaryRedundant?: boolean;
  /** The name of the check that failed or was running. */
  check?: string;
  ran?: string;
  /** In place of `ran`, for a check that runs the whole program: what it typed. */
  input?: string;
  /** The line of a test file at which the test failed. */
  testLine?: { file: string; line: number };
  expected?: string;
  /** Set in place of `expected` when the step only had to run without raising. */
  onlyHadToRun?: true;
  got?: string;
  printed?: string;
  error?: PythonError;
  origin?: Origin;
  /** For a step such as `found == [knight]`: its left side, and the value of that. */
  compared?: { source: string; value: string };
}

export interface Verdict {
  verdict: "passed" | "failed" | "error" | "timeout" | "memory" | "output";
  checks: CheckResult[];
  failure?: Failure;
  repairs: Repair[];
  /** Likeliest first, two at most; none on a pass. */
  diagnoses: Diagnosis[];
  /** What was graded: the code after its repairs, or the answer to a question. */
  code: string;
  /** The same verdict, with feedback that takes longer to find. It never rejects. */
  later?: Promise<Verdict>;
}

/** The part of a verdict that says whether the answer is right. */
export type Judgement = Pick<Verdict, "verdict" | "checks" | "failure">;

/** All that a member has typed at a run so far. Each new line replays the program, so no container has to live on. */
export interface Typed {
  /** The answers to `input()`. Each is echoed in the output as it is read. */
  lines: string[];
  /** An integer. The same seed gives the same numbers from `random`. */
  seed: number;
  /** Lines to evaluate in turn once the program has ended, as at Python's prompt. */
  evaluate?: string[];
}

export interface Evaluation {
  printed: string;
  /** The `repr` of the line's value. Absent for a statement and for `None`. */
  value?: string;
  error?: PythonError;
}

export interface RunResult {
  /** "waiting": a run with `Typed` input asks for one more line. */
  outcome: "finished" | "waiting" | "error" | "timeout" | "memory" | "output";
  output: string;
  /** Whether the program printed more than `output` holds. */
  outputCut: boolean;
  /** Set unless the outcome is `finished` or `waiting`. */
  failure?: Failure;
  repairs: Repair[];
  /** One at most. */
  diagnoses: Diagnosis[];
  /** Other things that were seen, and that could well be meant. */
  possibleCauses: Diagnosis[];
  /** Only with `Typed` input: one for each line of `evaluate` that was reached. */
  evaluations?: Evaluation[];
  code: string;
}

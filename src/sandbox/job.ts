// What the harness is asked to do. harness/job_types.py declares the same union.

interface CodeJob {
  /** As the member pasted it. The harness repairs it first. */
  code: string;
  /** The exercise's own code, which runs before the member's in the same module. */
  given?: string;
  /** Has the harness skip its search for mistakes. */
  skipsSearch?: boolean;
}

export interface ProgramFields extends CodeJob {
  stdin?: string;
  /** If set, `stdin` is echoed as it is read, and the program waits at its end in place of an `EOFError`. */
  interactive?: {
    seed: number;
    /** Lines to evaluate after the program, as at Python's prompt. */
    evaluate: string[];
  };
}

export interface CheckFields extends CodeJob {
  /** The source of each step of each check. */
  checks: string[][];
  /** The indexes of the checks that run the whole program. The one step of each is its input. */
  programChecks?: number[];
  setup: string;
  fakeTime: boolean;
  /** The only built-ins that the member's code may replace for the checks. Without it, all of them. */
  solutionNames?: string[];
}

/** A rule's fix for a mistake that it suspects. The bot only carries it from one job to the next. */
export interface Proposal {
  kind: string;
  line: number;
  patches: { node: number; source: string; where: "instead" | "before" | "after" }[];
  isAlwaysAMistake: boolean;
  mayHideFaults: boolean;
  mustFixAll: boolean;
}

/** The only job that is given the expected answers and the solutions. It runs after the verdict is decided. */
export interface RepairFields extends CheckFields {
  expected: { kind: "nothing" | "shows" | "raises"; text?: string; type?: string; message?: string }[][];
  solutions: string[];
  proposals: Proposal[];
}

export interface SuiteFields extends CodeJob {
  /** The name under which the test files import the member's code. */
  module: string;
  files: Record<string, string>;
  fakeTime: boolean;
}

export interface DesignFields extends CodeJob {
  /** Text that holds every name which the exercise prescribes. */
  task: string;
  /** This job reads code and runs none, so it may have the model solution. */
  solution: string;
  /** The starter, and any further solution. */
  examples: string[];
}

/** The bot's reply to a "check" job once its verdict is decided: each check's first step that failed, if any did. */
export type FailedSteps = (number | null)[];

export type Job =
  | (DesignFields & { kind: "design-notes" })
  | (ProgramFields & { kind: "run" | "slow-run" | "draw-program" | "trace-program" })
  | (CheckFields & { kind: "check" | "slow-check" })
  | (CheckFields & { kind: "draw-check" | "trace-check"; index: number })
  | (RepairFields & { kind: "repair" })
  | (SuiteFields & { kind: "tests" })
  | (SuiteFields & { kind: "trace-test"; name: string })
  | (CodeJob & { kind: "member-tests"; version: string; module: string; fakeTime: boolean });

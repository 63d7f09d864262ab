import { type CheckedExercise, testsOf } from "../course/model.js";
import { asTyped, programCheckOf } from "../course/program-checks.js";
import type { CheckFields, Job, ProgramFields } from "../sandbox/job.js";
import { testsJob } from "./judge-suite.js";
import type { TracedCheck } from "./read-trace.js";
import type { Typed } from "./results.js";

export interface ProgramOrCheck {
  code: string;
  stdin?: string | Typed;
  /** An exercise's given code, for a program. A check takes it from its exercise. */
  given?: string;
  /** If set, this check runs on the code, as far as its failing step. Otherwise the code runs as a program. */
  check?: { exercise: CheckedExercise; name: string };
  /** A recording opens at a step on this line. */
  opensAtLine?: number;
}

const TOP_LEVEL_NAME = /\b(?<=^(?:class|def|async def) +|^(?:from \S+ )?import .*)\w+|^\w+(?= *[:=])/gm;

/** Only the steps' source goes in: the expected answers stay here. */
export function checkFields(exercise: CheckedExercise, code: string): CheckFields {
  const { checks, setup, fakeTime, solution, givenCode } = exercise;
  const sources = checks.map((check) => check.steps.map((step) => step.source));
  // An exercise may ask for a name that is also a built-in. Any other built-in stays the checks' own.
  const words = new Set([setup, ...sources.flat()].join(" ").match(/\w+/g));
  const solutionNames = solution.code.match(TOP_LEVEL_NAME)?.filter((name) => words.has(name)) ?? [];
  const programChecks = checks.flatMap((check, index) => (programCheckOf(check) ? index : []));
  return { code, given: givenCode?.code, checks: sources, programChecks, setup, fakeTime, solutionNames };
}

export function programFields(code: string, input: string | Typed, given?: string): ProgramFields {
  if (typeof input === "string") return { code, given, stdin: input };
  const { lines, seed, evaluate = [] } = input;
  return { code, given, stdin: asTyped(lines), interactive: { seed, evaluate } };
}

/** A check that runs the whole program is drawn and recorded as that program, on the check's input. */
export function asProgramIfWhole(request: ProgramOrCheck): ProgramOrCheck {
  const { exercise, name } = request.check ?? {};
  const check = exercise?.checks.find((each) => each.name === name);
  const program = check && programCheckOf(check);
  if (!program) return request;
  return { code: request.code, stdin: { lines: program.input, seed: 0 }, given: exercise?.givenCode?.code };
}

export function traceJob({ code, stdin = "", given, check }: ProgramOrCheck): {
  job: Job;
  check?: TracedCheck;
} {
  if (!check) return { job: { kind: "trace-program", ...programFields(code, stdin, given) } };
  const { exercise, name } = check;
  const tests = testsOf(exercise);
  if (tests) {
    const job: Job = { ...testsJob(tests, exercise, code), kind: "trace-test", name };
    return { job, check: { name, steps: [] } };
  }
  const index = exercise.checks.findIndex((each) => each.name === name);
  return {
    job: { ...checkFields(exercise, code), kind: "trace-check", index },
    check: exercise.checks[index],
  };
}

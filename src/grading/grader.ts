import type { Course } from "../course/course.js";
import type {
  CheckedExercise,
  CodeExercise,
  Exercise,
  ExerciseKind,
  ExerciseOfKind,
  PredictExercise,
  Puzzle,
  TestSuite,
} from "../course/model.js";
import { asTyped, programCheckOf } from "../course/program-checks.js";
import { Painter, type Picture } from "../diagram/painter.js";
import type { CheckFields, Job, ProgramFields } from "../sandbox/job.js";
import { type RunOptions, type Sandbox, SandboxUnavailableError } from "../sandbox/sandbox.js";
import { type DesignNote, designJob, readDesignNotes } from "./design-notes.js";
import {
  diagnoseChecks,
  diagnoseRun,
  diagnoseStoppedChecks,
  isEveryFailureExplained,
  possibleCauses,
} from "./diagnoses/diagnose.js";
import type { CheckCandidate } from "./diagnoses/weigh.js";
import { endingFailure, errorFailure } from "./failures.js";
import { judgeChecks } from "./judge-checks.js";
import { judgeTests, testsJob } from "./judge-suite.js";
import { puzzleProgram, withoutRepairs, withoutUnreachableLines } from "./kinds/puzzle.js";
import { judgeChoice, judgePrediction } from "./kinds/question.js";
import { gradeMemberTests } from "./kinds/test.js";
import { readDiagram } from "./read-diagram.js";
import { diagramOfStep, hasTraceEnded, openedAt, readTrace, type TracedCheck } from "./read-trace.js";
import { describeRepairs } from "./repairs.js";
import { onceObserved, type Report, readEvaluations, readReport, waitsForInput } from "./report.js";
import type { Diagnosis, Judgement, RunResult, Sentence, Typed, Verdict } from "./results.js";
import { hasSearchEnded, type Known, knownFrom, readSlips, searchJob } from "./search/search.js";
import { traceFailure } from "./search/values.js";
import { asTerminalShows } from "./terminal-output.js";
import type { Trace } from "./trace.js";

const withoutRun = (judgement: Judgement, code: string): Verdict => ({
  ...judgement,
  repairs: [],
  diagnoses: [],
  code,
});

/** For a submission that holds nothing to grade. */
export const unusableVerdict = (summary: Sentence): Verdict =>
  withoutRun({ verdict: "error", checks: [], failure: { summary } }, "");

export interface ProgramOrCheck {
  code: string;
  stdin?: string | Typed;
  /** An exercise's given code, for a program. A check takes it from its exercise. */
  given?: string;
  /** If set, this check runs on the code, as far as its failing step. Otherwise the code runs as a program. */
  check?: { exercise: CheckedExercise; name: string };
  /** A recording opens at the last step on this line. */
  opensAtLine?: number;
}

const TOP_LEVEL_NAME = /\b(?<=^(?:class|def|async def) +|^(?:from \S+ )?import .*)\w+|^\w+(?= *[:=])/gm;

/** Only the steps' source goes in: the expected answers stay here. */
function checkFields(exercise: CheckedExercise, code: string): CheckFields {
  const { checks, setup, fakeTime, solution, givenCode } = exercise;
  const sources = checks.map((check) => check.steps.map((step) => step.source));
  // An exercise may ask for a name that is also a built-in. Any other built-in stays the checks' own.
  const words = new Set([setup, ...sources.flat()].join(" ").match(/\w+/g));
  const solutionNames = solution.code.match(TOP_LEVEL_NAME)?.filter((name) => words.has(name)) ?? [];
  const programChecks = checks.flatMap((check, index) => (programCheckOf(check) ? index : []));
  return { code, given: givenCode?.code, checks: sources, programChecks, setup, fakeTime, solutionNames };
}

function programFields(code: string, input: string | Typed, given?: string): ProgramFields {
  if (typeof input === "string") return { code, given, stdin: input };
  const { lines, seed, evaluate = [] } = input;
  return { code, given, stdin: asTyped(lines), interactive: { seed, evaluate } };
}

/** A check that runs the whole program is drawn and recorded as that program, on the check's input. */
function asProgramIfWhole(request: ProgramOrCheck): ProgramOrCheck {
  const { exercise, name } = request.check ?? {};
  const check = exercise?.checks.find((each) => each.name === name);
  const program = check && programCheckOf(check);
  if (!program) return request;
  return { code: request.code, stdin: { lines: program.input, seed: 0 }, given: exercise?.givenCode?.code };
}

function traceJob({ code, stdin = "", given, check }: ProgramOrCheck): { job: Job; check?: TracedCheck } {
  if (!check) return { job: { kind: "trace-program", ...programFields(code, stdin, given) } };
  const { exercise, name } = check;
  if ("tests" in exercise && exercise.tests) {
    const job: Job = { ...testsJob(exercise.tests, exercise, code), kind: "trace-test", name };
    return { job, check: { name, steps: [] } };
  }
  const index = exercise.checks.findIndex((each) => each.name === name);
  return {
    job: { ...checkFields(exercise, code), kind: "trace-check", index },
    check: exercise.checks[index],
  };
}

/** A loop that never ends runs out of time, or out of room for its output if it prints. */
const isTooLong = ({ ending }: Report): boolean => ending === "timeout" || ending === "output";

export interface GradeOptions extends RunOptions {
  /** The exercise's course. With it, a failure is followed by the search for a repair: see `Verdict.later`. */
  searchesIn?: Course;
}

type KindGrader<Graded extends Exercise> = (
  exercise: Graded,
  answer: string,
  options?: GradeOptions,
) => Promise<Verdict>;

/** The one way from a member's text to a result, for Discord and the command line alike. */
export class Grader {
  readonly #outputs = new WeakMap<PredictExercise, string>();
  readonly #painter = new Painter();
  readonly #byKind: { [Kind in ExerciseKind]: KindGrader<ExerciseOfKind[Kind]> } = {
    write: (...call) => this.#gradeWritten(...call),
    fix: (...call) => this.#gradeWritten(...call),
    predict: async (exercise, answer, options) =>
      withoutRun(judgePrediction(await this.#outputOf(exercise, options), answer), answer),
    choice: async (exercise, answer) => withoutRun(judgeChoice(exercise, answer), answer),
    order: (...call) => this.#gradePuzzle(...call),
    fill: (...call) => this.#gradePuzzle(...call),
    test: (...call) => gradeMemberTests(this.sandbox, ...call),
  };

  constructor(private readonly sandbox: Sandbox) {}

  /** `answer` is code, a predicted output, an option's letter or the choices made in a puzzle. */
  async grade(exercise: Exercise, answer: string, options?: GradeOptions): Promise<Verdict> {
    if (answer.trim() === "")
      return unusableVerdict("The submission is empty. Type or paste your answer, and send it again.");
    return this.#graderOf(exercise.kind)(exercise, answer, options);
  }

  /** Waits for the search too, for a caller that shows a verdict only once. */
  async gradeAndSearch(course: Course, exercise: Exercise, answer: string): Promise<Verdict> {
    const verdict = await this.grade(exercise, answer, { searchesIn: course });
    return verdict.later ?? verdict;
  }

  /** What `code` gives at each step of each check, for an author who has yet to write that down. */
  async observe(
    code: string,
    checks: string[][],
    { programChecks, ...options }: RunOptions & Pick<CheckFields, "programChecks"> = {},
  ): Promise<Report> {
    const job: Job = { kind: "check", code, checks, programChecks, setup: "", fakeTime: false };
    const isSettled = onceObserved(() => true);
    return readReport(await this.sandbox.run(job, { ...options, isSettled }), code);
  }

  /** A string is all the input that there is. With `Typed`, the program can wait for more. */
  async run(
    paste: string,
    input: string | Typed = "",
    { given, ...options }: RunOptions & Pick<ProgramOrCheck, "given"> = {},
  ): Promise<RunResult> {
    const fields = programFields(paste, input, given);
    const result = await this.sandbox.run({ kind: "run", ...fields }, options);
    const report = readReport(result, paste);
    const { ending, error, damage, repairs, code } = report;
    const seen = {
      output: asTerminalShows(result.output),
      outputCut: result.outputCut,
      repairs: describeRepairs(repairs),
      diagnoses: [],
      possibleCauses: [],
      code,
      ...(fields.interactive && { evaluations: readEvaluations(result) }),
    };
    if (fields.interactive && waitsForInput(result)) return { ...seen, outcome: "waiting" };
    const shared = {
      ...seen,
      diagnoses: isTooLong(report)
        ? await this.#diagnoseSlowCode({ kind: "slow-run", ...fields }, options)
        : diagnoseRun(result, report),
      possibleCauses: possibleCauses(result, report),
    };
    if (ending !== "finished") {
      return { ...shared, outcome: ending === "crashed" ? "error" : ending, failure: endingFailure(ending) };
    }
    return error
      ? {
          ...shared,
          outcome: "error",
          failure: errorFailure(error, damage),
        }
      : { ...shared, outcome: "finished" };
  }

  /** For code that has passed: one note of each kind, the most important first. Undefined if the job failed. */
  async reviewDesign(
    course: Course,
    exercise: CodeExercise,
    code: string,
    options?: RunOptions,
  ): Promise<DesignNote[] | undefined> {
    return readDesignNotes(await this.sandbox.run(designJob(course, exercise, code), options));
  }

  /** Rejects with `NothingToDrawError` when the code leaves no objects to look at. */
  async draw(request: ProgramOrCheck, options?: RunOptions): Promise<Picture> {
    const { code, stdin = "", given, check } = asProgramIfWhole(request);
    const index = check?.exercise.checks.findIndex(({ name }) => name === check.name) ?? -1;
    const drawn = check?.exercise.checks[index];
    const job: Job = drawn
      ? { ...checkFields(check.exercise, code), kind: "draw-check", index }
      : { kind: "draw-program", ...programFields(code, stdin, given) };
    return this.#painter.paint(readDiagram(await this.sandbox.run(job, options), drawn));
  }

  /** Records a run for Step through. Rejects with a `MemberError` when none of the code runs. */
  async trace(request: ProgramOrCheck, options?: RunOptions): Promise<Trace> {
    const { job, check } = traceJob(asProgramIfWhole(request));
    const result = await this.sandbox.run(job, { ...options, isSettled: hasTraceEnded });
    return openedAt(readTrace(result, request.code, check), request.opensAtLine);
  }

  /** Runs no code. Undefined if there are no objects at that step. */
  async drawStep(trace: Trace, index: number): Promise<Picture | undefined> {
    const diagram = diagramOfStep(trace, index);
    return diagram && this.#painter.paint(diagram);
  }

  #graderOf<Kind extends ExerciseKind>(kind: Kind): KindGrader<ExerciseOfKind[Kind]> {
    return this.#byKind[kind];
  }

  #gradeWritten(exercise: CodeExercise, paste: string, options?: GradeOptions): Promise<Verdict> {
    return exercise.tests
      ? this.#gradeTests(exercise.tests, exercise, paste, options)
      : this.#gradeCode(exercise, paste, options);
  }

  async #gradePuzzle(puzzle: Puzzle, answer: string, options?: GradeOptions): Promise<Verdict> {
    const made = puzzleProgram(puzzle, answer);
    if ("error" in made) return unusableVerdict(made.error);
    const verdict = withoutRepairs(await this.#gradeCode(puzzle, made.program, options), made.program);
    return withoutUnreachableLines(verdict, puzzle);
  }

  async #gradeCode(exercise: CheckedExercise, paste: string, options: GradeOptions = {}): Promise<Verdict> {
    const { checks } = exercise;
    const { searchesIn: course, ...runOptions } = options;
    // A pass does not wait for the rules.
    const isSettled = onceObserved((report) => judgeChecks(checks, report).verdict === "passed");
    const fields = checkFields(exercise, paste);
    const result = await this.sandbox.run({ kind: "check", ...fields }, { ...runOptions, isSettled });
    const report = readReport(result, paste);
    const { code } = report;
    const judgement = judgeChecks(checks, report);
    const verdict = { ...judgement, repairs: describeRepairs(report.repairs), diagnoses: [], code };
    if (!judgement.failure) return verdict;
    if (report.error) return { ...verdict, diagnoses: diagnoseRun(result, report) };

    const loop = isTooLong(report)
      ? await this.#diagnoseSlowCode({ kind: "slow-check", ...fields }, runOptions)
      : [];
    const diagnose = (slips: CheckCandidate[]): Diagnosis[] =>
      report.ending === "finished"
        ? diagnoseChecks(checks, result, report, slips)
        : diagnoseStoppedChecks(loop, slips);
    const failure = { ...judgement.failure, ...traceFailure(checks, result, report, judgement.failure) };
    const failed = { ...verdict, failure, diagnoses: diagnose([]) };
    if (!course || report.ending === "crashed") return failed;
    const known = knownFrom(result, report, judgement);
    const hasNothingToAdd =
      report.ending === "finished" &&
      known.proposed.length === 0 &&
      isEveryFailureExplained(checks, result, report);
    if (hasNothingToAdd) return failed;
    const found = this.#search(searchJob(course, exercise, fields, known), known);
    return { ...failed, later: found.then((slips) => ({ ...failed, diagnoses: diagnose(slips) })) };
  }

  /** If the search cannot run, the verdict stands with the diagnoses that it has. */
  #search(job: Job, known: Known): Promise<CheckCandidate[]> {
    return this.sandbox.run(job, { isBackground: true, isSettled: hasSearchEnded }).then(
      (result) => readSlips(result, known),
      () => [],
    );
  }

  async #gradeTests(
    suite: TestSuite,
    exercise: CodeExercise,
    paste: string,
    options?: RunOptions,
  ): Promise<Verdict> {
    const result = await this.sandbox.run(testsJob(suite, exercise, paste), options);
    const report = readReport(result, paste);
    const repairs = describeRepairs(report.repairs);
    const judgement = judgeTests(result, report);
    const diagnoses = judgement.failure ? diagnoseRun(result, report) : [];
    return { ...judgement, repairs, diagnoses, code: report.code };
  }

  /** A stopped container can report nothing more, so a second job runs the code briefly and looks where it is. */
  async #diagnoseSlowCode(job: Job, options?: RunOptions): Promise<Diagnosis[]> {
    try {
      const result = await this.sandbox.run(job, options);
      return diagnoseRun(result, readReport(result, ""));
    } catch (error) {
      // The verdict stands without a diagnosis.
      if (error instanceof SandboxUnavailableError) return [];
      throw error;
    }
  }

  async #outputOf(exercise: PredictExercise, options?: RunOptions): Promise<string> {
    const known = this.#outputs.get(exercise);
    if (known !== undefined) return known;
    const { outcome, output } = await this.run(exercise.program.code, "", options);
    if (outcome !== "finished") {
      throw new SandboxUnavailableError(
        "engine",
        `The program of ${exercise.id} did not finish (${outcome}). Run "dunder check" on it.`,
      );
    }
    this.#outputs.set(exercise, output);
    return output;
  }
}

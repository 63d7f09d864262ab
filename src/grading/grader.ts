import type { Course } from "../course/course.js";
import type {
  CodeExercise,
  Exercise,
  ExerciseKind,
  ExerciseOfKind,
  PredictExercise,
} from "../course/model.js";
import { Painter, type Picture } from "../diagram/painter.js";
import type { CheckFields, Job } from "../sandbox/job.js";
import { type RunOptions, type Sandbox, SandboxUnavailableError } from "../sandbox/sandbox.js";
import { type DesignNote, designJob, readDesignNotes } from "./design-notes.js";
import { diagnoseRun, possibleCauses } from "./diagnoses/diagnose.js";
import { endingFailure, errorFailure } from "./failures.js";
import { type GradeOptions, gradePuzzle, gradeWritten } from "./grade-code.js";
import { asProgramIfWhole, checkFields, type ProgramOrCheck, programFields, traceJob } from "./jobs.js";
import { judgeChoice, judgePrediction } from "./kinds/question.js";
import { gradeMemberTests } from "./kinds/test.js";
import { readDiagram } from "./read-diagram.js";
import { diagramOfStep, hasTraceEnded, openedAt, readTrace } from "./read-trace.js";
import { describeRepairs } from "./repairs.js";
import { type Report, readEvaluations, readReport, waitsForInput } from "./report.js";
import type { RunResult, Typed, Verdict } from "./results.js";
import { diagnoseSlowCode, isTooLong } from "./slow-code.js";
import { asTerminalShows } from "./terminal-output.js";
import type { Trace } from "./trace.js";
import { unusableVerdict, withoutRun } from "./unrun-verdicts.js";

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
    write: (...call) => gradeWritten(this.sandbox, ...call),
    fix: (...call) => gradeWritten(this.sandbox, ...call),
    predict: async (exercise, answer, options) =>
      withoutRun(judgePrediction(await this.#outputOf(exercise, options), answer), answer),
    choice: async (exercise, answer) => withoutRun(judgeChoice(exercise, answer), answer),
    order: (...call) => gradePuzzle(this.sandbox, ...call),
    fill: (...call) => gradePuzzle(this.sandbox, ...call),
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
    return readReport(await this.sandbox.run(job, options), code);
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
        ? await diagnoseSlowCode(this.sandbox, { kind: "slow-run", ...fields }, options)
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

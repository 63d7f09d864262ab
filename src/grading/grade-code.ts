// Grades an answer that is code, against checks or a file of tests.

import type { Course } from "../course/course.js";
import type { CheckedExercise, CodeExercise, Puzzle, TestSuite } from "../course/model.js";
import type { FailedSteps, Job } from "../sandbox/job.js";
import type { RunOptions, Sandbox } from "../sandbox/sandbox.js";
import {
  diagnoseChecks,
  diagnoseRun,
  diagnoseStoppedChecks,
  isEveryFailureExplained,
} from "./diagnoses/diagnose.js";
import { readFindings } from "./diagnoses/findings.js";
import type { CheckCandidate } from "./diagnoses/weigh.js";
import { checkFields } from "./jobs.js";
import { type ComparedReport, compareReport, judgeChecks } from "./judge-checks.js";
import { judgeTests, testsJob } from "./judge-suite.js";
import { puzzleProgram, withoutRepairs, withoutUnreachableLines } from "./kinds/puzzle.js";
import { describeRepairs } from "./repairs.js";
import { observedSoFar, readReport } from "./report.js";
import type { Diagnosis, Verdict } from "./results.js";
import { hasSearchEnded, type Known, knownFrom, readSlips, searchJob } from "./search/search.js";
import { traceFailure } from "./search/values.js";
import { diagnoseSlowCode, isTooLong } from "./slow-code.js";
import { unusableVerdict } from "./unrun-verdicts.js";

export interface GradeOptions extends RunOptions {
  /** The exercise's course. With it, a failure is followed by the search for a repair: see `Verdict.later`. */
  searchesIn?: Course;
}

export function gradeWritten(
  sandbox: Sandbox,
  exercise: CodeExercise,
  paste: string,
  options?: GradeOptions,
): Promise<Verdict> {
  return exercise.tests
    ? gradeTests(sandbox, exercise.tests, exercise, paste, options)
    : gradeCode(sandbox, exercise, paste, options);
}

export async function gradePuzzle(
  sandbox: Sandbox,
  puzzle: Puzzle,
  answer: string,
  options?: GradeOptions,
): Promise<Verdict> {
  const made = puzzleProgram(puzzle, answer);
  if ("error" in made) return unusableVerdict(made.error);
  const verdict = withoutRepairs(await gradeCode(sandbox, puzzle, made.program, options), made.program);
  return withoutUnreachableLines(verdict, puzzle);
}

/** Tells the rules where to look: each check's first step that failed. If none did, no rule runs. */
function failedSteps({ failures }: ComparedReport): FailedSteps | undefined {
  return failures.some(Boolean) ? failures.map((failure) => failure?.at ?? null) : undefined;
}

async function gradeCode(
  sandbox: Sandbox,
  exercise: CheckedExercise,
  paste: string,
  options: GradeOptions = {},
): Promise<Verdict> {
  const { checks } = exercise;
  const { searchesIn: course, ...runOptions } = options;
  let observed: ComparedReport | undefined;
  const reply = (events: unknown[]) => {
    const soFar = observedSoFar(events, paste);
    observed = soFar && compareReport(checks, soFar);
    return observed && failedSteps(observed);
  };
  const fields = checkFields(exercise, paste);
  const result = await sandbox.run({ kind: "check", ...fields }, { ...runOptions, reply });
  const report = observed ?? compareReport(checks, readReport(result, paste));
  const { code } = report;
  const judgement = judgeChecks(checks, report);
  const verdict = { ...judgement, repairs: describeRepairs(report.repairs), diagnoses: [], code };
  if (!judgement.failure) return verdict;
  if (report.error) return { ...verdict, diagnoses: diagnoseRun(result, report) };

  const loop = isTooLong(report)
    ? await diagnoseSlowCode(sandbox, { kind: "slow-check", ...fields }, runOptions)
    : [];
  const findings = readFindings(result, report);
  const diagnose = (slips: CheckCandidate[]): Diagnosis[] =>
    report.ending === "finished"
      ? diagnoseChecks(checks, findings, report, slips)
      : diagnoseStoppedChecks(loop, slips);
  // A missing test has no line, and a change that makes an `assert` agree with a check is no repair.
  if (exercise.judgesAsserts) return { ...verdict, diagnoses: diagnose([]) };
  const failure = { ...judgement.failure, ...traceFailure(checks, result, report, judgement.failure) };
  const failed = { ...verdict, failure, diagnoses: diagnose([]) };
  if (!course || report.ending === "crashed") return failed;
  const known = knownFrom(result, report, judgement, findings);
  const hasNothingToAdd =
    report.ending === "finished" && known.proposed.length === 0 && isEveryFailureExplained(findings, report);
  if (hasNothingToAdd) return failed;
  const found = search(sandbox, searchJob(course, exercise, fields, known), known);
  return { ...failed, later: found.then((slips) => ({ ...failed, diagnoses: diagnose(slips) })) };
}

/** If the search cannot run, the verdict stands with the diagnoses that it has. */
function search(sandbox: Sandbox, job: Job, known: Known): Promise<CheckCandidate[]> {
  return sandbox.run(job, { isBackground: true, isSettled: hasSearchEnded }).then(
    (result) => readSlips(result, known),
    () => [],
  );
}

async function gradeTests(
  sandbox: Sandbox,
  suite: TestSuite,
  exercise: CodeExercise,
  paste: string,
  options?: RunOptions,
): Promise<Verdict> {
  const result = await sandbox.run(testsJob(suite, exercise, paste), options);
  const report = readReport(result, paste);
  const repairs = describeRepairs(report.repairs);
  const judgement = judgeTests(result, report);
  const diagnoses = judgement.failure ? diagnoseRun(result, report) : [];
  return { ...judgement, repairs, diagnoses, code: report.code };
}

import { formatProblem, loadContent } from "../../app/content.js";
import { SetupError } from "../../app/exit.js";
import { readSettings, type Settings } from "../../app/settings.js";
import type { Course } from "../../course/course.js";
import { firstTaught, reachedWith } from "../../course/design-notes.js";
import { type Exercise, isCodeExercise, isQuestion } from "../../course/model.js";
import type { DesignNote } from "../../grading/design-notes.js";
import type { Grader } from "../../grading/grader.js";
import type { Verdict } from "../../grading/results.js";
import { UnusableSubmissionError } from "../../grading/submission-file.js";
import { unusableVerdict } from "../../grading/unrun-verdicts.js";
import { describeDiagnosis, describeFailure, describeRepair } from "../failure-text.js";
import { readSubmission } from "../read-submission.js";
import { forTerminal } from "../terminal.js";
import { withGrader } from "../with-grader.js";

/** `notes` is set on a pass, and has one at most. */
type Graded = Verdict & { notes?: DesignNote[] };

const MARKS = { passed: "✅", failed: "❌", skipped: "➖" };

export async function run(id: string, file: string, { json }: { json?: true }): Promise<boolean> {
  const settings = readSettings();
  const { course, exercise } = findExercise(settings, id);
  const verdict = withExpectedInWords(await gradeFile(settings, course, exercise, file));
  const { code: _, ...shown } = verdict;
  console.log(json ? JSON.stringify(shown, null, 2) : describeVerdict(exercise, verdict));
  return verdict.verdict === "passed";
}

function findExercise(settings: Settings, id: string): { course: Course; exercise: Exercise } {
  const { course, files } = loadContent(settings);
  const exercise = course.exercise(id);
  if (exercise) return { course, exercise };
  const problems = files.flatMap((file) => (file.id === id ? file.problems : []));
  if (problems.length > 0) throw new SetupError(problems.map(formatProblem).join("\n"));
  const near = course.nearestExercises(id).map((each) => each.id);
  throw new SetupError(`There is no exercise "${id}". The nearest ids are ${near.join(", ")}.`);
}

async function gradeFile(
  settings: Settings,
  course: Course,
  exercise: Exercise,
  file: string,
): Promise<Graded> {
  try {
    const answer = await readSubmission(file);
    return await withGrader(settings, async (grader) => {
      const verdict = await grader.gradeAndSearch(course, exercise, answer);
      if (verdict.verdict !== "passed") return verdict;
      return { ...verdict, notes: await notesOn(grader, course, exercise, verdict.code) };
    });
  } catch (error) {
    if (error instanceof UnusableSubmissionError) return unusableVerdict(error.message);
    throw error;
  }
}

/** There is no group here, so the course has got as far as the exercise's lesson. */
async function notesOn(
  grader: Grader,
  course: Course,
  exercise: Exercise,
  code: string,
): Promise<DesignNote[]> {
  const found = isCodeExercise(exercise) ? await grader.reviewDesign(course, exercise, code) : [];
  const taught = firstTaught(found ?? [], course, reachedWith(course, exercise));
  return taught ? [taught.note] : [];
}

/** Scripts read `expected` for every failed step, also for one that only had to run. */
function withExpectedInWords(verdict: Graded): Graded {
  if (!verdict.failure?.onlyHadToRun) return verdict;
  const { onlyHadToRun: _, ...failure } = verdict.failure;
  return { ...verdict, failure: { ...failure, expected: "(no exception)" } };
}

function describeVerdict(
  exercise: Exercise,
  { verdict, checks, failure, repairs, diagnoses, notes = [] }: Graded,
): string {
  const paragraphs = [
    `${verdict === "passed" ? MARKS.passed : MARKS.failed} ${exercise.title}: ${verdict}`,
    repairs.map(describeRepair).join("\n"),
    checks.map(({ name, status }) => `  ${MARKS[status]} ${name}`).join("\n"),
    failure ? describeFailure(failure) : "",
    ...[...diagnoses, ...notes].map(describeDiagnosis),
    isQuestion(exercise) && verdict !== "error" ? exercise.explanation : "",
  ];
  return forTerminal(paragraphs.filter((text) => text !== "").join("\n\n"));
}

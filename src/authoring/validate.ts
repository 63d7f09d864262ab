import type { Course } from "../course/course.js";
import {
  type ContentItem,
  type Exercise,
  type ExerciseKind,
  type ExerciseOfKind,
  hasChecks,
  isCodeExercise,
  type Problem,
} from "../course/model.js";
import { NeedsPytestError } from "../grading/judge-suite.js";
import { validateCodeExercise } from "./kinds/code.js";
import { validateFill } from "./kinds/fill.js";
import { validateOrder } from "./kinds/order.js";
import { validatePrediction } from "./kinds/predict.js";
import { validateTest } from "./kinds/test.js";
import {
  type ContentRunner,
  describeFailure,
  type LineProblem,
  repairProblems,
  type Validator,
} from "./problems.js";
import { validatePage } from "./validate-page.js";

const VALIDATORS: { [Kind in ExerciseKind]: Validator<ExerciseOfKind[Kind]> } = {
  write: validateCodeExercise,
  fix: validateCodeExercise,
  predict: validatePrediction,
  // A choice has no code to run.
  choice: async () => [],
  order: validateOrder,
  fill: validateFill,
  test: validateTest,
};

const validatorOf = <Kind extends ExerciseKind>(kind: Kind): Validator<ExerciseOfKind[Kind]> =>
  VALIDATORS[kind];

async function givenCodeProblems(exercise: Exercise, grader: ContentRunner): Promise<LineProblem[]> {
  if (!hasChecks(exercise) || !exercise.givenCode) return [];
  const { code, line } = exercise.givenCode;
  const { failure, repairs, output } = await grader.run(code);
  const problems = repairProblems(repairs, line);
  if (failure) {
    const offset = (failure.error?.frames.at(-1)?.line ?? 1) - 1;
    problems.push({
      line: line + offset,
      message: `The given code must run by itself. ${describeFailure(failure)}`,
    });
  } else if (output !== "") {
    problems.push({
      line,
      message: "The given code prints when it runs. Keep only its imports and definitions.",
    });
  }
  return problems;
}

async function exerciseProblems(
  exercise: Exercise,
  course: Course,
  grader: ContentRunner,
): Promise<LineProblem[]> {
  const problems = await givenCodeProblems(exercise, grader);
  if (problems.length > 0) return problems;
  try {
    return await validatorOf(exercise.kind)(exercise, grader, course);
  } catch (error) {
    if (!(error instanceof NeedsPytestError)) throw error;
    const line = (isCodeExercise(exercise) && exercise.tests?.files[0]?.line) || exercise.line;
    const message =
      "This exercise needs pytest, which this sandbox does not have, so it cannot be checked. The embedded sandbox never has it. With Docker, `dunder doctor` says more.";
    return [{ line, message }];
  }
}

/** Runs all the code of a lesson or exercise, one job at a time, and reports whatever is not as it claims. */
export async function validateItem(
  item: ContentItem,
  course: Course,
  grader: ContentRunner,
): Promise<Problem[]> {
  const problems: LineProblem[] = [];
  if (item.kind === "lesson") {
    for (const page of item.pages) problems.push(...(await validatePage(page, grader)));
  } else {
    problems.push(...(await exerciseProblems(item, course, grader)));
  }
  return problems.map((problem) => ({ file: item.file, ...problem }));
}

import type { Course } from "../course/course.js";
import {
  type ContentItem,
  type Exercise,
  type ExerciseKind,
  type ExerciseOfKind,
  hasChecks,
  isCodeExercise,
  type Problem,
  type Program,
} from "../course/model.js";
import { NeedsPytestError } from "../grading/judge-suite.js";
import { validateCodeExercise } from "./kinds/code.js";
import { validateFill } from "./kinds/fill.js";
import { validateOrder } from "./kinds/order.js";
import { validatePrediction } from "./kinds/predict.js";
import { validateTest } from "./kinds/test.js";
import { type ContentRunner, describeFailure, Validation } from "./problems.js";
import { validatePage } from "./validate-page.js";

type Validator<Kind extends ExerciseKind> = (
  exercise: ExerciseOfKind[Kind],
  validation: Validation,
) => Promise<void>;

const VALIDATORS: { [Kind in ExerciseKind]: Validator<Kind> } = {
  write: validateCodeExercise,
  fix: validateCodeExercise,
  predict: validatePrediction,
  // A choice has no code to run.
  choice: async () => {},
  order: validateOrder,
  fill: validateFill,
  test: validateTest,
};

const validatorOf = <Kind extends ExerciseKind>(kind: Kind): Validator<Kind> => VALIDATORS[kind];

async function validateGivenCode({ code, line }: Program, validation: Validation): Promise<void> {
  const { failure, repairs, output } = await validation.grader.run(code);
  validation.checkRepairs(line, repairs);
  if (failure) {
    const offset = (failure.error?.frames.at(-1)?.line ?? 1) - 1;
    validation.problem(line + offset, `The given code must run by itself. ${describeFailure(failure)}`);
  } else if (output !== "") {
    validation.problem(line, "The given code prints when it runs. Keep only its imports and definitions.");
  }
}

async function validateExercise(exercise: Exercise, validation: Validation): Promise<Problem[]> {
  if (hasChecks(exercise) && exercise.givenCode) await validateGivenCode(exercise.givenCode, validation);
  try {
    if (validation.problems.length === 0) await validatorOf(exercise.kind)(exercise, validation);
    return validation.problems;
  } catch (error) {
    if (!(error instanceof NeedsPytestError)) throw error;
    const line = (isCodeExercise(exercise) && exercise.tests?.files[0]?.line) || exercise.line;
    const message =
      "This exercise needs pytest, which this sandbox does not have, so it cannot be checked. The embedded sandbox never has it. With Docker, `dunder doctor` says more.";
    return [{ file: exercise.file, line, message }];
  }
}

/** Runs all the code of a lesson or exercise, one job at a time, and reports whatever is not as it claims. */
export async function validateItem(
  item: ContentItem,
  course: Course,
  grader: ContentRunner,
): Promise<Problem[]> {
  const validation = new Validation(item.file, course, grader);
  if (item.kind !== "lesson") return validateExercise(item, validation);
  for (const page of item.pages) await validatePage(page, validation);
  return validation.problems;
}

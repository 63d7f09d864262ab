import type { TestExercise } from "../../course/model.js";
import { describeFailure, type Validation } from "../problems.js";

export async function validateTest(exercise: TestExercise, validation: Validation): Promise<void> {
  // A wrong version that cannot even be defined would be caught by any test at all.
  for (const { code, line } of [...exercise.rightVersions, ...exercise.wrongVersions]) {
    const { failure, repairs } = await validation.grader.run(code);
    validation.checkRepairs(line, repairs);
    if (failure) validation.problem(line, `This version cannot be loaded. ${describeFailure(failure)}`);
  }
  if (validation.problems.length > 0) return;
  const grade = (code: string) => validation.grader.grade(exercise, code);
  await validation.checkSolutions(exercise, grade);
  const { code, line } = exercise.starter;
  if ((await grade(code)).verdict === "passed")
    validation.problem(line, "The starter already passes. Add a wrong version that it misses.");
}

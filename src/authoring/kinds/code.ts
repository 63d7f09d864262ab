import type { CodeExercise } from "../../course/model.js";
import { earlierModelCode, joinStage, stageStarter } from "../../course/stages.js";
import type { Validation } from "../problems.js";

export async function validateCodeExercise(exercise: CodeExercise, validation: Validation): Promise<void> {
  const earlier = earlierModelCode(validation.course, exercise);
  const grade = (code: string) => validation.grader.grade(exercise, joinStage(exercise, earlier, code));
  await validation.checkSolutions(exercise, grade);
  // Without a starter, a bare `pass` shows whether the checks ask for anything at all.
  const starter = stageStarter(exercise, earlier) || "pass";
  if ((await grade(starter)).verdict === "passed")
    validation.problem(exercise.starter.line, "The starter already passes. Add a check that it fails.");
  await validation.checkWrongVersions(exercise.wrongVersions, grade);
}

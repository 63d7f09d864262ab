import type { Course } from "../../course/course.js";
import type { CodeExercise } from "../../course/model.js";
import { earlierModelCode, joinStage, stageStarter } from "../../course/stages.js";
import { type ContentRunner, type LineProblem, solutionProblems, wrongVersionProblems } from "../problems.js";

export async function validateCodeExercise(
  exercise: CodeExercise,
  grader: ContentRunner,
  course: Course,
): Promise<LineProblem[]> {
  const earlier = earlierModelCode(course, exercise);
  const grade = (code: string) => grader.grade(exercise, joinStage(exercise, earlier, code));
  const problems = await solutionProblems(exercise, grade);
  // Without a starter, a bare `pass` shows whether the checks ask for anything at all.
  const starter = stageStarter(exercise, earlier) || "pass";
  if ((await grade(starter)).verdict === "passed")
    problems.push({
      line: exercise.starter.line,
      message: "The starter already passes. Add a check that it fails.",
    });
  return [...problems, ...(await wrongVersionProblems(exercise.wrongVersions, grade))];
}

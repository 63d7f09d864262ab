import { linesAfter } from "../../course/kinds/order.js";
import type { OrderExercise } from "../../course/model.js";
import type { Validation } from "../problems.js";

export async function validateOrder(exercise: OrderExercise, validation: Validation): Promise<void> {
  const { given, solution } = exercise;
  const grade = (code: string) => validation.grader.grade(exercise, code);
  await validation.checkSolutions(exercise, grade);
  if (validation.problems.length > 0) return;
  const lines = linesAfter(given, solution.code) ?? [];
  for (const [index, line] of lines.entries()) {
    const { verdict } = await grade([given, ...lines.toSpliced(index, 1)].join("\n"));
    if (verdict === "passed")
      validation.problem(
        solution.line,
        `The checks pass without the line \`${line.trim()}\`. Add a check that needs it, or remove it.`,
      );
  }
  // A wrong line may be one that does not compile, such as a `def` without its colon.
  await validation.checkWrongVersions(exercise.wrongVersions, grade, { mustCompile: false });
}

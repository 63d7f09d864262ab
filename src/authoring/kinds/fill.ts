import { filledProgram, rightPicks } from "../../course/kinds/fill.js";
import type { FillExercise } from "../../course/model.js";
import { describeFailure, type Validation } from "../problems.js";

/** Tries each option while the other gaps are right. */
export async function validateFill(exercise: FillExercise, validation: Validation): Promise<void> {
  const grade = (code: string) => validation.grader.grade(exercise, code);
  await validation.checkSolutions(exercise, grade);
  if (validation.problems.length > 0) return;
  for (const [gap, options] of exercise.gaps.entries()) {
    for (const [index, { text, correct, line }] of options.entries()) {
      const program = filledProgram(exercise, rightPicks(exercise).with(gap, index));
      if (program === exercise.solution.code) continue;
      const { failure } = await grade(program);
      if (correct && failure)
        validation.problem(line, `\`${text}\` is marked as right, but fails. ${describeFailure(failure)}`);
      if (!correct && !failure)
        validation.problem(
          line,
          `\`${text}\` is marked as wrong, but passes. Add a check that catches it, or mark it \`[x]\`.`,
        );
    }
  }
}

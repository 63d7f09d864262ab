import { linesAfter } from "../../course/kinds/order.js";
import type { OrderExercise } from "../../course/model.js";
import { type ContentRunner, type LineProblem, solutionProblems, wrongVersionProblems } from "../problems.js";

export async function validateOrder(exercise: OrderExercise, grader: ContentRunner): Promise<LineProblem[]> {
  const { given, solution } = exercise;
  const grade = (code: string) => grader.grade(exercise, code);
  const problems = await solutionProblems(exercise, grade);
  if (problems.length > 0) return problems;
  const lines = linesAfter(given, solution.code) ?? [];
  for (const [index, line] of lines.entries()) {
    const { verdict } = await grade([given, ...lines.toSpliced(index, 1)].join("\n"));
    if (verdict === "passed")
      problems.push({
        line: solution.line,
        message: `The checks pass without the line \`${line.trim()}\`. Add a check that needs it, or remove it.`,
      });
  }
  // A wrong line may be one that does not compile, such as a `def` without its colon.
  return [
    ...problems,
    ...(await wrongVersionProblems(exercise.wrongVersions, grade, { mustCompile: false })),
  ];
}

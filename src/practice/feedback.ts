import { solutionOf } from "../course/kinds/index.js";
import { type Exercise, isQuestion, optionsOf } from "../course/model.js";
import type { Verdict } from "../grading/results.js";
import type { ExplainedOption, Feedback } from "./types.js";

const explained = (option?: ExplainedOption): ExplainedOption | undefined =>
  option && { letter: option.letter, explanation: option.explanation };

/** What a member may see of a verdict. Only a review `reveals` the right answer after a wrong one. */
export function feedbackOn(
  exercise: Exercise,
  { later, ...graded }: Verdict,
  { reveals = false } = {},
): Feedback {
  const verdict = { ...graded, solution: reveals ? solutionOf(exercise) : undefined };
  if (!isQuestion(exercise)) return verdict;
  const { failure } = verdict;
  const options = optionsOf(exercise);
  return {
    ...verdict,
    failure: failure && { ...failure, expected: reveals ? failure.expected : undefined },
    chosen: explained(options.find(({ letter }) => letter === verdict.code)),
    right: failure && reveals ? explained(options.find(({ correct }) => correct)) : undefined,
    explanation: !failure || reveals ? exercise.explanation : undefined,
  };
}

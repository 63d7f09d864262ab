import type { PredictExercise } from "../../course/model.js";
import { describeFailure, type Validation } from "../problems.js";

export async function validatePrediction(exercise: PredictExercise, validation: Validation): Promise<void> {
  const { code, line } = exercise.program;
  const { failure, output, repairs } = await validation.grader.run(code);
  if (failure)
    return validation.problem(line, `The program must run to its end. ${describeFailure(failure)}`);
  if (output.trim() === "")
    return validation.problem(line, "The program prints nothing to predict. Add a `print`.");
  validation.checkRepairs(line, repairs);
  validation.checkOutput(line, exercise.output ?? (await validation.grader.run(code)).output, output);
}

import { readSettings } from "../../app/settings.js";
import type { RunResult } from "../../grading/results.js";
import { UnusableSubmissionError } from "../../grading/submission-file.js";
import { describeDiagnosis, describeFailure, describeRepair } from "../failure-text.js";
import { readSubmission } from "../read-submission.js";
import { forTerminal } from "../terminal.js";
import { withGrader } from "../with-grader.js";

export async function run(file: string, { json }: { json?: true }): Promise<boolean> {
  const { code: _, ...result } = await runFile(file);
  if (json) console.log(JSON.stringify(result, null, 2));
  else print(result);
  return result.outcome === "finished";
}

async function runFile(file: string): Promise<RunResult> {
  try {
    const code = await readSubmission(file);
    return await withGrader(readSettings(), (grader) => grader.run(code));
  } catch (error) {
    if (!(error instanceof UnusableSubmissionError)) throw error;
    const failure = { summary: error.message };
    return {
      outcome: "error",
      output: "",
      outputCut: false,
      failure,
      repairs: [],
      diagnoses: [],
      possibleCauses: [],
      code: "",
    };
  }
}

function print({ output, outputCut, failure, repairs, diagnoses }: Omit<RunResult, "code">): void {
  process.stdout.write(forTerminal(output));
  const notes = [
    ...(outputCut ? ["The program printed more than this."] : []),
    ...repairs.map(describeRepair),
    ...(failure ? [describeFailure(failure)] : []),
    ...diagnoses.map(describeDiagnosis),
  ];
  if (notes.length > 0) console.error(forTerminal(notes.join("\n\n")));
}

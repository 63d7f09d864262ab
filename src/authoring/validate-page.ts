import type { Page } from "../course/model.js";
import { textFits } from "../grading/compare.js";
import { tidyText } from "../grading/compare-output.js";
import { errorLine, isPytestMissing } from "../grading/failures.js";
import { NothingToDrawError } from "../grading/read-diagram.js";
import type { RunResult } from "../grading/results.js";
import { type ContentRunner, type LineProblem, outputProblems, repairProblems } from "./problems.js";

export async function validatePage(
  { code, output = "", looseOutput, draw, line }: Page,
  grader: ContentRunner,
): Promise<LineProblem[]> {
  if (code === undefined) return [];
  const result = await grader.run(code);
  const { failure } = result;
  // Such a page is checked wherever there is pytest. Elsewhere its reader is told that it needs pytest.
  if (failure?.error && isPytestMissing(failure.error)) return [];
  if (failure && !failure.error) return [{ line, message: `This page does not finish. ${failure.summary}` }];
  // A page may end in an exception on purpose; its output then ends with the exception's line.
  const real = result.output + (failure?.error ? errorLine(failure.error) : "");
  const picture = draw ? await validatePicture(code, line, grader) : [];
  const fits = looseOutput && fitsLoosely(output, result);
  return [
    ...repairProblems(result.repairs, line),
    ...(fits ? [] : outputProblems(output, real, line)),
    ...picture,
  ];
}

/** `...` stands for any text, and of a final exception only the type counts. */
function fitsLoosely(shown: string, { output, failure }: RunResult): boolean {
  if (!failure?.error) return textFits(shown, output);
  const lines = tidyText(shown).split("\n");
  const errorAt = lines.findLastIndex((text) => text.split(":")[0] === failure.error?.type);
  return errorAt !== -1 && textFits(lines.slice(0, errorAt).join("\n"), output);
}

async function validatePicture(code: string, line: number, grader: ContentRunner): Promise<LineProblem[]> {
  try {
    await grader.draw({ code });
    return [];
  } catch (error) {
    if (!(error instanceof NothingToDrawError)) throw error;
    return [{ line, message: `This page is marked \`draw\`. ${error.message}` }];
  }
}

import type { Page } from "../course/model.js";
import { textFits } from "../grading/compare.js";
import { tidyText } from "../grading/compare-output.js";
import { errorLine, isPytestMissing } from "../grading/failures.js";
import { NothingToDrawError } from "../grading/read-diagram.js";
import type { RunResult } from "../grading/results.js";
import type { Validation } from "./problems.js";

export async function validatePage(page: Page, validation: Validation): Promise<void> {
  const { code, output = "", looseOutput, draw, line } = page;
  if (code === undefined) return;
  const result = await validation.grader.run(code);
  const { failure } = result;
  // Such a page is checked wherever there is pytest. Elsewhere its reader is told that it needs pytest.
  if (failure?.error && isPytestMissing(failure.error)) return;
  if (failure && !failure.error)
    return validation.problem(line, `This page does not finish. ${failure.summary}`);
  validation.checkRepairs(line, result.repairs);
  // A page may end in an exception on purpose; its output then ends with the exception's line.
  const real = result.output + (failure?.error ? errorLine(failure.error) : "");
  if (!(looseOutput && fitsLoosely(output, result))) validation.checkOutput(line, output, real);
  try {
    if (draw) await validation.grader.draw({ code });
  } catch (error) {
    if (!(error instanceof NothingToDrawError)) throw error;
    validation.problem(line, `This page is marked \`draw\`. ${error.message}`);
  }
}

/** `...` stands for any text, and of a final exception only the type counts. */
function fitsLoosely(shown: string, { output, failure }: RunResult): boolean {
  if (!failure?.error) return textFits(shown, output);
  const lines = tidyText(shown).split("\n");
  const errorAt = lines.findLastIndex((text) => text.split(":")[0] === failure.error?.type);
  return errorAt !== -1 && textFits(lines.slice(0, errorAt).join("\n"), output);
}

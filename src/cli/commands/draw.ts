import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { SetupError } from "../../app/exit.js";
import { readSettings } from "../../app/settings.js";
import { NothingToDrawError } from "../../grading/read-diagram.js";
import { UnusableSubmissionError } from "../../grading/submission-file.js";
import { readSubmission } from "../read-submission.js";
import { forTerminal } from "../terminal.js";
import { withGrader } from "../with-grader.js";

export async function run(file: string, { out }: { out: string }): Promise<boolean> {
  if (resolve(out) === resolve(file))
    throw new SetupError(`The picture would replace ${file}. Give --out another name, such as objects.png.`);
  try {
    const code = await readSubmission(file);
    const { png, alt } = await withGrader(readSettings(), (grader) => grader.draw({ code }));
    save(out, png);
    console.log(forTerminal(alt));
    return true;
  } catch (error) {
    if (!(error instanceof NothingToDrawError || error instanceof UnusableSubmissionError)) throw error;
    console.error(forTerminal(error.message));
    return false;
  }
}

function save(path: string, png: Buffer): void {
  try {
    writeFileSync(path, png);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`${path} cannot be written (${code}). Name a file in a folder that exists.`);
  }
}

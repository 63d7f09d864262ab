import { SetupError } from "../app/exit.js";
import { createCommandLogger } from "../app/logger.js";
import { openSandbox } from "../app/open-sandbox.js";
import type { Settings } from "../app/settings.js";
import { Grader } from "../grading/grader.js";
import { NeedsPytestError } from "../grading/judge-suite.js";
import { withoutSearch } from "../grading/without-search.js";
import { SandboxUnavailableError } from "../sandbox/sandbox.js";

/** For a command that runs the operator's own code and then ends. */
export async function withGrader<T>(
  settings: Settings,
  work: (grader: Grader) => Promise<T>,
  { findsMistakes = true } = {},
): Promise<T> {
  const sandbox = await openSandbox(settings, createCommandLogger(settings), "command");
  try {
    return await work(new Grader(findsMistakes ? sandbox : withoutSearch(sandbox)));
  } catch (error) {
    if (error instanceof NeedsPytestError) throw new SetupError(error.message, { cause: error });
    if (!(error instanceof SandboxUnavailableError)) throw error;
    throw new SetupError(`${error.message} "dunder doctor" looks for the cause.`, { cause: error });
  } finally {
    await sandbox.close();
  }
}

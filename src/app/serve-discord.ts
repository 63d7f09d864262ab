import { setTimeout as sleep } from "node:timers/promises";
import pTimeout from "p-timeout";
import { formatProblem, loadContent } from "./content.js";
import { SetupError } from "./exit.js";
import { createLogger } from "./logger.js";
import { openSandbox } from "./open-sandbox.js";
import { type RunningBot, runBot } from "./run-bot.js";
import type { Settings } from "./settings.js";
import { whenAborted } from "./stop-signal.js";

/** Some steps of starting cannot be interrupted, such as downloading an image. No member waits for them. */
const ABANDON_START_AFTER_MS = 3000;
/** Long enough for the running jobs, and shorter than the 30 seconds that compose.yaml allows. */
const ABANDON_STOP_AFTER_MS = 25_000;

function describeStart({ application, status, editorUrl }: RunningBot): string {
  const { serverCount, commandsProblem } = status();
  return [
    `${application.name} is online.`,
    editorUrl ? `The editor is on, at ${editorUrl}/` : [],
    commandsProblem ?? [],
    application.problems.flatMap(({ blocks, text }) => (blocks === "invite" ? text : [])),
    serverCount === 0
      ? "It is in no server yet. To add it to yours, open this link:"
      : "To add it to a server, open this link:",
    application.inviteLink,
  ]
    .flat()
    .join("\n");
}

/**
 * Runs the bot until `signal` is aborted or the bot cannot go on. The caller must then
 * end the process, since work that took too long to finish may have been left behind.
 */
export async function serveDiscord(settings: Settings, token: string, signal: AbortSignal): Promise<void> {
  const logger = createLogger(settings);
  const { course, problems } = loadContent(settings);
  for (const problem of problems) logger.warn("Left out of the course: %s", formatProblem(problem));
  const starting = runBot({
    login: { token, apiUrl: settings.apiUrl },
    dataDir: settings.dataDir,
    logger,
    course: () => course,
    openSandbox: () => openSandbox(settings, logger, "bot"),
    erasesOldData: settings.erasesOldData,
    backupsKept: settings.backupsKept,
    editor: settings.editor,
    signal,
  }).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  const bot = await Promise.race([starting, whenAborted(signal).then(() => sleep(ABANDON_START_AFTER_MS))]);
  if (!bot) return logger.info("Stopped before going online");

  console.log(describeStart(bot));
  const lostBecause = await Promise.race([whenAborted(signal), bot.failure]);
  logger.info("Stopping, once the running jobs have finished");
  await pTimeout(bot.stop(), {
    milliseconds: ABANDON_STOP_AFTER_MS,
    fallback: () =>
      logger.warn("Some work did not finish in time. Saved answers are graded at the next start"),
  });
  if (lostBecause) throw new SetupError(lostBecause.message);
}

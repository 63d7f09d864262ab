import type { Logger } from "pino";
import type { Candidate } from "../../sandbox/docker/engine.js";
import type { Settings } from "../settings.js";
import { type CheckReport, runCheck } from "./check-report.js";
import { checkBackups, checkContent, checkDatabase } from "./data-checks.js";
import { checkToken, examineDiscord } from "./discord-checks.js";
import { checkEditor } from "./editor-check.js";
import { examineEngine } from "./engine-checks.js";

/** Checks everything that the bot needs. It is safe beside a running bot, and uses none of its logins. */
export async function* examine(
  settings: Settings,
  candidates: Candidate[],
  logger: Logger,
): AsyncGenerator<CheckReport> {
  const { token, apiUrl, dataDir } = settings;
  const tokenReport = await runCheck("Token", () => checkToken(settings));
  yield tokenReport;
  yield* examineEngine(settings, candidates, logger);
  yield await runCheck("Database", () => checkDatabase(settings));
  yield await runCheck("Backups", () => checkBackups(settings));
  yield await runCheck("Content", () => checkContent(settings));
  yield* examineDiscord(token && tokenReport.status === "fine" ? { token, apiUrl } : undefined, dataDir);
  yield await runCheck("Editor", () => checkEditor(settings));
}

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { freeBytes, listDailyBackups } from "../../store/daily-backups.js";
import { checkBackup, inspectDatabase } from "../../store/database-file.js";
import { StoreError, withStoreErrors } from "../../store/errors.js";
import { DAY } from "../../time/clock.js";
import { formatProblem, loadContent } from "../content.js";
import type { Settings } from "../settings.js";
import { advice, type CheckResult } from "./check-report.js";

const MOST_PROBLEMS = 10;
const LEAST_FREE_BYTES = 50 * 2 ** 20;

export async function checkDatabase({ dataDir }: Settings): Promise<string> {
  let existing = dataDir;
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) throw new StoreError("unwritable", dataDir);
  withStoreErrors(dataDir, () => accessSync(existing, constants.W_OK));

  const free = await freeBytes(existing);
  if (free < LEAST_FREE_BYTES)
    throw new Error(
      `The disk that holds ${dataDir} has only ${Math.floor(free / 2 ** 20)} MiB left: free some space.`,
    );

  const database = inspectDatabase(dataDir);
  if (!database) return `None yet: the first start creates it in ${dataDir}.`;
  const { path, bytes, pendingMigrations } = database;
  withStoreErrors(path, () => accessSync(path, constants.W_OK));
  const upgrade = pendingMigrations > 0 ? " The next start upgrades it." : "";
  return `${path} is sound (${Math.ceil(bytes / 1024)} KiB).${upgrade}`;
}

export function checkBackups({ dataDir, backupsKept }: Settings): CheckResult {
  if (backupsKept === 0) return "DUNDER_BACKUPS is 0, so the bot makes none.";
  const newest = listDailyBackups(dataDir).at(-1);
  if (!newest) return "None yet: the bot makes one each day while it runs.";
  try {
    checkBackup(newest);
  } catch (error) {
    if (!(error instanceof StoreError && error.reason === "not-a-backup")) throw error;
    throw new Error(
      `The newest, ${newest}, is damaged or cut short and cannot be restored. Delete it: while the bot runs, it makes another.`,
    );
  }
  const ageInDays = Math.floor((Date.now() - statSync(newest).mtimeMs) / DAY);
  if (ageInDays < 2) return `The newest is ${newest}.`;
  return advice(
    `The newest, ${newest}, is ${ageInDays} days old. If the bot was running since, its log says why.`,
  );
}

export function checkContent(settings: Settings): string {
  const { files, problems } = loadContent(settings);
  if (problems.length === 0) return `${files.length} files load. "dunder check" also runs their code.`;
  const shown = problems.slice(0, MOST_PROBLEMS).map((problem) => `  ${formatProblem(problem)}`);
  throw new Error(
    [
      'Files with problems are left out of the course. Correct them; "dunder check" lists them all.',
      ...shown,
    ].join("\n"),
  );
}

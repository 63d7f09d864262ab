import { statSync } from "node:fs";
import { resolve } from "node:path";
import { SetupError } from "../../app/exit.js";
import { readSettings } from "../../app/settings.js";
import { listDailyBackups } from "../../store/daily-backups.js";
import { restoreDatabase, startAfresh } from "../../store/restore.js";

function describeBackups(dataDir: string): string {
  const backups = listDailyBackups(dataDir);
  return backups.length === 0
    ? "There is no daily backup yet."
    : `The daily backups are:\n${backups.join("\n")}`;
}

async function restore(dataDir: string, file: string | undefined): Promise<void> {
  if (file === undefined) throw new SetupError(`Name the backup to restore. ${describeBackups(dataDir)}`);
  if (file !== "-" && !statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new SetupError(`There is no file ${resolve(file)}. ${describeBackups(dataDir)}`);
  const replaced = await restoreDatabase(dataDir, file === "-" ? process.stdin : resolve(file));
  console.log("Restored the backup. You can start the bot now.");
  if (replaced)
    console.log(`The previous database is in ${replaced}. Delete that folder when you no longer need it.`);
}

async function empty(dataDir: string, file: string | undefined): Promise<void> {
  if (file !== undefined) throw new SetupError("Give a backup or --empty, not both. Nothing was changed.");
  const replaced = await startAfresh(dataDir);
  console.log("Made an empty database. You can start the bot now.");
  if (replaced)
    console.log(
      `The previous data, with any daily backups, is in ${replaced}. Delete that folder when you no longer need it.`,
    );
}

export const run = (file: string | undefined, options: { empty?: true }): Promise<void> =>
  (options.empty ? empty : restore)(readSettings().dataDir, file);

import { execFile } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, statSync } from "node:fs";
import { open, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { promisify } from "node:util";
import { databasePath, flushToDisk, readDatabase, requireDatabase } from "./database-file.js";
import { StoreError, withStoreErrors } from "./errors.js";

/** The program of the child process. On a failure it prints SQLite's code, and nothing else. */
const COPY_SCRIPT = `
const [sqlitePath, source, target] = process.argv.slice(1);
try {
  new (require(sqlitePath))(source, { readonly: true }).prepare("VACUUM INTO ?").run(target);
} catch (error) {
  process.stdout.write(String(error.code));
  process.exitCode = 1;
}`;

/** A backup is written under another name first, so that `target` appears whole or not at all. */
function createPartialFile(dataDir: string, target: string): string {
  requireDatabase(dataDir);
  if (existsSync(target)) throw new StoreError("exists", target);
  const partial = `${target}.partial`;
  withStoreErrors(target, () => {
    mkdirSync(dirname(target), { recursive: true });
    closeSync(openSync(partial, "w", 0o600));
  });
  return partial;
}

/** Writes a consistent copy, also while a bot is running in another process. It blocks this one. */
export function backupDatabase(dataDir: string, target: string): { bytes: number } {
  const partial = createPartialFile(dataDir, target);
  try {
    readDatabase(databasePath(dataDir), (sqlite) => sqlite.prepare("VACUUM INTO ?").run(partial));
    withStoreErrors(target, () => {
      flushToDisk(partial);
      renameSync(partial, target);
    });
  } catch (error) {
    rmSync(partial, { force: true });
    throw error instanceof StoreError && error.reason === "full" ? new StoreError("full", target) : error;
  }
  return { bytes: statSync(target).size };
}

/** The same in a child process, for the bot itself. Unlike a thread, a process can be stopped at any moment. */
export async function backupInBackground(
  dataDir: string,
  target: string,
  signal: AbortSignal,
): Promise<void> {
  const partial = createPartialFile(dataDir, target);
  const sqlitePath = createRequire(import.meta.url).resolve("better-sqlite3");
  const args = ["--eval", COPY_SCRIPT, sqlitePath, databasePath(dataDir), partial];
  try {
    await promisify(execFile)(process.execPath, args, { signal, killSignal: "SIGKILL" });
    const file = await open(partial, "r+");
    await file.sync().finally(() => file.close());
    renameSync(partial, target);
  } catch (error) {
    await rm(partial, { force: true });
    const { stdout } = error as { stdout?: string };
    throw stdout ? new Error(`SQLite could not copy the database (${stdout}).`) : error;
  }
}

import {
  copyFileSync,
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import Database from "better-sqlite3";
import { backupFolder } from "./daily-backups.js";
import { checkBackup, createDatabase, databasePath, flushToDisk, removeDatabase } from "./database-file.js";
import { StoreError, withStoreErrors } from "./errors.js";
import { lockFolder } from "./lock.js";

const logOf = (path: string): string => `${path}-wal`;

/**
 * Makes a backup the folder's database. `source` is a path or a stream. Returns the folder that holds the
 * previous database, if there was one.
 */
export function restoreDatabase(dataDir: string, source: string | Readable): Promise<string | undefined> {
  const name = typeof source === "string" ? source : "The input";
  return replaceDatabase(dataDir, async (incoming) => {
    await receive(source, incoming).catch((cause: unknown) => {
      throw new StoreError("not-copied", name, { cause });
    });
    mergeLog(incoming);
    checkBackup(incoming, name);
  });
}

/** Begins with an empty database. The daily backups are set aside too, or empty ones would replace them. */
export function startAfresh(dataDir: string): Promise<string | undefined> {
  return replaceDatabase(dataDir, async (incoming) => createDatabase(incoming), backupFolder(dataDir));
}

async function receive(source: string | Readable, incoming: string): Promise<void> {
  const copy = (from: Readable, to: string) => pipeline(from, createWriteStream(to, { mode: 0o600 }));
  if (typeof source !== "string") return copy(source, incoming);
  await copy(createReadStream(source), incoming);
  // The database of a bot that crashed has its latest commits in the log beside it.
  const log = logOf(realpathSync(source));
  if (existsSync(log)) await copy(createReadStream(log), logOf(incoming));
}

/** Moves the commits from a database's write-ahead log into the file itself, and removes the log. */
function mergeLog(path: string): void {
  try {
    withStoreErrors(path, () => {
      const sqlite = new Database(path, { timeout: 0 });
      try {
        sqlite.pragma("journal_mode = DELETE");
      } finally {
        sqlite.close();
      }
    });
  } catch (error) {
    // A damaged backup is refused by the check that follows, and a damaged database is about to be replaced.
    if (!(error instanceof StoreError && error.reason === "corrupt")) throw error;
  }
  for (const file of [logOf(path), `${path}-shm`]) rmSync(file, { force: true });
}

/** The database changes in one rename, so a crash at any step leaves the old one or the new one, whole. */
async function replaceDatabase(
  dataDir: string,
  prepare: (incoming: string) => Promise<void>,
  alsoSetAside?: string,
): Promise<string | undefined> {
  const unlock = lockFolder(dataDir);
  const [path, incoming] = [databasePath(dataDir), join(dataDir, "restoring.db")];
  try {
    removeDatabase(incoming);
    await prepare(incoming);
    return withStoreErrors(dataDir, () => {
      flushToDisk(incoming);
      let replaced: string | undefined;
      const aside = (file: string): string => {
        replaced ??= mkdtempSync(join(dataDir, "replaced-"));
        return join(replaced, basename(file));
      };
      for (const file of [path, logOf(path)]) {
        if (!statSync(file, { throwIfNoEntry: false })?.size) continue;
        copyFileSync(file, aside(file));
        flushToDisk(aside(file));
      }
      if (alsoSetAside && existsSync(alsoSetAside)) renameSync(alsoSetAside, aside(alsoSetAside));
      // SQLite would apply the old database's log to the new one.
      if (existsSync(logOf(path))) mergeLog(path);
      renameSync(incoming, path);
      return replaced;
    });
  } finally {
    removeDatabase(incoming);
    unlock();
  }
}

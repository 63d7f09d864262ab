import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import { readMigrationFiles } from "drizzle-orm/migrator";
import { StoreError, withStoreErrors } from "./errors.js";
import type { ServerRow } from "./plain-tables.js";

export const MIGRATIONS = fileURLToPath(new URL("../../migrations", import.meta.url));

export const databasePath = (dataDir: string): string => join(dataDir, "dunder.db");

export function flushToDisk(path: string): void {
  const file = openSync(path, "r+");
  fsyncSync(file);
  closeSync(file);
}

export function removeDatabase(path: string): void {
  for (const ending of ["-shm", "-wal", "-journal", ""]) rmSync(path + ending, { force: true });
}

/** The file appears with all its tables or not at all, so a database without tables has always lost them. */
export function createDatabase(path: string, migrationsFolder = MIGRATIONS): void {
  const partial = `${path}.partial`;
  withStoreErrors(path, () => {
    const sqlite = new Database(":memory:");
    migrate(drizzle(sqlite), { migrationsFolder });
    writeFileSync(partial, sqlite.serialize());
    sqlite.close();
    flushToDisk(partial);
    renameSync(partial, path);
  });
}

/** Leaves a note, by which a later start can tell a lost database from a new installation. */
export function markFolderAsUsed(dataDir: string): void {
  const note = join(dataDir, "dunder.used");
  if (!existsSync(note)) writeFileSync(note, "");
}

/** The backups and the log show it for a folder that an earlier release used, which left no note. */
const SIGN_OF_USE = /^(dunder\.used|dunder\.db-wal|backups|dunder-before-migration-.*)$/;

/** Whether the folder has a database. Throws if it had one, and that is now missing or blank. */
export function hasDatabase(dataDir: string): boolean {
  const path = databasePath(dataDir);
  if (existsSync(path)) {
    // SQLite would delete the log beside an empty file, so that file is not even opened.
    if (statSync(path).size > 0 && readDatabase(path, appliedMigrations).length > 0) return true;
  } else if (!existsSync(dataDir) || !readdirSync(dataDir).some((name) => SIGN_OF_USE.test(name))) {
    return false;
  }
  throw new StoreError("lost", path);
}

export function requireDatabase(dataDir: string): void {
  if (!hasDatabase(dataDir)) throw new StoreError("missing", databasePath(dataDir));
}

export function readDatabase<T>(path: string, read: (sqlite: Database.Database) => T): T {
  return withStoreErrors(path, () => {
    const sqlite = new Database(path, { readonly: true });
    try {
      return read(sqlite);
    } finally {
      sqlite.close();
    }
  });
}

/** How many migrations the file has had and still needs. Refuses, without writing, one from a later release. */
function migrationState(path: string, migrationsFolder: string): { applied: number; pending: number } {
  const known = readMigrationFiles({ migrationsFolder }).map((migration) => migration.folderMillis);
  const applied = readDatabase(path, appliedMigrations);
  if (applied.some((createdAt) => !known.includes(createdAt))) throw new StoreError("newer", path);
  return { applied: applied.length, pending: known.length - applied.length };
}

function appliedMigrations(sqlite: Database.Database): number[] {
  if (!sqlite.prepare("SELECT 1 FROM sqlite_schema WHERE name = '__drizzle_migrations'").get()) return [];
  return sqlite.prepare<[], number>("SELECT created_at FROM __drizzle_migrations").pluck().all();
}

/** Reads the whole file without changing it, and throws what is wrong with it. */
export function checkDatabaseFile(
  path: string,
  migrationsFolder = MIGRATIONS,
): { applied: number; pending: number } {
  const state = migrationState(path, migrationsFolder);
  const report = readDatabase(path, (sqlite) => sqlite.pragma("quick_check(1)", { simple: true }));
  if (report !== "ok") throw new StoreError("corrupt", path);
  return state;
}

/** Throws unless the file is a whole database of Dunder's. `name` names it in the error. */
export function checkBackup(path: string, name = path): void {
  try {
    const pageSize = readDatabase(path, (sqlite) => Number(sqlite.pragma("page_size", { simple: true })));
    // SQLite reads the missing end of a last page as zeros, which its own check can miss.
    const isCutShort = statSync(path).size % pageSize !== 0;
    if (isCutShort || checkDatabaseFile(path).applied === 0) throw new StoreError("corrupt", path);
  } catch (error) {
    if (!(error instanceof StoreError)) throw error;
    throw new StoreError(error.reason === "newer" ? "newer" : "not-a-backup", name);
  }
}

/** Checks the folder's database, and that SQLite loads. Returns undefined if there is no database yet. */
export function inspectDatabase(
  dataDir: string,
): { path: string; bytes: number; pendingMigrations: number } | undefined {
  const path = databasePath(dataDir);
  withStoreErrors(path, () => new Database(":memory:").close());
  if (!hasDatabase(dataDir)) return undefined;
  const { pending } = checkDatabaseFile(path);
  return { path, bytes: statSync(path).size, pendingMigrations: pending };
}

export type ServerChannels = { serverId: string } & Pick<
  ServerRow,
  "dailyChannelId" | "boardChannelId" | "pingRoleId" | "dailyProblem" | "boardProblem"
>;

/** For use beside a running bot. It reads only columns that every version of the database has. */
export function readServerChannels(dataDir: string): ServerChannels[] {
  const path = databasePath(dataDir);
  if (!hasDatabase(dataDir)) return [];
  const query = `SELECT id AS serverId, daily_channel_id AS dailyChannelId, board_channel_id AS boardChannelId,
    ping_role_id AS pingRoleId, daily_problem AS dailyProblem, board_problem AS boardProblem FROM servers`;
  return readDatabase(path, (sqlite) => sqlite.prepare<[], ServerChannels>(query).all());
}

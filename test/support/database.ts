import { readFileSync, writeFileSync } from "node:fs";
import Database from "better-sqlite3";
import { createDatabase, databasePath } from "../../src/store/database-file.js";

export type Rows = Record<string, Record<string, unknown>[]>;

let emptyDatabase: Buffer | undefined;

/** Gives a folder the database that a first start makes, and returns the folder. The migrations run only once. */
export function addEmptyDatabase(dataDir: string): string {
  const path = databasePath(dataDir);
  if (emptyDatabase) writeFileSync(path, emptyDatabase);
  else createDatabase(path);
  emptyDatabase ??= readFileSync(path);
  return dataDir;
}

/** All of Dunder's tables, read without going through the store. */
export function rowsByTable(dataDir: string, path = databasePath(dataDir)): Rows {
  const sqlite = new Database(path, { readonly: true });
  try {
    const tables = sqlite
      .prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name")
      .pluck()
      .all()
      .filter((name) => !/^(sqlite_|__)/.test(name));
    return Object.fromEntries(
      tables.map((name) => [name, sqlite.prepare(`SELECT * FROM "${name}"`).all()]),
    ) as Rows;
  } finally {
    sqlite.close();
  }
}

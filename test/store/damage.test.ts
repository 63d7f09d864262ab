import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { checkBackups } from "../../src/app/doctor/data-checks.js";
import { readSettings } from "../../src/app/settings.js";
import { backupDatabase } from "../../src/store/backup.js";
import { databasePath } from "../../src/store/database-file.js";
import { restoreDatabase, startAfresh } from "../../src/store/restore.js";
import { openStore } from "../../src/store/store.js";
import { rowsByTable } from "../support/database.js";
import { folderWith } from "../support/dunder.js";
import { openTestStudy, submit } from "../support/study.js";

const ada = { serverId: "1", userId: "100" };
const BACKUP = "backups/dunder-2027-01-11.db";

function copyOf(folder: string): string {
  const copy = folderWith();
  fs.cpSync(folder, copy, { recursive: true });
  return copy;
}

/** A folder as a crash leaves it: one attempt is in a daily backup, and all three are only in the log. */
function crashedFolder(): string {
  const { study, dataDir } = openTestStudy();
  submit(study, ada, "e1");
  backupDatabase(dataDir, join(dataDir, BACKUP));
  for (const id of ["e2", "e3"]) submit(study, ada, id);
  return copyOf(dataDir);
}

function attemptsAfterStart(dataDir: string): number | undefined {
  openStore(dataDir).close();
  return rowsByTable(dataDir).attempts?.length;
}

function overwriteRootPage(path: string, table: string): void {
  const sqlite = new Database(path);
  const page = Number(sqlite.prepare("SELECT rootpage FROM sqlite_schema WHERE name = ?").pluck().get(table));
  const size = Number(sqlite.pragma("page_size", { simple: true }));
  sqlite.close();
  fs.writeFileSync(path, fs.readFileSync(path).fill(0xff, (page - 1) * size, page * size));
}

describe.each([
  ["cut to nothing", fs.truncateSync],
  ["deleted", fs.rmSync],
])("a database that was %s", (_, lose) => {
  const refusal = (dataDir: string) =>
    `${databasePath(dataDir)} is missing or blank, but this folder has been used before: ` +
    'bring back a backup with "dunder restore", or start afresh with "dunder restore --empty".';

  it("stops every start, even if no backup was ever made", () => {
    const dataDir = folderWith();
    openStore(dataDir).close();
    lose(databasePath(dataDir));
    for (let start = 0; start < 2; start++) expect(() => openStore(dataDir)).toThrow(refusal(dataDir));
  });

  it("is noticed in a folder of release 1.1.0, and can be restored", async () => {
    const dataDir = crashedFolder();
    fs.rmSync(join(dataDir, "dunder.used"));
    lose(databasePath(dataDir));
    expect(() => openStore(dataDir)).toThrow(refusal(dataDir));
    await restoreDatabase(dataDir, join(dataDir, BACKUP));
    expect(attemptsAfterStart(dataDir)).toBe(1);
  });

  it("can be given up on purpose, which puts the backups out of the rotation's reach", async () => {
    const dataDir = crashedFolder();
    lose(databasePath(dataDir));
    const replaced = (await startAfresh(dataDir)) ?? "";
    expect(attemptsAfterStart(dataDir)).toBe(0);
    expect(rowsByTable(replaced, join(replaced, BACKUP)).attempts).toHaveLength(1);
    expect(fs.existsSync(join(dataDir, BACKUP))).toBe(false);
  });
});

describe("restoring", () => {
  it("takes the log beside a crashed machine's database, and beside a replaced one", async () => {
    const [crashed, elsewhere] = [crashedFolder(), folderWith()];
    await restoreDatabase(elsewhere, databasePath(crashed));
    expect(attemptsAfterStart(elsewhere)).toBe(3);

    const replaced = (await restoreDatabase(crashed, join(crashed, BACKUP))) ?? "";
    expect(attemptsAfterStart(crashed)).toBe(1);
    await restoreDatabase(crashed, databasePath(replaced));
    expect(attemptsAfterStart(crashed)).toBe(3);
  });

  it("leaves the old state or the new one, whole, at whichever step it is killed", async () => {
    const dataDir = crashedFolder();
    const moments: string[] = [];
    let isCopying = false;
    // A copy of the folder before each change to it is what SIGKILL would leave at that moment.
    for (const name of ["renameSync", "rmSync", "copyFileSync"] as const) {
      const change = fs[name] as (...values: unknown[]) => void;
      vi.spyOn(fs, name).mockImplementation((...values: unknown[]) => {
        if (!isCopying) {
          isCopying = true;
          moments.push(copyOf(dataDir));
          isCopying = false;
        }
        change(...values);
      });
    }
    const stopWatching = () => {
      vi.restoreAllMocks();
      syncBuiltinESMExports();
    };
    onTestFinished(stopWatching);
    syncBuiltinESMExports();
    await restoreDatabase(dataDir, join(dataDir, BACKUP));
    stopWatching();
    expect(moments.map(attemptsAfterStart).join("")).toMatch(/^3{5,}1+$/);
  });
});

describe("a table whose root page was overwritten", () => {
  const refusal = (dataDir: string) =>
    `${databasePath(dataDir)} is damaged or is not a database: restore a backup with "dunder restore".`;

  it("stops the start, and a backup can replace it", async () => {
    const dataDir = crashedFolder();
    overwriteRootPage(databasePath(dataDir), "attempts");
    expect(() => openStore(dataDir)).toThrow(refusal(dataDir));
    await restoreDatabase(dataDir, join(dataDir, BACKUP));
    expect(attemptsAfterStart(dataDir)).toBe(1);
  });

  it("is reported by the first write that meets it while the bot runs", async () => {
    const { study, store, dataDir } = openTestStudy();
    overwriteRootPage(databasePath(dataDir), "attempts");
    expect(() => submit(study, ada, "e1")).toThrow(refusal(dataDir));
    expect((await store.damaged).message).toBe(refusal(dataDir));
  });
});

it.each([1, 4096, Number.POSITIVE_INFINITY])(
  "doctor fails a newest backup that lacks %d bytes",
  (lacking) => {
    const dataDir = crashedFolder();
    const [settings, newest] = [readSettings({ DUNDER_DATA_DIR: dataDir }, dataDir), join(dataDir, BACKUP)];
    expect(checkBackups(settings)).toBe(`The newest is ${newest}.`);
    fs.truncateSync(newest, Math.max(0, fs.statSync(newest).size - lacking));
    expect(() => checkBackups(settings)).toThrow(
      `The newest, ${newest}, is damaged or cut short and cannot be restored. Delete it: while the bot runs, it makes another.`,
    );
  },
);

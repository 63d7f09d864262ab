import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { backupDatabase } from "../../src/store/backup.js";
import { databasePath, inspectDatabase, MIGRATIONS } from "../../src/store/database-file.js";
import { openStore } from "../../src/store/store.js";
import { BUSY_COURSE, doEverything } from "../support/busy-server.js";
import { rowsByTable } from "../support/database.js";
import { folderWith } from "../support/dunder.js";
import { exportOf, openTestStudy, submit } from "../support/study.js";

const RELEASED = new URL("../fixtures/dunder-1.0.0.db", import.meta.url);
const ada = { serverId: "1", userId: "100" };
const withReason = (reason: string) => expect.objectContaining({ reason });

function folderOfRelease(): string {
  const dataDir = folderWith();
  cpSync(RELEASED, databasePath(dataDir));
  return dataDir;
}

/** The migrations of a later release, whose last one is `sql`. */
function laterMigrations(sql: string): string {
  const folder = folderWith();
  cpSync(MIGRATIONS, folder, { recursive: true });
  const path = join(folder, "meta/_journal.json");
  const journal = JSON.parse(readFileSync(path, "utf8"));
  const last = journal.entries.at(-1);
  journal.entries.push({ ...last, idx: last.idx + 1, when: last.when + 1, tag: "later" });
  writeFileSync(path, JSON.stringify(journal));
  writeFileSync(join(folder, "later.sql"), sql);
  return folder;
}

/** The outbox gains rows for the messages that it takes over, and with them what two columns of a post knew. */
function expectEveryRow(dataDir: string, before: ReturnType<typeof rowsByTable>): void {
  const after = rowsByTable(dataDir);
  const announcements = after.announcements?.slice(0, before.announcements?.length);
  const daily_posts = before.daily_posts?.map(({ solvers_shown, names_hash, ...kept }) => kept);
  expect({ ...after, announcements }).toMatchObject({ ...before, daily_posts });
}

const backupsIn = (dataDir: string): string[] =>
  readdirSync(dataDir).flatMap((name) => (name.includes("before-migration") ? join(dataDir, name) : []));

describe("the store", () => {
  it("opens the database of release 1.0.0 with every row, and carries on from it", () => {
    const dataDir = folderOfRelease();
    const before = rowsByTable(dataDir);
    expect(Object.keys(before).filter((table) => before[table]?.length === 0)).toEqual([]);
    const { study, clock } = openTestStudy(BUSY_COURSE, dataDir);
    expectEveryRow(dataDir, before);
    expect(inspectDatabase(dataDir)?.pendingMigrations).toBe(0);
    expect(study.leaderboard.top("1", "all", 5)).toMatchObject([{ name: "Ada", score: 20 }]);
    expect(study.courseOf("1").exercises.map(({ id }) => id)).toEqual(["e1", "e2", "own"]);
    clock.set("2027-01-12 09:00");
    expect(study.daily.due("1")?.exercise?.id).toBe("own");
    expect(submit(study, ada, "e2")).toMatchObject({ totalPoints: 40, streak: { length: 2 } });
  });

  it("opens the database of release 1.1.0 with every row, and carries on from it", () => {
    const dataDir = folderWith();
    cpSync(new URL("../fixtures/dunder-1.1.0.db", import.meta.url), databasePath(dataDir));
    const before = rowsByTable(dataDir);
    expect(Object.keys(before).filter((table) => before[table]?.length === 0)).toEqual([]);
    const { study, clock } = openTestStudy(BUSY_COURSE, dataDir);
    expectEveryRow(dataDir, before);
    expect(study.leaderboard.top("1", "helpers", 5)).toMatchObject([{ name: "Ada", score: 1 }]);
    expect(study.term.position("1")?.lesson?.id).toBe("basics");
    clock.set("2027-01-12 09:00");
    expect(submit(study, ada, "e2")).toMatchObject({ totalPoints: 40, streak: { length: 2 } });
  });

  it("opens the database of release 1.2.0 with every row, and carries on from it", () => {
    const dataDir = folderWith();
    cpSync(new URL("../fixtures/dunder-1.2.0.db", import.meta.url), databasePath(dataDir));
    const before = rowsByTable(dataDir);
    expect(Object.keys(before).filter((table) => before[table]?.length === 0)).toEqual([]);
    const { study, clock } = openTestStudy(BUSY_COURSE, dataDir);
    expectEveryRow(dataDir, before);
    expect(exportOf(study, ada)).toMatchObject({
      design_notes: [{ noteId: "index-loop" }],
      program_drafts: [{ code: "answer = 42  # Ada", version: 1 }],
      shares: [{ post: { content: "Ada" } }],
    });
    expect(study.outbox.get("1", "leaderboard")?.messageId).toBe("12");
    clock.set("2027-01-12 09:00");
    expect(submit(study, ada, "e2")).toMatchObject({ totalPoints: 40, streak: { length: 2 } });
  });

  it("can make a release's fixture, with a row in every table", async () => {
    const { study, dataDir } = openTestStudy(BUSY_COURSE);
    const ben = { ...ada, userId: "200" };
    await doEverything(study, ada, "Ada");
    // Ada now volunteers, so Ben's question mentions her.
    submit(study, ben, "e1", { verdict: "failed", interactionId: "7" });
    const attempt = study.submissions.attempt(ben, "7");
    if (attempt) study.help.ask(attempt, { id: "8", question: "Why?", disputed: false });
    study.retention.recordAbsences(new Set());
    const rows = rowsByTable(dataDir);
    expect(Object.keys(rows).filter((table) => rows[table]?.length === 0)).toEqual([]);
    if (process.env.SAVE_DATABASE_AS) backupDatabase(dataDir, process.env.SAVE_DATABASE_AS);
  });

  it("takes a backup before a migration, and only then", () => {
    const [fresh, dataDir] = [folderWith(), folderOfRelease()];
    const before = rowsByTable(dataDir);
    const migrations = laterMigrations("DELETE FROM programs");
    for (const folder of [fresh, dataDir, dataDir]) openStore(folder, migrations).close();
    expect(rowsByTable(dataDir).programs).toEqual([]);
    expect(backupsIn(dataDir).map((path) => rowsByTable(dataDir, path))).toEqual([before]);
    expect(backupsIn(fresh)).toEqual([]);
  });

  it("loses nothing to a migration that fails halfway", () => {
    const dataDir = folderOfRelease();
    const before = rowsByTable(dataDir);
    const migrations = laterMigrations("DELETE FROM scores;--> statement-breakpoint\nNOT SQL");
    expect(() => openStore(dataDir, migrations)).toThrow();
    openStore(dataDir).close();
    expectEveryRow(dataDir, before);
  });

  it.each([
    ["newer", (dataDir: string) => openStore(dataDir, laterMigrations("CREATE TABLE later (id)")).close()],
    ["corrupt", (dataDir: string) => writeFileSync(databasePath(dataDir), "Not a database. ".repeat(100))],
  ])("refuses a %s database without changing a byte", (reason, make) => {
    const dataDir = folderWith();
    make(dataDir);
    const bytes = readFileSync(databasePath(dataDir));
    expect(() => openStore(dataDir)).toThrow(withReason(reason));
    expect(readFileSync(databasePath(dataDir)).equals(bytes)).toBe(true);
  });

  it("refuses a second bot on the folder until the first has stopped", () => {
    const dataDir = folderWith();
    const first = openStore(dataDir);
    expect(() => openStore(dataDir)).toThrow(withReason("in-use"));
    first.close();
    expect(() => openStore(dataDir).close()).not.toThrow();
  });

  it("says that the disk is full, keeps all that it confirmed and no part of the rest, and recovers", () => {
    // SQLite's page limit gives the same error as a full disk, and needs the store's own connection.
    const pragma = vi.spyOn(Database.prototype, "pragma");
    onTestFinished(() => pragma.mockRestore());
    const { study, dataDir } = openTestStudy();
    const sqlite = pragma.mock.contexts.at(-1) as Database.Database;
    sqlite.pragma(`max_page_count = ${Number(sqlite.pragma("page_count", { simple: true })) + 40}`);

    const code = "#".repeat(10_000);
    let [solved, totalPoints] = [0, 0];
    expect(() => {
      for (; ; solved++) ({ totalPoints } = submit(study, ada, `e${solved + 1}`, { code }));
    }).toThrow(withReason("full"));
    expect(solved).toBeGreaterThan(0);
    expect(study.progress.of(ada)).toMatchObject({ solved, allTime: { score: totalPoints } });
    expect(rowsByTable(dataDir).attempts).toHaveLength(solved);

    sqlite.pragma("max_page_count = 100000");
    expect(submit(study, ada, `e${solved + 1}`, { code }).firstSolve).toBe(true);
    expect(sqlite.pragma("integrity_check", { simple: true })).toBe("ok");
  });
});

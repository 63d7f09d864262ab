import { existsSync, mkdirSync, readdirSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pino } from "pino";
import { expect, it } from "vitest";
import { DailyBackups, listDailyBackups } from "../../src/store/daily-backups.js";
import { restoreDatabase } from "../../src/store/restore.js";
import { DAY, HOUR } from "../../src/time/clock.js";
import { openTestStudy, submit, testCourse } from "../support/study.js";

const ada = { serverId: "1", userId: "100" };

function withBackups(kept: number) {
  const opened = openTestStudy();
  const logs: string[] = [];
  const logger = pino({}, { write: (line) => logs.push(line) });
  return { ...opened, logs, backups: new DailyBackups(opened.dataDir, kept, opened.clock, logger) };
}

it("keeps the newest daily backups, and restoring one brings that day back", async () => {
  const { study, store, clock, dataDir, backups } = withBackups(2);
  for (const id of ["e1", "e2", "e3"]) {
    submit(study, ada, id);
    await backups.runIfDue();
    await backups.runIfDue();
    clock.time += DAY;
  }
  expect(readdirSync(join(dataDir, "backups"))).toEqual(["dunder-2027-01-12.db", "dunder-2027-01-13.db"]);
  const [older = ""] = listDailyBackups(dataDir);
  if (process.platform !== "win32") expect(statSync(older).mode & 0o777).toBe(0o600);

  store.close();
  await restoreDatabase(dataDir, older);
  const restored = openTestStudy(testCourse(), dataDir).study;
  expect([...restored.exercises.solvedIds(ada)].sort()).toEqual(["e1", "e2"]);
  expect(submit(restored, ada, "e3").firstSolve).toBe(true);
});

it("logs a failure once, keeps the old backups, and tries again an hour later", async () => {
  const { clock, dataDir, backups, logs } = withBackups(1);
  await backups.runIfDue();
  clock.time += DAY;
  const obstacle = join(dataDir, "backups/dunder-2027-01-12.db.partial");
  mkdirSync(obstacle);
  await backups.runIfDue();
  await backups.runIfDue();
  const names = () => listDailyBackups(dataDir).map((path) => basename(path));
  expect(logs.filter((line) => line.includes("Could not make"))).toHaveLength(1);
  expect(names()).toEqual(["dunder-2027-01-11.db"]);

  rmSync(obstacle, { recursive: true });
  clock.time += HOUR;
  await backups.runIfDue();
  expect(names()).toEqual(["dunder-2027-01-12.db"]);
});

it("makes none when told to keep none, and removes a migration's backup after 30 days", async () => {
  const { clock, dataDir, backups } = withBackups(0);
  const copy = join(dataDir, `dunder-before-migration-${clock.now()}.db`);
  writeFileSync(copy, "");
  clock.time += 29 * DAY;
  await backups.runIfDue();
  expect(existsSync(copy)).toBe(true);
  clock.time += 2 * DAY;
  await backups.runIfDue();
  expect([existsSync(copy), listDailyBackups(dataDir)]).toEqual([false, []]);
});

it("never lets a database that became blank replace the good backups", async () => {
  const { store, clock, dataDir, backups, logs } = withBackups(1);
  await backups.runIfDue();
  store.close();
  truncateSync(join(dataDir, "dunder.db"));
  clock.time += DAY;
  await backups.runIfDue();
  expect(readdirSync(join(dataDir, "backups"))).toEqual(["dunder-2027-01-11.db"]);
  expect(JSON.parse(logs.at(-1) ?? "").err.reason).toBe("lost");
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { describe, expect, it, onTestFinished } from "vitest";
import type { Verdict } from "../../src/grading/results.js";
import { databasePath } from "../../src/store/database-file.js";
import { BUSY_COURSE, doEverything } from "../support/busy-server.js";
import { rowsByTable } from "../support/database.js";
import { day, exerciseOf, exportOf, openTestStudy, submit } from "../support/study.js";

const ada = { serverId: "1", userId: "111122223333444455" };
const ben = { serverId: "1", userId: "ben" };
const adaElsewhere = { ...ada, serverId: "2" };

function query(dataDir: string, sql: string): string[] {
  const sqlite = new Database(databasePath(dataDir), { readonly: true });
  onTestFinished(() => void sqlite.close());
  return sqlite.prepare<[], string>(sql).pluck().all();
}

const personalTables = (dataDir: string): string[] =>
  query(dataDir, "SELECT t.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE c.name = 'user_id'");

describe("a member's data", () => {
  it("is exported from every table that holds a user id, without anyone else's or a token", async () => {
    const { study, dataDir } = openTestStudy(BUSY_COURSE);
    await doEverything(study, ada, "ada-secret");
    await doEverything(study, ben, "other-secret");
    await doEverything(study, adaElsewhere, "other-secret");
    const exported = exportOf(study, ada);
    for (const [table, rows] of Object.entries(rowsByTable(dataDir))) {
      if (personalTables(dataDir).includes(table))
        expect(rows, `doEverything leaves ${table} empty`).not.toEqual([]);
      const own = rows.filter((row) => row.user_id === ada.userId && row.server_id === "1");
      expect(exported[table]?.length ?? 0, table).toBe(own.length);
    }
    expect(exported.streak_days).toEqual([{ day: "2027-01-11", kind: "daily" }]);
    expect(exported.attempts?.[0]).toMatchObject({ sentAt: "2027-01-11T08:00:00.000Z" });
    expect(JSON.stringify(exported)).not.toMatch(/other-secret|a-token/);
  });

  it("is found by the export and the erasure in every table that has a user id, even an empty one", () => {
    const { study, dataDir } = openTestStudy();
    const tables = personalTables(dataDir);
    expect(Object.keys(exportOf(study, ada))).toEqual(expect.arrayContaining(tables));
    const erased = query(
      dataDir,
      `SELECT t.name FROM sqlite_schema t, pragma_foreign_key_list(t.name) k
       WHERE k."table" = 'members' AND k."from" = 'user_id' AND k.on_delete = 'CASCADE'`,
    );
    expect(tables.filter((table) => !erased.includes(table))).toEqual(["members"]);
  });

  it("is exported a few rows at a time, and none is dropped", () => {
    const { study, store } = openTestStudy();
    const codes = Array.from({ length: 100 }, (_, index) => `answer = ${index}`);
    const fail = (code: string) => submit(study, ada, "e1", { verdict: "failed", code });
    store.transaction(() => codes.forEach(fail));
    let text = "";
    for (const piece of study.members.exportText(ada)) {
      // An export that had read all attempts at once would miss this one.
      if (piece.includes('"code": "answer = 0"')) fail("late");
      text += piece;
    }
    expect(JSON.parse(text).attempts.map(({ code }: { code: string }) => code)).toEqual([...codes, "late"]);
  });

  it("is erased from every table and from the bytes on disk, and nobody else's is", async () => {
    const { study, dataDir } = openTestStudy(BUSY_COURSE);
    await doEverything(study, ada, "ada-secret");
    await doEverything(study, ben, "ben-secret");
    await doEverything(study, adaElsewhere, "elsewhere");
    const before = Object.values(rowsByTable(dataDir)).flat();
    study.members.erase(ada);
    expect(Object.values(rowsByTable(dataDir)).flat()).toEqual(
      before.filter((row) => row.user_id !== ada.userId || row.server_id !== "1"),
    );
    const inServer = Object.values(rowsByTable(dataDir))
      .flat()
      .filter((row) => row.server_id === "1");
    expect(JSON.stringify(inServer)).not.toContain(ada.userId);
    const bytes = readdirSync(dataDir)
      .map((file) => readFileSync(join(dataDir, file), "latin1"))
      .join();
    expect([bytes.includes("ada-secret"), bytes.includes("ben-secret")]).toEqual([false, true]);
  });

  it("does not come back through anything that is written about them after the erasure", async () => {
    const { study, dataDir, clock } = openTestStudy(BUSY_COURSE);
    await doEverything(study, ben, "ben-secret");
    await doEverything(study, ada, "ada-secret");
    study.members.erase(ada);
    const [exercise, page] = [exerciseOf(study, "1", "e1"), BUSY_COURSE.page("basics")];
    const request = study.help.request("1", "question-1-ben");
    if (!page || !request) throw new Error("The busy server has no page or no question.");
    const passed: Verdict = { verdict: "passed", checks: [], repairs: [], diagnoses: [], code: "ada-secret" };
    study.submissions.record({ ...ada, interactionId: "late", sentAt: clock.now() }, exercise, passed);
    study.members.setHidden(ada, true);
    study.members.setZone(ada, "Asia/Tokyo");
    study.members.checked(ada, "Ada");
    study.reading.open(ada, page);
    study.exercises.openSolution(ada, exercise);
    study.review.noteMistakes(ada, ["mutable-default"]);
    study.streaks.repair(ada, day("2027-01-09"));
    study.help.setVolunteer(ada, true);
    study.help.thank(request, ada.userId);
    study.contentDrafts.save(ada, { fileName: "mine.md", text: "ada-secret" });
    expect(JSON.stringify(rowsByTable(dataDir))).not.toMatch(new RegExp(`${ada.userId}|ada-secret`));
  });

  it("and a server's show nowhere in another server", async () => {
    const { study } = openTestStudy(BUSY_COURSE);
    submit(study, adaElsewhere, "e2");
    const seenFromElsewhere = () => [
      study.servers.settings("2"),
      study.servers.comingPauses("2"),
      study.outbox.get("2", "leaderboard"),
      study.courseOf("2").exercises,
      study.daily.current("2"),
      study.term.days("2", 30),
      study.insights("2"),
      study.progress.of(adaElsewhere),
      study.review.start(adaElsewhere),
      exportOf(study, adaElsewhere),
      study.exercises.sharedSolutions(adaElsewhere, "e1"),
      ...(["week", "month", "all", "streaks"] as const).map((board) =>
        study.leaderboard.page(adaElsewhere, board, 0),
      ),
    ];
    submit(study, adaElsewhere, "e1");
    const before = seenFromElsewhere();
    const { programId } = await doEverything(study, ada, "secret");
    expect(seenFromElsewhere()).toEqual(before);
    expect(["1", "2"].map((serverId) => study.programs.get(serverId, programId)?.stdin)).toEqual([
      "secret",
      undefined,
    ]);
  });
});

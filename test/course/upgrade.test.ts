// What a group that began with an earlier release gets from today's course.
import { copyFileSync, readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { databasePath } from "../../src/store/database-file.js";
import { projectStages } from "../../src/study/term/choose-exercise.js";
import { DAY } from "../../src/time/clock.js";
import { folderWith } from "../support/dunder.js";
import { bundledExercise, bundledCourse as course, graderOn } from "../support/grader.js";
import { practiceOn } from "../support/practice.js";
import { day, lessonFile, openTestStudy } from "../support/study.js";

const fixture = (name: string) => new URL(`../fixtures/${name}`, import.meta.url);
const grader = graderOn();
const ADA = { serverId: "1", userId: "100" };
/** The solution that release 1.1.0 showed for its last stage. */
const RELEASED_GAME = readFileSync(fixture("adventure-1.1.0.txt"), "utf8").trim();
const RELEASED_STAGES = ["look", "go", "take", "drop", "locks", "dark", "undo", "win"].map(
  (name) => `adventure-${name}`,
);

/** `prepare` changes the rows while the file still has the release's tables. */
function upgraded(name: string, prepare?: (sqlite: Database.Database) => void) {
  const dataDir = folderWith();
  copyFileSync(fixture(name), databasePath(dataDir));
  const sqlite = new Database(databasePath(dataDir));
  prepare?.(sqlite);
  sqlite.close();
  return openTestStudy(course, dataDir);
}

function afterStages(count: number) {
  const { study } = upgraded("dunder-1.1.0.db", (sqlite) => {
    const work = sqlite.prepare(
      `INSERT INTO work (server_id, user_id, exercise_id, attempts, solved_at, points, hints_shown, passing_code, draft)
       VALUES (:serverId, :userId, :id, 1, 1799654400000, 20, 0, :code, :code)`,
    );
    const attempt = sqlite.prepare(
      `INSERT INTO attempts (interaction_id, server_id, user_id, exercise_id, sent_at, verdict, diagnoses, first_solve, points, bonus, code)
       VALUES (:id, :serverId, :userId, :id, 1799654400000, 'passed', '[]', 1, 20, 0, :code)`,
    );
    for (const id of RELEASED_STAGES.slice(0, count))
      for (const insert of [work, attempt]) insert.run({ ...ADA, id, code: RELEASED_GAME });
  });
  return { study, practice: practiceOn(study, grader) };
}

test.each([
  ["dunder-1.0.0-mid-course.db", "675602693890503459"],
  ["dunder-1.1.0.db", ADA.serverId],
])("the running term of %s ends with the lesson on modules and files", (name, serverId) => {
  const { study, clock } = upgraded(name);
  clock.set("2027-01-13 12:00");
  const term = study.term.current(serverId);
  const lessonIds = term ? study.term.weeks(term).map(({ lessonId }) => lessonId) : [];
  expect(lessonIds.slice(-3)).toEqual(["text-adventure", "text-adventure", "modules-and-files"]);
});

test("a term that had its finale with release 1.1.0 stays finished, until a moderator adds a lesson", () => {
  const lastMonday = day("2027-01-11");
  const releasedIds = course.lessons.map(({ id }) => id).filter((id) => id !== "modules-and-files");
  const { study, clock } = upgraded("dunder-1.1.0.db", (sqlite) => {
    sqlite.exec(`INSERT INTO servers (id, zone, post_minute, weekdays, daily_channel_id)
        VALUES ('9', 'UTC', 540, '[1,2,3,4,5]', '90');
      INSERT INTO terms (server_id, number, start_day, skipped_lesson_ids, weeks_per_lesson)
        VALUES ('9', 1, ${lastMonday - 7 * releasedIds.length}, '[]', 1);
      INSERT INTO announcements (server_id, key, channel_id, message_id) VALUES ('9', 'finale:1:2027-01-11', '90', '91')`);
    const week = sqlite.prepare(
      "INSERT INTO term_weeks (server_id, term, monday, lesson_id, opened_at) VALUES ('9', 1, ?, ?, ?)",
    );
    for (const [weeksAgo, id] of ["text-adventure", ...releasedIds.toReversed()].entries())
      week.run(lastMonday - 7 * weeksAgo, id, (lastMonday - 7 * weeksAgo) * DAY);
  });
  clock.set("2027-02-01 12:00");
  expect(study.term.position("9")).toMatchObject({ status: "finished", nextPostDay: undefined });
  study.content.save("9", { id: "ours", fileName: "ours.md", text: lessonFile("ours", 30, ["Ours"]) });
  expect(study.term.weekToOpen("9")?.week.lessonId).toBe("ours");
});

test("the new stages of the text adventure come after the released ones", () => {
  const stages = projectStages(course.exercisesOf("text-adventure")).map(({ id }) => id);
  expect(stages).toEqual([...RELEASED_STAGES, "adventure-characters", "adventure-tests"]);
});

test("a member who is partway keeps their stages, and goes on with their own code", () => {
  const { study, practice } = afterStages(5);
  const solved = RELEASED_STAGES.filter((id) => study.exercises.state(ADA, bundledExercise(id)).solved);
  expect(solved).toEqual(RELEASED_STAGES.slice(0, 5));
  const { blockedBy, draft } = practice.open(ADA, "adventure-dark");
  expect(blockedBy).toBeUndefined();
  expect(draft.code).toBe(`${RELEASED_GAME}\n\n# Stage 6: add dark rooms.`);
  expect(practice.open(ADA, "adventure-characters").blockedBy?.id).toBe("adventure-dark");
});

test("a game that was finished with the release still passes, and takes the new stages through the form", async () => {
  expect((await grader.grade(bundledExercise("adventure-win"), RELEASED_GAME)).verdict).toBe("passed");
  const { study, practice } = afterStages(8);
  const send = async (exerciseId: string, code: string) => {
    await practice.submit(ADA, { exerciseId, answer: code, scope: "part" });
    return study.exercises.state(ADA, bundledExercise(exerciseId)).solved;
  };

  const id = "adventure-characters";
  const form = practice.partOf(ADA, id, practice.open(ADA, id).draft.code);
  expect(form.match(/^(class|def) \w+/gm)).toEqual(["class Game", "def new_game"]);
  const [characters] = bundledExercise(id).solution.code.split("class Game:");
  const edited = form
    .replace("self._bag = []", "$&\n        self._people = {}\n        self.place = self._people.__setitem__")
    .replace(
      '            case ["bag"]:',
      '            case ["talk"]:\n                return self._people.get(self._room.name, Nobody()).talk()\n$&',
    )
    .replace(
      "        room = self._rooms[name]",
      `        who = self._people.get(self._room.name, Nobody())
        if not who.allows(direction, list(self._bag)):
            return f"The {who.name} stops you."\n$&`,
    );
  expect(await send(id, `${characters}${edited}`)).toBe(true);
  expect(await send("adventure-tests", bundledExercise("adventure-tests").solution.code)).toBe(true);
});

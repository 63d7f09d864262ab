import { expect, test } from "vitest";
import { firstTaught, NOTE_IDS, noteWording, reachedWith } from "../../src/course/design-notes.js";
import { isCodeExercise } from "../../src/course/model.js";
import { wholeProgram } from "../../src/course/stages.js";
import { designJob, readDesignNotes } from "../../src/grading/design-notes.js";
import { fillWording } from "../../src/grading/diagnoses/wording.js";
import { Grader } from "../../src/grading/grader.js";
import { sharedEmbedded as sandbox } from "../support/embedded.js";
import { bundledExercise, bundledCourse as course } from "../support/grader.js";

const grader = new Grader(sandbox);

async function noteOnPass(id: string, code: string) {
  const exercise = bundledExercise(id);
  expect((await grader.grade(exercise, code)).verdict).toBe("passed");
  const found = (await grader.reviewDesign(course, exercise, code)) ?? [];
  const taught = firstTaught(found, course, reachedWith(course, exercise));
  return taught && `${taught.note.message} (${taught.page.lesson.week}: ${taught.page.title})`;
}

test("one class with a branch for each kind of ticket gets a note", async () => {
  const code = `class Ticket:
    def __init__(self, kind, film, normal):
        if kind not in ("adult", "child", "member"):
            raise ValueError(kind)
        self.kind, self.film, self.normal = kind, film, normal
    def price(self):
        if self.kind == "child":
            return self.normal / 2
        elif self.kind == "member":
            return max(0, self.normal - 3)
        return self.normal
    def label(self):
        return f"{self.film} ({self.kind})"
def make_ticket(kind, film, normal_price):
    return Ticket(kind, film, normal_price)`;
  expect(await noteOnPass("cinema-tickets", code)).toMatchInlineSnapshot(
    `"From line 7, \`price\` has a branch for each value of \`self.kind\`, so every new kind means changing this code. With a subclass for each kind, each one overrides the part that is different. (6: One call, many answers)"`,
  );
});

test("a word inside a check's string is no name that the exercise prescribes", async () => {
  const code = `class T:
    def __init__(self, kind, film, normal):
        self.kind, self.film, self.normal = kind, film, normal
        self.letter = kind[0]
    def price(self):
        if self.letter == "c":
            return self.normal / 2
        elif self.letter == "m":
            return max(0, self.normal - 3)
        return self.normal
    def label(self):
        return f"{self.film} ({self.kind})"
def make_ticket(kind, film, normal_price):
    if kind not in ("adult", "child", "member"):
        raise ValueError(kind)
    return T(kind, film, normal_price)`;
  // One check has the film "E.T. and me".
  expect(await noteOnPass("cinema-tickets", code)).toMatchInlineSnapshot(
    `"From line 6, \`price\` has a branch for each value of \`self.letter\`, so every new kind means changing this code. With a subclass for each kind, each one overrides the part that is different. (6: One call, many answers)"`,
  );
});

test("a car park that keeps its cars in a global dict gets a note", async () => {
  const { code } = bundledExercise("car-park").solution;
  const withGlobal = code
    .replace("self._arrivals = {}", "CARS[self] = {}")
    .replaceAll("self._arrivals", "CARS[self]");
  expect(await noteOnPass("car-park", `CARS = {}\n${withGlobal}`)).toMatchInlineSnapshot(
    `"From line 15, \`__init__\` changes the global variable \`CARS\`, which all objects share and any code can change. Keep it in an attribute of the object or the class that it belongs to. (2: Methods read and change the state)"`,
  );
});

test("a pool that writes into its keys gets a note", async () => {
  const { code } = bundledExercise("pool-lockers").solution;
  const writing = code.replace("key = Key(number)", "key = Key(0)\n                key._number = number");
  expect(await noteOnPass("pool-lockers", writing)).toMatchInlineSnapshot(
    `"On line 19, \`store\` changes \`_number\` of another object, so that object cannot protect its own data. Give its class a method that makes the change, and call that. (10: Keep the parts private)"`,
  );
});

test("every kind has a page in the course, and the bot can fill every gap", () => {
  expect(NOTE_IDS.filter((id) => !course.pageTeaching(id))).toEqual([]);
  for (const wording of NOTE_IDS.map(noteWording)) {
    for (const [form, text] of Object.entries(wording)) {
      const gaps = [...text.matchAll(/\{(\w+)(:line)?/g)].map(([, gap, isLine]) => [gap, isLine ? 2 : "Add"]);
      expect(fillWording(wording, form, 1, Object.fromEntries(gaps))).toMatch(/^[^{}]+$/);
    }
  }
});

test("a job that was cut short says nothing, so that nobody is told of an improvement", () => {
  expect(readDesignNotes({ ending: "timeout", events: [], output: "", outputCut: false })).toBeUndefined();
});

test("no solution or starter of the course gets a note, and few need to be excused", async () => {
  const excused: string[] = [];
  for (const exercise of course.exercises.filter(isCodeExercise)) {
    const { solution, secondSolution, starter } = exercise;
    for (const [name, program] of Object.entries({ solution, secondSolution, starter })) {
      if (!program) continue;
      const code = wholeProgram(course, exercise, program.code);
      // The real job excuses whatever the exercise's own programs do. Without them, it shows what the kinds find.
      const job = { ...designJob(course, exercise, code), solution: "", examples: [] };
      const [note] = readDesignNotes(await sandbox.run(job)) ?? [];
      if (!note) continue;
      if (name === "solution") excused.push(`${exercise.id}: ${note.id}`);
      expect(await grader.reviewDesign(course, exercise, code), `${exercise.id}: ${name}`).toEqual([]);
    }
  }
  expect(excused).toMatchInlineSnapshot(`
    [
      "retry-backoff: broad-except",
    ]
  `);
});

// Advice that could mislead, in its exact words. The rules' cases test which rule speaks, and at which line.
import { expect, test } from "vitest";
import { wholeProgram } from "../../../src/course/stages.js";
import { block, bundledCourse, bundledExercise, exerciseFrom, graderOn } from "../../support/grader.js";

const grader = graderOn();

test("a save that is filled in through a second name is told that = does not copy", async () => {
  const exercise = bundledExercise("save-point");
  const code = exercise.starter.code.replace("saved = hero", "saved = hero\n    saved.name = hero.name");
  const { diagnoses } = await grader.gradeAndSearch(bundledCourse, exercise, code);
  expect(diagnoses[0]?.message).toMatchInlineSnapshot(
    `"\`=\` on line 8 does not copy, so \`saved\` is only a second name for the same object as \`hero\`. To get a separate object, make a new one or a copy."`,
  );
});

/** The first diagnosis of `code`, in an exercise with one check for each transcript. */
async function advice(solution: string, transcripts: string[], code: string) {
  const checks = transcripts.map((text, at) => `### Rule ${at + 1}\n\n${block("pycon", text)}`);
  const parts = ["Write it.", "## Checks", ...checks, "## Solution", block("python", solution)];
  const exercise = exerciseFrom(`---\n---\n${parts.join("\n\n")}`);
  return (await grader.gradeAndSearch(bundledCourse, exercise, code)).diagnoses[0]?.message;
}

test("a rule's advice gives way to a confirmed repair of another kind on its line", async () => {
  const solution = `def last_even(numbers):
    found = 0
    for each in numbers:
        if each % 2 == 0:
            found = each
    return found`;
  const code = solution.replace("found = each", "each = found");
  expect(await advice(solution, [">>> last_even([2, 8, 5])\n8"], code)).toMatchInlineSnapshot(
    `"With \`found\` at \`0\`, line 5 has two values the wrong way round. Check which one belongs on each side."`,
  );
});

test("a rule that explains a name keeps its wording when a repair replaces that name", async () => {
  const solution = "def is_adult(age):\n    if age >= 18:\n        return True\n    return False";
  const checks = [">>> is_adult(30)\nTrue", ">>> is_adult(3)\nFalse"];
  expect(await advice(solution, checks, solution.replace("True", "true"))).toMatchInlineSnapshot(
    `"Line 3 uses \`true\`, which Python does not know. In Python it is written \`True\`."`,
  );
});

test("an error in a sound function is not blamed on it when its caller is at fault", async () => {
  const sound = "def is_short(word):\n    return len(word) < 4\n";
  const solution = `${sound}def count_short(text):
    count = 0
    for each in text.split():
        count += is_short(each)
    return count`;
  const code = `${sound}def count_short(text):\n    return is_short(text.count("a"))`;
  const checks = [">>> count_short('a long cat')\n2", ">>> count_short('an apple')\n1"];
  expect(await advice(solution, checks, code)).toMatchInlineSnapshot(
    `"The mistake seems to be inside \`count_short\`, but I could not tell on which line. Follow the failing case by hand, and write down the values each time that it gets to line 4."`,
  );
});

test("`max` of a list that a loop has emptied is traced to that loop", async () => {
  const { diagnoses } = await grader.run(`scores = [3, 5]
for place in range(3):
    best = max(scores)
    scores.remove(best)`);
  expect(diagnoses[0]?.message).toMatchInlineSnapshot(
    `"The loop on line 2 goes on when the collection is empty, so \`max\` on line 3 has nothing to choose from. Check how many rounds it should run, and what each round does to the collection."`,
  );
});

test("a part's method is suggested with its parentheses", async () => {
  const { diagnoses } = await grader.run(`class Engine:
    def power(self):
        return 90
class Car:
    def __init__(self):
        self.engine = Engine()
print(Car().power)`);
  expect(diagnoses[0]?.message).toMatchInlineSnapshot(
    `"Line 7 looks for \`power\` on the \`Car\`, but it belongs to what that object keeps in \`engine\`. Go through that attribute: \`.engine.power()\`."`,
  );
});

test("a puzzle does not pass with its wrong lines where they can never run", async () => {
  const exercise = bundledExercise("check-then-pay");
  const program = exercise.solution.code
    .replace("raise ValueError", "raise ValueError\n            return ValueError")
    .replace("return self.money", "return self.money\n        print(self.money)");
  const { verdict, failure } = await grader.grade(exercise, program);
  expect(verdict).toBe("failed");
  expect(failure?.summary).toMatchInlineSnapshot(
    `"The results are right, but line 7 (\`return ValueError\`) and line 10 (\`print(self.money)\`) can never run. Python leaves a block at \`return\`, \`raise\`, \`break\` or \`continue\`. Leave out every line that does not belong."`,
  );
  expect((await grader.grade(exercise, exercise.solution.code)).verdict).toBe("passed");
});

test("a class that the starter's own function uses is no misspelling of one that is still to be written", async () => {
  const exercise = bundledExercise("till-discounts");
  const { diagnoses } = await grader.gradeAndSearch(bundledCourse, exercise, exercise.starter.code);
  expect(diagnoses).toEqual([]);
});

test.each([
  ["a missing test", /^.*"It is dark\."$/m, "", undefined],
  ["a typo in an assert", "You carry: w, x, y.", "You cary: w, x, y.", "AssertionError"],
])("%s is not repaired by changing an assert", async (_, from, to, error) => {
  const exercise = bundledExercise("adventure-tests");
  const code = wholeProgram(bundledCourse, exercise, exercise.secondSolution.code.replace(from, to));
  const { verdict, failure, diagnoses } = await grader.gradeAndSearch(bundledCourse, exercise, code);
  expect([verdict, failure?.origin, diagnoses]).toEqual(["failed", undefined, []]);
  expect(failure?.error?.type).toBe(error);
});

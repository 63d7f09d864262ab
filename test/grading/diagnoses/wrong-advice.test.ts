// Advice that could mislead, in its exact words. The rules' cases test which rule speaks, and at which line.
import { expect, test } from "vitest";
import { bundledCourse, bundledExercise, graderOn } from "../../support/grader.js";

const grader = graderOn();

test("a save that is filled in through a second name is told that = does not copy", async () => {
  const exercise = bundledExercise("save-point");
  const code = exercise.starter.code.replace("saved = hero", "saved = hero\n    saved.name = hero.name");
  const { diagnoses } = await grader.gradeAndSearch(bundledCourse, exercise, code);
  expect(diagnoses[0]?.message).toMatchInlineSnapshot(
    `"\`=\` on line 8 does not copy, so \`saved\` is only a second name for the same object as \`hero\`. To get a separate object, make a new one or a copy."`,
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

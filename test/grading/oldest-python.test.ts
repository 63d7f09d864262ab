// A small run of each kind of job on the oldest Python that Dunder supports. The other tests use the default image.
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { Grader } from "../../src/grading/grader.js";
import type { Sandbox } from "../../src/sandbox/sandbox.js";
import { bundledCourse, bundledExercise } from "../support/grader.js";
import { lacksDocker, openDockerSandbox } from "../support/sandbox.js";
import { RIGHT_STACK, SHARED_STACK_FROM_A_PHONE } from "../support/stack-attempts.js";

const pythonImage = process.env.OLDEST_PYTHON_IMAGE;
if (!pythonImage && process.env.CI)
  throw new Error("CI must set OLDEST_PYTHON_IMAGE to an image with Python 3.11.");
if (!pythonImage)
  process.stderr.write("OLDEST_PYTHON_IMAGE is not set. Skipping the tests on Python 3.11.\n");

describe.skipIf(!pythonImage || lacksDocker("Python 3.11"))("on Python 3.11", () => {
  let sandbox: Sandbox;
  let grader: Grader;
  beforeAll(async () => {
    sandbox = await openDockerSandbox({ pythonImage });
    grader = new Grader(sandbox);
  });
  afterAll(() => sandbox.close());
  const stack = bundledExercise("stack");

  it("runs a program", async () => {
    expect((await grader.run("import sys\nprint(sys.version_info[:2])")).output).toBe("(3, 11)\n");
  });

  it("passes a right answer, and repairs, diagnoses and draws a wrong one", async () => {
    expect((await grader.grade(stack, RIGHT_STACK)).verdict).toBe("passed");
    const { diagnoses, repairs, failure, code } = await grader.gradeAndSearch(
      bundledCourse,
      stack,
      SHARED_STACK_FROM_A_PHONE,
    );
    expect([diagnoses[0]?.id, repairs.length]).toEqual(["shared-mutable-class-attribute", 1]);
    const picture = await grader.draw({ code, check: { exercise: stack, name: failure?.check ?? "" } });
    expect(picture.alt).toContain("Stack");
  });

  it.each(bundledCourse.lessons.map(({ id }) => id))(
    "passes the solution of the last exercise of %s",
    async (id) => {
      const standalone = bundledCourse
        .exercisesOf(id)
        .filter((each) => !("continues" in each && each.continues));
      const exercise = standalone.findLast((each) => "solution" in each);
      if (!exercise) throw new Error(`${id} has no exercise with a solution.`);
      expect((await grader.grade(exercise, exercise.solution.code)).verdict).toBe("passed");
    },
  );
});

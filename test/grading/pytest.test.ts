import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { validateItem } from "../../src/authoring/validate.js";
import type { CodeExercise, Lesson } from "../../src/course/model.js";
import { Grader } from "../../src/grading/grader.js";
import { block, bundledCourse, bundledExercise, exerciseFrom, graderOn } from "../support/grader.js";
import { lacksDocker, lacksPytest, openTestSandbox } from "../support/sandbox.js";

const JAR = `class Jar:
    def __init__(self):
        self.sweets = 0

    def add(self, count):
        if count < 0:
            raise ValueError("negative")
        self.sweets += count
        return self.sweets`;

const TESTS = `import pytest
from jar import Jar

@pytest.fixture
def jar():
    return Jar()

@pytest.mark.parametrize("count, total", [(0, 2), (3, 5)])
def test_adds_up(jar, count, total):
    jar.add(2)
    assert jar.add(count) == total

def test_refuses(jar):
    with pytest.raises(ValueError):
        jar.add(-1)`;

const exercise = exerciseFrom(
  `---\nmodule: jar\n---\nA jar.\n## Tests\n### test_jar.py\n${block("python", TESTS)}\n## Solution\n${block("python", JAR)}`,
) as CodeExercise;

const lamp = bundledExercise("test-the-lamp");
const memberTests = (name: string): string =>
  readFileSync(join(import.meta.dirname, `../fixtures/member-tests/${name}.txt`), "utf8");

const sandbox = await openTestSandbox();
afterAll(() => sandbox.close());

describe.skipIf(lacksDocker("pytest") || (await lacksPytest(sandbox)))("with pytest", () => {
  const grader = new Grader(sandbox);

  test("a right answer passes each case", async () => {
    const { verdict, checks } = await grader.grade(exercise, `${JAR}\nprint(Jar().add(input()))`);
    expect([verdict, ...checks.map(({ name }) => name)]).toEqual([
      "passed",
      "Adds up [0-2]",
      "Adds up [3-5]",
      "Refuses",
    ]);
  });

  test("a failure shows its case and both values, gets a diagnosis, and can be stepped through", async () => {
    const code = JAR.replace("return self.sweets", "print(self.sweets)");
    const { failure, diagnoses } = await grader.grade(exercise, code);
    expect(failure).toMatchInlineSnapshot(`
      {
        "check": "Adds up [0-2]",
        "expected": "2",
        "got": "None",
        "printed": "2
      2
      ",
        "ran": "jar.add(2)
      assert jar.add(count) == total",
        "summary": "Your code printed the value and returned \`None\`. The test needs it returned. The case was \`count=0, total=2\`.",
        "testLine": {
          "file": "test_jar.py",
          "line": 11,
        },
      }
    `);
    expect(diagnoses).toMatchObject([{ id: "print-not-return", line: 9 }]);
    const { steps } = await grader.trace({ code, check: { exercise, name: "Adds up [3-5]" } });
    expect(steps.map(({ printed }) => printed).join("")).toBe("2\n5\n");
  });

  test("an exception that did not come is put into words", async () => {
    const { failure } = await grader.grade(exercise, JAR.replace("count < 0", "count < -1"));
    expect(failure?.summary).toBe("This should raise `ValueError`, but it raised nothing.");
  });

  test("the course's pages that use it print what they show", async () => {
    const lesson = bundledCourse.lesson("testing-classes") as Lesson;
    const pages = lesson.pages.filter(({ code }) => code?.includes("import pytest"));
    expect(pages.length).toBeGreaterThan(0);
    expect(await validateItem({ ...lesson, pages }, bundledCourse, grader)).toEqual([]);
  });

  test("a member's tests may use it", async () => {
    expect((await grader.grade(lamp, memberTests("pytest"))).verdict).toBe("passed");
  });
});

describe("without pytest", () => {
  const grader = graderOn();

  test("an exercise that needs it says so, and gives no verdict", async () => {
    await expect(grader.grade(exercise, JAR)).rejects.toThrow(/^This exercise needs pytest/);
    expect(await validateItem(exercise, bundledCourse, grader)).toMatchObject([
      { line: 8, message: expect.stringMatching(/^This exercise needs pytest/) },
    ]);
  });

  test("so do a member's tests", async () => {
    await expect(grader.grade(lamp, memberTests("pytest"))).rejects.toThrow(/^These tests need pytest/);
  });

  test.each(["setupclass", "setup-method"])("a member's tests with %s pass", async (name) => {
    expect((await grader.grade(lamp, memberTests(name))).verdict).toBe("passed");
  });

  test("a repeated name of a test is diagnosed", async () => {
    const { failure, diagnoses } = await grader.grade(lamp, memberTests("same-name"));
    expect({ failure, diagnoses }).toMatchInlineSnapshot(`
      {
        "diagnoses": [
          {
            "id": "defined-twice",
            "line": 3,
            "message": "\`test_lamp\` on line 3 replaces the test of that name on line 1, so the earlier one never runs. Give each test a name of its own.",
          },
        ],
        "failure": {
          "check": "Catch wrong version 3",
          "summary": "Your tests also pass on a wrong class. Its mistake: Turns on, but never off again. Not all of your tests ran.",
        },
      }
    `);
  });
});

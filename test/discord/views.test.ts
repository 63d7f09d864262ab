import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Course } from "../../src/course/course.js";
import { LONGEST_ID } from "../../src/course/front-matter.js";
import { taskOf } from "../../src/course/kinds/index.js";
import { parseContent } from "../../src/course/parse.js";
import { pageView } from "../../src/discord/commands/lesson/page-view.js";
import { limitProblems } from "../../src/discord/commands/mod/content/limit-problems.js";
import { runResultView } from "../../src/discord/commands/run/result-view.js";
import { recordedView, verdictView } from "../../src/discord/commands/submit/verdict-view.js";
import { brokenLimits } from "../../src/discord/ui/limits.js";
import type { View } from "../../src/discord/ui/message.js";
import type { Graded } from "../../src/practice/types.js";
import { block, bundledCourse, bundledExercise } from "../support/grader.js";
import { exerciseFile } from "../support/study.js";

const SETTINGS = { seed: 1, numRuns: 60 };

/** Short or far too long, of characters that grow when they are escaped. */
const text = fc
  .tuple(fc.string({ unit: fc.constantFrom(..."a_`*\n\\<@😀"), minLength: 1 }), fc.constantFrom(1, 30, 900))
  .map(([piece, times]) => `a${piece.repeat(times)}`);

const feedback = {
  code: text,
  repairs: fc.array(fc.record({ id: text, message: text }), { maxLength: 3 }),
  diagnoses: fc.array(fc.record({ id: fc.constant("print-not-return"), line: fc.nat(3), message: text }), {
    maxLength: 2,
  }),
  failure: fc.record({
    summary: text,
    check: text,
    ran: text,
    expected: text,
    got: text,
    printed: text,
    error: fc.record({
      type: text,
      message: text,
      frames: fc.array(fc.record({ line: fc.nat(), source: text, function: text })),
    }),
  }),
};

function expectSendable(view: View): void {
  expect(brokenLimits(view)).toEqual([]);
  for (const { value } of view.embeds?.flatMap(({ fields = [] }) => fields) ?? [])
    expect(value.trim()).not.toBe("");
}

describe("whatever a member's code does", () => {
  it("its verdict fits in a message", () => {
    const checks = fc.array(
      fc.record({ name: text, status: fc.constantFrom("passed", "failed", "skipped") }),
      { maxLength: 50 },
    );
    const verdicts = fc.record({ ...feedback, verdict: fc.constant("failed" as const), checks });
    fc.assert(
      fc.property(verdicts, text, (verdict, title) => {
        const task = { ...taskOf(bundledExercise("stack")), title };
        const graded = {
          outcome: "graded",
          task,
          verdict,
          attemptId: "1",
          hasEarlierStages: true,
          canStep: true,
        } as Graded;
        expectSendable(verdictView(graded, bundledCourse));
      }),
      SETTINGS,
    );
  });

  it("the result of its run fits in a message", () => {
    const results = fc.record({
      ...feedback,
      outcome: fc.constant("error" as const),
      output: text,
      outputCut: fc.boolean(),
      possibleCauses: feedback.diagnoses,
    });
    fc.assert(
      fc.property(results, (result) =>
        expectSendable(runResultView(result, bundledCourse, { programId: "1" })),
      ),
      SETTINGS,
    );
  });
});

it("the longest ids fit in every button", () => {
  const id = "a".repeat(LONGEST_ID);
  const lesson = `---\nid: ${id}\nkind: lesson\ntitle: Long\nsummary: Long.\n---\n\n## ${"b".repeat(60)}\n\n${block("python", "x = 1")}\n`;
  const files = [lesson, exerciseFile(id).replace("lesson: basics", `lesson: ${id}`)];
  const course = new Course(files.flatMap((file) => parseContent(file, "long.md").item ?? []));
  expect(course.items.map((item) => limitProblems(item, course))).toEqual([[], []]);
  const page = course.page(id);
  expect(page && brokenLimits(pageView(page, course))).toEqual([]);
});

it.each([
  [true, "Your answer passed, and it counts. Its exercise has since been deleted."],
  [false, "Your answer did not pass. Its exercise has since been deleted."],
])("a late verdict needs no exercise (passed: %s)", (passed, text) => {
  expect(recordedView({ outcome: "recorded", passed, earned: 10 }).embeds?.[0]?.description).toBe(text);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadFolders } from "../../src/course/load.js";
import { parseContent, parseUpload } from "../../src/course/parse.js";
import { folderWith } from "../support/dunder.js";
import { block, bundledCourse, exerciseFrom, FENCE } from "../support/grader.js";

const SEEDED = { seed: 20261221, numRuns: 400 };
const CHECKS = `## Checks\n\n${block("pycon", ">>> one()\n1")}`;
const SOLUTION = `## Solution\n\n${block("python", "def one():\n    return 1")}`;
const SMALLEST = `# Count to one\n\nReturn 1.\n\n${CHECKS}\n\n${SOLUTION}`;
const withFields = (fields: string, body = SMALLEST) => `---\n${fields}\n---\n${body}`;

test("the manual's smallest exercise is one", () => {
  const manual = readFileSync(join(import.meta.dirname, "../../docs/content.md"), "utf8");
  const exercise = exerciseFrom(/````markdown\n(.*?)````/s.exec(manual)?.[1] ?? "");
  expect(exercise).toMatchObject({ id: "piggy-bank", title: "Piggy bank", kind: "write", difficulty: 1 });
});

test("prose is made fit for Discord", () => {
  const { statement } = exerciseFrom(
    SMALLEST.replace("Return 1.", "Write __init__ and\n`one()`.<!-- note -->"),
  );
  expect(statement).toBe("Write `__init__` and `one()`.");
});

test("a wrapped list item is joined with one space, whatever its next line starts with", () => {
  const { statement } = exerciseFrom(
    SMALLEST.replace("Return 1.", "- Call\n  `one()` and\n  **stop**.\n  - Now."),
  );
  expect(statement).toBe("- Call `one()` and **stop**.\n  - Now.");
});

test("an exercise says whether it judges asserts, and an older file shows it by its setup", () => {
  const catching = `${SMALLEST}\n\n## Setup\n\n${block("python", "try:\n    pass\nexcept AssertionError:\n    pass")}`;
  const files = [
    SMALLEST,
    withFields("judges_asserts: true"),
    catching,
    withFields("judges_asserts: false", catching),
  ];
  expect(files.map((text) => exerciseFrom(text))).toMatchObject(
    [false, true, true, false].map((judgesAsserts) => ({ judgesAsserts })),
  );
});

test("a title stays the text that was typed", () => {
  expect(exerciseFrom(withFields("title: 1.50\nid: price")).title).toBe("1.50");
});

test.each([
  ["an unknown field", withFields("id: a\ndificulty: 2"), 3, "Did you mean `difficulty`?"],
  ["a value out of range", withFields("difficulty: 4"), 2, "must be 1, 2 or 3"],
  ["an id with spaces", withFields("id: My Id"), 2, "joined by hyphens"],
  ["a colon in a title", withFields("title: a: b"), 2, "in quotes"],
  ["a misspelled section", `${SMALLEST}\n\n## Hnts`, 19, "Did you mean `## Hints`?"],
  ["no solution", `Return 1.\n\n${CHECKS}`, 1, "`## Solution` is missing"],
  ["no checks", `Return 1.\n\n${SOLUTION}`, 1, "There are no checks"],
  ["a fix without its broken code", withFields("kind: fix"), 1, "`## Starter` is missing"],
  ["a check without prompts", SMALLEST.replace(">>> ", ""), 8, "start each line of code with `>>> `"],
  ["an unclosed block", SMALLEST.slice(0, -FENCE.length), 14, "never closed"],
  ["a table", SMALLEST.replace("Return 1.", "| a |\n|---|\n| 1 |"), 3, "cannot show a table"],
  [
    "a stale diff",
    `${SMALLEST}\n\n## Wrong versions\n\n${block("diff", "-nothing")}`,
    21,
    "not in the code that it changes",
  ],
  [
    "two right options",
    withFields("kind: choice", "Which?\n## Options\n- [x] a\n  - y\n- [x] b\n  - y"),
    5,
    "exactly one",
  ],
  ["a lesson without pages", withFields("kind: lesson", "Hello."), 1, "at least one page"],
  [
    "an unknown mistake",
    `${SMALLEST}\n\n## Wrong versions\n\n${block("python mistake=wrongname", "x")}`,
    21,
    "Did you mean `wrong-name`?",
  ],
  ["an empty file", " \n", 1, "is empty"],
])("%s is reported at its line", (_, text, line, words) => {
  const { item, problems } = parseContent(text, "mine.md");
  expect(problems).toEqual([{ file: "mine.md", line, message: expect.stringContaining(words) }]);
  expect(item).toBeUndefined();
});

test("an upload that would keep the parser busy for minutes is refused", () => {
  expect(parseUpload(SMALLEST, "mine.md").problems).toEqual([]);
  const { problems } = parseUpload(`${"*a ".repeat(40_000)}${"b_ ".repeat(40_000)}`, "mine.md");
  expect(problems).toMatchObject([{ message: expect.stringContaining("takes too long to read") }]);
});

test("a folder keeps its good files, and names each that cannot be used", () => {
  const folder = folderWith({
    "a.md": Buffer.from(`\ufeff${SMALLEST.replaceAll("\n", "\r\n")}`, "utf16le"),
    "b.md": SMALLEST,
    "c.md": Buffer.from("%PDF-1.7"),
    "d.md": "x".repeat(256 * 1024 + 1),
  });
  const { course, files } = loadFolders([folder]);
  expect(course.exercises).toEqual([{ ...exerciseFrom(SMALLEST), file: join(folder, "a.md") }]);
  expect(files.flatMap(({ problems }) => problems.map(({ message }) => message))).toEqual([
    expect.stringMatching(/The id `count-to-one` is taken by .*a\.md/),
    expect.stringContaining("is a PDF document"),
    expect.stringContaining("larger than 256 KiB"),
  ]);
});

test("a damaged file gives an item or problems at lines that it has, and never throws", () => {
  const samples = bundledCourse.exercisesOf("instance-methods").map(({ file }) => readFileSync(file, "utf8"));
  const stray = fc.oneof(
    fc.constantFrom(
      "---",
      FENCE,
      "## ",
      "### ",
      "## Checks",
      ">>>",
      "...",
      "- [x]",
      "@@",
      "a: *b",
      "a: &b [*b]",
    ),
    fc.constantFrom(
      "kind: lesson",
      "kind: choice",
      "mistakes: *none",
      "? [a]",
      "Traceback (",
      "__proto__: 1",
      ": ",
    ),
    fc.string({ unit: "binary", maxLength: 10 }),
  );
  const edits = fc.array(fc.tuple(fc.oneof(fc.nat(8), fc.nat(200)), fc.nat(3), stray), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
      const lines = sample.split("\n");
      for (const [at, dropped, added] of changes) lines.splice(at, dropped, added);
      const text = lines.join("\n");
      const { item, problems } = parseContent(text, "mine.md");
      expect(item === undefined).toBe(problems.length > 0);
      for (const { line } of problems) expect(text.split(/\r|\n/)[line - 1]).toBeDefined();
    }),
    SEEDED,
  );
});

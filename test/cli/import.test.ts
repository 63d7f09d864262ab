import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadFolders } from "../../src/course/load.js";
import { dunder, EMBEDDED, folderWith } from "../support/dunder.js";

const LICENCE = "MIT License\n\nCopyright (c) 2030 Example Track\n\nPermission is granted.\n";
const RIGHT = "def knots(miles):\n    return miles * 2\n";
const STUB = "def knots(miles):\n    pass\n";

function practice(slug: string, { stub = STUB, example = RIGHT } = {}): Record<string, string> {
  const module = slug.replaceAll("-", "_");
  const meta = {
    authors: ["ann", "bo"],
    files: { solution: [`${module}.py`], test: [`${module}_test.py`], example: [".meta/example.py"] },
  };
  const files = {
    ".meta/config.json": JSON.stringify(meta),
    ".meta/example.py": example,
    ".docs/introduction.md": "# Introduction\r\n\r\nAt sea.\r\n",
    ".docs/instructions.md": "# Instructions\n\nCount [knots][k].\n\n[k]: https://a.test/knot\n",
    ".docs/instructions.append.md": "# Instructions append\n\n## Errors\n\nThere are none.\n",
    ".docs/hints.md": "# Hints\n\n## General\n\n- Multiply.\n- By two.\n",
    [`${module}.py`]: stub,
    [`${module}_test.py`]: `import unittest\nfrom chart import MILES\nfrom ${module} import knots\n\nclass T(unittest.TestCase):\n    def test_doubles(self):\n        """Unlike \`\`\`this\`\`\`."""\n        self.assertEqual(knots(MILES), 6)\n`,
    "chart.py": "MILES = 3\n",
  };
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`track/exercises/practice/${slug}/${name}`, text]),
  );
}

const track = (practice: object[], language = "Python") => ({
  "track/config.json": JSON.stringify({ language, exercises: { practice } }),
  "track/LICENSE": LICENCE,
});

const runImport = (cwd: string, checkout = "track", out = "out") =>
  dunder(["import", "exercism", checkout, "--out", out], { cwd, env: EMBEDDED });

test("imports what it can validate, says why it leaves out the rest, and DUNDER_CONTENT offers the result", async () => {
  const cwd = folderWith({
    ...track([
      { slug: "sea-log", name: "Sea: Log", difficulty: 4 },
      { slug: "old", status: "deprecated" },
      { slug: "tidy" },
      { slug: "broken" },
      { slug: "absent" },
    ]),
    ...practice("sea-log"),
    ...practice("tidy", { stub: RIGHT }),
    ...practice("broken", { example: STUB }),
    ...practice("stray"),
    "answer.py": RIGHT,
  });
  const { status, stdout } = await runImport(cwd);
  expect(stdout.split("\n").slice(0, 8)).toEqual([
    "imported sea-log",
    "skipped  old: it is deprecated",
    "skipped  tidy: it is a refactoring exercise, whose starter already passes",
    expect.stringMatching(/^failed {3}broken: The solution fails the check "Doubles"/),
    expect.stringMatching(/^failed {3}absent: .*config\.json is missing$/),
    "skipped  stray: the track's config.json does not list it",
    "",
    "1 imported, 3 skipped, 2 failed.",
  ]);
  expect(status).toBe(1);

  const out = join(cwd, "out");
  expect(readdirSync(out).sort()).toEqual(["exercism-LICENSE.txt", "exercism-sea-log.md"]);
  expect(readFileSync(join(out, "exercism-LICENSE.txt"), "utf8")).toBe(LICENCE);
  const [exercise] = loadFolders([out]).course.exercises;
  expect(exercise).toMatchObject({
    id: "exercism-sea-log",
    title: "Sea: Log",
    difficulty: 2,
    credit: "From Exercism, by ann, bo. MIT License. Copyright (c) 2030 Example Track",
    hints: ["Multiply.", "By two."],
    starter: { code: STUB.trim() },
  });
  expect(exercise?.statement).toMatch(
    /^At sea\.\n\nCount \[knots\]\(https:\/\/a\.test\/knot\)\.\n\n### Errors/,
  );
  expect(exercise?.statement).toContain("\nself.assertEqual(knots(MILES), 6)\n");

  const graded = await dunder(["grade", "exercism-sea-log", "answer.py", "--json"], {
    cwd,
    env: { DUNDER_CONTENT: out },
  });
  expect(JSON.parse(graded.stdout)).toMatchObject({ verdict: "passed", checks: [{ name: "Doubles" }] });
});

test("a second import renews its own files, and leaves those that someone wrote or edited", async () => {
  const written = { "out/exercism-mine.md": "Mine.", "out/exercism-LICENSE.txt": "Also mine." };
  const listed = [{ slug: "fresh" }, { slug: "edited" }, { slug: "mine" }];
  const cwd = folderWith({ ...track(listed), ...practice("fresh"), ...practice("edited"), ...written });
  const read = (name: string): string => readFileSync(join(cwd, name), "utf8");
  await runImport(cwd);
  appendFileSync(join(cwd, "out/exercism-edited.md"), "\nMy explanation.\n");
  appendFileSync(join(cwd, "track/exercises/practice/fresh/.docs/introduction.md"), "\nNews.\n");

  const { status, stdout } = await runImport(cwd);
  expect(stdout).toContain("skipped  edited: exercism-edited.md was written or edited by someone");
  expect(status).toBe(0);
  expect(read("out/exercism-fresh.md")).toContain("News.");
  expect(read("out/exercism-edited.md")).toContain("My explanation.");
  for (const [name, text] of Object.entries(written)) expect(read(name)).toBe(text);
});

test.each([
  [{}, "nowhere", "out", "nowhere does not exist"],
  [{}, "track/exercises", "out", "is not Exercism's Python track: it has no folder"],
  [track([], "Ruby"), "track", "out", "its config.json is for Ruby"],
  [{ "track/config.json": "{" }, "track", "out", "config.json is not valid JSON"],
  [track([{ slug: "../up" }]), "track", "out", 'no usable "exercises.practice.0.slug"'],
  [{}, "track", "track/LICENSE", "is not a folder that can be written"],
])("a wrong call names its cause (%#)", async (files, checkout, out, cause) => {
  const cwd = folderWith({ ...track([]), ...practice("sea-log"), ...files });
  expect(await runImport(cwd, checkout, out)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
  expect(readdirSync(cwd)).toEqual(["track"]);
});

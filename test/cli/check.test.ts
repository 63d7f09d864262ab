import { expect, test } from "vitest";
import { dunder, EMBEDDED, folderWith } from "../support/dunder.js";
import { block } from "../support/grader.js";

const python = (code: string) => block("python", code);
const exercise = (...sections: string[]) =>
  ["Return 1.", "## Checks", "### Gives one", block("pycon", ">>> one()\n1"), ...sections].join("\n\n");
const [right, wrong] = [python("def one(): return 1"), python("def one(): return 2")];

test("every problem of a folder is reported with its file and line", async () => {
  const cwd = folderWith({
    "mine/fine.md": exercise("## Solution", right),
    "mine/README.md": "Not content.",
    "mine/bad-solution.md": exercise("## Solution", wrong),
    "mine/deep/lenient.md": exercise(
      ...["## Solution", right, "## Starter", right, "## Second solution", wrong],
      ...["## Wrong versions", "### Not wrong", right],
    ),
    "mine/lost.md": `---\nlesson: instance-method\n---\n${exercise("## Solution", right)}`,
    "mine/tour.md": [
      "---\nkind: lesson\n---",
      ...["## Stale", python("print(2)"), block("output", "1")],
      ...["## Long", "word ".repeat(1_000)],
      ...["## Blank", block("python draw", "pass")],
    ].join("\n\n"),
  });
  const { status, stdout } = await dunder(["check", "mine", "--json"], { cwd, env: EMBEDDED });
  const { lessons, exercises, problems } = JSON.parse(stdout);
  const at = (file: string, line: number, words: string) => ({
    file: `mine/${file}`,
    line,
    message: expect.stringContaining(words),
  });
  expect(problems).toEqual([
    at(
      "bad-solution.md",
      5,
      'The solution fails the check "Gives one". For `one()` it expects `1` and gets `2`.',
    ),
    at("deep/lenient.md", 5, "The second solution fails"),
    at("deep/lenient.md", 21, "The starter already passes"),
    at("deep/lenient.md", 35, 'The wrong version "Not wrong" passes'),
    at("lost.md", 1, "Did you mean `instance-methods`?"),
    at("tour.md", 5, "should be `1`, but the program prints `2`"),
    at("tour.md", 15, "Discord takes 4096"),
    at("tour.md", 19, "no variables or classes to draw"),
  ]);
  expect(lessons).toEqual([{ id: "tour", ok: false }]);
  expect(exercises.filter(({ ok }: { ok: boolean }) => ok)).toEqual([{ id: "fine", ok: true }]);
  expect(status).toBe(1);
});

test.each([
  ["absent", /absent does not exist/],
  [".", /holds no \.md file/],
])("the folder %j is a wrong call", async (folder, reason) => {
  expect(await dunder(["check", folder])).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
});

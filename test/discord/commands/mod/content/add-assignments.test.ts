// Assignments that a moderator already has: test files, programs with input, and given code.
import { expect, test } from "vitest";
import { type Member, prefilledText } from "../../../../../src/fake-discord/index.js";
import { block } from "../../../../support/grader.js";
import { fillIn, submit, titleOf, useStudyRoom } from "../../../../support/study-room.js";
import { wholeText } from "../../../../support/whole-text.js";
import { addFile, newGroup, PIGGY_BANK } from "./samples.js";

const room = useStudyRoom();

const TESTS = `

import unittest
from bank import PiggyBank

class BankTest(unittest.TestCase):
    def test_adds_up(self):
        bank = PiggyBank()
        bank.add(2)
        self.assertEqual(bank.total(), 2)
`;
const TASK = { title: "Bank", statement: "Write `PiggyBank`." };

const sendFiles = (mo: Member, tests: string | Buffer, solution = PIGGY_BANK) =>
  fillIn(
    mo.command("mod add", {
      solution: { name: "solution.py", data: solution },
      tests: { name: "test_bank.py", data: tests },
    }),
    TASK,
  );

test("a wrong test gets its line, and the form keeps its text and takes the corrected file", async () => {
  const { mo, ada } = await newGroup(room);
  const refused = await sendFiles(mo, TESTS.replace("(), 2)", "(), 3)"));
  expect(wholeText(refused)).toMatchInlineSnapshot(`
    "❌ Not added: 1 problem
    - \`test_bank.py\`, line 10: The solution fails the check "Adds up". For \`self.assertEqual(bank.total(), 3)\` it expects \`3\` and gets \`2\`. The value that came back is not the one expected. Correct the test or the solution.

    **Edit** opens the form as you left it, and takes the corrected files.
    [Edit]
    📎 bank.md"
  `);

  const reopened = mo.click(refused, "Edit");
  expect(prefilledText(await reopened.modal(), "statement")).toBe(TASK.statement);
  const added = await fillIn(reopened, { tests: { name: "test_bank.py", data: TESTS } });
  expect(wholeText(added)).toMatchInlineSnapshot(`
    "✅ Added: Bank
    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
    Id: bank · only in this server
    [See it]
    📎 bank.md"
  `);
  expect(titleOf(await submit(ada, "bank", PIGGY_BANK))).toBe("✅ Bank: passed");
});

test.each([
  [TESTS.replace("(self):", "(self)"), PIGGY_BANK],
  [TESTS, PIGGY_BANK.replace("+= coins", "+= coin")],
  [TESTS.replace("import unittest", "import numpy"), PIGGY_BANK],
  [PIGGY_BANK, TESTS],
  [TESTS.replace("from bank import PiggyBank", ""), PIGGY_BANK],
])("names the file and the cause: %#", async (tests, solution) => {
  const { mo } = await newGroup(room);
  expect(wholeText(await sendFiles(mo, tests, solution))).toMatchSnapshot();
});

test("says which of the two files is not UTF-8", async () => {
  const { mo } = await newGroup(room);
  const added = await sendFiles(mo, Buffer.from(`# café${TESTS}`, "latin1"));
  expect(wholeText(added)).toMatchInlineSnapshot(`
    "✅ Added: Bank
    ⚠️ \`test_bank.py\`: The file is not UTF-8, so it was read as Windows-1252. If \`café\` is not what you wrote, save it as UTF-8.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
    Id: bank · only in this server
    [See it]
    📎 bank.md"
  `);
});

const GREETING = {
  title: "Greeting",
  statement: "Ask for a name, and greet it.",
  solution: 'name = input("Name? ")\nprint("Hello,", name or "stranger")\nprint("Bye")',
  input: "# A name\nAda\n\n<empty>",
};

test("the form fills in a program's output, which follows an edit of the solution", async () => {
  const { mo, ada } = await newGroup(room);
  const added = await fillIn(mo.command("mod add"), GREETING);
  expect(wholeText(added)).toMatchInlineSnapshot(`
    "✅ Added: Greeting
    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # A name
    Ada
    # prints:
    Hello, Ada
    Bye

    # Run 2
    <empty>
    # prints:
    Hello, stranger
    Bye
    \`\`\`
    /mod edit opens it again at any time.
    Id: greeting · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 greeting.md"
  `);
  const failed = await submit(ada, "greeting", GREETING.solution.replace("Hello,", "Hi"));
  // The other fields depend on whether the search has ended.
  expect(
    failed.embeds[0]?.fields?.filter(({ name }) => !/^(💡|Also failed)/.test(name)),
  ).toMatchInlineSnapshot(`
    [
      {
        "name": "I typed",
        "value": "\`\`\`
    Ada
    \`\`\`",
      },
      {
        "name": "Expected",
        "value": "\`\`\`python
    Hello, Ada
    \`\`\`",
      },
      {
        "name": "Got",
        "value": "\`\`\`python
    Hi Ada
    \`\`\`",
      },
      {
        "name": "Your code printed",
        "value": "\`\`\`
    Hi Ada
    Bye
    \`\`\`",
      },
    ]
  `);

  const offer = await mo.command("mod edit", { exercise: "greeting" }).reply();
  const solution = GREETING.solution.replace("Bye", "See you");
  expect(
    wholeText(await fillIn(mo.click(offer, "Task, solution and checks"), { solution })),
  ).toMatchInlineSnapshot(`
    "✅ Updated: Greeting
    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # A name
    Ada
    # prints:
    Hello, Ada
    See you

    # Run 2
    <empty>
    # prints:
    Hello, stranger
    See you
    \`\`\`
    /mod edit opens it again at any time.
    Id: greeting · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 greeting.md
    📎 greeting-previous.md"
  `);
});

test("the form says when the input runs out", async () => {
  const { mo } = await newGroup(room);
  expect(wholeText(await fillIn(mo.command("mod add"), { ...GREETING, input: "" }))).toMatchInlineSnapshot(`
    "❌ Not added: 1 problem
    - Input, run 1: line 1 of the solution asks for line 1 of the input, and there is none. Add it under Input. A blank line starts a new run, so write \`<empty>\` for an empty line.

    **Edit** opens the form as you left it.
    [Edit]
    📎 greeting.md"
  `);
});

test("a run from the exercise has its given code, and so has its recording", async () => {
  const { mo, ada } = await newGroup(room);
  const parts = ["# Circle\nPrint pi.\n## Given", block("python", "from math import pi"), "## Checks"];
  await addFile(
    mo,
    [...parts, block("output", "3"), "## Solution", block("python", "print(int(pi))")].join("\n"),
  );
  const run = await fillIn(ada.command("submit", { exercise: "circle" }), {
    code0: "print(pi)",
    "only-run": true,
  });
  expect(wholeText(run)).toMatchInlineSnapshot(`
    "▶️ Output
    \`\`\`
    3.141592653589793
    \`\`\`
    [Edit] [Submit]
    [Step through] [Draw objects]"
  `);
  expect(wholeText(await ada.click(run, "Step through").reply())).toMatchInlineSnapshot(`
    "👣 Step 1 of 1
    \`\`\`python
    👉 print(pi)
    \`\`\`
    **Line 1** has run.
    What changed
    Nothing.
    Call stack
    \`\`\`
    your program, line 1
    \`\`\`
    Output so far
    \`\`\`
    3.141592653589793
    \`\`\`
    🏁 The end
    Your program has finished.
    [Back] [Next]
    [Draw objects]"
  `);
});

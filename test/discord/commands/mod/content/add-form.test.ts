import { expect, test } from "vitest";
import type { Draft } from "../../../../../src/authoring/draft.js";
import { type Member, prefilledText } from "../../../../../src/fake-discord/index.js";
import { type Sandbox, SandboxUnavailableError } from "../../../../../src/sandbox/sandbox.js";
import { sharedEmbedded as embedded } from "../../../../support/embedded.js";
import { block } from "../../../../support/grader.js";
import { enrol, submit as record } from "../../../../support/study.js";
import { fillIn, idsOf, submit, useStudyRoom } from "../../../../support/study-room.js";
import { wholeText } from "../../../../support/whole-text.js";
import { addFile, attached, newGroup, PIGGY_BANK } from "./samples.js";

let isDown = false;
const sandbox: Sandbox = {
  kind: "embedded",
  run: (job, options) =>
    isDown ? Promise.reject(new SandboxUnavailableError("engine", "Down.")) : embedded.run(job, options),
  close: async () => {},
};
const room = useStudyRoom({ sandbox });

const DRAFT: Draft = {
  title: "Piggy bank: tips",
  statement: "Write `PiggyBank`.\n\n## Rules\nNo taking out.",
  solution: PIGGY_BANK,
  checks:
    "# Coins add up\nbank = PiggyBank()\nbank.add(2)\nbank.total()\n\n# No taking out\nPiggyBank().add(-1)",
};

const send = (moderator: Member, changes: Partial<Draft> = {}) =>
  fillIn(moderator.command("mod add"), { ...DRAFT, ...changes });

test("fills in the results, shows them, and hands back a file that can be added again", async () => {
  const { mo, ada } = await newGroup(room);
  const added = await send(mo);
  expect(wholeText(added)).toMatchInlineSnapshot(`
    "✅ Added: Piggy bank: tips
    ⚠️ The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # Coins add up
    >>> bank = PiggyBank()
    >>> bank.add(2)
    >>> bank.total()
    2

    # No taking out
    >>> PiggyBank().add(-1)
    Traceback (most recent call last):
    ValueError: no taking out
    \`\`\`
    /mod edit opens it again at any time.
    Id: piggy-bank-tips · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 piggy-bank-tips.md"
  `);
  expect(
    wholeText(await submit(ada, "piggy-bank-tips", PIGGY_BANK.replace("< 0", "< -5"))),
  ).toMatchInlineSnapshot(`
    "❌ Piggy bank: tips: 1 of 2 checks passed
    **No taking out**
    This should raise \`ValueError\`, but it raised nothing.
    \`add\` ended after line 8.
    I ran
    \`\`\`python
    >>> PiggyBank().add(-1)
    \`\`\`
    **Expected** \`ValueError\`
    **Got** \`None\`
    [Try again]
    [Step through] [Draw objects] [Ask for help]"
  `);

  const file = await attached(room, added, "piggy-bank-tips.md");
  expect(wholeText(await addFile(mo, `${file}\n## Hints\n\n- Count.\n`))).toMatchInlineSnapshot(`
    "✅ Updated: Piggy bank: tips
    ⚠️ Line 18: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ Line 19: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
    Id: piggy-bank-tips · only in this server
    [See it]
    📎 piggy-bank-tips-previous.md"
  `);
});

test("writes each kind of result so that the solution passes it", async () => {
  const { mo } = await newGroup(room);
  const solution = `class Box:
    lid = None
    def show(self): print(5)
    def poem(self): print("a\\n\\nb")
    def same(self): return self
    @property
    def size(self): return 1.5`;
  const checks = `box = Box()
box.lid
box.show()
box.poem()
box.same()
for n in (1,
2):
    print(n)
box.size = 2  # raises
{"#": box.size}`;
  const added = await send(mo, { title: "Box", solution: block("py", solution), checks });
  expect(wholeText(added)).toMatchInlineSnapshot(`
    "✅ Added: Box
    ⚠️ The check "Check 1" uses \`Box\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Check 1" uses \`lid\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Check 1" uses \`show\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Check 1" uses \`poem\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ There is 1 more. Correct these first.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # Check 1
    >>> box = Box()
    >>> box.lid
    None
    >>> _ = box.show()
    5
    >>> box.poem()
    a
    <BLANKLINE>
    b
    >>> box.same()
    >>> for n in (1,
    ... 2):
    ...     print(n)
    1
    2
    >>> box.size = 2  # raises
    Traceback (most recent call last):
    AttributeError: property 'size' of 'Box' object has no setter
    >>> {"#": box.size}
    {'#': 1.5}
    \`\`\`
    /mod edit opens it again at any time.
    Id: box · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 box.md"
  `);
  expect(await attached(room, added, "box.md")).toMatchInlineSnapshot(`
    "---
    id: box
    title: Box
    difficulty: 1
    ---

    Write \`PiggyBank\`.

    ### Rules
    No taking out.

    ## Checks

    ### Check 1

    \`\`\`pycon
    >>> box = Box()
    >>> box.lid
    None
    >>> _ = box.show()
    5
    >>> box.poem()
    a
    <BLANKLINE>
    b
    >>> box.same()
    >>> for n in (1,
    ... 2):
    ...     print(n)
    1
    2
    >>> box.size = 2  # raises
    Traceback (most recent call last):
    AttributeError: property 'size' of 'Box' object has no setter
    >>> {"#": box.size}
    {'#': 1.5}
    \`\`\`

    ## Solution

    \`\`\`python
    class Box:
        lid = None
        def show(self): print(5)
        def poem(self): print("a\\n\\nb")
        def same(self): return self
        @property
        def size(self): return 1.5
    \`\`\`
    "
  `);
});

test.each([
  { checks: "bank = PiggyBank()\nbank.totl()" },
  { checks: "bank = PiggyBank()\n# now count\nbank.total()" },
  { checks: "PiggyBank().add(2)" },
  { checks: "# Only a comment" },
  { checks: ">>> PiggyBank().total()\n7" },
  { checks: "import random\nPiggyBank().total() + random.randrange(10**20, 10**21)" },
  { solution: "class PiggyBank\n    pass" },
])("names the problem in %j, and loses nothing", async (changes) => {
  const { mo, server } = await newGroup(room);
  const refused = await send(mo, changes);
  expect(wholeText(refused)).toMatchSnapshot();
  expect(room.bot.study.content.files(server.id)).toEqual([]);
  const form = await mo.click(refused, "Edit").modal();
  for (const [name, typed] of Object.entries({ ...DRAFT, ...changes }))
    expect(prefilledText(form, name)).toBe(typed);
});

test("keeps what was typed when Python is down, and over a restart", async () => {
  const { mo } = await newGroup(room);
  isDown = true;
  const refused = await send(mo).finally(() => {
    isDown = false;
  });
  expect(wholeText(refused)).toMatchInlineSnapshot(`
    "🔧 **This is my fault, not yours.** I can't run Python right now. Try again in a minute, and tell a moderator if it lasts.

    What you typed is saved.
    [Edit]"
  `);
  await room.bot.restart();
  expect(wholeText(await fillIn(mo.click(refused, "Edit"), {}))).toMatchInlineSnapshot(`
    "✅ Added: Piggy bank: tips
    ⚠️ The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # Coins add up
    >>> bank = PiggyBank()
    >>> bank.add(2)
    >>> bank.total()
    2

    # No taking out
    >>> PiggyBank().add(-1)
    Traceback (most recent call last):
    ValueError: no taking out
    \`\`\`
    /mod edit opens it again at any time.
    Id: piggy-bank-tips · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 piggy-bank-tips.md"
  `);
});

test("keeps a draft however many programs its moderator runs", async () => {
  const { mo } = await newGroup(room);
  const added = await send(mo);
  for (let count = 0; count < 51; count++)
    room.bot.study.programs.save(idsOf(mo), { code: "pass", stdin: "" });
  expect(prefilledText(await mo.click(added, "Edit").modal(), "title")).toBe(DRAFT.title);
});

test("finds a draft that version 1.0 kept among the programs", async () => {
  const { mo, server } = await newGroup(room);
  enrol(room.bot.study, idsOf(mo));
  const { programs, contentDrafts } = room.bot.study;
  const [draftId, programId] = [JSON.stringify(DRAFT), "print(1)"].map((code) =>
    programs.save(idsOf(mo), { code, stdin: "" }),
  );
  expect(contentDrafts.form(server.id, draftId ?? "")).toEqual(DRAFT);
  expect(contentDrafts.form(server.id, programId ?? "")).toBeUndefined();
});

test("never takes another item's id, and Edit keeps the id when the title changes", async () => {
  const { mo, server } = await newGroup(room);
  const added = await send(mo, { title: "Stack" });
  await fillIn(mo.click(added, "Edit"), { title: "Heap" });
  for (const title of ["Копилка 1", "Кошелёк 1", "копилка 1", "Копилка"]) await send(mo, { title });
  const ids = room.bot.study.content.files(server.id).map(({ id }) => id);
  expect(ids).toEqual(["stack-2", "1", "1-2", expect.stringMatching(/^exercise-/)]);
  expect(room.bot.study.courseOf(server.id).exercise("stack-2")?.title).toBe("Heap");
});

test("updates the exercise that has the title now, after a change of title", async () => {
  const { mo, server } = await newGroup(room);
  await fillIn(mo.click(await send(mo, { title: "Jar" }), "Edit"), { title: "Purse" });
  expect(wholeText(await send(mo, { title: "Purse" }))).toMatchInlineSnapshot(`
    "✅ Updated: Purse
    ⚠️ The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.

    **Your solution gave these results.** Members' code must give the same, so look them over.
    \`\`\`python
    # Coins add up
    >>> bank = PiggyBank()
    >>> bank.add(2)
    >>> bank.total()
    2

    # No taking out
    >>> PiggyBank().add(-1)
    Traceback (most recent call last):
    ValueError: no taking out
    \`\`\`
    /mod edit opens it again at any time.
    Id: jar · only in this server
    [See it] [Edit] [Starter, hints and difficulty]
    📎 jar.md"
  `);
  expect(room.bot.study.content.files(server.id).map(({ id }) => id)).toEqual(["jar"]);
});

test("makes a new exercise of one that has a deleted exercise's title, and warns of a file with its id", async () => {
  const { mo, ada, server } = await newGroup(room);
  const { study } = room.bot;
  const file = await attached(room, await send(mo, { title: "Jar" }), "jar.md");
  record(study, idsOf(ada), "jar");
  study.content.remove(server.id, "jar");
  await send(mo, { title: "Jar" });
  expect(record(study, idsOf(ada), "jar-2").points).toBe(10);
  expect(wholeText(await addFile(mo, file))).toMatchInlineSnapshot(`
    "✅ Added: Jar
    ⚠️ A deleted exercise had the id \`jar\`, so members who solved that one have solved this one too. If this is a new exercise, give it another \`id:\` and add it again.

    ⚠️ Line 18: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

    ⚠️ Line 19: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

    Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
    Id: jar · only in this server
    [See it]"
  `);
});

import { expect, test } from "vitest";
import type { Draft } from "../../../../../src/authoring/draft.js";
import { type Member, prefilledText } from "../../../../../src/fake-discord/index.js";
import { type Sandbox, SandboxUnavailableError } from "../../../../../src/sandbox/sandbox.js";
import { sharedEmbedded as embedded } from "../../../../support/embedded.js";
import { block } from "../../../../support/grader.js";
import { enrol, submit as record } from "../../../../support/study.js";
import { fillIn, idsOf, submit, titleOf, useStudyRoom } from "../../../../support/study-room.js";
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
  expect(titleOf(added)).toBe("✅ Added: Piggy bank: tips");
  expect(added.text).toContain(">>> bank.add(2)\n>>> bank.total()\n2\n");
  expect(added.text).toContain("ValueError: no taking out");
  expect(titleOf(await submit(ada, "piggy-bank-tips", PIGGY_BANK.replace("< 0", "< -5")))).toContain(
    "1 of 2",
  );

  const file = await attached(room, added, "piggy-bank-tips.md");
  expect(titleOf(await addFile(mo, `${file}\n## Hints\n\n- Count.\n`))).toBe("✅ Updated: Piggy bank: tips");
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
  expect(titleOf(added)).toBe("✅ Added: Box");
  expect(await attached(room, added, "box.md")).toContain(`>>> box.lid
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
{'#': 1.5}`);
});

test.each([
  [{ checks: "bank = PiggyBank()\nbank.totl()" }, "Checks, line 2: `bank.totl()` raises `AttributeError"],
  [{ checks: "bank = PiggyBank()\n# now count\nbank.total()" }, "starts a new check"],
  [{ checks: "PiggyBank().add(2)" }, "no line gives a value"],
  [{ checks: "# Only a comment" }, "no line gives a value"],
  [{ checks: ">>> PiggyBank().total()\n7" }, "expects `7` and gets `0`"],
  [{ checks: "import random\nPiggyBank().total() + random.random()" }, "fails the check"],
  [{ solution: "class PiggyBank\n    pass" }, "Solution: Python cannot read your code at line 1"],
])("names the problem in %j, and loses nothing", async (changes, problem) => {
  const { mo, server } = await newGroup(room);
  const refused = await send(mo, changes);
  expect(refused.text).toContain(problem);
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
  expect(refused.text).toContain("my fault");
  await room.bot.restart();
  expect(titleOf(await fillIn(mo.click(refused, "Edit"), {}))).toMatch(/^✅ Added/);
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
  expect(titleOf(await send(mo, { title: "Purse" }))).toBe("✅ Updated: Purse");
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

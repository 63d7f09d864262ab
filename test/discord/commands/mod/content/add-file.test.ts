import { describe, expect, test } from "vitest";
import { OWN_FILES_LIMIT } from "../../../../../src/authoring/upload.js";
import { buttonLabels } from "../../../../../src/fake-discord/index.js";
import { sharedEmbedded as sandbox } from "../../../../support/embedded.js";
import { block } from "../../../../support/grader.js";
import { kindFile } from "../../../../support/kinds.js";
import { codeIn, press, resultOf, submit, titleOf, useStudyRoom } from "../../../../support/study-room.js";
import { wholeText } from "../../../../support/whole-text.js";
import { addFile, attached, exerciseFile, lessonFile, newGroup, PIGGY_BANK } from "./samples.js";

const room = useStudyRoom({ sandbox });

describe("/mod add with a file", () => {
  test("gives the exercise to this server's members alone, and keeps it over a restart", async () => {
    const [{ mo, ada }, other] = [await newGroup(room), await newGroup(room)];
    const added = await addFile(mo, exerciseFile());
    expect(wholeText(added)).toMatchInlineSnapshot(`
      "✅ Added: Piggy bank
      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]"
    `);
    expect(added.visibleTo).toBe(mo.id);
    expect(wholeText(await press(mo, added, "See it"))).toMatchInlineSnapshot(`
      "🧩 Piggy bank
      Write \`PiggyBank\`, for a café’s tips.
      Write it · ★☆☆ · 10 points
      [Open the form] [Solution]
      [Skip]"
    `);

    await room.bot.restart();
    expect(titleOf(await submit(ada, "piggy-bank", PIGGY_BANK))).toMatch(/^✅/);
    const elsewhere = await resultOf(other.ada.command("exercise", { name: "piggy-bank" }));
    expect(wholeText(elsewhere)).toMatchInlineSnapshot(`
      "There is no exercise called \`piggy-bank\`. It may be misspelled, or retired. Did you mean one of these?
      [Stack] [What the cat says] [Where the toys go]"
    `);
  });

  test("adds a lesson, to which an exercise can then refer", async () => {
    const { mo, ada } = await newGroup(room);
    const exercise = exerciseFile({ fields: "lesson: sums\nsnippet: one-and-one" });
    expect(wholeText(await addFile(mo, exercise))).toMatchInlineSnapshot(`
      "❌ Not added: 1 problem
      - Line 1: There is no lesson \`sums\`. You can use \`cats\`, \`instance-methods\`.

      Correct \`mine.md\` and add it again."
    `);
    expect(wholeText(await addFile(mo, lessonFile("sums")))).toMatchInlineSnapshot(`
      "✅ Added: Sums
      Members find its 1 page with /lesson.
      Id: sums · only in this server
      [See it]"
    `);
    expect(wholeText(await addFile(mo, exercise))).toMatchInlineSnapshot(`
      "✅ Added: Piggy bank
      ⚠️ Line 15: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 17: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]"
    `);
    expect(wholeText(await resultOf(ada.command("lesson", { topic: "sums" })))).toMatchInlineSnapshot(`
      "Sums
      One and one
      Python adds.
      \`\`\`python
      print(1 + 1)
      \`\`\`
      **Output**
      \`\`\`
      2
      \`\`\`
      ✅ You have read this lesson
      Now practise. You have solved 0 of its 1 exercise.
      Page 1 of 1
      [Practise] [Lessons]
      [Edit and run] [Draw objects]"
    `);
  });

  test("adds files in the order in which they were sent, even if the first is slow to download", async () => {
    const { mo } = await newGroup(room);
    const download = room.discord.faults.holdResponse(/^GET \/ephemeral-attachments\//);
    const lesson = addFile(mo, lessonFile("sums"));
    await download.held;
    const exercise = addFile(mo, exerciseFile({ fields: "lesson: sums" }));
    // Out of turn, the exercise would be refused while these are answered.
    for (let count = 0; count < 3; count++) await mo.command("help").reply();
    download.release();
    expect([await lesson, await exercise].map(titleOf)).toEqual(["✅ Added: Sums", "✅ Added: Piggy bank"]);
  });

  test("updates by id, hands back the version before, and keeps it if the new one fails", async () => {
    const { mo, server } = await newGroup(room);
    await addFile(mo, exerciseFile());
    const updated = await addFile(mo, exerciseFile({ title: "Tip jar" }));
    expect(wholeText(updated)).toMatchInlineSnapshot(`
      "✅ Updated: Tip jar
      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]
      📎 piggy-bank-previous.md"
    `);
    expect(await attached(room, updated, "piggy-bank-previous.md")).toBe(exerciseFile());

    const refused = await addFile(mo, exerciseFile({ title: "Broken", total: "6" }));
    expect(wholeText(refused)).toMatchInlineSnapshot(`
      "❌ Not updated: 1 problem
      - Line 10: The solution fails the check "Coins add up". For \`bank.total()\` it expects \`6\` and gets \`5\`. The value that came back is not the one expected.

      Correct \`mine.md\` and add it again."
    `);
    expect(room.bot.study.courseOf(server.id).exercise("piggy-bank")?.title).toBe("Tip jar");
  });

  test("attaches every problem when they are many", async () => {
    const { mo } = await newGroup(room);
    const fields = Array.from({ length: 40 }, (_, at) => `field${at}: 1`).join("\n");
    const refused = await addFile(mo, exerciseFile({ fields }));
    expect(wholeText(refused)).toMatchInlineSnapshot(`
      "❌ Not added: 40 problems
      - Line 2: There is no field \`field0\`. Correct it, or remove it.
      - Line 3: There is no field \`field1\`. Correct it, or remove it.
      - Line 4: There is no field \`field2\`. Correct it, or remove it.
      - Line 5: There is no field \`field3\`. Correct it, or remove it.
      - Line 6: There is no field \`field4\`. Correct it, or remove it.
      - Line 7: There is no field \`field5\`. Correct it, or remove it.
      - Line 8: There is no field \`field6\`. Correct it, or remove it.
      - Line 9: There is no field \`field7\`. Correct it, or remove it.
      - Line 10: There is no field \`field8\`. Correct it, or remove it.
      - Line 11: There is no field \`field9\`. Correct it, or remove it.

      \`problems.txt\` has all of them in full.

      Correct \`mine.md\` and add it again.
      📎 problems.txt"
    `);
    const lines = (await attached(room, refused, "problems.txt")).trim().split("\n");
    expect(lines).toHaveLength(40);
    expect(lines[39]).toMatchInlineSnapshot(
      `"Line 41: There is no field \`field39\`. Correct it, or remove it."`,
    );
  });

  test("reads a file as Windows saves it", async () => {
    const { mo, server } = await newGroup(room);
    await addFile(mo, Buffer.from(`\ufeff${exerciseFile().replaceAll("\n", "\r\n")}`, "utf16le"), "MINE.TXT");
    expect(room.bot.study.content.files(server.id).map(({ text }) => text)).toEqual([exerciseFile()]);
  });

  test("says when it has guessed the encoding, with a word to check", async () => {
    const { mo } = await newGroup(room);
    const added = await addFile(mo, Buffer.from(exerciseFile().replace("’", "\x92"), "latin1"));
    expect(wholeText(added)).toMatchInlineSnapshot(`
      "✅ Added: Piggy bank
      ⚠️ Line 6: The file is not UTF-8, so it was read as Windows-1252. If \`café’s\` is not what you wrote, save it as UTF-8.

      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]"
    `);
  });

  test("warns of each name that a check uses and the statement lacks", async () => {
    const { mo } = await newGroup(room);
    expect(wholeText(await addFile(mo, exerciseFile()))).toMatchInlineSnapshot(`
      "✅ Added: Piggy bank
      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]"
    `);
    const stated = exerciseFile().replace("`PiggyBank`,", "`PiggyBank` with `add` and `total`,");
    expect(wholeText(await addFile(mo, stated))).toMatchInlineSnapshot(`
      "✅ Updated: Piggy bank
      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]
      📎 piggy-bank-previous.md"
    `);
  });

  test.each(["bell-order", "bell-fill", "bank-test"])("adds %s, and posts it with its button", async (id) => {
    const { mo, ada, server } = await newGroup(room);
    expect(wholeText(await addFile(mo, kindFile(id)))).toMatchSnapshot();
    await resultOf(mo.command("mod post", { exercise: id }));
    const post = await server.channels[0]?.waitForMessage(
      ({ embeds }) => embeds[0]?.title?.startsWith("🧩") ?? false,
    );
    const opening = post && ada.click(post, /Put in order|Fill the gaps|Open the form/);
    if (id === "bank-test") expect(opening && (await codeIn(opening))).toContain("test_starts_empty");
    else
      expect(await opening?.reply()).toMatchObject({
        visibleTo: ada.id,
        text: expect.stringContaining("class Bell"),
      });
  });

  test("refuses a new file when the server is full, and takes it once another is deleted", async () => {
    const { mo, server } = await newGroup(room);
    const { content } = room.bot.study;
    await addFile(mo, lessonFile("sums"));
    for (let number = 1; number < OWN_FILES_LIMIT.count; number++)
      content.save(server.id, { id: `filler-${number}`, fileName: "filler.md", text: "" });
    expect(wholeText(await addFile(mo, exerciseFile()))).toMatchInlineSnapshot(
      `"There is no room for a new file: a server can have 300 files of its own, and 4 MiB in all. You can still update the ones you have. To make room, name one in /mod retire, and then delete it."`,
    );
    expect(wholeText(await addFile(mo, lessonFile("sums")))).toMatchInlineSnapshot(`
      "✅ Updated: Sums
      Members find its 1 page with /lesson.
      Id: sums · only in this server
      [See it]"
    `);

    const deleted = await press(
      mo,
      await resultOf(mo.command("mod retire", { name: "sums" })),
      "Delete the file",
    );
    expect(await attached(room, deleted, "sums.md")).toBe(lessonFile("sums"));
    expect(wholeText(await addFile(mo, exerciseFile()))).toMatchInlineSnapshot(`
      "✅ Added: Piggy bank
      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: piggy-bank · only in this server
      [See it]"
    `);
  });

  test.each([
    ["polish.md", Buffer.from(exerciseFile({ title: "S\xb3oik" }).replace("’", "'"), "latin1")],
    ["shot.png", Buffer.from("\x89PNG\r\n\x1a\n", "latin1")],
    ["bank.py", PIGGY_BANK],
    ["empty.md", "\n"],
    ["wrong.md", lessonFile("sums", "3")],
  ])("says what is wrong with %s", async (name, data) => {
    const { mo, server } = await newGroup(room);
    expect(wholeText(await addFile(mo, data, name))).toMatchSnapshot();
    expect(room.bot.study.content.files(server.id)).toEqual([]);
  });

  test("refuses a file that is too large without downloading it", async () => {
    const { mo } = await newGroup(room);
    expect(wholeText(await addFile(mo, "x".repeat(256 * 1024 + 1), "huge.md"))).toMatchInlineSnapshot(
      `"\`huge.md\` is larger than 256 KiB, the most I take. Send a smaller text file."`,
    );
    expect(room.discord.requests(/huge\.md/)).toEqual([]);
  });

  test("is for moderators", async () => {
    const { ada, server } = await newGroup(room);
    expect(wholeText(await addFile(ada, exerciseFile()))).toMatchInlineSnapshot(
      `"That is for moderators: it needs the **Manage Server** permission."`,
    );
    expect(room.bot.study.content.files(server.id)).toEqual([]);
  });

  test("takes hundreds of unittest tests and a long statement, and members get a verdict", async () => {
    const { mo, ada } = await newGroup(room);
    const cases = Array.from(
      { length: 400 },
      (_, n) => `    def test_double_of_${n}(self):\n        self.assertEqual(double(${n}), ${2 * n})`,
    );
    const suite = `import unittest\nfrom twice import double\nclass T(unittest.TestCase):\n${cases.join("\n")}`;
    const file = [
      "---\nid: twice\nmodule: twice\n---",
      ...Array.from({ length: 120 }, () => "Double it. ".repeat(9)),
      "## Tests\n### twice_test.py",
      block("python", suite),
      "## Solution",
      block("python", "def double(n):\n    return 2 * n"),
    ];
    const statement = await press(mo, await addFile(mo, file.join("\n\n")), "See it");
    expect(buttonLabels(statement)).toContain("Read on (2 of 4)");

    expect(wholeText(await resultOf(mo.command("mod post", { exercise: "twice" })))).toMatchInlineSnapshot(
      `"📅 **twice** is now the day's exercise. [See the post](https://discord.com/channels/ID/ID/ID)"`,
    );

    const failed = await submit(ada, "twice", "def double(n):\n    return n * n");
    expect(wholeText(failed)).toMatchInlineSnapshot(`
      "❌ twice: 2 of 400 checks passed
      **Double of 1**
      The value that came back is not the one expected.
      I ran
      \`\`\`python
      self.assertEqual(double(1), 2)
      \`\`\`
      **Expected** \`2\`
      **Got** \`1\`
      Also failed
      - Double of 3
      - Double of 4
      - Double of 5
      - and 394 more
      [Try again]
      [Step through] [Ask for help]"
    `);
    expect(buttonLabels(failed)).not.toContain("Draw objects");
    expect(wholeText(await submit(ada, "twice", "def double(n):\n    return n + n"))).toMatchInlineSnapshot(`
      "✅ twice: all 400 checks passed
      ⭐ **+10 points**.
      📅 **+10 points** for the day's exercise. You have 20 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
  });
});

describe("an id that the course has", () => {
  test("replaces the course's exercise only after a confirmation, and can be undone", async () => {
    const [{ mo, server }, other] = [await newGroup(room), await newGroup(room)];
    const title = (serverId = server.id) => room.bot.study.courseOf(serverId).exercise("stack")?.title;
    const bundled = title();
    const file = exerciseFile({ fields: "id: stack" });
    const question = await addFile(mo, file);
    expect(title()).toBe(bundled);

    expect(wholeText(await press(mo, question, "Replace it here"))).toMatchInlineSnapshot(`
      "✅ Updated: Piggy bank
      ⚠️ Line 14: The check "Coins add up" uses \`add\`, which the statement never names. Name it there, or right answers may fail.

      ⚠️ Line 16: The check "Coins add up" uses \`total\`, which the statement never names. Name it there, or right answers may fail.

      Members find it with /exercise. /mod post makes it today's, and /mod queue the next.
      Id: stack · only in this server
      [See it]"
    `);
    expect([title(), title(other.server.id)]).toEqual(["Piggy bank", bundled]);

    const retired = await resultOf(mo.command("mod retire", { name: "stack" }));
    const undone = await press(mo, retired, "Use the course's version");
    expect(title()).toBe(bundled);
    expect(await attached(room, undone, "stack.md")).toBe(file);
  });

  test("is refused when it is a lesson's and the file is an exercise, or the other way round", async () => {
    const { mo } = await newGroup(room);
    const exercise = await addFile(mo, exerciseFile({ fields: "id: instance-methods" }));
    expect(wholeText(exercise)).toMatchInlineSnapshot(`
      "❌ Not added: 1 problem
      - Line 1: The id \`instance-methods\` is taken by the lesson "Instance methods". Give this exercise another, with \`id:\` in the front matter.

      Correct \`mine.md\` and add it again."
    `);
    await addFile(mo, exerciseFile());
    expect(wholeText(await addFile(mo, lessonFile("piggy-bank")))).toMatchInlineSnapshot(`
      "❌ Not added: 1 problem
      - Line 1: The id \`piggy-bank\` is taken by the exercise "Piggy bank". Give this lesson another, with \`id:\` in the front matter.

      Correct \`mine.md\` and add it again."
    `);
  });
});

describe("/mod retire", () => {
  test("hides an exercise, keeps its points, and brings it back", async () => {
    const { mo, ada } = await newGroup(room);
    const open = async () => wholeText(await resultOf(ada.command("exercise", { name: "piggy-bank" })));
    await addFile(mo, exerciseFile());
    await submit(ada, "piggy-bank", PIGGY_BANK);
    const [first] = await mo.autocomplete("mod retire", "name", "");
    expect(first).toEqual({ name: "Piggy bank · exercise", value: "piggy-bank" });

    const retired = await resultOf(mo.command("mod retire", { name: "Piggy Bank" }));
    expect(await attached(room, retired, "piggy-bank.md")).toBe(exerciseFile());
    expect(await open()).toMatchInlineSnapshot(`
      "There is no exercise called \`piggy-bank\`. It may be misspelled, or retired. Did you mean one of these?
      [Stack] [What the cat says] [Where the toys go]"
    `);
    // The calendar below the description depends on today's date.
    expect((await resultOf(ada.command("progress"))).embeds[0]?.description).toBe(
      "⭐ **10 points** · #1 of 1 · 10 this week\n🧩 **0 of 6** exercises solved\n🔥 **1-day streak**\n-# Today already counts.",
    );

    await press(mo, retired, "Bring it back");
    expect(await open()).toMatchInlineSnapshot(`
      "🧩 Piggy bank
      Write \`PiggyBank\`, for a café’s tips.
      Write it · ★☆☆ · Solved ✓
      [Open the form] [Solution]
      [Start over] [Skip]"
    `);
  });

  test("lists what is retired, for any moderator to bring back", async () => {
    const { mo, server } = await newGroup(room);
    expect(wholeText(await resultOf(mo.command("mod retire")))).toMatchInlineSnapshot(
      `"Nothing is retired. Give /mod retire the \`name\` of an exercise or a lesson to hide it."`,
    );
    const retired = await resultOf(mo.command("mod retire", { name: "instance-methods" }));
    expect(wholeText(retired)).toMatchInlineSnapshot(`
      "🗄️ Retired: the lesson **Instance methods**. Members no longer see it, and keep the points that they earned.

      Its exercises and review questions stay, at the end of the course, until you retire them too. To leave out a lesson with all its exercises, give /mod term a list of \`lessons\`.
      [Bring it back]"
    `);
    const lesson = () => room.bot.study.courseOf(server.id).lesson("instance-methods");
    expect(lesson()).toBeUndefined();

    const { title = "" } = room.bot.study.content.retired(server.id)[0] ?? {};
    await resultOf(mo.select(await resultOf(mo.command("mod retire")), title));
    expect(lesson()).toBeDefined();
  });

  test("offers near names for an unknown one, and retires nothing", async () => {
    const { mo, server } = await newGroup(room);
    expect(wholeText(await resultOf(mo.command("mod retire", { name: "stakc" })))).toMatchInlineSnapshot(`
      "Nothing here is called \`stakc\`. Pick a name from the list as you type.

      - \`stack\`: the exercise **Stack**
      - \`cats\`: the lesson **Cats**
      - \`cat-toys\`: the exercise **Where the toys go**"
    `);
    expect(room.bot.study.content.retired(server.id)).toEqual([]);
  });
});

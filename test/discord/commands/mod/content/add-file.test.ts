import { describe, expect, test } from "vitest";
import { OWN_FILES_LIMIT } from "../../../../../src/authoring/upload.js";
import { buttonLabels } from "../../../../../src/fake-discord/index.js";
import { sharedEmbedded as sandbox } from "../../../../support/embedded.js";
import { block } from "../../../../support/grader.js";
import { kindFile } from "../../../../support/kinds.js";
import {
  codeIn,
  fieldOf,
  press,
  resultOf,
  submit,
  titleOf,
  useStudyRoom,
} from "../../../../support/study-room.js";
import { addFile, attached, exerciseFile, lessonFile, newGroup, PIGGY_BANK } from "./samples.js";

const room = useStudyRoom({ sandbox });

describe("/mod add with a file", () => {
  test("gives the exercise to this server's members alone, and keeps it over a restart", async () => {
    const [{ mo, ada }, other] = [await newGroup(room), await newGroup(room)];
    const added = await addFile(mo, exerciseFile());
    expect(titleOf(added)).toBe("✅ Added: Piggy bank");
    expect(added.visibleTo).toBe(mo.id);
    expect((await press(mo, added, "See it")).text).toContain("café’s tips");

    await room.bot.restart();
    expect(titleOf(await submit(ada, "piggy-bank", PIGGY_BANK))).toMatch(/^✅/);
    const elsewhere = await resultOf(other.ada.command("exercise", { name: "piggy-bank" }));
    expect(elsewhere.text).toContain("There is no exercise");
  });

  test("adds a lesson, to which an exercise can then refer", async () => {
    const { mo, ada } = await newGroup(room);
    const exercise = exerciseFile({ fields: "lesson: sums\nsnippet: one-and-one" });
    expect((await addFile(mo, exercise)).text).toContain("There is no lesson `sums`");
    expect(titleOf(await addFile(mo, lessonFile("sums")))).toBe("✅ Added: Sums");
    expect(titleOf(await addFile(mo, exercise))).toBe("✅ Added: Piggy bank");
    expect((await resultOf(ada.command("lesson", { topic: "sums" }))).text).toContain("Python adds.");
  });

  test("updates by id, hands back the version before, and keeps it if the new one fails", async () => {
    const { mo, server } = await newGroup(room);
    await addFile(mo, exerciseFile());
    const updated = await addFile(mo, exerciseFile({ title: "Tip jar" }));
    expect(titleOf(updated)).toBe("✅ Updated: Tip jar");
    expect(await attached(room, updated, "piggy-bank-previous.md")).toBe(exerciseFile());

    const refused = await addFile(mo, exerciseFile({ title: "Broken", total: "6" }));
    expect(refused.text).toContain('Line 10: The solution fails the check "Coins add up"');
    expect(refused.text).toContain("expects `6` and gets `5`");
    expect(room.bot.study.courseOf(server.id).exercise("piggy-bank")?.title).toBe("Tip jar");
  });

  test("attaches every problem when they are many", async () => {
    const { mo } = await newGroup(room);
    const fields = Array.from({ length: 40 }, (_, at) => `field${at}: 1`).join("\n");
    const refused = await addFile(mo, exerciseFile({ fields }));
    expect(titleOf(refused)).toBe("❌ Not added: 40 problems");
    const lines = (await attached(room, refused, "problems.txt")).trim().split("\n");
    expect(lines).toHaveLength(40);
    expect(lines[39]).toMatch(/^Line 41: There is no field `field39`/);
  });

  test("reads a file as Windows saves it", async () => {
    const { mo, server } = await newGroup(room);
    await addFile(mo, Buffer.from(`\ufeff${exerciseFile().replaceAll("\n", "\r\n")}`, "utf16le"), "MINE.TXT");
    expect(room.bot.study.content.files(server.id).map(({ text }) => text)).toEqual([exerciseFile()]);
  });

  test("says when it has guessed the encoding, with a word to check", async () => {
    const { mo } = await newGroup(room);
    const added = await addFile(mo, Buffer.from(exerciseFile().replace("’", "\x92"), "latin1"));
    expect(titleOf(added)).toBe("✅ Added: Piggy bank");
    expect(added.text).toMatch(/Line 6: .* read as Windows-1252\. If `café’s` is not/);
  });

  test("warns of each name that a check uses and the statement lacks", async () => {
    const { mo } = await newGroup(room);
    const { text } = await addFile(mo, exerciseFile());
    expect(text.match(/(?<=uses `)\w+/g)).toEqual(["add", "total"]);
    const stated = exerciseFile().replace("`PiggyBank`,", "`PiggyBank` with `add` and `total`,");
    expect((await addFile(mo, stated)).text).not.toContain("⚠️");
  });

  test.each(["bell-order", "bell-fill", "bank-test"])("adds %s, and posts it with its button", async (id) => {
    const { mo, ada, server } = await newGroup(room);
    expect(titleOf(await addFile(mo, kindFile(id)))).toMatch(/^✅ Added/);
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
    expect((await addFile(mo, exerciseFile())).text).toContain("300 files of its own");
    expect(titleOf(await addFile(mo, lessonFile("sums")))).toBe("✅ Updated: Sums");

    const deleted = await press(
      mo,
      await resultOf(mo.command("mod retire", { name: "sums" })),
      "Delete the file",
    );
    expect(await attached(room, deleted, "sums.md")).toBe(lessonFile("sums"));
    expect(titleOf(await addFile(mo, exerciseFile()))).toBe("✅ Added: Piggy bank");
  });

  test.each([
    [
      "polish.md",
      Buffer.from(exerciseFile({ title: "S\xb3oik" }).replace("’", "'"), "latin1"),
      "line 4 cannot be read",
    ],
    ["shot.png", Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), "is a PNG picture"],
    ["bank.py", PIGGY_BANK, "is Python code"],
    ["empty.md", "\n", "The file is empty"],
    ["wrong.md", lessonFile("sums", "3"), "should be `3`, but the program prints `2`"],
  ])("says what is wrong with %s", async (name, data, cause) => {
    const { mo, server } = await newGroup(room);
    expect((await addFile(mo, data, name)).text).toContain(cause);
    expect(room.bot.study.content.files(server.id)).toEqual([]);
  });

  test("refuses a file that is too large without downloading it", async () => {
    const { mo } = await newGroup(room);
    expect((await addFile(mo, "x".repeat(256 * 1024 + 1), "huge.md")).text).toContain("larger than 256 KiB");
    expect(room.discord.requests(/huge\.md/)).toEqual([]);
  });

  test("is for moderators", async () => {
    const { ada, server } = await newGroup(room);
    expect((await addFile(ada, exerciseFile())).text).toContain("for moderators");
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

    expect((await resultOf(mo.command("mod post", { exercise: "twice" }))).text).toContain(
      "the day's exercise",
    );

    const failed = await submit(ada, "twice", "def double(n):\n    return n * n");
    expect(titleOf(failed)).toBe("❌ twice: 2 of 400 checks passed");
    expect(fieldOf(failed, "I ran")).toContain("self.assertEqual(double(1), 2)");
    expect(buttonLabels(failed)).not.toContain("Draw objects");
    expect(titleOf(await submit(ada, "twice", "def double(n):\n    return n + n"))).toContain("all 400");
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

    expect(titleOf(await press(mo, question, "Replace it here"))).toBe("✅ Updated: Piggy bank");
    expect([title(), title(other.server.id)]).toEqual(["Piggy bank", bundled]);

    const retired = await resultOf(mo.command("mod retire", { name: "stack" }));
    const undone = await press(mo, retired, "Use the course's version");
    expect(title()).toBe(bundled);
    expect(await attached(room, undone, "stack.md")).toBe(file);
  });

  test("is refused when it is a lesson's and the file is an exercise, or the other way round", async () => {
    const { mo } = await newGroup(room);
    const exercise = await addFile(mo, exerciseFile({ fields: "id: instance-methods" }));
    expect(exercise.text).toContain("is taken by the lesson");
    await addFile(mo, exerciseFile());
    expect((await addFile(mo, lessonFile("piggy-bank"))).text).toContain("is taken by the exercise");
  });
});

describe("/mod retire", () => {
  test("hides an exercise, keeps its points, and brings it back", async () => {
    const { mo, ada } = await newGroup(room);
    const open = async () => (await resultOf(ada.command("exercise", { name: "piggy-bank" }))).text;
    await addFile(mo, exerciseFile());
    await submit(ada, "piggy-bank", PIGGY_BANK);
    const [first] = await mo.autocomplete("mod retire", "name", "");
    expect(first).toEqual({ name: "Piggy bank · exercise", value: "piggy-bank" });

    const retired = await resultOf(mo.command("mod retire", { name: "Piggy Bank" }));
    expect(await attached(room, retired, "piggy-bank.md")).toBe(exerciseFile());
    expect(await open()).toContain("or retired");
    expect((await resultOf(ada.command("progress"))).text).toMatch(/\b10\W* points/);

    await press(mo, retired, "Bring it back");
    expect(await open()).toContain("Solved ✓");
  });

  test("lists what is retired, for any moderator to bring back", async () => {
    const { mo, server } = await newGroup(room);
    expect((await resultOf(mo.command("mod retire"))).text).toContain("Nothing is retired");
    const retired = await resultOf(mo.command("mod retire", { name: "instance-methods" }));
    expect(retired.text).toContain("Its exercises and review questions stay");
    const lesson = () => room.bot.study.courseOf(server.id).lesson("instance-methods");
    expect(lesson()).toBeUndefined();

    const { title = "" } = room.bot.study.content.retired(server.id)[0] ?? {};
    await resultOf(mo.select(await resultOf(mo.command("mod retire")), title));
    expect(lesson()).toBeDefined();
  });

  test("offers near names for an unknown one, and retires nothing", async () => {
    const { mo, server } = await newGroup(room);
    expect((await resultOf(mo.command("mod retire", { name: "stakc" }))).text).toContain("`stack`");
    expect(room.bot.study.content.retired(server.id)).toEqual([]);
  });
});

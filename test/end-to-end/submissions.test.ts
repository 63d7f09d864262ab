import { describe, expect, it } from "vitest";
import { buttonLabels, type Member, type Upload } from "../../src/fake-discord/index.js";
import { openStore } from "../../src/store/store.js";
import { FENCE } from "../support/grader.js";
import { waitingAnswers } from "../support/practice.js";
import { lacksDocker } from "../support/sandbox.js";
import {
  fieldOf,
  idsOf,
  NINE_LIVES,
  resultOf,
  STACK,
  submit,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";

const room = useStudyRoom();
const upload = (member: Member, file: Upload) =>
  resultOf(member.command("submit", { exercise: "cat-lives", file }));

function attemptsOf(member: Member): number | undefined {
  const exercise = room.bot.study.courseOf(room.server.id).exercise("cat-lives");
  return exercise && room.bot.study.exercises.state(idsOf(member), exercise).attempts;
}

describe("code pasted into the form", () => {
  it.each([
    ["a fence that closes on the last line", `${FENCE}py\n${NINE_LIVES}${FENCE}`, "backticks"],
    [
      "prose around two blocks",
      `Mine:\n${FENCE}Python3 \nn = 9\n${FENCE}\nand\n${FENCE}\nclass Cat:\n    lives = n\n${FENCE}`,
      "backticks",
    ],
    ["a phone's quotes", `${NINE_LIVES}\n    name = \u201cRex\u201d`, "curly quotes"],
    ["non-breaking spaces", NINE_LIVES.replace("    ", "\u00a0".repeat(4)), "non-breaking spaces"],
    ["a REPL transcript", ">>> class Cat:\n...     lives = 9\n...\n>>> Cat.lives\n9", "prompts"],
  ])("passes with %s, and says what was repaired", async (_, code, repair) => {
    const verdict = await submit(room.newcomer(), "cat-lives", code);
    expect(titleOf(verdict)).toMatch(/^✅/);
    expect(fieldOf(verdict, "tidied")).toContain(repair);
  });

  it("passes when all of it is indented and the app trims its first line", async () => {
    const indented = `${STACK}\n\nplates = Stack()`.replace(/^(?=.)/gm, "    ");
    expect(titleOf(await submit(room.newcomer(), "stack", indented))).toMatch(/^✅/);
  });

  it("does not count an empty form as an attempt", async () => {
    const ada = room.newcomer();
    expect((await submit(ada, "cat-lives", " ")).text).toContain("That was empty");
    expect(attemptsOf(ada)).toBe(0);
  });
});

describe("code sent as a file", () => {
  const notepad = `${NINE_LIVES}  # caf\u00e9\n`.replaceAll("\n", "\r\n");

  it.each([
    ["CAT.PY", Buffer.from(`\ufeff${notepad}`)],
    ["utf-16.txt", Buffer.from(`\ufeff${notepad}`, "utf16le")],
    ["windows-1252.py", Buffer.from(notepad, "latin1")],
  ])("passes as %s", async (name, data) => {
    expect(titleOf(await upload(room.newcomer(), { name, data }))).toMatch(/^✅/);
  });

  it("says that it was read as Windows-1252, in a verdict and in a run", async () => {
    const [ada, file] = [room.newcomer(), { name: "cat.py", data: Buffer.from(notepad, "latin1") }];
    const note =
      "The file is not UTF-8, so it was read as Windows-1252. If `café` is not what you wrote, save it as UTF-8.";
    for (const reply of [await upload(ada, file), await ada.command("run", { file }).reply("Output")])
      expect(reply.embeds[0]?.fields?.map(({ value }) => value)).toContain(note);
  });

  it.each([
    ["shot.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), /image|picture|screenshot/],
    ["large shot.png", Buffer.alloc(200_000), /is an image/],
    ["cat.docx", "PK\x03\x04\0\0word/document.xml", /Word document/],
    ["cat.ipynb", '{"cells": []}', /Jupyter notebook/],
    ["empty.py", "", /is empty/],
  ])("names what %s is, at no cost", async (name, data, what) => {
    const ada = room.newcomer();
    const reply = await upload(ada, { name, data });
    expect(reply.text).toMatch(what);
    expect(buttonLabels(reply)).toEqual(["Try again"]);
    expect(attemptsOf(ada)).toBe(0);
  });

  it("is stored before a slow download is acknowledged, and graded after a crash", async () => {
    const ada = room.newcomer();
    const download = room.discord.faults.holdResponse("slow.py");
    const file = { name: "slow.py", data: NINE_LIVES };
    const sent = ada.command("submit", { exercise: "cat-lives", file });
    await sent.acknowledged();
    // A crash at this moment would leave this row and no attempt, which the restart below recreates.
    const [stored] = waitingAnswers(room.bot.dataDir, ada.id);
    const waitingFile = JSON.parse(stored?.file ?? "null");
    expect(waitingFile).toMatchObject({ name: "slow.py" });
    download.release();
    await resultOf(sent);
    const earlier = [...sent.replies];

    await room.bot.restart(() => {
      const store = openStore(room.bot.dataDir);
      store.members.erase(idsOf(ada));
      store.members.create(idsOf(ada), "ada");
      store.submissions.addPending({
        ...idsOf(ada),
        interactionId: sent.id,
        exerciseId: "cat-lives",
        sentAt: Date.now(),
        replyTo: sent.token,
        code: "",
        file: waitingFile,
      });
      store.close();
    });
    expect((await sent.reply((reply) => !earlier.includes(reply))).text).toMatch(/^✅.*\+10 points/s);
    expect(attemptsOf(ada)).toBe(1);
  });

  it("is refused before the download when it is over 64 KiB", async () => {
    const reply = await upload(room.newcomer(), { name: "huge.py", data: "#".repeat(64 * 1024 + 1) });
    expect(reply.text).toContain("larger than 64 KiB");
    expect(room.discord.requests("huge.py")).toEqual([]);
  });
});

describe("a verdict", () => {
  it("shows the member's own line for an exception, and none of the harness's", async () => {
    const verdict = await submit(
      room.newcomer(),
      "stack",
      STACK.replace("self._items.append(item)", "raise RuntimeError(item)"),
    );
    expect(fieldOf(verdict, "raised")).toMatch(
      /Line 6, in push\n {2}raise RuntimeError\(item\)\nRuntimeError/,
    );
    expect(verdict.text).not.toMatch(/harness|File "/);
  });

  it("names the line of one wrong letter once, and no other check", async () => {
    const verdict = await submit(
      room.newcomer(),
      "stack",
      STACK.replace("self._items.append", "self._itmes.append"),
    );
    const diagnosis = fieldOf(verdict, "line 6") ?? "";
    expect(verdict.text.replace(diagnosis, "").match(/line 6/gi)).toHaveLength(1);
    expect(verdict.text.match(/_itmes\.append/g)).toHaveLength(1);
    expect(fieldOf(verdict, "raised")).toContain("AttributeError");
    expect(fieldOf(verdict, "Also failed")).toBeUndefined();
  });

  it("names a class that is spelled differently", async () => {
    const verdict = await submit(room.newcomer(), "stack", STACK.replace("Stack", "stack"));
    expect(fieldOf(verdict, "Look at line 1")).toMatch(/`stack`.*`Stack`/);
  });

  it("says that a method printed what it should return", async () => {
    const code = STACK.replace("return self._items.pop()", "print(self._items.pop())");
    expect((await submit(room.newcomer(), "stack", code)).text).toContain(
      "printed the value and returned `None`",
    );
  });

  it("shows `__init__` literally", async () => {
    const verdict = await submit(room.newcomer(), "stack", STACK.replace("__init__", "_init_"));
    expect(verdict.text).toContain("`__init__`");
    expect(verdict.text.replace(/```.*?```|`[^`]*`/gs, "")).not.toContain("__init__");
  });

  it("passes a correct class that is followed by input()", async () => {
    expect(titleOf(await submit(room.newcomer(), "stack", `${STACK}\n\nname = input("name? ")`))).toMatch(
      /^✅/,
    );
  });

  it("never passes code that only exits", async () => {
    expect(titleOf(await submit(room.newcomer(), "stack", "raise SystemExit(0)"))).toMatch(/^❌/);
  });

  it("arrives although the value is huge, with the whole of it attached", async () => {
    const verdict = await submit(room.newcomer(), "cat-lives", 'class Cat:\n    lives = "`" * 900');
    expect(verdict.attachments.map(({ filename }) => filename)).toEqual(["details.txt"]);
  });

  it.skipIf(lacksDocker("verdicts on time and memory"))(
    "tells an endless loop from a list that grows for ever",
    async () => {
      const pushing = (body: string) =>
        submit(room.newcomer(), "stack", STACK.replace("self._items.append(item)", body));
      const [slow, large] = await Promise.all([
        pushing("while True: __import__('time').sleep(1)"),
        pushing("while True: self._items.append('x' * 10**9)"),
      ]);
      expect(titleOf(slow)).toBe("❌ Stack: took too long");
      expect(slow.text).toContain("The last item in is the first one out");
      expect(titleOf(large)).toBe("❌ Stack: used too much memory");
    },
  );
});

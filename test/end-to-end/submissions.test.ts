import { describe, expect, it } from "vitest";
import type { Member, Upload } from "../../src/fake-discord/index.js";
import { openStore } from "../../src/store/store.js";
import { sharedEmbedded } from "../support/embedded.js";
import { bundledCourse, FENCE } from "../support/grader.js";
import { startGroup } from "../support/group.js";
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
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();
const upload = (member: Member, file: Upload) =>
  resultOf(member.command("submit", { exercise: "cat-lives", file }));

function attemptsOf(member: Member): number | undefined {
  const exercise = room.bot.study.courseOf(room.server.id).exercise("cat-lives");
  return exercise && room.bot.study.exercises.state(idsOf(member), exercise).attempts;
}

describe("code pasted into the form", () => {
  const UNFENCED = "Took the code out of its backticks.";

  it.each([
    ["a fence that closes on the last line", `${FENCE}py\n${NINE_LIVES}${FENCE}`, UNFENCED],
    [
      "prose around two blocks",
      `Mine:\n${FENCE}Python3 \nn = 9\n${FENCE}\nand\n${FENCE}\nclass Cat:\n    lives = n\n${FENCE}`,
      UNFENCED,
    ],
    [
      "a phone's quotes",
      `${NINE_LIVES}\n    name = \u201cRex\u201d`,
      "Straightened curly quotes, which phones type and Python cannot read.",
    ],
    [
      "non-breaking spaces",
      NINE_LIVES.replace("    ", "\u00a0".repeat(4)),
      "Replaced non-breaking spaces with ordinary ones.",
    ],
    [
      "a REPL transcript",
      ">>> class Cat:\n...     lives = 9\n...\n>>> Cat.lives\n9",
      "Dropped the `>>>` prompts and the output between them.",
    ],
  ])("passes with %s, and says what was repaired", async (_, code, repair) => {
    const verdict = await submit(room.newcomer(), "cat-lives", code);
    expect(wholeText(verdict).split("\n")).toEqual([
      "✅ Nine lives: passed",
      "⭐ **+10 points**. You have 10 in all.",
      "🔥 Day 1 of a new streak. Come back tomorrow!",
      "🧹 I tidied your paste first",
      repair,
      "[Next exercise] [Solution]",
      "[Progress] [Share] [Remind me at 19:00]",
    ]);
  });

  it("passes when all of it is indented and the app trims its first line", async () => {
    const indented = `${STACK}\n\nplates = Stack()`.replace(/^(?=.)/gm, "    ");
    expect(titleOf(await submit(room.newcomer(), "stack", indented))).toMatch(/^✅/);
  });

  it("does not count an empty form as an attempt", async () => {
    const ada = room.newcomer();
    expect(wholeText(await submit(ada, "cat-lives", " "))).toMatchInlineSnapshot(`
      "That was empty. Type or paste your answer, and send it again.

      This doesn't count as an attempt.
      [Try again]"
    `);
    expect(attemptsOf(ada)).toBe(0);
  });
});

describe("code sent as a file", () => {
  const SEND_CODE = "Send the code itself, as a `.py` file or pasted as text.";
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
    [
      "shot.png",
      Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"),
      `\`shot.png\` is a PNG picture. ${SEND_CODE}`,
    ],
    ["large shot.png", Buffer.alloc(200_000), `\`large_shot.png\` is an image. ${SEND_CODE}`],
    ["cat.docx", "PK\x03\x04\0\0word/document.xml", `\`cat.docx\` is a Word document. ${SEND_CODE}`],
    ["cat.ipynb", '{"cells": []}', `\`cat.ipynb\` is a Jupyter notebook without code. ${SEND_CODE}`],
    ["empty.py", "", "`empty.py` is empty. Save your code in it, and send it again."],
  ])("names what %s is, at no cost", async (name, data, what) => {
    const ada = room.newcomer();
    const reply = await upload(ada, { name, data });
    expect(wholeText(reply)).toBe(`${what}\n\nThis doesn't count as an attempt.\n[Try again]`);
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
    expect(wholeText(reply)).toMatchInlineSnapshot(`
      "\`huge.py\` is larger than 64 KiB. Send only the code that the exercise needs.

      This doesn't count as an attempt.
      [Try again]"
    `);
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
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "❌ Stack: 1 of 7 checks passed
      **The last item in is the first one out**
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      \`\`\`
      Your code raised
      \`\`\`python
      Line 6, in push
        raise RuntimeError(item)
      RuntimeError: red
      \`\`\`
      Also failed
      - Two stacks do not share one list
      - Peeking leaves the top item in place
      - A stack that was emptied has nothing to peek at
      - and 2 more
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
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
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "❌ Stack: 1 of 7 checks passed
      **The last item in is the first one out**
      💡 Look at line 6
      \`\`\`python
      self._itmes.append(item)
      \`\`\`
      This line uses \`_itmes\`, but elsewhere your code calls it \`_items\`. To Python those are two different names.
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      \`\`\`
      Your code raised
      \`\`\`python
      AttributeError: 'Stack' object has no attribute '_itmes'
      \`\`\`
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
    expect(fieldOf(verdict, "Also failed")).toBeUndefined();
  });

  it("names a class that is spelled differently", async () => {
    const verdict = await submit(room.newcomer(), "stack", STACK.replace("Stack", "stack"));
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "❌ Stack: 0 of 7 checks passed
      **The last item in is the first one out**
      💡 Look at line 1
      \`\`\`python
      class stack:
      \`\`\`
      On this line I found \`stack\`, but I expected \`Stack\`. To Python a name has to match exactly, capitals and underscores included.
      I ran
      \`\`\`python
      >>> plates = Stack()
      \`\`\`
      Your code raised
      \`\`\`python
      NameError: name 'Stack' is not defined
      \`\`\`
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
  });

  it("says that a method printed what it should return", async () => {
    const code = STACK.replace("return self._items.pop()", "print(self._items.pop())");
    expect(wholeText(await submit(room.newcomer(), "stack", code))).toMatchInlineSnapshot(`
      "❌ Stack: 3 of 7 checks passed
      **The last item in is the first one out**
      Your code printed the value and returned \`None\`. The check needs it returned.
      💡 Look at line 9
      \`\`\`python
      print(self._items.pop())
      \`\`\`
      \`pop\` prints its answer on this line and returns \`None\`. Printing only shows a value on the screen: the code that asked gets only what is returned.
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      >>> plates.push("blue")
      >>> plates.pop()
      \`\`\`
      **Expected** \`'blue'\`
      **Got** \`None\`
      Your code printed
      \`\`\`
      blue
      \`\`\`
      [Try again]
      [Step through] [Answer with return] [Ask for help]"
    `);
  });

  it("shows `__init__` literally", async () => {
    const verdict = await submit(room.newcomer(), "stack", STACK.replace("__init__", "_init_"));
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "❌ Stack: 0 of 7 checks passed
      **The last item in is the first one out**
      💡 Look at line 2
      \`\`\`python
      def _init_(self):
      \`\`\`
      \`_init_\` on this line is an ordinary method to Python, so it does not run when an object of \`Stack\` is made. The constructor's name is \`__init__\`, with two underscores on each side.
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      \`\`\`
      Your code raised
      \`\`\`python
      Line 6, in push
        self._items.append(item)
      AttributeError: 'Stack' object has no attribute '_items'
      \`\`\`
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
    expect(verdict.text.replace(/```.*?```|`[^`]*`/gs, "")).not.toContain("__init__");
  });

  it("states an error that has no line only once", async () => {
    const { ada } = await startGroup({ sandbox: sharedEmbedded, course: bundledCourse });
    const file = { name: "service.py", data: "class NotificationService:\n    pass" };
    expect(
      wholeText(await resultOf(ada.command("submit", { exercise: "notify-service", file }))),
    ).toMatchInlineSnapshot(`
      "This stage builds on **Project 1: The channels**, which you haven't solved, so I ran only what you sent.
      -# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ❌ Project 2: The service: your code stopped with an error
      **One send fails, and the next one still works**
      Your code raised
      \`\`\`python
      NameError: name 'NotificationChannel' is not defined
      \`\`\`
      Also failed
      - Your own channels each take what suits them
      - Everyone gets the message once through every channel
      - A refused recipient fails with a reason, and is not sent to
      - and 12 more
      [Try again]
      [Hint] [Ask for help]"
    `);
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
      const [slow, large, inHidden] = await Promise.all([
        pushing("while True: __import__('time').sleep(1)"),
        pushing("while True: self._items.append('x' * 10**9)"),
        pushing("self._items.append('x' * 10**9 if item == 7 else item)"),
      ]);
      expect(wholeText(inHidden)).toMatchInlineSnapshot(`
        "❌ Stack: used too much memory
        **Two stacks do not share one list**
        Your code used too much memory (the limit is 128 MiB). Look for a list or a string that keeps growing.
        [Try again]
        [Step through] [Hint] [Ask for help]"
      `);
      expect(titleOf(slow)).toBe("❌ Stack: took too long");
      expect(slow.text).toContain("The last item in is the first one out");
      expect(wholeText(large)).toMatchInlineSnapshot(`
        "❌ Stack: used too much memory
        **The last item in is the first one out**
        Your code used too much memory (the limit is 128 MiB). Look for a list or a string that keeps growing.
        I ran
        \`\`\`python
        >>> plates = Stack()
        >>> plates.push("red")
        >>> plates.push("blue")
        >>> plates.pop()
        >>> plates.pop()
        \`\`\`
        [Try again]
        [Step through] [Hint] [Ask for help]"
      `);
    },
  );
});

import { describe, expect, it } from "vitest";
import type { Message } from "../../src/fake-discord/index.js";
import { FENCE } from "../support/grader.js";
import { exportOf } from "../support/study.js";
import { codeIn, fillIn, idsOf, press, resultOf, run, titleOf, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();
const shownIn = (result: Message) => result.embeds[0]?.description;
const block = (text: string) => `${FENCE}\n${text}\n${FENCE}`;
const attachedTo = (message: Message) =>
  message.attachments.map((file) => String(room.discord.download(file)));

describe("/run", () => {
  it("runs typed code with its input, in private", async () => {
    const ada = room.newcomer();
    const result = await run(ada, "print(input().upper(), input())", "rex\nfido");
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      rex
      fido
      REX fido
      \`\`\`
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
    expect(result.visibleTo).toBe(ada.id);
  });

  it("notes what is almost never meant, and keeps what may be meant behind a button", async () => {
    const ada = room.newcomer();
    const noted = await run(ada, "def greet():\n    print('hi')\nprint(greet())");
    expect(wholeText(noted)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      hi
      None
      \`\`\`
      💡 Look at line 3
      \`\`\`python
      print(greet())
      \`\`\`
      This line printed \`None\`: \`greet\` does its own printing, on line 2, and returns nothing. Either call \`greet\` without \`print(...)\` around it, or make it return its text.
      [Answer with return]
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
    expect(JSON.stringify(noted.components)).not.toContain("Not what I expected");

    const doubtful = await run(ada, "scores = [1]\nmarks = scores\nmarks.append(2)\nprint(scores)");
    expect(doubtful.text).not.toContain("💡");
    const seen = await press(ada, doubtful, "Not what I expected");
    expect(wholeText(seen)).toMatchInlineSnapshot(`
      "🤔 What else I noticed
      This may be exactly what you meant. If it does not explain your result, **Step through** shows the run line by line.
      💡 Look at line 2
      \`\`\`python
      marks = scores
      \`\`\`
      This line makes \`marks\` a second name for the same object as \`scores\`, so the change on line 3 shows through both. An assignment never copies, so make a copy or a new object if you need two.
      [Edit and run] [Step through]"
    `);
  });

  it("says 'this line' for the line that it shows, and gives the number of any other", async () => {
    const code = `class Dog:\n    def __str__(self): return "Rex"\nprint(Dog())${"\n".repeat(18)}print([Dog()])`;
    expect(wholeText(await run(room.newcomer(), code))).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      Rex
      [<__main__.Dog object at ADDRESS>]
      \`\`\`
      💡 Look at line 2
      \`\`\`python
      def __str__(self): return "Rex"
      \`\`\`
      \`Dog\` has a \`__str__\` on this line, but line 21 showed its objects with \`__repr__\`, as Python does inside a list or a dict. Define \`__repr__\` too, or print the objects one by one.
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("keeps the typed code and input when the file beside them is unusable", async () => {
    const ada = room.newcomer();
    const file = { name: "empty.py", data: " " };
    const refusal = await fillIn(ada.command("run"), { code0: "print(input())", stdin: "Rex", file });
    expect(wholeText(refusal)).toMatchInlineSnapshot(`
      "\`empty.py\` is empty. Save your code in it, and send it again.
      [Try again]"
    `);
    expect(shownIn(await fillIn(ada.click(refusal, "Try again"), {}))).toBe(block("Rex\nRex"));
  });

  it("warns that a full box may have been cut, and then offers another", async () => {
    const ada = room.newcomer();
    const code0 = "print(1)\n".repeat(500).slice(0, 4000);
    const sent = ada.submit(await ada.command("run").modal(), { code0 });
    const [result, warning] = [await resultOf(sent), await sent.reply("may have cut off")];
    expect([warning.visibleTo, warning.id === result.id]).toEqual([ada.id, false]);
    expect(JSON.stringify((await ada.click(result, "Edit and run").modal()).components)).toContain("part 2");
  });

  it("runs a file, and asks for the input that it lacked", async () => {
    const ada = room.newcomer();
    const result = await resultOf(
      ada.command("run", { file: { name: "a.py", data: "print(int(input()) + 1)" } }),
    );
    expect(wholeText(await fillIn(ada.click(result, "Type a line"), { line: "41" }))).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      41
      42
      \`\`\`
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("shows an error at the member's line, after what was printed, and draws the objects", async () => {
    const ada = room.newcomer();
    const result = await run(ada, "pets = ['cat']\nprint('before')\npets[3]");
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "💥 Your code stopped with an error
      Your code raised \`IndexError\` at line 3.

      **It printed**
      \`\`\`
      before
      \`\`\`
      The error
      \`\`\`python
      Line 3
        pets[3]
      IndexError: list index out of range
      \`\`\`
      💡 Look at line 3
      \`\`\`python
      pets[3]
      \`\`\`
      This line asks \`pets\` for a position that it does not have. Positions start at 0, so with a length of 1 the last one is 0.
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
    expect((await press(ada, result, "Draw objects")).embeds[0]?.image).toBeDefined();
  });

  it("holds off erasing a member's data until their program has ended", async () => {
    const ada = room.newcomer();
    const question = await ada.command("me delete").reply();
    const release = room.bot.holdJobs();
    const running = ada.submit(await ada.command("run").modal(), { code0: "print('first')" });
    await running.acknowledged();
    await ada.click(question, "Erase everything").reply("still running").finally(release);
    await resultOf(running);
    await ada.click(question, "Erase everything").reply("is erased");
    expect(exportOf(room.bot.study, idsOf(ada))).toMatchObject({ members: [], programs: [] });
  });

  it("allows one program at a time, and keeps the code that it turned away", async () => {
    const ada = room.newcomer();
    const [first, second] = [await ada.command("run").modal(), await ada.command("run").modal()];
    const release = room.bot.holdJobs();
    const running = ada.submit(first, { code0: "print('first')" });
    await running.acknowledged();
    const refusal = await resultOf(ada.submit(second, { code0: "print('second')" })).finally(release);
    expect(wholeText(refusal)).toMatchInlineSnapshot(`
      "⏳ Your last program is still running. Try again when its result appears.
      [Try again]"
    `);
    expect(await codeIn(ada.click(refusal, "Try again"))).toBe("print('second')");
    expect(titleOf(await resultOf(running))).toBe("▶️ Output");
  });
});

describe("Run this code", () => {
  const runMessage = (...message: Parameters<ReturnType<typeof room.newcomer>["post"]>) =>
    resultOf(room.newcomer().messageMenu("Run this code", room.newcomer().post(...message)));

  it("runs the blocks of a message, and leaves its prose and its screenshot", async () => {
    const text = `Why?\n${FENCE}py\nname = \u201cRex\u201d\n${FENCE}\nand then\n${FENCE}\nprint(name)${FENCE}`;
    const result = await runMessage(text, [{ name: "shot.png", data: "png" }]);
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      Rex
      \`\`\`
      🧹 I tidied your paste first
      Took the code out of its backticks.
      Straightened curly quotes, which phones type and Python cannot read.
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("runs an attached file rather than the words that came with it", async () => {
    expect(shownIn(await runMessage("have a look", [{ name: "a.py", data: "print(7)" }]))).toBe(block("7"));
  });

  it("runs the code on a lesson's page", async () => {
    const ada = room.newcomer();
    const page = await ada.command("lesson").reply();
    expect(shownIn(await resultOf(ada.messageMenu("Run this code", page)))).toBe(block("9"));
  });

  it("says that a screenshot is not code", async () => {
    const data = Buffer.from("89504e470d0a1a0a0000000d49484452", "hex");
    expect(wholeText(await runMessage("", [{ name: "shot.png", data }]))).toMatchInlineSnapshot(`
      "\`shot.png\` is a PNG picture. Send the code itself, as a \`.py\` file or pasted as text.
      [Try again]"
    `);
  });
});

describe("output", () => {
  it("stays text and pings nobody, in private and when shared", async () => {
    const ada = room.newcomer("@everyone");
    const code = `print(chr(96)*3 + " @everyone <@${ada.id}>")`;
    const result = await run(ada, code);
    expect(shownIn(result)?.split(FENCE)).toHaveLength(3);
    const shared = await ada.click(result, "Share").reply(({ visibleTo }) => !visibleTo);
    expect(shared.content).toBe(`<@${ada.id}> ran this:\n${FENCE}python\n${code}\n${FENCE}`);
    expect(shownIn(shared)).toBe(shownIn(result));
    expect(await codeIn(room.newcomer().click(shared, "Edit and run"))).toBe(code);
  });

  it("is cut with a mark when long, and attached whole, also when shared", async () => {
    const ada = room.newcomer();
    const result = await run(ada, 'print("z" * 9000)');
    expect(wholeText(result).replace(/z{9,}/, "zzz")).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      zzz…
      \`\`\`
      The output is cut here. All of it is in output.txt.
      [Edit and run] [Share]
      [Step through] [Draw objects]
      📎 output.txt"
    `);
    expect(attachedTo(result)).toEqual([`${"z".repeat(9000)}\n`]);
    expect(attachedTo(await ada.click(result, "Share").reply(({ visibleTo }) => !visibleTo))).toEqual(
      attachedTo(result),
    );
  });

  it("has no mark when it fits exactly", async () => {
    const result = await run(room.newcomer(), 'print("z" * 1892)');
    expect(shownIn(result)).toHaveLength(1900);
    expect([result.text.includes("…"), result.attachments]).toEqual([false, []]);
  });

  it("keeps a first line of one word, indentation, and bytes that are not UTF-8", async () => {
    const code = 'import sys\nprint("python")\nprint("  a", flush=True)\nsys.stdout.buffer.write(b"b\\xff")';
    expect(shownIn(await run(room.newcomer(), code))).toBe(block("python\n  a\nb\ufffd"));
  });

  it("is not shared in a channel where the member may not write", async () => {
    const ada = room.newcomer();
    const channel = room.server.addChannel("announcements");
    channel.deny(room.server.everyone, "SendMessages");
    const progress = await ada.command("progress", {}, channel).reply();
    expect(wholeText(await press(ada, progress, "Share"))).toMatchInlineSnapshot(
      `"You can't post in this channel. Use the command in one where you can, and share from there."`,
    );
    expect(channel.messages.filter(({ visibleTo }) => !visibleTo)).toEqual([]);
  });
});

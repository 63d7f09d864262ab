import { describe, expect, it } from "vitest";
import type { Message } from "../../src/fake-discord/index.js";
import { FENCE } from "../support/grader.js";
import { exportOf } from "../support/study.js";
import {
  codeIn,
  fieldOf,
  fillIn,
  idsOf,
  press,
  resultOf,
  run,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";

const room = useStudyRoom();
const shownIn = (result: Message) => result.embeds[0]?.description;
const block = (text: string) => `${FENCE}\n${text}\n${FENCE}`;
const attachedTo = (message: Message) =>
  message.attachments.map((file) => String(room.discord.download(file)));

describe("/run", () => {
  it("runs typed code with its input, in private", async () => {
    const ada = room.newcomer();
    const result = await run(ada, "print(input().upper(), input())", "rex\nfido");
    expect(shownIn(result)).toContain("REX fido");
    expect(result.visibleTo).toBe(ada.id);
  });

  it("notes what is almost never meant, and keeps what may be meant behind a button", async () => {
    const ada = room.newcomer();
    const noted = await run(ada, "def greet():\n    print('hi')\nprint(greet())");
    expect(fieldOf(noted, "Look at line 3")).toContain("This line printed `None`");
    expect(JSON.stringify(noted.components)).not.toContain("Not what I expected");

    const doubtful = await run(ada, "scores = [1]\nmarks = scores\nmarks.append(2)\nprint(scores)");
    expect(doubtful.text).not.toContain("💡");
    const seen = await press(ada, doubtful, "Not what I expected");
    expect(fieldOf(seen, "Look at line 2")).toContain(
      "This line makes `marks` a second name for the same object as `scores`",
    );
  });

  it("says 'this line' for the line that it shows, and gives the number of any other", async () => {
    const code = `class Dog:\n    def __str__(self): return "Rex"\nprint(Dog())${"\n".repeat(18)}print([Dog()])`;
    expect(fieldOf(await run(room.newcomer(), code), "Look at line 2")).toContain(
      "`Dog` has a `__str__` on this line, but line 21 showed its objects with `__repr__`",
    );
  });

  it("keeps the typed code and input when the file beside them is unusable", async () => {
    const ada = room.newcomer();
    const file = { name: "empty.py", data: " " };
    const refusal = await fillIn(ada.command("run"), { code0: "print(input())", stdin: "Rex", file });
    expect(refusal.text).toContain("empty");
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
    expect(shownIn(await fillIn(ada.click(result, "Type a line"), { line: "41" }))).toContain("42");
  });

  it("shows an error at the member's line, after what was printed, and draws the objects", async () => {
    const ada = room.newcomer();
    const result = await run(ada, "pets = ['cat']\nprint('before')\npets[3]");
    expect(shownIn(result)).toContain(block("before"));
    expect(fieldOf(result, "The error")).toContain("Line 3\n  pets[3]\nIndexError");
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
    expect(refusal.text).toContain("still running");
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
    expect(shownIn(result)).toBe(block("Rex"));
    expect(fieldOf(result, "tidied")).toContain("curly quotes");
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
    expect((await runMessage("", [{ name: "shot.png", data }])).text).toContain("Send the code itself");
  });
});

describe("output", () => {
  it("stays text and pings nobody, in private and when shared", async () => {
    const ada = room.newcomer("@everyone");
    const result = await run(ada, `print(chr(96)*3 + " @everyone <@${ada.id}>")`);
    expect(shownIn(result)?.split(FENCE)).toHaveLength(3);
    const shared = await ada.click(result, "Share").reply(({ visibleTo }) => !visibleTo);
    expect(shared.content).toContain(`<@${ada.id}>`);
    expect(shownIn(shared)).toBe(shownIn(result));
    expect(await codeIn(room.newcomer().click(shared, "Edit and run"))).toContain("chr(96)");
  });

  it("is cut with a mark when long, and attached whole, also when shared", async () => {
    const ada = room.newcomer();
    const result = await run(ada, 'print("z" * 9000)');
    expect(result.text).toContain("cut here");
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
    expect((await press(ada, progress, "Share")).text).toContain("can't post in this channel");
    expect(channel.messages.filter(({ visibleTo }) => !visibleTo)).toEqual([]);
  });
});

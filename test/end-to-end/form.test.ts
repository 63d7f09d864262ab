import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { buttonLabels, type Interaction, type Message, prefilledText } from "../../src/fake-discord/index.js";
import { databasePath } from "../../src/store/database-file.js";
import { callEditor } from "../support/editor-api.js";
import { waitingAnswers } from "../support/practice.js";
import { exerciseOf } from "../support/study.js";
import {
  codeIn,
  fillIn,
  idsOf,
  NINE_LIVES,
  press,
  run,
  STACK,
  submit,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom({ editor: true });

function attemptsOf(member: ReturnType<typeof room.newcomer>, id: string): number {
  const { study } = room.bot;
  return study.exercises.state(idsOf(member), exerciseOf(study, room.server.id, id)).attempts;
}

/** A form's texts and labels, from top to bottom. */
async function formText(opening: Interaction): Promise<string> {
  const { components } = JSON.parse(JSON.stringify((await opening.acknowledged()).data));
  return components.map(({ content, label }: Record<string, string>) => content ?? `[${label}]`).join("\n");
}

const linkIn = (message: Message): string | undefined =>
  /#(\w+\/[^/"]+)\/\w+"/.exec(JSON.stringify(message.components))?.[1];

describe("a failed verdict", () => {
  it("has one diagnosis and four buttons, and its form repeats it above the code", async () => {
    const ada = room.newcomer();
    const code0 = STACK.replace("return self._items.pop()", "self._items.pop()");
    const sent = ada.submit(await ada.command("submit", { exercise: "stack" }).modal(), { code0 });
    // The search for the mistake edits its diagnosis into the verdict.
    const failed = await sent.reply("has no `return`");
    expect(wholeText(failed)).toMatchInlineSnapshot(`
      "❌ Stack: 3 of 7 checks passed
      **The last item in is the first one out**
      The check needed a value, and got \`None\`.
      💡 Look at line 9
      \`\`\`python
      self._items.pop()
      \`\`\`
      This line works out a value, but has no \`return\`, so \`pop\` gives back \`None\`. A result reaches the caller only through \`return\`.
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      >>> plates.push("blue")
      >>> plates.pop()
      \`\`\`
      **Expected** \`'blue'\`
      **Got** \`None\`
      [Try again] [Open the web editor]
      [Step through] [Answer with return] [Ask for help]"
    `);
    expect(await formText(ada.click(failed, "Try again"))).toMatchInlineSnapshot(`
      "**The last item in is the first one out**
      The check needed a value, and got \`None\`.
      **💡 Look at line 9**
      \`\`\`python
      self._items.pop()
      \`\`\`
      This line works out a value, but has no \`return\`, so \`pop\` gives back \`None\`. A result reaches the caller only through \`return\`.
      **I ran**
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      >>> plates.push("blue")
      >>> plates.pop()
      \`\`\`
      **Expected** \`'blue'\`
      **Got** \`None\`
      [Your code]
      [Only run it]
      [Or send a file]
      A stack is a pile of plates: you always take the plate that was added last. Write a class \`Stack\`. Each \`Stack()\` starts empty and keeps its items in a list of its own, \`_items\`.

      - \`push(item)\` puts an item on top.
      - \`pop()\` takes the top item off and returns it.
      - \`peek()\` returns the top item and leaves it there.
      - \`is_empty()\` returns \`True\` or \`False\`.

      On an empty stack, \`pop()\` and \`peek()\` raise \`IndexError\`."
    `);
  });

  it("opens its own code again if the draft was changed elsewhere meanwhile", async () => {
    const ada = room.newcomer();
    const opening = ada.command("submit", { exercise: "cat-lives" });
    await opening.modal();
    await submit(ada, "cat-lives", "newer = 1");
    const failed = await fillIn(opening, { code0: "older = 1" });
    expect(await codeIn(ada.click(failed, "Try again"))).toBe("older = 1");
    expect(await codeIn(ada.command("submit", { exercise: "cat-lives" }))).toBe("newer = 1");
  });
});

it("runs try-out lines without an attempt, and submits that code in one press", async () => {
  const ada = room.newcomer();
  const code0 = `${NINE_LIVES}\n\nprint(Cat.lives)`;
  const ran = await fillIn(ada.command("submit", { exercise: "cat-lives" }), { code0, "only-run": true });
  expect(wholeText(ran)).toMatchInlineSnapshot(`
    "▶️ Output
    \`\`\`
    9
    \`\`\`
    [Edit] [Open the web editor] [Submit]
    [Step through] [Draw objects]"
  `);
  expect(attemptsOf(ada, "cat-lives")).toBe(0);
  expect(await codeIn(ada.click(ran, "Edit"))).toBe(code0);
  expect(titleOf(await press(ada, ran, "Submit"))).toBe("✅ Nine lives: passed");
});

it("proposes indentation for code that has none, and grades it once that is confirmed", async () => {
  const ada = room.newcomer();
  const proposal = await submit(ada, "stack", STACK.replace(/^ +/gm, ""));
  expect(wholeText(proposal)).toMatchInlineSnapshot(`
    "↔️ Is this what you meant?
    Your code arrived without any indentation, so I have added some. I had to guess where each block ends. Nothing has run yet, and this is no attempt.
    \`\`\`python
    class Stack:
        def __init__(self):
            self._items = []

        def push(self, item):
            self._items.append(item)

        def pop(self):
            return self._items.pop()

        def peek(self):
            return self._items[-1]

        def is_empty(self):
            return not self._items
    \`\`\`
    [Yes, submit it] [Edit it]"
  `);
  expect(attemptsOf(ada, "stack")).toBe(0);
  expect(await codeIn(ada.click(proposal, "Edit it"))).toBe(STACK);
  expect(titleOf(await press(ada, proposal, "Yes, submit it"))).toMatch(/^✅/);
});

it("opens the form of a lesson's program and of a run with the member's draft from the editor", async () => {
  const ada = room.newcomer();
  for (const message of [await ada.command("lesson").reply(), await run(ada, "print(1)")]) {
    const [link = "", kind, id = ""] =
      /http:[^"]+#(\w+)\/([^/]+)\/\w+/.exec(JSON.stringify(message.components)) ?? [];
    const code = `print("my ${kind}")`;
    await callEditor(link, "save", { target: { kind, id: decodeURIComponent(id) }, code, version: 0 });
    expect(await codeIn(ada.click(message, "Edit and run"))).toBe(code);
  }
});

describe("a run that asks for input", () => {
  it("takes it line by line in one message, with the same random numbers", async () => {
    const ada = room.newcomer();
    const code =
      'import random\nprint(random.random())\nname = input("Name? ")\ninput("Ready? ")\nprint("Hello,", name)';
    const message = await run(ada, code);
    const number = /0\.\d+/.exec(message.text)?.[0] ?? "";
    const shown = (each: Message) =>
      wholeText(each).replace(/0\.\w+/, (found) => (each.text.includes(number) ? "NUMBER" : found));
    expect(shown(message)).toMatchInlineSnapshot(`
      "⌨️ Waiting for your input
      \`\`\`
      NUMBER
      Name? 
      \`\`\`
      [Type a line] [End the input]
      [Edit and run] [Open the web editor]"
    `);
    const named = await fillIn(ada.click(message, "Type a line"), { line: "Ada" });
    const asking = ada.click(named, "Type a line");
    expect((await formText(asking)).replace(number, "NUMBER")).toMatchInlineSnapshot(`
      "\`\`\`
      NUMBER
      Name? Ada
      Ready? 
      \`\`\`
      [The next line]"
    `);
    const done = await fillIn(asking, { line: "" });
    expect(done.id).toBe(message.id);
    expect(shown(done)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      NUMBER
      Name? Ada
      Ready? 
      Hello, Ada
      \`\`\`
      [Edit and run] [Open the web editor] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("takes an empty first and last line from the form, and hands them back", async () => {
    const ada = room.newcomer();
    const stdin = "<empty>\nb\n<empty>";
    const ran = await run(ada, "print([input() for _ in range(3)])", stdin);
    expect(wholeText(ran)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      ​
      b

      ['', 'b', '']
      \`\`\`
      [Edit and run] [Open the web editor] [Share]
      [Step through] [Draw objects]"
    `);
    expect(prefilledText(await ada.click(ran, "Edit and run").modal(), "stdin")).toBe(stdin);
  });

  it("can be told that the input has ended", async () => {
    const ada = room.newcomer();
    const waiting = await run(ada, "import sys\nprint(sys.stdin.read().split())", "a\nb");
    expect(wholeText(await press(ada, waiting, "End the input"))).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      ['a', 'b']
      \`\`\`
      [Edit and run] [Open the web editor] [Share]
      [Step through] [Draw objects]"
    `);
  });
});

it("links to the editor from a typed exercise, a lesson's program and a run, and never in public", async () => {
  const ada = room.newcomer();
  const statementOf = (name: string) => ada.command("exercise", { name }).reply();
  const statement = await statementOf("cat-lives");
  expect([linkIn(statement), buttonLabels(statement)]).toMatchInlineSnapshot(`
    [
      "exercise/cat-lives",
      [
        "Open the web editor",
        "Open the form",
        "Hint",
        "Solution",
        "Read the lesson",
        "Skip",
      ],
    ]
  `);
  expect(linkIn(await statementOf("cat-toys"))).toBeUndefined();
  expect(linkIn(await submit(ada, "cat-lives", "x = 1"))).toBe("exercise/cat-lives");
  expect(linkIn(await ada.command("lesson", { topic: "cats" }).reply())).toBe("page/cats%2Fa-first-cat");
  const ran = await run(ada, "print(1)");
  expect(linkIn(ran)).toMatch(/^program\//);
  expect(linkIn(await ada.click(ran, "Share").reply("ran this"))).toBeUndefined();
});

it("opens a shared program for another member", async () => {
  const ada = room.newcomer();
  const post = await ada.click(await run(ada, "print(2)"), "Share").reply("ran this");
  expect(await codeIn(room.newcomer().click(post, "Edit and run"))).toBe("print(2)");
});

it("says that an answer will count, if it can no longer be withdrawn, and it does", async () => {
  const ada = room.newcomer();
  const release = room.bot.holdJobs();
  const sent = submit(ada, "cat-lives", NINE_LIVES);
  await expect.poll(() => waitingAnswers(room.bot.dataDir, ada.id), { timeout: 20_000 }).toHaveLength(1);
  const other = new Database(databasePath(room.bot.dataDir));
  other.exec("begin immediate");
  release();
  const refused = await sent.finally(() => other.close());
  expect(wholeText(refused)).toMatchInlineSnapshot(`
    "🔧 **This is my fault, not yours.** I couldn't save that, because another program is writing to my database. Try again in a minute, and tell a moderator if it lasts.

    Your answer is saved. It will be graded, and will count, when I am restarted.
    [Try again]"
  `);
  await room.bot.restart();
  await expect.poll(() => attemptsOf(ada, "cat-lives"), { timeout: 20_000 }).toBe(1);
});

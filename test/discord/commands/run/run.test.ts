import { EmbedType } from "discord-api-types/v10";
import { describe, expect, it } from "vitest";
import type { Member, Message } from "../../../../src/fake-discord/index.js";
import { buttonLabels, controlsOf } from "../../../../src/fake-discord/message.js";
import type { Sandbox } from "../../../../src/sandbox/sandbox.js";
import { sharedEmbedded as real } from "../../../support/embedded.js";
import { FENCE } from "../../../support/grader.js";
import { exportOf } from "../../../support/study.js";
import {
  fieldOf,
  fillIn,
  idsOf,
  press,
  pressId,
  resultOf,
  run,
  SHARED_STACK,
  STACK,
  submit,
  submitForDiagnosis,
  titleOf,
  useStudyRoom,
} from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

let jobsRun = 0;
const sandbox: Sandbox = {
  kind: real.kind,
  run(job, options) {
    jobsRun++;
    return real.run(job, options);
  },
  close: async () => {},
};
const room = useStudyRoom({ sandbox });

const DOG = `class Dog:
    def __init__(self, name):
        self.name = name

rex = Dog("Rex")
print(rex.name)
rex.name = "@everyone \`\`\`"`;

const stepThrough = async (member: Member, result: Promise<Message>) =>
  press(member, await result, "Step through");

function lastStep(member: Member, step: Message): Promise<Message> {
  return resultOf(member.select(step, `Step ${titleOf(step)?.split(" ").at(-1)} (the end)`));
}

describe("Step through", () => {
  it("pages forwards and back in one message, after a restart, and runs no code for it", async () => {
    const ada = room.newcomer();
    const first = await stepThrough(ada, run(ada, DOG));
    expect([titleOf(first), first.visibleTo]).toEqual(["👣 Step 1 of 6", ada.id]);
    const jobsBefore = jobsRun;
    await room.bot.restart();

    const second = await press(ada, first, "Next");
    expect(second.id).toBe(first.id);
    expect(wholeText(second)).toMatchInlineSnapshot(`
      "👣 Step 2 of 6
      \`\`\`python
       1 class Dog:
       2     def __init__(self, name):
       3         self.name = name
       4
      👉 rex = Dog("Rex")
       6 print(rex.name)
       7 rex.name = "@everyone \`​\`​\`"
      \`\`\`
      **Line 5** calls \`Dog.__init__\`.
      What changed
      \`\`\`python
      self = <Dog 1>
      name = 'Rex'
      \`\`\`
      Call stack
      \`\`\`
      your program, line 5
      └ Dog.__init__ starts
      \`\`\`
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
    const third = await press(ada, second, "Next");
    expect(wholeText(third)).toMatchInlineSnapshot(`
      "👣 Step 3 of 6
      \`\`\`python
       1 class Dog:
       2     def __init__(self, name):
      👉         self.name = name
       4
       5 rex = Dog("Rex")
       6 print(rex.name)
       7 rex.name = "@everyone \`​\`​\`"
      \`\`\`
      **Line 3** has run, and \`Dog.__init__\` has finished.
      What changed
      \`\`\`python
      self.name = 'Rex'
      \`\`\`
      Call stack
      \`\`\`
      your program, line 5
      └ Dog.__init__, line 3
      \`\`\`
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
    expect((await press(ada, third, "Back")).text).toBe(second.text);

    const last = await lastStep(ada, second);
    expect(wholeText(last)).toMatchInlineSnapshot(`
      "👣 Step 6 of 6
      \`\`\`python
       1 class Dog:
       2     def __init__(self, name):
       3         self.name = name
       4
       5 rex = Dog("Rex")
       6 print(rex.name)
      👉 rex.name = "@everyone \`​\`​\`"
      \`\`\`
      **Line 7** has run.
      What changed
      \`\`\`python
      rex.name = '@everyone \`​\`​\`'
        # was 'Rex'
      \`\`\`
      Call stack
      \`\`\`
      your program, line 7
      \`\`\`
      Output so far
      \`\`\`
      Rex
      \`\`\`
      🏁 The end
      Your program has finished.
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
    expect(fieldOf(last, "What changed")?.split(FENCE)).toHaveLength(3);
    expect(jobsRun).toBe(jobsBefore);
  });

  it("draws the objects of any step, until they are hidden", async () => {
    const ada = room.newcomer();
    const second = await press(ada, await stepThrough(ada, run(ada, DOG)), "Next");
    const jobsBefore = jobsRun;
    const drawn = await press(ada, second, "Draw objects");
    expect(drawn.attachments[0]?.description).toMatchInlineSnapshot(
      `"Object diagram. After step 2. Variables: self is Dog 1, name is 'Rex'. Dog 1: no attributes. class Dog: __init__()."`,
    );
    const third = await press(ada, drawn, "Next");
    expect(third.attachments.map(({ description }) => description)).toMatchInlineSnapshot(`
      [
        "Object diagram. After step 3. Variables: self is Dog 1, name is 'Rex'. Dog 1: name is 'Rex'. class Dog: __init__().",
      ]
    `);
    expect((await press(ada, third, "Hide objects")).attachments).toEqual([]);
    expect([third.id, jobsRun]).toEqual([second.id, jobsBefore]);
  });

  it("follows the failed check as far as its failing line", async () => {
    const ada = room.newcomer();
    const wrong = STACK.replace("self._items[-1]", "self._items.pop()");
    const verdict = await submit(ada, "stack", `${wrong}\nprint("try-out")`);
    const last = await lastStep(ada, await press(ada, verdict, "Step through"));
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "❌ Stack: 5 of 7 checks passed
      **Peeking leaves the top item in place**
      \`pop\` returned the value that failed the check. See line 9.
      I ran
      \`\`\`python
      >>> stack = Stack()
      >>> stack.push(30)
      >>> stack.push(10)
      >>> stack.push(20)
      >>> stack.peek()
      >>> stack.pop()
      \`\`\`
      **Expected** \`20\`
      **Got** \`10\`
      Also failed
      - Any item can be stacked, even twice
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
    expect(wholeText(last)).toMatchInlineSnapshot(`
      "👣 Step 15 of 15
      In the check **Peeking leaves the top item in place**
      \`\`\`python
         stack = Stack()
         stack.push(30)
         stack.push(10)
         stack.push(20)
         stack.peek()
      👉 stack.pop()
      \`\`\`
      This line of the check gives \`10\`.
      What changed
      Nothing.
      Call stack
      \`\`\`
      the check
      \`\`\`
      🏁 The end
      The value that came back is not the one expected.

      Expected
      \`\`\`python
      20
      \`\`\`
      Got
      \`\`\`python
      10
      \`\`\`
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
    expect(last.text).not.toContain("try-out");
  });

  it("says so when a value was too large to compare, and not that nothing changed", async () => {
    const ada = room.newcomer();
    const first = await stepThrough(ada, run(ada, "scores = [0] * 500\nscores[455] = 9"));
    const last = await press(ada, first, "Next");
    expect(fieldOf(last, "What changed")).toBe(
      "Nothing that I saw. Some values are too large for me to compare.",
    );
  });

  it("stops an endless program at the limit, and says so", async () => {
    const ada = room.newcomer();
    const endless = "while True:\n    try:\n        print('x' * 9999)\n    except:\n        pass";
    const last = await lastStep(ada, await stepThrough(ada, run(ada, endless)));
    expect(wholeText(last).replace(/x{9,}/, "xxx")).toMatchInlineSnapshot(`
      "👣 Step 200 of 200
      \`\`\`python
       1 while True:
      👉     try:
       3         print('x' * 9999)
       4     except:
       5         pass
      \`\`\`
      **Line 2** has run.
      What changed
      Nothing.
      Call stack
      \`\`\`
      your program, line 2
      \`\`\`
      Output so far (its end)
      \`\`\`
      xxx
      \`\`\`
      🏁 The end
      The recording stops here. It holds at most 200 steps, and fewer when the objects are large.
      [Back] [Next]
      [Draw objects]
      [Jump to a step]"
    `);
  });

  it("is not offered for code that does not compile, or for a pass", async () => {
    const ada = room.newcomer();
    const results = [
      await run(ada, "if"),
      await submit(ada, "stack", "if"),
      await submit(ada, "stack", STACK),
    ];
    expect(results.flatMap(buttonLabels)).not.toContain("Step through");
  });

  it("keeps a recording for its member alone, exports it, and erases it", async () => {
    const [ada, ben] = [room.newcomer(), room.newcomer()];
    const first = await stepThrough(ada, submitForDiagnosis(ada, "stack", SHARED_STACK));
    const nextId = controlsOf(first)[1]?.custom_id ?? "";
    expect(wholeText(await pressId(room, ben, nextId).reply())).toMatchInlineSnapshot(
      `"I no longer have that recording. Press Step through again."`,
    );
    expect(JSON.stringify(exportOf(room.bot.study, idsOf(ada)))).toContain("Stack.push");
    room.bot.study.members.erase(idsOf(ada));
    expect(wholeText(await press(ada, first, "Next"))).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      I no longer have that recording. Press Step through again."
    `);
  });
});

describe("/run", () => {
  it("takes several lines in its option", async () => {
    const code = "for n in (1, 2):\n    print(n)";
    expect(wholeText(await resultOf(room.newcomer().command("run", { code })))).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      1
      2
      \`\`\`
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("runs the code cells of a notebook whose outputs are large", async () => {
    const cell = { cell_type: "code", source: ["!ls\n", "print(6 * 7)"], outputs: ["x".repeat(200_000)] };
    const file = { name: "a.ipynb", data: JSON.stringify({ cells: [cell] }) };
    const result = await resultOf(room.newcomer().command("run", { file }));
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      42
      \`\`\`
      🧹 I tidied your paste first
      Dropped the lines that start with \`!\` or \`%\`, which only a notebook understands.
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });

  it("shows Python's suggestion under the error", async () => {
    expect(wholeText(await run(room.newcomer(), "[].apend(1)"))).toMatchInlineSnapshot(`
      "💥 Your code stopped with an error
      Your code raised \`AttributeError\` at line 1.
      The error
      \`\`\`python
      Line 1
        [].apend(1)
      AttributeError: 'list' object has no attribute 'apend'
      Did you mean: 'append'?
      \`\`\`
      💡 Look at line 1
      \`\`\`python
      [].apend(1)
      \`\`\`
      On this line, the value has nothing called \`apend\`. The closest thing that it has is \`append\`.
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
  });
});

describe("Run this code", () => {
  const ANSWER_FIRST = "Running this would give the answer away. Answer the question first, and then run it.";

  const runMessage = (member: Member, message: Message) =>
    resultOf(member.messageMenu("Run this code", message));

  /** A public post of the bot's with a greeting above its embed, as a daily post has. */
  function botPost(description: string): Message {
    const { world } = room.discord;
    const body = {
      content: "Good morning! Here is today's exercise.",
      embeds: [{ type: EmbedType.Rich, description } as const],
    };
    const [channel = room.server.addChannel("daily")] = room.server.channels;
    return world.messages.create(channel, world.bot, { body, uploads: [], via: "channel" });
  }

  it("runs a forwarded message, with its file", async () => {
    const [ada, ben] = [room.newcomer(), room.newcomer()];
    const posts = [
      ben.post(`Look ${FENCE}print(6 * 7)${FENCE}`),
      ben.post("", [{ name: "a.py", data: "print(42)" }]),
    ];
    const results: string[] = [];
    for (const post of posts) results.push(wholeText(await runMessage(ada, ada.forward(post))));
    expect(results).toMatchInlineSnapshot(`
      [
        "▶️ Output
      \`\`\`
      42
      \`\`\`
      🧹 I tidied your paste first
      Took the code out of its backticks.
      [Edit and run] [Share]
      [Step through] [Draw objects]",
        "▶️ Output
      \`\`\`
      42
      \`\`\`
      [Edit and run] [Share]
      [Step through] [Draw objects]",
      ]
    `);
  });

  it("runs the code of a post, and not its greeting or its ping", async () => {
    const ada = room.newcomer();
    for (const post of [
      botPost(`${FENCE}python\nprint(6 * 7)\n${FENCE}`),
      ada.post(`<@${ada.id}> print(6 * 7)`),
    ])
      expect((await runMessage(ada, post)).embeds[0]?.description).toBe(`${FENCE}\n42\n${FENCE}`);
  });

  it("declines a question, also when forwarded, until this member has answered it", async () => {
    const [ada, ben] = [room.newcomer(), room.newcomer()];
    const statement = await ada.command("exercise", { name: "cat-sound" }).reply();
    const post = botPost(statement.embeds[0]?.description ?? "");
    for (const message of [statement, post, ben.forward(post)])
      expect(wholeText(await runMessage(ada, message))).toBe(ANSWER_FIRST);
    await fillIn(ada.click(statement, "Type your answer"), { answer: "['purr', 'purr']" });
    expect(wholeText(await runMessage(ada, post))).toMatchInlineSnapshot(`
      "▶️ Output
      \`\`\`
      ['purr', 'purr']
      \`\`\`
      [Edit and run] [Share]
      [Step through] [Draw objects]"
    `);
    expect(wholeText(await runMessage(ben, post))).toBe(ANSWER_FIRST);
  });

  it("declines the question of a review", async () => {
    const ada = room.newcomer();
    await ada.command("lesson").reply();
    const question = await ada.command("review").reply("print(2 + 2)");
    expect(wholeText(await runMessage(ada, question))).toBe(ANSWER_FIRST);
  });
});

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
    expect(second.text).toContain('👉 rex = Dog("Rex")');
    expect(second.text).toContain("calls `Dog.__init__`");
    const third = await press(ada, second, "Next");
    expect(fieldOf(third, "What changed")).toContain("self.name = 'Rex'");
    expect(fieldOf(third, "Call stack")).toContain("your program, line 5\n└ Dog.__init__, line 3");
    expect(fieldOf(third, "Output")).toBeUndefined();
    expect((await press(ada, third, "Back")).text).toBe(second.text);

    const last = await lastStep(ada, second);
    expect(fieldOf(last, "Output so far")).toContain("Rex");
    expect(fieldOf(last, "What changed")).toContain("# was 'Rex'");
    expect(fieldOf(last, "What changed")?.split(FENCE)).toHaveLength(3);
    expect(fieldOf(last, "The end")).toContain("has finished");
    expect(jobsRun).toBe(jobsBefore);
  });

  it("draws the objects of any step, until they are hidden", async () => {
    const ada = room.newcomer();
    const second = await press(ada, await stepThrough(ada, run(ada, DOG)), "Next");
    const jobsBefore = jobsRun;
    const drawn = await press(ada, second, "Draw objects");
    expect(drawn.attachments[0]?.description).toContain("Dog 1: no attributes");
    const third = await press(ada, drawn, "Next");
    expect(third.attachments.map(({ description }) => description)).toEqual([
      expect.stringContaining("Dog 1: name is 'Rex'"),
    ]);
    expect((await press(ada, third, "Hide objects")).attachments).toEqual([]);
    expect([third.id, jobsRun]).toEqual([second.id, jobsBefore]);
  });

  it("follows the failed check as far as its failing line", async () => {
    const ada = room.newcomer();
    const wrong = STACK.replace("self._items[-1]", "self._items.pop()");
    const verdict = await submit(ada, "stack", `${wrong}\nprint("try-out")`);
    const last = await lastStep(ada, await press(ada, verdict, "Step through"));
    const failingLine = />>> (.*)\n```/.exec(fieldOf(verdict, "I ran") ?? "")?.[1];
    expect(last.embeds[0]?.description).toContain(`👉 ${failingLine}\n${FENCE}`);
    expect(fieldOf(last, "The end")).toContain(
      `Expected\n\`\`\`python\n${/\*\*Expected\*\* `(.*)`/.exec(verdict.text)?.[1]}\n`,
    );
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
    expect(fieldOf(last, "The end")).toContain("at most 200 steps");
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
    expect((await pressId(room, ben, nextId).reply()).text).toContain("no longer have that recording");
    expect(JSON.stringify(exportOf(room.bot.study, idsOf(ada)))).toContain("Stack.push");
    room.bot.study.members.erase(idsOf(ada));
    expect((await press(ada, first, "Next")).text).toContain("no longer have that recording");
  });
});

describe("/run", () => {
  it("takes several lines in its option", async () => {
    const code = "for n in (1, 2):\n    print(n)";
    expect((await resultOf(room.newcomer().command("run", { code }))).text).toContain("1\n2");
  });

  it("runs the code cells of a notebook whose outputs are large", async () => {
    const cell = { cell_type: "code", source: ["!ls\n", "print(6 * 7)"], outputs: ["x".repeat(200_000)] };
    const file = { name: "a.ipynb", data: JSON.stringify({ cells: [cell] }) };
    const result = await resultOf(room.newcomer().command("run", { file }));
    expect(result.text).toContain("42");
    expect(fieldOf(result, "tidied")).toContain("only a notebook understands");
  });

  it("shows Python's suggestion under the error", async () => {
    expect(fieldOf(await run(room.newcomer(), "[].apend(1)"), "The error")).toContain(
      "Did you mean: 'append'?",
    );
  });
});

describe("Run this code", () => {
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
    for (const post of posts) expect((await runMessage(ada, ada.forward(post))).text).toContain("42");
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
      expect((await runMessage(ada, message)).text).toContain("Answer the question first");
    await fillIn(ada.click(statement, "Type your answer"), { answer: "['purr', 'purr']" });
    expect((await runMessage(ada, post)).text).toContain("['purr', 'purr']");
    expect((await runMessage(ben, post)).text).toContain("Answer the question first");
  });

  it("declines the question of a review", async () => {
    const ada = room.newcomer();
    await ada.command("lesson").reply();
    const question = await ada.command("review").reply("print(2 + 2)");
    expect((await runMessage(ada, question)).text).toContain("Answer the question first");
  });
});

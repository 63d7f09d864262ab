import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buttonLabels, type Member, prefilledText } from "../../src/fake-discord/index.js";
import { block } from "../support/grader.js";
import { waitingAnswers } from "../support/practice.js";
import { exerciseFile, exerciseOf, questionFile, submit as recordPass } from "../support/study.js";
import {
  codeIn,
  fieldOf,
  fillIn,
  idsOf,
  NINE_LIVES,
  press,
  pressId,
  resultOf,
  SHARED_STACK,
  STACK,
  submit,
  submitForDiagnosis,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";

const room = useStudyRoom();
const open = (member: Member, name?: string) => member.command("exercise", name ? { name } : {}).reply();
const pointsOf = (member: Member) => room.bot.study.leaderboard.points(idsOf(member), "all");

describe("a code exercise", () => {
  it("goes from the starter through a failure to a pass, with points once", async () => {
    const ada = room.newcomer();
    const opening = ada.click(await open(ada, "stack"), "Open the form");
    expect(await codeIn(opening)).toContain("def push(self, item):\n        pass");
    const wrong = STACK.replace("_items.pop()", "_items.pop(0)");
    const failed = await fillIn(opening, { code0: wrong });
    expect(titleOf(failed)).toMatch(/^❌ Stack: \d of \d checks passed/);
    expect(fieldOf(failed, "I ran")).toContain(">>> plates.pop()");
    expect(fieldOf(failed, "I ran")).toContain("**Expected** `'blue'`");
    expect(fieldOf(failed, "I ran")).toContain("**Got** `'red'`");
    expect(failed.text).not.toContain("An empty stack has nothing to pop");

    const again = ada.click(failed, "Try again");
    expect((await codeIn(again))?.trimEnd()).toBe(wrong);
    const passed = await fillIn(again, { code0: STACK });
    expect(titleOf(passed)).toMatch(/^✅ Stack/);
    expect(passed.text).toContain("+20 points");
    expect(passed.embeds[0]?.fields ?? []).toEqual([]);
    expect(passed.visibleTo).toBe(ada.id);
    expect((await submit(ada, "stack", STACK)).text).toContain("no new points");
    expect(pointsOf(ada)).toBe(20);
  });

  it("shows the task above the code in its form", async () => {
    const { components } = await room.newcomer().command("submit", { exercise: "stack" }).modal();
    expect(components[0]).toMatchObject({ content: expect.stringContaining("`Stack`") });
    expect(components[1]).toMatchObject({ label: "Your code" });
  });

  it("shows the code to fix, and can start over from it", async () => {
    const ada = room.newcomer();
    expect((await open(ada)).text).toContain("lives = 8");
    await submit(ada, "cat-lives", "class Cat: ...");
    expect(await codeIn(ada.click(await open(ada), "Start over"))).toContain("lives = 8");
  });

  it("gives hints one at a time, for free", async () => {
    const ada = room.newcomer();
    const statement = await open(ada, "cat-lives");
    const first = await press(ada, statement, "Hint");
    expect(first.text).toContain("Count again.");
    expect(first.text).not.toContain("one more than eight");
    expect((await press(ada, statement, "Hint")).text).toContain("one more than eight");
    expect((await submit(ada, "cat-lives", NINE_LIVES)).text).toContain("+10 points");
  });

  it("asks before opening the solution, which gives up the points", async () => {
    const ada = room.newcomer();
    const warning = await press(ada, await open(ada, "cat-lives"), "Solution");
    expect(warning.text).toContain("**10 points**");
    expect(warning.text).not.toContain("3 * 3");
    expect((await press(ada, warning, "Open it")).text).toContain("3 * 3");
    expect((await submit(ada, "cat-lives", NINE_LIVES)).text).toContain("you opened the solution first");
    expect(pointsOf(ada)).toBe(0);
  });

  it("keeps what was typed when the file beside it is unusable", async () => {
    const ada = room.newcomer();
    const values = { code0: NINE_LIVES, file: { name: "empty.py", data: "" } };
    const refusal = await fillIn(ada.command("submit", { exercise: "cat-lives" }), values);
    expect(await codeIn(ada.click(refusal, "Try again"))).toBe(NINE_LIVES);
  });

  it("splits a statement that is too long for one message", async () => {
    const server = room.discord.addServer("Wordy group");
    const statement = `${"A cat sat on a mat, and then it sat there some more.\n\n".repeat(130)}The end.`;
    const text = `# Long\n\n${statement}\n\n## Checks\n\n### One\n\n${block("pycon", ">>> 1\n1")}\n\n## Solution\n\n${block("python", "pass")}`;
    room.bot.study.content.save(server.id, { id: "long", fileName: "long.md", text });
    const ada = server.join("ada");
    const first = await open(ada, "long");
    const second = await press(ada, first, /^Read on/);
    expect([second.id, first.text.includes("The end."), second.text.includes("The end.")]).toEqual([
      first.id,
      false,
      true,
    ]);
  });

  it("hands back code that is too long for a form as a file", async () => {
    const ada = room.newcomer();
    const data = `${"# a long comment\n".repeat(1500)}class Cat: ...\n`;
    const failed = await resultOf(
      ada.command("submit", { exercise: "cat-lives", file: { name: "cat.py", data } }),
    );
    const handedBack = await press(ada, failed, "Try again");
    expect(handedBack.attachments.map((file) => String(room.discord.download(file)))).toEqual([data]);
    const file = { name: "cat.py", data: NINE_LIVES };
    expect(titleOf(await fillIn(ada.click(handedBack, "Send a file"), { file }))).toMatch(/^✅/);
  });
});

describe("a question", () => {
  it("takes a prediction, forgiving quote style", async () => {
    const ada = room.newcomer();
    const verdict = await fillIn(ada.click(await open(ada, "cat-sound"), "Type your answer"), {
      answer: "[“purr”,“purr”]",
    });
    expect(verdict.text).toMatch(/^✅.*\+10 points.*repeats its items/s);
  });

  it("shows a wrong prediction's line but not the output, and gives half the points afterwards", async () => {
    const ada = room.newcomer();
    const wrong = await fillIn(ada.click(await open(ada, "cat-sound"), "Type your answer"), {
      answer: "meow",
    });
    expect(wrong.text).toMatch(/Line 1 is the first that differs.*meow/s);
    expect(wrong.text).not.toMatch(/purr|repeats its items/);
    expect((await press(ada, wrong, "Solution")).text).toContain("**5 points**");
    const right = await fillIn(ada.click(wrong, "Try again"), { answer: "['purr', 'purr']" });
    expect(right.text).toContain("**+5 points** (half");
    expect(pointsOf(ada)).toBe(5);
  });

  it("reopens a prediction with the last answer, until it is solved", async () => {
    const ada = room.newcomer();
    const statement = await open(ada, "cat-sound");
    const prefilled = async () =>
      prefilledText(await ada.click(statement, "Type your answer").modal(), "answer");
    await fillIn(ada.click(statement, "Type your answer"), { answer: "purr" });
    expect(await prefilled()).toBe("purr");
    await fillIn(ada.click(statement, "Type your answer"), { answer: "['purr', 'purr']" });
    expect(await prefilled()).toBeFalsy();
  });

  it("does not spend its first try on the form of the exercise that it replaced", async () => {
    const ada = room.newcomer();
    const { content } = room.bot.study;
    const become = (text: string) => content.save(room.server.id, { id: "swap", fileName: "swap.md", text });
    onTestFinished(() => content.remove(room.server.id, "swap"));
    become(exerciseFile("swap"));
    const form = await ada.command("submit", { exercise: "swap" }).modal();
    become(questionFile("swap", "difficulty: 1"));
    const refusal = await resultOf(ada.submit(form, { code0: "answer = 42" }));
    expect(refusal.attachments.map((file) => String(room.discord.download(file)))).toEqual(["answer = 42"]);
    const statement = await press(ada, refusal, "Title of swap");
    expect((await press(ada, statement, "A")).text).toContain("+10 points");
  });

  it("explains the chosen option, and earns points on the first try only", async () => {
    const ada = room.newcomer();
    const wrong = await press(ada, await open(ada, "cat-toys"), "A");
    expect(wrong.text).toMatch(/^❌.*Then all cats share it/s);
    expect(wrong.text).not.toContain("once for each cat");
    expect((await press(ada, await press(ada, wrong, "Try again"), "B")).text).toMatch(
      /^✅.*first try only/s,
    );
    expect(pointsOf(ada)).toBe(0);
  });

  it("gives points once for a double click", async () => {
    const ada = room.newcomer();
    const statement = await open(ada, "cat-toys");
    const [first, second] = [ada.click(statement, "B"), ada.click(statement, "B")];
    expect((await resultOf(first)).text).toContain("+10 points");
    await second.acknowledged();
    expect(second.replies).toEqual([]);
    expect(pointsOf(ada)).toBe(10);
  });
});

describe("a verdict", () => {
  it("offers the reminder in one press on the first pass only, and stays in place", async () => {
    const ada = room.newcomer();
    const first = await press(ada, await open(ada, "cat-toys"), "B");
    expect((await press(ada, first, "Remind me at 19:00")).text).toContain("**19:00**");
    expect(room.bot.study.members.profile(idsOf(ada)).reminderMinute).toBe(19 * 60);
    expect(room.discord.latest(first)?.text).toBe(first.text);
    room.bot.study.members.setReminder(idsOf(ada), undefined);
    expect(buttonLabels(await submit(ada, "cat-lives", NINE_LIVES))).not.toContain("Remind me at 19:00");
  });

  it("marks the pass that finishes a lesson, once", async () => {
    const ada = room.newcomer();
    const choose = async () => (await press(ada, await open(ada, "cat-toys"), "B")).text;
    for (const id of ["cat-lives", "cat-sound"]) recordPass(room.bot.study, idsOf(ada), id);
    expect(await choose()).toContain("You have finished the lesson **Cats**");
    expect(await choose()).not.toContain("finished");
  });
});

describe("a press whose token is dead", () => {
  it.each([
    ["solution-open:cat-lives", "cat-lives"],
    ["hint:cat-lives", "cat-lives"],
    ["choice:cat-toys:A", "cat-toys"],
  ])("changes nothing: %s", async (id, exerciseId) => {
    const ada = room.newcomer();
    const warnings = () => room.bot.logs().split("Discord did not take an answer").length;
    const before = warnings();
    pressId(room, ada, id).expire();
    await vi.waitUntil(() => warnings() > before, 30_000);
    expect(new Set(room.discord.takeRefusals().map(({ code }) => code))).toEqual(new Set([10062]));
    const { study } = room.bot;
    expect(study.exercises.state(idsOf(ada), exerciseOf(study, room.server.id, exerciseId))).toMatchObject({
      attempts: 0,
      hintsShown: 0,
      pointsOnOffer: 10,
    });
    expect(waitingAnswers(room.bot.dataDir, ada.id)).toEqual([]);
  });
});

describe("finding an exercise", () => {
  it("moves on to the next unsolved one, and to an unread lesson first", async () => {
    const ada = room.newcomer();
    const passed = await press(ada, await open(ada, "cat-toys"), "B");
    expect(buttonLabels(await press(ada, passed, "Next exercise"))).toEqual([
      "Read it first",
      "Go straight to the exercise",
    ]);
    const second = await press(ada, await open(ada), "Skip");
    expect(titleOf(second)).toBe("🧩 What the cat says");
    expect((await ada.autocomplete("exercise", "name", "")).at(-1)?.name).toBe("✓ Where the toys go · Cats");
  });

  it.each(["exercise", "submit"])(
    "offers near matches for a name made up over /%s's autocomplete",
    async (command) => {
      const ada = room.newcomer();
      const reply = await ada
        .command(command, { [command === "submit" ? "exercise" : "name"]: "stakc" })
        .reply();
      expect(reply.text).toContain("no exercise called `stakc`");
      expect(buttonLabels(reply)[0]).toBe("Stack");
    },
  );

  it("offers no other for the button of a retired one, and hands back what was typed", async () => {
    const server = room.discord.addServer("Another group");
    const ada = server.join("ada");
    const statement = await open(ada, "cat-lives");
    const opening = ada.click(statement, "Open the form");
    await opening.modal();
    room.bot.study.content.retire(server.id, "cat-lives");
    const handedBack = await fillIn(opening, { code0: NINE_LIVES });
    expect(handedBack.attachments.map((file) => String(room.discord.download(file)))).toEqual([NINE_LIVES]);
    const reply = await press(ada, statement, "Open the form");
    expect(reply.text).toContain("retired");
    expect(buttonLabels(reply)).toEqual([]);
  });
});

describe("a project", () => {
  const stageTwo = (member: Member) => member.command("submit", { exercise: "shelter-two" });
  const wholeStageTwo = async (member: Member) =>
    member.click(await open(member, "shelter-two"), "Edit earlier stages too");

  it("starts a stage from the member's own code of the stage before", async () => {
    const ada = room.newcomer();
    await submit(ada, "shelter-one", "class Pet:\n    legs = 4  # mine");
    expect((await codeIn(await wholeStageTwo(ada)))?.trimEnd()).toBe(
      "class Pet:\n    legs = 4  # mine\n\nclass Dog:\n    pass",
    );
  });

  it("gives an earlier stage's solution only to someone who has opened it", async () => {
    const ada = room.newcomer();
    const refusal = await stageTwo(ada).reply();
    expect(refusal.text).toContain("builds on your code from **The shelter, stage 1**");
    expect(await codeIn(ada.click(refusal, "I have my own code"))).toBeUndefined();
    await press(ada, await press(ada, await open(ada, "shelter-one"), "Solution"), "Open it");
    expect(await codeIn(await wholeStageTwo(ada))).toContain("legs = 2 + 2");
  });
});

describe("learning from each other", () => {
  it("shows an offered solution to other solvers only, until it is withdrawn", async () => {
    const [ada, bob, eve] = [room.newcomer("_sam_"), room.newcomer(), room.newcomer()];
    const mine = await press(ada, await submit(ada, "cat-lives", `${NINE_LIVES}  # by sam`), "Solution");
    await press(ada, mine, "Offer mine to others");

    const model = await press(bob, await submit(bob, "cat-lives", NINE_LIVES), "Solution");
    const shared = await press(bob, model, /Others' solutions/);
    expect(titleOf(shared)).toBe("👥 How \\_sam\\_ solved it");
    expect(shared.text).toContain("# by sam");

    const gaveUp = await press(eve, await press(eve, await open(eve, "cat-lives"), "Solution"), "Open it");
    expect(buttonLabels(gaveUp)).toEqual(["Open the form"]);

    await press(ada, mine, "Withdraw mine");
    expect(buttonLabels(await press(bob, shared, "Model solution")).join()).not.toContain("Others");
  });

  it("does not show the solution of a member who has left", async () => {
    const server = room.discord.addServer("Changing group");
    // Joining a server starts a routine check of its members, which would ask about Ada too.
    await expect.poll(() => room.bot.client.guilds.cache.has(server.id), { timeout: 30_000 }).toBe(true);
    await room.bot.tick();
    const [ada, bob] = [server.join("ada"), server.join("bob")];
    for (const member of [ada, bob]) recordPass(room.bot.study, idsOf(member), "cat-lives");
    room.bot.study.exercises.share(idsOf(ada), "cat-lives");
    const model = await press(bob, await open(bob, "cat-lives"), "Solution");
    ada.leave();
    expect((await press(bob, model, /Others' solutions/)).text).toBe(
      "Nobody else is offering a solution at the moment.",
    );
    expect(room.discord.takeRefusals().map(({ code }) => code)).toEqual([10007]);
  });

  it("asks before an old button opens the solution for someone who has started afresh", async () => {
    const ada = room.newcomer();
    const solution = await press(ada, await submit(ada, "cat-lives", NINE_LIVES), "Solution");
    const offered = await press(ada, solution, "Offer mine to others");
    room.bot.study.members.erase(idsOf(ada));
    expect(titleOf(await press(ada, offered, "Withdraw mine"))).toBe("🔑 Open the solution?");
  });

  it("shares a pass without its code, once", async () => {
    const ada = room.newcomer("[x](https://a.b)");
    const passed = await submit(ada, "cat-lives", NINE_LIVES);
    const shared = await ada.click(passed, "Share").reply(({ visibleTo }) => !visibleTo);
    expect(shared.text).toBe(`<@${ada.id}> solved **Nine lives** ✅`);
    expect(() => ada.click(passed, "Shared")).toThrow("disabled");
    expect(titleOf(await press(room.newcomer(), shared, "Try it yourself"))).toBe("🧩 Nine lives");
  });

  it("shares a failure with the code that it was about, from a verdict of version 1.0", async () => {
    const ada = room.newcomer();
    const failed = await submit(ada, "cat-lives", "class Cat:\n    lives = 7");
    await submit(ada, "cat-lives", NINE_LIVES);
    const oldVerdict = JSON.parse(
      JSON.stringify(failed).replace('"ask-help:', '"share-attempt:').replace("Ask for help", "Share"),
    );
    room.discord.world.messages.put(oldVerdict);
    const shared = await ada.click(failed, "Share").reply(({ visibleTo }) => !visibleTo);
    expect(shared.content).toContain("lives = 7");
    expect(titleOf(shared)).toMatch(/^❌/);
  });
});

describe("feedback that teaches", () => {
  it("repairs, diagnoses and draws a shared list, and brings it back in /review", async () => {
    const ada = room.newcomer();
    const failed = await submitForDiagnosis(ada, "stack", `${SHARED_STACK}\n\nStack().push(“plate”)`);
    expect(failed.text).toContain("Straightened curly quotes");
    expect(fieldOf(failed, "Look at line 2")).toContain("_items = []");
    expect(titleOf(await press(ada, failed, "Trap: one basket for all"))).toBe("Trap: one basket for all");
    // Verdicts of release 1.1 have this button. Now the objects are drawn in Step through.
    const attemptId = /step-attempt:(\d+)/.exec(JSON.stringify(failed.components))?.[1];
    const picture = await resultOf(pressId(room, ada, `draw-attempt:${attemptId}`));
    expect(picture.text).toContain("Two stacks do not share one list");
    expect(picture.embeds[0]?.image).toBeDefined();
    expect((await ada.command("review").reply()).text).toMatch(/Whose basket.*your own code/s);
  });
});

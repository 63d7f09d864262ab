import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buttonLabels, type Member, prefilledText } from "../../src/fake-discord/index.js";
import { block } from "../support/grader.js";
import { waitingAnswers } from "../support/practice.js";
import { exerciseFile, exerciseOf, questionFile, submit as recordPass } from "../support/study.js";
import {
  codeIn,
  fillIn,
  idsOf,
  NINE_LIVES,
  press,
  pressId,
  resultOf,
  SHARED_STACK,
  STACK,
  startReview,
  submit,
  submitForDiagnosis,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom();
const open = (member: Member, name?: string) => member.command("exercise", name ? { name } : {}).reply();
const pointsOf = (member: Member) => room.bot.study.leaderboard.points(idsOf(member), "all");

describe("a code exercise", () => {
  it("goes from the starter through a failure to a pass, with points once", async () => {
    const ada = room.newcomer();
    const opening = ada.click(await open(ada, "stack"), "Open the form");
    expect(await codeIn(opening)).toMatchInlineSnapshot(`
      "class Stack:
          def __init__(self):
              pass

          def push(self, item):
              pass

          def pop(self):
              pass

          def peek(self):
              pass

          def is_empty(self):
              pass"
    `);
    const wrong = STACK.replace("_items.pop()", "_items.pop(0)");
    const failed = await fillIn(opening, { code0: wrong });
    expect(wholeText(failed)).toMatchInlineSnapshot(`
      "❌ Stack: 4 of 7 checks passed
      **The last item in is the first one out**
      \`pop\` returned the value that failed the check. See line 9.
      I ran
      \`\`\`python
      >>> plates = Stack()
      >>> plates.push("red")
      >>> plates.push("blue")
      >>> plates.pop()
      \`\`\`
      **Expected** \`'blue'\`
      **Got** \`'red'\`
      Also failed
      - Peeking leaves the top item in place
      - Any item can be stacked, even twice
      [Try again]
      [Step through] [Hint] [Ask for help]"
    `);
    expect(failed.text).not.toContain("An empty stack has nothing to pop");

    const again = ada.click(failed, "Try again");
    expect((await codeIn(again))?.trimEnd()).toBe(wrong);
    const passed = await fillIn(again, { code0: STACK });
    expect(wholeText(passed)).toMatchInlineSnapshot(`
      "✅ Stack: all 7 checks passed
      ⭐ **+20 points**. You have 20 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!
      🎓 You have finished the lesson **Instance methods**!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
    expect(passed.embeds[0]?.fields ?? []).toEqual([]);
    expect(passed.visibleTo).toBe(ada.id);
    expect(wholeText(await submit(ada, "stack", STACK))).toMatchInlineSnapshot(`
      "✅ Stack: all 7 checks passed
      You had solved this before, so there are no new points.
      [Next exercise] [Solution]
      [Progress] [Share]"
    `);
    expect(pointsOf(ada)).toBe(20);
  });

  it("shows the task above the code in its form", async () => {
    const { components } = await room.newcomer().command("submit", { exercise: "stack" }).modal();
    expect((components[0] as { content?: string }).content).toMatchInlineSnapshot(`
      "A stack is a pile of plates: you always take the plate that was added last. Write a class \`Stack\`. Each \`Stack()\` starts empty and keeps its items in a list of its own, \`_items\`.

      - \`push(item)\` puts an item on top.
      - \`pop()\` takes the top item off and returns it.
      - \`peek()\` returns the top item and leaves it there.
      - \`is_empty()\` returns \`True\` or \`False\`.

      On an empty stack, \`pop()\` and \`peek()\` raise \`IndexError\`."
    `);
    expect(components[1]).toMatchObject({ label: "Your code" });
  });

  it("shows the code to fix, and can start over from it", async () => {
    const ada = room.newcomer();
    expect(wholeText(await open(ada))).toMatchInlineSnapshot(`
      "Lesson 1 · Cats
      🧩 Nine lives
      Every \`Cat\` should have nine \`lives\`.

      **The code to fix**
      \`\`\`python
      class Cat:
          lives = 8
      \`\`\`
      Fix it · ★☆☆ · 10 points
      [Open the form] [Hint] [Solution]
      [Read the lesson] [Skip]"
    `);
    await submit(ada, "cat-lives", "class Cat: ...");
    expect(await codeIn(ada.click(await open(ada), "Start over"))).toMatchInlineSnapshot(`
      "class Cat:
          lives = 8"
    `);
  });

  it("gives hints one at a time, for free", async () => {
    const ada = room.newcomer();
    const statement = await open(ada, "cat-lives");
    const first = await press(ada, statement, "Hint");
    expect(wholeText(first)).toMatchInlineSnapshot(`
      "Nine lives
      💡 Hint 1 of 2
      Count again.
      Hints are free.
      [Open the form] [Next hint]"
    `);
    expect(first.text).not.toContain("one more than eight");
    expect(wholeText(await press(ada, statement, "Hint"))).toMatchInlineSnapshot(`
      "Nine lives
      💡 Hint 2 of 2
      It is one more than eight.
      Hints are free.
      [Open the form] [Previous hint] [Solution]"
    `);
    expect(wholeText(await submit(ada, "cat-lives", NINE_LIVES))).toMatchInlineSnapshot(`
      "✅ Nine lives: passed
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
  });

  it("asks before opening the solution, which gives up the points", async () => {
    const ada = room.newcomer();
    const warning = await press(ada, await open(ada, "cat-lives"), "Solution");
    expect(wholeText(warning)).toMatchInlineSnapshot(`
      "🔑 Open the solution?
      You haven't solved **Nine lives** yet. If you open the solution, you give up its **10 points**. You can still solve it afterwards. Hints are free.
      [Keep trying] [Hint] [Open it]"
    `);
    expect(warning.text).not.toContain("3 * 3");
    expect(wholeText(await press(ada, warning, "Open it"))).toMatchInlineSnapshot(`
      "🔑 Nine lives: solution
      \`\`\`python
      class Cat:
          lives = 3 * 3
      \`\`\`
      [Open the form]"
    `);
    expect(wholeText(await submit(ada, "cat-lives", NINE_LIVES))).toMatchInlineSnapshot(`
      "✅ Nine lives: passed
      No points this time, because you opened the solution first.
      🔥 Day 1 of a new streak. Come back tomorrow!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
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
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "✅ What the cat says: correct
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!

      Multiplying a list repeats its items.
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
  });

  it("shows a wrong prediction's line but not the output, and gives half the points afterwards", async () => {
    const ada = room.newcomer();
    const wrong = await fillIn(ada.click(await open(ada, "cat-sound"), "Type your answer"), {
      answer: "meow",
    });
    expect(wholeText(wrong)).toMatchInlineSnapshot(`
      "❌ What the cat says: not quite
      Line 1 is the first that differs.
      You wrote
      \`\`\`
      meow
      \`\`\`
      [Try again]
      [Solution] [Ask for help]"
    `);
    expect(wrong.text).not.toMatch(/purr|repeats its items/);
    expect(wholeText(await press(ada, wrong, "Solution"))).toMatchInlineSnapshot(`
      "🔑 Open the solution?
      You haven't solved **What the cat says** yet. If you open the solution, you give up its **5 points**. You can still solve it afterwards.
      [Keep trying] [Open it]"
    `);
    const right = await fillIn(ada.click(wrong, "Try again"), { answer: "['purr', 'purr']" });
    expect(wholeText(right)).toMatchInlineSnapshot(`
      "✅ What the cat says: correct
      ⭐ **+5 points** (half, after a wrong answer). You have 5 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!

      Multiplying a list repeats its items.
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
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
    expect(wholeText(await press(ada, statement, "A"))).toMatchInlineSnapshot(`
      "✅ Title of swap: correct
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!

      **A.** Yes.
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
  });

  it("explains the chosen option, and earns points on the first try only", async () => {
    const ada = room.newcomer();
    const wrong = await press(ada, await open(ada, "cat-toys"), "A");
    expect(wholeText(wrong)).toMatchInlineSnapshot(`
      "❌ Where the toys go: not quite
      **A.** Then all cats share it.
      [Try again]
      [Solution] [Ask for help]"
    `);
    expect(wrong.text).not.toContain("once for each cat");
    expect(wholeText(await press(ada, await press(ada, wrong, "Try again"), "B"))).toMatchInlineSnapshot(`
      "✅ Where the toys go: correct
      No points this time: a choice earns them on the first try only.
      🔥 Day 1 of a new streak. Come back tomorrow!

      **B.** That runs once for each cat.
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
    expect(pointsOf(ada)).toBe(0);
  });

  it("gives points once for a double click", async () => {
    const ada = room.newcomer();
    const statement = await open(ada, "cat-toys");
    const [first, second] = [ada.click(statement, "B"), ada.click(statement, "B")];
    expect(wholeText(await resultOf(first))).toMatchInlineSnapshot(`
      "✅ Where the toys go: correct
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!

      **B.** That runs once for each cat.
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
    await second.acknowledged();
    expect(second.replies).toEqual([]);
    expect(pointsOf(ada)).toBe(10);
  });
});

describe("a verdict", () => {
  it("offers the reminder in one press on the first pass only, and stays in place", async () => {
    const ada = room.newcomer();
    const first = await press(ada, await open(ada, "cat-toys"), "B");
    expect(wholeText(await press(ada, first, "Remind me at 19:00"))).toMatchInlineSnapshot(`
      "🔔 I'll send you a DM at **19:00** (UTC), only on days when your streak still needs a solve.

      That is the server's time zone. /me timezone sets your own.
      [Turn off]"
    `);
    expect(room.bot.study.members.profile(idsOf(ada)).reminderMinute).toBe(19 * 60);
    expect(room.discord.latest(first)?.text).toBe(first.text);
    room.bot.study.members.setReminder(idsOf(ada), undefined);
    expect(buttonLabels(await submit(ada, "cat-lives", NINE_LIVES))).not.toContain("Remind me at 19:00");
  });

  it("marks the pass that finishes a lesson, once", async () => {
    const ada = room.newcomer();
    const choose = async () => wholeText(await press(ada, await open(ada, "cat-toys"), "B"));
    for (const id of ["cat-lives", "cat-sound"]) recordPass(room.bot.study, idsOf(ada), id);
    expect(await choose()).toMatchInlineSnapshot(`
      "✅ Where the toys go: correct
      ⭐ **+10 points**. You have 30 in all.
      🎓 You have finished the lesson **Cats**!

      **B.** That runs once for each cat.
      [Next exercise] [Solution]
      [Progress] [Share]"
    `);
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
      expect(wholeText(reply)).toBe(
        "There is no exercise called `stakc`. It may be misspelled, or retired. Did you mean one of these?\n[Stack] [Where the toys go] [Nine lives]",
      );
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
    expect(wholeText(reply)).toMatchInlineSnapshot(
      `"That exercise is no longer in the course. A moderator may have retired it. /exercise opens your next one."`,
    );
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

  it("says that an answer which skips a stage ran without that stage's code", async () => {
    const ada = room.newcomer();
    const opening = ada.click(await stageTwo(ada).reply(), "I have my own code");
    const verdict = await fillIn(opening, { code0: "class Dog(Pet):\n    pass" });
    expect(wholeText(verdict)).toMatchInlineSnapshot(`
      "This stage builds on **The shelter, stage 1**, which you haven't solved, so I ran only what you sent.
      ❌ The shelter, stage 2: your code stopped with an error
      **A dog has a pet's legs**
      💡 Look at line 1
      \`\`\`python
      class Dog(Pet):
      \`\`\`
      This line uses \`Pet\`, but nothing in your code defines that name. Check whether you meant another name, and otherwise define it before this line runs.
      Your code raised
      \`\`\`python
      NameError: name 'Pet' is not defined
      \`\`\`
      [Try again]
      [Ask for help]"
    `);
  });

  it("gives an earlier stage's solution only to someone who has opened it", async () => {
    const ada = room.newcomer();
    const refusal = await stageTwo(ada).reply();
    expect(wholeText(refusal)).toMatchInlineSnapshot(`
      "This stage builds on your code from **The shelter, stage 1**. Solve that first, or open its solution, and I'll start you off from there.
      [The shelter, stage 1] [I have my own code]"
    `);
    expect(await codeIn(ada.click(refusal, "I have my own code"))).toBeUndefined();
    await press(ada, await press(ada, await open(ada, "shelter-one"), "Solution"), "Open it");
    expect(await codeIn(await wholeStageTwo(ada))).toMatchInlineSnapshot(`
      "class Pet:
          legs = 2 + 2

      class Dog:
          pass"
    `);
  });
});

describe("learning from each other", () => {
  it("shows an offered solution to other solvers only, until it is withdrawn", async () => {
    const [ada, bob, eve] = [room.newcomer("_sam_"), room.newcomer(), room.newcomer()];
    const mine = await press(ada, await submit(ada, "cat-lives", `${NINE_LIVES}  # by sam`), "Solution");
    await press(ada, mine, "Offer mine to others");

    const model = await press(bob, await submit(bob, "cat-lives", NINE_LIVES), "Solution");
    const shared = await press(bob, model, /Others' solutions/);
    expect(wholeText(shared)).toMatchInlineSnapshot(`
      "Nine lives
      👥 How \\_sam\\_ solved it
      \`\`\`python
      class Cat:
          lives = 9  # by sam
      \`\`\`
      1 of 1
      [Model solution]"
    `);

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
    expect(wholeText(shared)).toMatchInlineSnapshot(`
      "<@ID> would like a hand with **Nine lives**:
      \`\`\`python
      class Cat:
          lives = 7
      \`\`\`
      ❌ Nine lives: 0 of 1 check passed
      **A cat has nine lives**
      I ran
      \`\`\`python
      >>> Cat().lives
      \`\`\`
      **Expected** \`9\`
      **Got** \`7\`
      [Try it yourself]"
    `);
  });
});

describe("feedback that teaches", () => {
  it("repairs, diagnoses and draws a shared list, and brings it back in /review", async () => {
    const ada = room.newcomer();
    const failed = await submitForDiagnosis(ada, "stack", `${SHARED_STACK}\n\nStack().push(“plate”)`);
    expect(wholeText(failed)).toMatchInlineSnapshot(`
      "❌ Stack: 5 of 7 checks passed
      **Two stacks do not share one list**
      💡 Look at line 2
      \`\`\`python
      _items = []
      \`\`\`
      This line puts \`_items\` on the class \`Stack\`, so any two objects share one list, and a change through one shows in the other. What each object needs for itself has to be made on that object, when it is created.
      I ran
      \`\`\`python
      >>> first = Stack()
      >>> second = Stack()
      >>> first.push(7)
      >>> second.is_empty()
      \`\`\`
      **Expected** \`True\`
      **Got** \`False\`
      🧹 I tidied your paste first
      Straightened curly quotes, which phones type and Python cannot read.
      [Try again]
      [Step through] [Trap: one basket for all] [Ask for help]"
    `);

    expect(titleOf(await press(ada, failed, "Trap: one basket for all"))).toBe("Trap: one basket for all");
    // Verdicts of release 1.1 have this button. Now the objects are drawn in Step through.
    const attemptId = /step-attempt:(\d+)/.exec(JSON.stringify(failed.components))?.[1];
    const picture = await resultOf(pressId(room, ada, `draw-attempt:${attemptId}`));
    expect(wholeText(picture)).toMatchInlineSnapshot(`
      "🖼️ The objects
      In the check **Two stacks do not share one list**.
      Two arrows to one box mean two names for the same object.
      📎 objects.png"
    `);
    expect(picture.embeds[0]?.image).toBeDefined();
    startReview(room, ada);
    expect(wholeText(await ada.command("review").reply())).toMatchInlineSnapshot(`
      "Review · question 1 of 1
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** In \`__init__\`

      **B.** On the class
      Picked for you: this came up in your own code.
      [A] [B]"
    `);
  });
});

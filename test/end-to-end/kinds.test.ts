import { describe, expect, it } from "vitest";
import { PIECE_LETTERS } from "../../src/course/kinds/order.js";
import type { FillExercise, OrderExercise, TestExercise } from "../../src/course/model.js";
import { buttonLabels, type Member, type Message } from "../../src/fake-discord/index.js";
import { changedFile, kindsCourse } from "../support/kinds.js";
import {
  codeIn,
  fillIn,
  idsOf,
  press,
  resultOf,
  submit,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom({ course: kindsCourse });
const open = (member: Member, name: string) => member.command("exercise", { name }).reply();
const pointsOf = (member: Member) => room.bot.study.leaderboard.points(idsOf(member), "all");

describe("order", () => {
  const order = kindsCourse.exercise("bell-order") as OrderExercise;
  const { pieces } = order;

  async function tap(member: Member, board: Message, ...texts: string[]): Promise<Message> {
    let shown = board;
    for (const text of texts)
      shown = await press(
        member,
        shown,
        PIECE_LETTERS.charAt(pieces.findIndex((piece) => piece.includes(text))),
      );
    return shown;
  }

  it("is solved by tapping, in one message, and a second try starts from the first", async () => {
    const ada = room.newcomer();
    const empty = await press(ada, await open(ada, "bell-order"), "Put in order");
    expect(() => ada.click(empty, "Check")).toThrow("disabled");
    const board = await tap(ada, empty, "__init__", "= sound", "def ring", "print");
    expect(board.id).toBe(empty.id);
    const [check, doublePress] = [ada.click(board, "Check"), ada.click(board, "Check")];
    const failed = await resultOf(check);
    await doublePress.acknowledged();
    expect(doublePress.replies).toEqual([]);
    expect(wholeText(failed)).toMatchInlineSnapshot(`
      "❌ Build a bell: 0 of 1 check passed
      **A bell gives its own sound**
      Your code printed the value and returned \`None\`. The check needs it returned.
      💡 Look at line 5
      \`\`\`python
      print(self.sound)
      \`\`\`
      \`ring\` prints its answer on this line and returns \`None\`. Printing only shows a value on the screen: the code that asked gets only what is returned.
      I ran
      \`\`\`python
      >>> door, bike = Bell("dong"), Bell("ring")
      >>> door.ring()
      \`\`\`
      **Expected** \`'dong'\`
      **Got** \`None\`
      Your code printed
      \`\`\`
      dong
      \`\`\`
      [Try again]
      [Step through] [Draw objects] [Ask for help]"
    `);
    expect(titleOf(await press(ada, failed, "Step through"))).toMatch(/^👣/);

    const shorter = await press(ada, await press(ada, failed, "Try again"), "Undo");
    const passed = await press(ada, await tap(ada, shorter, "return"), "Check");
    expect(wholeText(passed)).toMatchInlineSnapshot(`
      "✅ Build a bell: passed
      ⭐ **+10 points**. You have 10 in all.
      🔥 Day 1 of a new streak. Come back tomorrow!
      [Next exercise] [Solution]
      [Progress] [Share] [Remind me at 19:00]"
    `);
    expect(pointsOf(ada)).toBe(10);
    expect(wholeText(await press(ada, passed, "Solution"))).toMatchInlineSnapshot(`
      "🔑 Build a bell: solution
      \`\`\`python
      class Bell:
          def __init__(self, sound):
              self.sound = sound

          def ring(self):
              return self.sound
      \`\`\`
      \`__init__\` stores the sound, and \`ring\` reads it again.
      [Next exercise]"
    `);
  });

  it("comes back in a review once it is solved", async () => {
    const ada = room.newcomer();
    const right = ["__init__", "= sound", "def ring", "return"];
    await press(
      ada,
      await tap(ada, await ada.command("submit", { exercise: "bell-order" }).reply(), ...right),
      "Check",
    );
    const board = await tap(ada, await ada.command("review").reply(), "def ring", "return");
    expect(wholeText(board)).toMatchInlineSnapshot(`
      "Review · question 1
      🔁 Build a bell
      Put the lines in order, so that \`Bell("ding").ring()\` returns \`'ding'\`.

      **Your program**
      \`\`\`python
      class Bell:
          def ring(self):
              return self.sound
      \`\`\`
      **Lines to choose from**
      \`\`\`python
      A│        print(self.sound)
      C│        self.sound = sound
      E│    def __init__(self, sound):
      \`\`\`
      Tap the letters in order. Leave out wrong lines.
      [A] [B] [C] [D] [E]
      [Undo] [Clear] [Check]"
    `);
    const result = await ada.click(board, "Check").reply(({ text }) => text.includes("Review done"));
    expect(wholeText(result)).toMatchInlineSnapshot(`
      "❌ Build a bell: not quite
      The check stopped with \`TypeError\`. This program works:
      \`\`\`python
      class Bell:
          def __init__(self, sound):
              self.sound = sound

          def ring(self):
              return self.sound
      \`\`\`
      \`__init__\` stores the sound, and \`ring\` reads it again.
      🏁 Review done: 0 of 1 right
      What you missed will come back sooner.
      [Progress]"
    `);
    expect(room.bot.study.exercises.state(idsOf(ada), order).attempts).toBe(1);
  });

  it("clears the board, and refuses one whose exercise has changed", async () => {
    const ada = room.newcomer();
    const empty = await ada.command("submit", { exercise: "bell-order" }).reply();
    const cleared = await press(ada, await tap(ada, empty, "def ring", "return"), "Clear");
    expect(cleared.text).toBe(empty.text);
    const text = changedFile("bell-order", "print(self.sound)", "return sound");
    room.bot.study.content.save(room.server.id, { id: "bell-order", fileName: "a.md", text });
    expect(wholeText(await press(ada, cleared, "A"))).toMatchInlineSnapshot(`
      "A moderator has changed this exercise, so that doesn't count as an attempt. Open it again.
      [Build a bell]"
    `);
  });
});

it("fill is solved with a menu for each gap", async () => {
  const ada = room.newcomer();
  const { gaps } = kindsCourse.exercise("bell-fill") as FillExercise;
  function choose(board: Message, gap: number, text: string): Promise<Message> {
    const [menu] = board.components[gap]?.components ?? [];
    const value = String(gaps[gap]?.findIndex((option) => option.text === text));
    return ada.select(board, value, menu && "custom_id" in menu ? menu.custom_id : "").reply();
  }
  const half = await choose(await press(ada, await open(ada, "bell-fill"), "Fill the gaps"), 1, "return");
  expect(wholeText(half)).toMatchInlineSnapshot(`
    "🧩 Finish the bell
    Each bell keeps its own sound, and \`ring()\` returns it.
    \`\`\`python
    class Bell:
        def __init__(self, sound):
            ___1___ = sound

        def ring(self):
            return self.sound
    \`\`\`
    Choose an option for each gap, then press Check.
    [Choose for gap 1]
    [Choose for gap 2]
    [Check]"
  `);
  expect(() => ada.click(half, "Check")).toThrow("disabled");
  const failed = await press(ada, await choose(half, 0, "sound"), "Check");
  const corrected = await choose(await press(ada, failed, "Try again"), 0, "self.sound");
  expect(titleOf(await press(ada, corrected, "Check"))).toMatch(/^✅/);
});

it("test keeps its classes hidden, and names the version that slipped through", async () => {
  const ada = room.newcomer();
  const { starter, solution } = kindsCourse.exercise("bank-test") as TestExercise;
  const statement = await open(ada, "bank-test");
  expect(statement.text).not.toMatch(/_coins|Forgets/);
  const opening = ada.click(statement, "Open the form");
  expect((await codeIn(opening))?.trimEnd()).toBe(starter.code);
  const failed = await fillIn(opening, { code0: starter.code });
  expect(wholeText(failed)).toMatchInlineSnapshot(`
    "❌ Test the piggy bank: 2 of 3 checks passed
    **Catch wrong version 2**
    Your tests also pass on a wrong class. Its mistake: Forgets the earlier coins when \`add\` is called again. Add a test that fails on it.
    [Try again]
    [Ask for help]"
  `);
  expect(buttonLabels(failed)).not.toContain("Draw objects");
  expect(buttonLabels(failed)).not.toContain("Step through");
  expect(titleOf(await fillIn(ada.click(failed, "Try again"), { code0: solution.code }))).toMatch(/^✅/);
});

it("a stage's form holds only what changes, and is graded with the member's own earlier code", async () => {
  const ada = room.newcomer();
  await submit(
    ada,
    "zoo-one",
    "class Animal:\n    legs = 4  # mine\n\nclass Lion(Animal):\n    roars = True",
  );
  const statement = await open(ada, "zoo-two");
  const opening = ada.click(statement, "Open the form");
  expect((await codeIn(opening))?.trimEnd()).toBe(
    "class Animal:\n    legs = 4  # mine\n\nclass Zebra:\n    pass",
  );

  const raising = "class Zebra(Animal):\n    def __init__(self):\n        raise ValueError";
  const raised = await submit(ada, "zoo-two", `class Animal:\n    tails = 1\n${raising}`);
  expect(wholeText(raised)).toMatchInlineSnapshot(`
    "❌ The zoo, stage 2: 0 of 1 check passed
    **Check 1**
    -# Line numbers count your earlier stages too.
    I ran
    \`\`\`python
    >>> Lion().tails, Zebra().legs
    \`\`\`
    **Expected** \`(1, 4)\`
    Your code raised
    \`\`\`python
    Line 9, in __init__
      raise ValueError
    ValueError
    \`\`\`
    [Try again]
    [Step through] [Draw objects] [Ask for help]"
  `);

  const wrong = "class Animal:\n    legs = 4\n\nclass Zebra(Animal):\n    pass";
  const again = ada.click(await fillIn(opening, { code0: wrong }), "Try again");
  expect((await codeIn(again))?.trimEnd()).toBe(wrong);
  expect(titleOf(await fillIn(again, { code0: wrong.replace("4", "4\n    tails = 1") }))).toMatch(/^✅/);
  expect(await codeIn(ada.click(statement, "Edit earlier stages too"))).toMatchInlineSnapshot(`
    "class Animal:
        legs = 4
        tails = 1

    class Lion(Animal):
        roars = True

    class Zebra(Animal):
        pass"
  `);
});

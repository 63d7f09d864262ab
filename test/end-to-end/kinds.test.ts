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
    expect(titleOf(failed)).toMatch(/^❌/);
    expect(titleOf(await press(ada, failed, "Step through"))).toMatch(/^👣/);

    const shorter = await press(ada, await press(ada, failed, "Try again"), "Undo");
    const passed = await press(ada, await tap(ada, shorter, "return"), "Check");
    expect(titleOf(passed)).toMatch(/^✅/);
    expect(pointsOf(ada)).toBe(10);
    expect((await press(ada, passed, "Solution")).text).toContain("reads it again");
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
    expect(board.text).toContain("Review · question 1");
    const result = await ada.click(board, "Check").reply(({ text }) => text.includes("Review done"));
    expect(result.text).toMatch(/not quite.*This program works.*Review done: 0 of 1/s);
    expect(room.bot.study.exercises.state(idsOf(ada), order).attempts).toBe(1);
  });

  it("clears the board, and refuses one whose exercise has changed", async () => {
    const ada = room.newcomer();
    const empty = await ada.command("submit", { exercise: "bell-order" }).reply();
    const cleared = await press(ada, await tap(ada, empty, "def ring", "return"), "Clear");
    expect(cleared.text).toBe(empty.text);
    const text = changedFile("bell-order", "print(self.sound)", "return sound");
    room.bot.study.content.save(room.server.id, { id: "bell-order", fileName: "a.md", text });
    expect((await press(ada, cleared, "A")).text).toContain("has changed this exercise");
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
  expect(half.text).toMatch(/___1___ = sound.*return self\.sound/s);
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
  expect(failed.text).toContain("Forgets the earlier coins");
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
  expect(raised.text).toContain("Line numbers count your earlier stages too");

  const wrong = "class Animal:\n    legs = 4\n\nclass Zebra(Animal):\n    pass";
  const again = ada.click(await fillIn(opening, { code0: wrong }), "Try again");
  expect((await codeIn(again))?.trimEnd()).toBe(wrong);
  expect(titleOf(await fillIn(again, { code0: wrong.replace("4", "4\n    tails = 1") }))).toMatch(/^✅/);
  expect(await codeIn(ada.click(statement, "Edit earlier stages too"))).toMatch(
    /tails = 1.*roars = True.*Zebra/s,
  );
});

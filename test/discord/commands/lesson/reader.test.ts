import { cpSync } from "node:fs";
import { describe, expect, it } from "vitest";
import type { Member, Message } from "../../../../src/fake-discord/index.js";
import { databasePath } from "../../../../src/store/database-file.js";
import { DAY } from "../../../../src/time/clock.js";
import { folderWith } from "../../../support/dunder.js";
import {
  courseFrom,
  exerciseFile,
  lessonFile,
  openTestStudy,
  questionFile,
  submit,
  TestClock,
} from "../../../support/study.js";
import { idsOf, letterOf, press, pressId, titleOf, useStudyRoom } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const files = [
  lessonFile("warm-up", 0, ["Variables"]),
  lessonFile("basics", 1, [
    "Start: offers=warm-up",
    "Asking: question=check",
    "Inside: deep-dive",
    "Further inside: deep-dive",
    "End",
  ]),
  lessonFile("later", 5, ["Later one", "Later two", "Later three"]),
  questionFile("check", "review: true"),
  exerciseFile("first"),
  exerciseFile("warming").replace("lesson: basics", "lesson: warm-up"),
  exerciseFile("far").replace("lesson: basics", "lesson: later\nsnippet: later-two"),
];
const clock = new TestClock();
const room = useStudyRoom({
  clock,
  course: courseFrom(files),
});

const read = (member: Member, topic?: string) => member.command("lesson", { topic }).reply();
const streakOf = (member: Member) => room.bot.study.streaks.of(idsOf(member)).length;

async function walk(member: Member, from: Message, ...labels: (string | RegExp)[]): Promise<Message> {
  let message = from;
  for (const label of labels) message = await press(member, message, label);
  return message;
}

const toQuestion = async (member: Member) => walk(member, await read(member), "Next", "Next");

describe("a new member", () => {
  it("starts at lesson 1, whose first page offers the warm-up, which leads back", async () => {
    const ada = room.newcomer();
    expect(titleOf(await ada.command("exercise").reply())).toMatchInlineSnapshot(`"🧩 Title of first"`);
    const suggested = await ada.autocomplete("exercise", "name", "");
    expect(suggested.map(({ value }) => value)).toEqual(["first", "far", "warming"]);
    const first = await read(ada);
    expect(wholeText(first)).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      Start
      Text.
      Page 1 of 5
      [Next] [Practise] [Lessons]
      [Optional · About warm-up]
      [Jump to a page…]"
    `);
    const warmUp = await press(ada, first, "Optional · About warm-up");
    expect(titleOf(warmUp)).toBe("Variables");
    expect(titleOf(await press(ada, warmUp, "Next lesson"))).toBe("Start");
  });
});

describe("a question in a lesson", () => {
  it("comes after its page, explains a wrong answer, and makes a streak day when it is right", async () => {
    // The order of the options follows from the member's id, and so from their name.
    const ada = room.server.join("ada");
    const question = await toQuestion(ada);
    const wrong = await press(ada, question, letterOf(question, "That"));
    expect(wholeText(wrong)).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      ❓ Title of check
      Which?

      **A.** This

      **B.** That
      ❌ Not quite. Try again
      **B.** No.
      [A] [B]
      [Back to the page] [Skip]"
    `);
    expect([wrong.text.includes("Yes."), streakOf(ada)]).toEqual([false, 0]);
    const right = await press(ada, wrong, letterOf(question, "This"));
    expect(wholeText(right)).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      ❓ Title of check
      Which?

      **A.** This

      **B.** That
      ✅ Correct
      **A.** Yes.

      🔥 Day 1 of a new streak. Come back tomorrow!
      [Back to the page] [Next]
      [Deep dive: Inside]"
    `);
    expect([right.id, streakOf(ada)]).toEqual([question.id, 1]);
    expect((await pressId(room, ada, "progress-days").reply()).text).toContain("answered a question");
  });

  it("counts once, and does not interrupt a second reading", async () => {
    const ada = room.newcomer();
    await pressId(room, ada, "answer:basics:asking:A").reply("Day 1");
    clock.time += DAY;
    expect((await pressId(room, ada, "answer:basics:asking:A").reply("✅")).text).not.toContain("streak");
    expect(streakOf(ada)).toBe(1);
    expect(titleOf(await toQuestion(ada))).toBe("End");
  });

  it("can be skipped, and is left out once a moderator retires it", async () => {
    const server = room.discord.addServer("Another group");
    const ada = server.join("ada");
    const end = await press(ada, await toQuestion(ada), "Skip");
    const page = await press(ada, end, "Previous");
    room.bot.study.content.retire(server.id, "check");
    expect([titleOf(end), titleOf(await press(ada, page, "Next"))]).toEqual(["End", "End"]);
  });
});

describe("a deep dive", () => {
  it("is entered by its own button, and then read page by page", async () => {
    const ada = room.newcomer();
    const question = await toQuestion(ada);
    const dive = await walk(ada, question, letterOf(question, "This"), "Deep dive: Inside");
    expect(wholeText(dive)).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      Inside
      Text.
      Page 3 of 5 · Deep dive
      [Previous] [Next] [Practise] [Lessons]
      [Jump to a page…]"
    `);
    expect(titleOf(await press(ada, dive, "Next"))).toBe("Further inside");
  });

  it("is not needed to have read the lesson, but every other page is", async () => {
    const [ada, bob] = [room.newcomer(), room.newcomer()];
    const end = await press(ada, await toQuestion(ada), "Skip");
    expect(wholeText(end)).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      End
      Text.
      ✅ You have read this lesson
      Now practise. You have solved 0 of its 1 exercise.
      Page 5 of 5
      [Previous] [Practise] [Next lesson] [Lessons]
      [Jump to a page…]"
    `);
    const jumped = await bob.select(await read(bob), "5. End").reply();
    expect(jumped.text).not.toContain("You have read this lesson");
  });
});

describe("the bookmark", () => {
  it("that release 1.0.0 stored opens its page after the lessons and pages have moved", () => {
    const dataDir = folderWith();
    cpSync(new URL("../../../fixtures/dunder-1.0.0.db", import.meta.url), databasePath(dataDir));
    const reordered = [
      lessonFile("new", 1, ["First"]),
      lessonFile("basics", 7, ["Added", "Renamed: id=first"]),
    ];
    const { study } = openTestStudy(courseFrom(reordered), dataDir);
    const bookmark = study.reading.bookmark({ serverId: "1", userId: "100" });
    expect([bookmark?.lesson.id, bookmark?.title]).toEqual(["basics", "Renamed"]);
  });

  it("stays when a page is looked up, and when that page is turned", async () => {
    const ada = room.newcomer();
    await press(ada, await read(ada), "Next");
    const lookedUp = await press(
      ada,
      await ada.command("exercise", { name: "far" }).reply(),
      "Read the lesson",
    );
    expect([titleOf(lookedUp), titleOf(await press(ada, lookedUp, "Next"))]).toEqual([
      "Later two",
      "Later three",
    ]);
    expect(titleOf(await read(ada, "further inside"))).toBe("Further inside");
    expect(titleOf(await read(ada))).toBe("Asking");
  });

  it("is at lesson 1 for someone who has only looked something up", async () => {
    const ada = room.newcomer();
    await read(ada, "later/later-two");
    expect([titleOf(await read(ada)), titleOf(await read(ada, "lesson 5"))]).toEqual(["Start", "Later one"]);
  });

  it("moves to a lesson that is chosen from the list, which marks what is finished", async () => {
    const ada = room.newcomer();
    submit(room.bot.study, idsOf(ada), "warming");
    const list = await press(ada, await read(ada), "Lessons");
    expect(list.embeds[0]?.description?.split("\n")).toEqual([
      "✅ Optional · About warm-up",
      "📖 **Lesson 1 · About basics**",
      "▫️ Lesson 5 · About later",
    ]);
    await ada.select(list, "later").reply("Later one");
    expect(titleOf(await read(ada))).toBe("Later one");
  });
});

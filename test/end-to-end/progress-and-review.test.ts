import { randomBytes } from "node:crypto";
import { describe, expect, it, vi } from "vitest";
import { buttonLabels, type Member } from "../../src/fake-discord/index.js";
import { DAY } from "../../src/time/clock.js";
import {
  fillIn,
  idsOf,
  letterOf,
  NINE_LIVES,
  press,
  submit,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

vi.mock("node:crypto", async (original) => {
  const crypto = await original<typeof import("node:crypto")>();
  return { ...crypto, randomBytes: vi.fn(crypto.randomBytes) };
});

const MONDAY = Date.parse("2027-01-11T12:00Z");
let now = MONDAY;
const room = useStudyRoom({ clock: { now: () => now } });

const choose = async (member: Member) =>
  press(member, await member.command("exercise", { name: "cat-toys" }).reply(), "B");

describe("/progress", () => {
  it("shows a newcomer no empty bars, and where to begin", async () => {
    const ada = room.newcomer();
    const progress = await ada.command("progress").reply();
    expect(wholeText(progress)).toMatchInlineSnapshot(`
      "📈 Progress of member1
      ⭐ **0 points**
      🧩 **0 of 6** exercises solved
      🔥 No streak running
      What next
      👉 Start **Lesson 1 · Cats**.
      [Start reading] [Review] [Lessons]
      [Reminder] [Day by day] [Share]"
    `);
    expect(titleOf(await press(ada, progress, "Start reading"))).toBe("A first cat");
  });

  it("shows bars, points, and a calendar that explains each day", async () => {
    now = MONDAY;
    const ada = room.newcomer("_sam_");
    await ada.command("lesson").reply();
    await choose(ada);
    now += DAY;
    expect((await submit(ada, "cat-lives", NINE_LIVES)).text).toContain("2-day streak");
    now += 2 * DAY;
    const progress = await ada.command("progress").reply();
    expect(wholeText(progress)).toMatchInlineSnapshot(`
      "📈 Progress of \\_sam\\_
      ⭐ **20 points** · 20 this week · #1 of 1
      🧩 **2 of 6** exercises solved
      🔥 No streak running · best 2

      ▰▰▰▱▱▱ **Cats**
      -# 1/4 read · 2/3 solved
      Calendar, Monday to Sunday
      \`Jan 11\` 🟩🟩🟥⏳
      🟩 new solve · 🟥 streak ended · ⏳ today
      What next
      👉 Read on in **Lesson 1 · Cats**.
      [Read on] [Review] [Lessons]
      [Reminder] [Day by day] [Share]"
    `);
    expect(
      (await press(ada, progress, "Day by day")).embeds[0]?.description?.split("\n").slice(0, 5),
    ).toEqual([
      "⏳ **Thu 14 Jan**: today, still open",
      "🟥 **Wed 13 Jan**: missed with no freeze left, so the streak ended",
      "🟩 **Tue 12 Jan**: solved a new exercise",
      "🟩 **Mon 11 Jan**: solved a new exercise",
      "",
    ]);
  });

  it("is one press from a pass, and leads to the review and the reminder", async () => {
    const ada = room.newcomer();
    const progress = await press(ada, await choose(ada), "Progress");
    expect((await press(ada, progress, "Review")).text).toContain("question 1 of");
    expect((await press(ada, progress, "Reminder")).text).toContain("Your reminder is **off**");
  });

  it("shows another member's, unless they keep it private", async () => {
    const [ada, bob] = [room.newcomer(), room.newcomer("Bob")];
    await choose(bob);
    const theirs = await ada.command("progress", { member: bob }).reply();
    expect(wholeText(theirs)).toMatchInlineSnapshot(`
      "📈 Progress of Bob
      ⭐ **10 points** · 10 this week · #2 of 3
      🧩 **1 of 6** exercises solved
      🔥 **1-day streak**

      ▰▱▱▱▱▱ **Cats**
      -# 0/4 read · 1/3 solved
      Calendar, Monday to Sunday
      \`Jan 11\` ⬜⬜⬜🟩
      🟩 new solve · ⬜ day off"
    `);
    expect(buttonLabels(theirs)).toEqual([]);
    room.bot.study.members.setHidden(idsOf(bob), true);
    expect((await ada.command("progress", { member: bob }).reply()).text).toBe(
      "That member keeps their progress private.",
    );
    expect((await bob.command("progress", { member: bob }).reply()).text).toContain("10 points");
  });

  it("can be shared, with a button to one's own", async () => {
    const [ada, bob] = [room.newcomer("Ada"), room.newcomer("Bob")];
    const shared = await ada
      .click(await ada.command("progress").reply(), "Share")
      .reply(({ visibleTo }) => !visibleTo);
    expect(titleOf(shared)).toBe("📈 Progress of Ada");
    expect(titleOf(await press(bob, shared, "See my own"))).toBe("📈 Progress of Bob");
  });

  it("keeps one server's progress out of another", async () => {
    const ada = room.newcomer();
    await choose(ada);
    const elsewhere = room.discord.addServer("Another group").join(ada.user.username);
    expect((await elsewhere.command("progress").reply()).text).toContain("**0 points**");
  });
});

describe("/review", () => {
  it("shows a question's options in different orders, and grades the one that was shown", async () => {
    const letters = new Set<string>();
    const { study } = room.bot;
    const page = study.courseOf(room.server.id).page("cats", "trap-one-basket-for-all");
    // A review's id is the seed of its order, so these fixed ids give fixed orders.
    for (const sessionId of ["a", "b", "c", "d", "e", "f"]) {
      const ada = room.newcomer();
      if (page) study.reading.open(idsOf(ada), page);
      vi.mocked(randomBytes).mockImplementationOnce(() => Buffer.from(sessionId));
      study.review.start(idsOf(ada));
      const asked = await ada.command("review").reply();
      const letter = letterOf(asked, "In `__init__`");
      letters.add(letter);
      expect((await press(ada, asked, letter)).text).toContain(
        `✅ Whose basket: correct\n**${letter}.** That runs once`,
      );
    }
    expect(letters).toEqual(new Set(["A", "B"]));
  });

  it("sends someone who has read nothing to the lessons", async () => {
    const reply = await room.newcomer().command("review").reply();
    expect(reply.text).toContain("nothing to review yet");
    expect(buttonLabels(reply)).toEqual(["Read a lesson"]);
  });

  it("asks about what was read, explains each answer, and counts for the streak", async () => {
    const ada = room.newcomer();
    await ada.click(await ada.command("lesson").reply(), "Next").reply((page) => page.embeds[0]?.image);
    const first = await ada.command("review").reply();
    const sameQuestion = await ada.command("review").reply();
    expect(first.text).toMatch(/question 1 of 2\n🔁 Whose basket/);

    const wrong = await press(ada, first, letterOf(first, "On the class"));
    expect(wrong.text).toMatch(/Where does a list belong.*❌.*Then all cats share it/s);
    expect(wrong.text).toContain(`The answer is ${letterOf(first, "In `__init__`")}.`);
    expect((await press(ada, sameQuestion, "B")).text).toContain("already answered");

    const second = await press(ada, wrong, "Next question");
    const done = await fillIn(ada.click(second, "Answer"), { answer: "4" });
    expect(done.text).toMatch(/✅.*Review done: 1 of 2 right.*Day 1/s);
    expect((await ada.command("review").reply()).text).toContain("up to date");
    now += DAY;
    expect((await ada.command("review").reply()).text).toContain("Whose basket");
  });
});

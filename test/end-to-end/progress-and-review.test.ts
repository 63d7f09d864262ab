import { describe, expect, it } from "vitest";
import type { Member } from "../../src/fake-discord/index.js";
import { DAY } from "../../src/time/clock.js";
import {
  fillIn,
  idsOf,
  letterOf,
  NINE_LIVES,
  press,
  startReview,
  submit,
  titleOf,
  useStudyRoom,
} from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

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
    expect(wholeText(await submit(ada, "cat-lives", NINE_LIVES))).toMatchInlineSnapshot(`
      "✅ Nine lives: passed
      ⭐ **+10 points**. You have 20 in all.
      🔥 That makes a **2-day streak**.
      [Next exercise] [Solution]
      [Progress] [Share]"
    `);
    now += 2 * DAY;
    const progress = await ada.command("progress").reply();
    expect(wholeText(progress)).toMatchInlineSnapshot(`
      "📈 Progress of \\_sam\\_
      ⭐ **20 points** · #1 of 1 · 20 this week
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
    expect(wholeText(await press(ada, progress, "Day by day"))).toMatchInlineSnapshot(`
      "📅 Your streak, day by day
      ⏳ **Thu 14 Jan**: today, still open
      🟥 **Wed 13 Jan**: missed with no freeze left, so the streak ended
      🟩 **Tue 12 Jan**: solved a new exercise
      🟩 **Mon 11 Jan**: solved a new exercise

      Days are counted in the server's time zone, UTC. /me timezone changes it.
      Seven days in a row earn a freeze, and you can hold two. A missed day spends one."
    `);
  });

  it("is one press from a pass, and leads to the review and the reminder", async () => {
    const ada = room.newcomer();
    const progress = await press(ada, await choose(ada), "Progress");
    startReview(room, ada);
    expect(wholeText(await press(ada, progress, "Review"))).toMatchInlineSnapshot(`
      "Review · question 1 of 1
      🔁 Where the toys go
      Where does a list belong that each cat has to itself?

      **A.** In \`__init__\`

      **B.** On the class
      [A] [B]"
    `);
    expect(wholeText(await press(ada, progress, "Reminder"))).toMatchInlineSnapshot(`
      "🔕 Your reminder is **off**. I can send you a DM on days when your streak still needs a solve. To choose when, give /me reminder a \`time\`.
      [Remind me at 19:00]"
    `);
  });

  it("shows another member's, unless they keep it private", async () => {
    const [ada, bob] = [room.newcomer(), room.newcomer("Bob")];
    await choose(bob);
    const theirs = await ada.command("progress", { member: bob }).reply();
    expect(wholeText(theirs)).toMatchInlineSnapshot(`
      "📈 Progress of Bob
      ⭐ **10 points** · #2 of 3 · 10 this week
      🧩 **1 of 6** exercises solved
      🔥 **1-day streak**

      ▰▱▱▱▱▱ **Cats**
      -# 0/4 read · 1/3 solved
      Calendar, Monday to Sunday
      \`Jan 11\` ⬜⬜⬜🟩
      🟩 new solve · ⬜ nothing done"
    `);
    room.bot.study.members.setHidden(idsOf(bob), true);
    expect(wholeText(await ada.command("progress", { member: bob }).reply())).toMatchInlineSnapshot(
      `"That member keeps their progress private."`,
    );
    expect(wholeText(await bob.command("progress", { member: bob }).reply())).toMatchInlineSnapshot(`
      "📈 Progress of Bob
      ⭐ **10 points** · 10 this week
      🧩 **1 of 6** exercises solved
      🔥 **1-day streak**
      -# Today already counts.

      ▰▱▱▱▱▱ **Cats**
      -# 0/4 read · 1/3 solved
      Calendar, Monday to Sunday
      \`Jan 11\` ⬜⬜⬜🟩
      🟩 new solve · ⬜ nothing done
      What next
      👉 Start **Lesson 1 · Cats**.
      [Start reading] [Review] [Lessons]
      [Reminder] [Day by day] [Share]"
    `);
  });

  it("can be shared, with a button to one's own", async () => {
    const [ada, bob] = [room.newcomer("Ada"), room.newcomer("Bob")];
    const shared = await ada
      .click(await ada.command("progress").reply(), "Share")
      .reply(({ visibleTo }) => !visibleTo);
    expect(wholeText(shared)).toMatchInlineSnapshot(`
      "<@ID> shared their progress:
      📈 Progress of Ada
      ⭐ **0 points**
      🧩 **0 of 6** exercises solved
      🔥 No streak running
      What next
      👉 Start **Lesson 1 · Cats**.
      [See my own]"
    `);
    expect(wholeText(await press(bob, shared, "See my own"))).toMatchInlineSnapshot(`
      "📈 Progress of Bob
      ⭐ **0 points**
      🧩 **0 of 6** exercises solved
      🔥 No streak running
      What next
      👉 Start **Lesson 1 · Cats**.
      [Start reading] [Review] [Lessons]
      [Reminder] [Day by day] [Share]"
    `);
  });

  it("keeps one server's progress out of another", async () => {
    const ada = room.newcomer();
    await choose(ada);
    const elsewhere = room.discord.addServer("Another group").join(ada.user.username);
    expect(wholeText(await elsewhere.command("progress").reply())).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      📈 Progress of member8
      ⭐ **0 points**
      🧩 **0 of 6** exercises solved
      🔥 No streak running
      What next
      👉 Start **Lesson 1 · Cats**.
      [Start reading] [Review] [Lessons]
      [Reminder] [Day by day] [Share]"
    `);
  });
});

describe("/review", () => {
  it("shows a question's options in different orders, and grades the one that was shown", async () => {
    const results = new Map<string, string>();
    const { study } = room.bot;
    const page = study.courseOf(room.server.id).page("cats", "trap-one-basket-for-all");
    for (const sessionId of ["61", "62", "63", "64", "65", "66"]) {
      const ada = room.newcomer();
      if (page) study.reading.open(idsOf(ada), page);
      startReview(room, ada, sessionId);
      const asked = await ada.command("review").reply();
      const letter = letterOf(asked, "In `__init__`");
      const result = wholeText(await press(ada, asked, letter));
      expect(result).toBe(results.get(letter) ?? result);
      results.set(letter, result);
    }
    expect([...results].sort()).toMatchInlineSnapshot(`
      [
        [
          "A",
          "Review · question 1 of 1
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** In \`__init__\`

      **B.** On the class
      ✅ Whose basket: correct
      **A.** That runs once for each cat.
      🏁 Review done: 1 of 1 right
      I'll ask these again before you forget them.

      🔥 Day 1 of a new streak. Come back tomorrow!
      [Progress]",
        ],
        [
          "B",
          "Review · question 1 of 1
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** On the class

      **B.** In \`__init__\`
      ✅ Whose basket: correct
      **B.** That runs once for each cat.
      🏁 Review done: 1 of 1 right
      I'll ask these again before you forget them.

      🔥 Day 1 of a new streak. Come back tomorrow!
      [Progress]",
        ],
      ]
    `);
  });

  it("sends someone who has read nothing to the lessons", async () => {
    const reply = await room.newcomer().command("review").reply();
    expect(wholeText(reply)).toMatchInlineSnapshot(`
      "There is nothing to review yet. I ask about pages that you have read, so read a few first.
      [Read a lesson]"
    `);
  });

  it("asks about what was read, explains each answer, and counts for the streak", async () => {
    const ada = room.newcomer();
    await ada.click(await ada.command("lesson").reply(), "Next").reply((page) => page.embeds[0]?.image);
    startReview(room, ada);
    const first = await ada.command("review").reply();
    const sameQuestion = await ada.command("review").reply();
    expect(wholeText(first)).toMatchInlineSnapshot(`
      "Review · question 1 of 2
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** In \`__init__\`

      **B.** On the class
      [A] [B]"
    `);

    const wrong = await press(ada, first, letterOf(first, "On the class"));
    expect(wholeText(wrong)).toMatchInlineSnapshot(`
      "Review · question 1 of 2
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** In \`__init__\`

      **B.** On the class
      ❌ Whose basket: not quite
      **B.** Then all cats share it.

      **The answer is A.** That runs once for each cat.
      [Next question] [Read it again] [Progress]"
    `);
    expect(wholeText(await press(ada, sameQuestion, "B"))).toMatchInlineSnapshot(`
      "That question is no longer open.
      [Continue]"
    `);

    const second = await press(ada, wrong, "Next question");
    const done = await fillIn(ada.click(second, "Answer"), { answer: "4" });
    expect(wholeText(done)).toMatchInlineSnapshot(`
      "Review · question 2 of 2
      🔁 Counting paws
      What does this print?
      \`\`\`python
      print(2 + 2)
      \`\`\`
      ✅ Counting paws: correct
      Two in front and two behind.
      🏁 Review done: 1 of 2 right
      What you missed will come back sooner.

      🔥 Day 1 of a new streak. Come back tomorrow!
      [Progress]"
    `);
    expect(wholeText(await ada.command("review").reply())).toMatchInlineSnapshot(`
      "You are up to date. Your next review is ready <t:1799971200:R>, or as soon as you read more.
      [Read a lesson] [Try an exercise]"
    `);
    now += DAY;
    startReview(room, ada, "63");
    expect(wholeText(await ada.command("review").reply())).toMatchInlineSnapshot(`
      "Review · question 1 of 1
      🔁 Whose basket
      Where does a list belong that each cat has to itself?

      **A.** On the class

      **B.** In \`__init__\`
      [A] [B]"
    `);
  });
});

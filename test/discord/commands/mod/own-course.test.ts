import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Course } from "../../../../src/course/course.js";
import { BUNDLED_CONTENT } from "../../../../src/course/load.js";
import { readyPlans, unmetNeeds } from "../../../../src/study/term/lesson-plans.js";
import { bundledCourse as bundled } from "../../../support/bundled-course.js";
import { postsIn, startGroup, whoIs } from "../../../support/group.js";
import { exerciseFile, lessonFile, questionFile, submit } from "../../../support/study.js";
import { plainLessons, termCourse } from "../../../support/term-course.js";
import { wholeText } from "../../../support/whole-text.js";

const reviewOf = (lesson: string): string =>
  questionFile(`${lesson}-q`, "review: true\nmistakes: [mutable-default]").replace("basics", lesson);
/** Six lessons, each of which needs the one before, as if they were the bundled course. */
const course = new Course(
  termCourse(plainLessons(6), reviewOf("l2"), reviewOf("l5")).items.map((item) => ({
    ...item,
    file: join(BUNDLED_CONTENT, item.file),
    ...(item.kind === "lesson" && item.week !== 1 && { needs: [`l${Number(item.week) - 1}`] }),
  })),
);
const lessonsPosted = (posts: string[]): string[] =>
  posts.map((post) => /(\w+)-e\d$/.exec(post)?.[1] ?? post);

describe("/mod term lessons", () => {
  it("warns of gaps, then teaches only those lessons, numbered in that order", async () => {
    const { daily, moderator, ada, bot, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const question = await moderator.command("mod term", { lessons: "1, 5, 4" }).reply();
    expect(wholeText(question)).toMatchInlineSnapshot(`
      "🗓️ Change this term?
      \`11 Jan\` **1. Topic 1** ← now
      \`18 Jan\` 2. Topic 5
      \`25 Jan\` 3. Topic 4

      It ends on **Sun 31 Jan**.
      In the whole course, these are lessons \`1, 5, 4\`.

      ⚠️ **Topic 5** needs **Topic 4** (4 in the whole course), which comes later.
      ⚠️ **Topic 4** needs **Topic 3** (3 in the whole course), which is left out.
      [Confirm] [Cancel]"
    `);
    await moderator.click(question, "Confirm").reply("Term 1 is saved");
    for (const date of ["01-18", "01-24", "01-25", "01-31", "02-01", "02-02"])
      await tickAt(`2027-${date} 09:00`);
    expect(lessonsPosted(postsIn(daily))).toEqual(["l1", "l5", "l5", "l4", "l4"]);
    expect(daily.messages.flatMap(({ text }) => text.match(/Lesson \d · Topic \d/) ?? [])).toEqual(
      expect.arrayContaining(["Lesson 2 · Topic 5", "Lesson 3 · Topic 4"]),
    );
    expect(wholeText(await ada.command("lesson", { topic: "2" }).reply())).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      Lesson 2 · Topic 5
      First of l5
      Text.
      ✅ You have read this lesson
      Now practise. You have solved 0 of its 9 exercises.
      Page 1 of 1
      [Practise] [Next lesson] [Lessons]"
    `);
    expect(bot.study.progress.nextExercise(whoIs(ada), "l1-e9")?.id).toBe("l5-e1");
    bot.study.review.noteMistakes(whoIs(ada), ["mutable-default"]);
    expect(bot.study.review.start(whoIs(ada))).toMatchObject({ question: { id: "l5-q" }, total: 1 });
  });

  it("starts a new term for another beginning, keeps the older posts, and leads newcomers through the list", async () => {
    const { server, daily, moderator, ada, bot, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const question = await moderator
      .command("mod term", { lessons: "6, 2-3", start: "18 Jan" })
      .reply("Start term 2");
    await moderator.click(question, "Confirm").reply("Term 2 is saved");
    expect(bot.study.courseOf(server.id).lessons).toHaveLength(6);
    for (const date of ["01-18", "01-25", "02-01"]) await tickAt(`2027-${date} 09:00`);
    expect(lessonsPosted(postsIn(daily))).toEqual(["l1", "l6", "l2", "l3"]);
    expect(wholeText(await ada.command("exercise", { name: "l1-e1" }).reply())).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      Topic 1
      🧩 Title of l1-e1
      Set \`answer\` to 42.
      Write it · ★☆☆ · 10 points
      [Open the form] [Hint] [Solution]
      [Read the lesson] [Skip]"
    `);
    const { catchUp } = bot.study.progress.advice(whoIs(ada));
    expect(
      catchUp.map((step) => (step.kind === "read" ? step.page.lesson.id : step.exercise.id)).join(" "),
    ).toBe("l6 l6-e1 l6-e2 l2 l2-e1 l2-e2");
    await moderator.command("mod term", { lessons: "4, 5" }).reply("Start term 3");
    const whole = await moderator
      .click(await moderator.command("mod term").reply(), "Whole course")
      .reply("Change this term?");
    await moderator.click(whole, "Confirm").reply("Term 2 is saved");
    expect(bot.study.courseOf(server.id).lessons).toHaveLength(6);
  });

  it("keeps the lessons that the term has had, whatever its last lesson", async () => {
    const { daily, moderator, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await moderator.click(await moderator.command("mod term", { lessons: "1-4" }).reply(), "Confirm").reply();
    for (const date of ["01-11", "01-18"]) await tickAt(`2027-${date} 09:00`);
    expect(
      wholeText(await moderator.command("mod term", { last_lesson: "1" }).reply()),
    ).toMatchInlineSnapshot(`
      "🗓️ Change this term?
      \`11 Jan\` 1. Topic 1
      \`18 Jan\` **2. Topic 2** ← now

      It ends on **Sun 24 Jan**.
      In the whole course, these are lessons \`1, 2\`.
      [Confirm] [Cancel]"
    `);
  });

  it("speaks of a list of one lesson in the singular", async () => {
    const { daily, moderator, setUp } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    expect(wholeText(await moderator.command("mod term", { lessons: "1" }).reply())).toMatchInlineSnapshot(`
      "🗓️ Start term 1 on Mon 11 Jan?
      \`11 Jan\` **1. Topic 1** ← now

      It ends on **Sun 17 Jan**.
      In the whole course, this is lesson \`1\`.
      [Confirm] [Cancel]"
    `);
  });

  it("shows the term that was just planned, and gives it the same list if it has only a start", async () => {
    const { daily, moderator, setUp, tickAt } = await startGroup({ course });
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    const confirm = async (options: Record<string, string>) =>
      moderator.click(await moderator.command("mod term", options).reply(), "Confirm").reply("is saved");
    await confirm({ lessons: "1, 2" });
    const planned = await confirm({ start: "18 Jan" });
    expect(wholeText(planned)).toMatchInlineSnapshot(`
      "Term 2 is saved.
      🗓️ Term 2
      \`18 Jan\` 1. Topic 1
      \`25 Jan\` 2. Topic 2

      It ends on **Sun 31 Jan**.
      In the whole course, these are lessons \`1, 2\`.

      **Term 1** goes on until this one starts.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Whole course]
      [Next two weeks] [See term 1] [Cancel term 2]"
    `);
    const running = await moderator.click(planned, "See term 1").reply("takes over");
    expect(wholeText(running)).toMatchInlineSnapshot(`
      "🗓️ Term 1
      \`11 Jan\` **1. Topic 1** ← now
      \`18 Jan\` 2. Topic 2

      By itself it would end on **Sun 24 Jan**.
      In the whole course, these are lessons \`1, 2\`.

      **Term 2** takes over on **Mon 18 Jan**.

      To choose and order its lessons, give /mod term a list of \`lessons\`, such as \`1-3, 10, 6\`. To plan a new term, add a \`start\`.
      [Whole course]
      [Next two weeks] [See term 2] [Cancel term 2]"
    `);
    await moderator.click(running, "See term 2").reply("🗓️ Term 2");
    expect(wholeText(await moderator.command("mod term", { lessons: "all" }).reply())).toMatchInlineSnapshot(`
      "🗓️ Start term 2 on Mon 18 Jan?
      \`18 Jan\` 1. Topic 1
      \`25 Jan\` 2. Topic 2
      \` 1 Feb\` 3. Topic 3
      \` 8 Feb\` 4. Topic 4
      \`15 Feb\` 5. Topic 5
      \`22 Feb\` 6. Topic 6

      It ends on **Sun 28 Feb**.

      This replaces the earlier plan for term 2.

      Term 1 goes on until that day at most.

      The new term has its own board and may post exercises again. Members keep their solves, points and streaks.
      [Confirm] [Cancel]"
    `);

    await setUp({ course: false });
    await moderator.command("mod term").reply("`11 Jan` **A withdrawn lesson** ← now");
    await moderator.command("mod term", { lessons: "essentials" }).reply("has no lessons to choose from");
  });

  it("offers two ready plans of the bundled course, in which no lesson lacks one that it needs", async () => {
    for (const lessons of [bundled.lessons, ...readyPlans(bundled).map((plan) => plan.lessons)])
      expect(
        unmetNeeds(
          lessons.map(({ id }) => id),
          bundled,
        ),
      ).toEqual([]);
    const { daily, moderator, setUp } = await startGroup({ course: bundled });
    const calendar = await moderator.click(await setUp({ daily_channel: daily }), "Term").reply("Term 1");
    expect(
      wholeText(await moderator.click(calendar, "Ten weeks").reply("Start term 1")),
    ).toMatchInlineSnapshot(`
      "🗓️ Start term 1 on Mon 11 Jan?
      \`11 Jan\` **1. Classes and objects** ← now
      \`18 Jan\` 2. Instance attributes
      \`25 Jan\` 3. Instance methods
      \` 1 Feb\` 4. Class attributes
      \` 8 Feb\` 5. Class and static methods
      \`15 Feb\` 6. Inheritance
      \`22 Feb\` 7. Attribute lookup
      \` 1 Mar\` 8. Showing and comparing
      \` 8 Mar\` 9. Composition
      \`15 Mar\` 10. Dataclass basics

      It ends on **Sun 21 Mar**.
      In the whole course, these are lessons \`1-7, 9, 10, 12\`.
      [Confirm] [Cancel]"
    `);
    const suggested = async (typed: string) =>
      (await moderator.autocomplete("mod term", "lessons", typed)).map(({ name }) => name);
    expect((await suggested("")).slice(0, 3)).toEqual([
      "Essentials in six weeks",
      "Ten weeks",
      "Whole course",
    ]);
    expect(await suggested("1-3, compos")).toEqual(["1-3, 10 · Composition"]);
    expect((await suggested("1-3, 6"))[0]).toBe("1-3, 6");
    await moderator.command("mod term", { lessons: "1-3, 10 · Composition, 6" }).reply("`1-3, 10, 6`");
    await moderator.command("mod term", { lessons: "6 weeks" }).reply("It ends on **Sun 21 Feb**");
    expect(
      wholeText(await moderator.command("mod term", { lessons: "1-3, inheritence" }).reply()),
    ).toMatchInlineSnapshot(
      `"There is no lesson \`inheritence\`. Did you mean \`inheritance\`? Write the list like \`1-3, 10, 6\`."`,
    );
  }, 120_000);
});

describe("/mod setup course", () => {
  it("leaves only the server's own content, from lesson 1, and brings the course back with nothing lost", async () => {
    const { server, daily, moderator, ada, bot, setUp, tickAt, other } = await startGroup({ course });
    const { study } = bot;
    const save = (id: string, text: string) =>
      study.content.save(server.id, { id, fileName: `${id}.md`, text });
    submit(study, whoIs(ada), "l1-e1");
    save("l1-e2", exerciseFile("l1-e2", { statement: "Corrected." }).replace("basics", "l1"));
    const saved = await setUp({ daily_channel: daily, course: false });
    expect(wholeText(saved)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ⚙️ Settings saved
      📅 Daily exercise
      Every day at 09:00 in <#ID>
      ⏭️ Coming up
      There is nothing to post yet. Add a lesson or an exercise with /mod add.
      🌍 Time zone
      UTC (now 08:00)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      Nobody
      📚 Dunder's course
      Off. Members see only your own content.
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    await ada.command("exercise").reply("This server has no exercises yet.");
    await ada.command("lesson").reply("This server has no lessons yet.");
    for (const name of ["progress", "review", "daily"])
      expect((await ada.command(name).reply()).text).not.toMatch(/went wrong|have solved/);

    save("basics", lessonFile("basics", 30, ["Ours"]));
    save("own-e1", exerciseFile("own-e1"));
    await tickAt("2027-01-11 09:00");
    expect(postsIn(daily)).toEqual(["Mon 11 Jan own-e1"]);
    expect(wholeText(await ada.command("lesson").reply())).toMatchInlineSnapshot(`
      "Lesson 1 · About basics
      Ours
      Text.
      ✅ You have read this lesson
      Now practise. You have solved 0 of its 1 exercise.
      Page 1 of 1
      [Practise] [Lessons]"
    `);
    expect(study.courseOf(server.id).exercises.map(({ id }) => id)).toEqual(["own-e1"]);
    expect(study.courseOf(other.server.id)).toBe(course);

    const content = await moderator.click(saved, "Content").reply("📚 Content");
    expect(wholeText(content)).toMatchInlineSnapshot(`
      "📚 Content
      This server has 1 lesson and 1 exercise.
      Files of your own: 3. Retired: 0.

      /mod add adds an exercise or a lesson.
      /mod edit changes an exercise, yours or the course's.
      /mod retire hides one, or brings it back.

      Dunder's course is **off**, so members see only your own content. To start your lesson 1 without waiting for next week, give /mod term a \`start\`.
      [Settings] [Switch the course on]"
    `);
    await moderator.click(content, "Switch the course on").reply("is **on**");
    expect(study.progress.of(whoIs(ada))).toMatchObject({ solved: 1, exercises: 55 });
    expect(study.courseOf(server.id).exercise("l1-e2")?.statement).toBe("Corrected.");
  });
});

describe("/exercise for a strong member", () => {
  it("prefers a ★★★ that can be begun to a project's later stage", async () => {
    const project = termCourse([
      { week: 1, exercises: 0, stages: 3 },
      { week: 2, exercises: 3 },
    ]);
    const { ada, bot } = await startGroup({ course: project });
    const hard = () => bot.study.progress.nextExercise(whoIs(ada), undefined, 3)?.id;
    expect(hard()).toBe("l2-e3");
    for (const id of ["l1-s1", "l1-s2"]) submit(bot.study, whoIs(ada), id);
    expect(hard()).toBe("l1-s3");
  });

  it("can skip to an outgrown exercise when no other is left", async () => {
    const { ada, bot } = await startGroup({ course });
    for (const { id } of course.exercises)
      if (!["l1-e1", "l6-e7"].includes(id)) submit(bot.study, whoIs(ada), id);
    expect(bot.study.progress.nextExercise(whoIs(ada))?.id).toBe("l6-e7");
    expect(bot.study.progress.nextExercise(whoIs(ada), "l6-e7")?.id).toBe("l1-e1");
  });

  it("keeps to the chosen difficulty on Skip, and says when no other is left", async () => {
    const { ada, bot } = await startGroup({ course });
    for (const { id, difficulty } of course.exercises)
      if (difficulty === 3 && !["l1-e7", "l4-e7"].includes(id)) submit(bot.study, whoIs(ada), id);
    const first = await ada.command("exercise", { difficulty: 3 }).reply("Title of l1-e7");
    const second = await ada.click(first, "Skip").reply("Title of l4-e7");
    const last = await ada.click(second, "Skip").reply("Title of l1-e7");
    submit(bot.study, whoIs(ada), "l4-e7");
    expect(wholeText(await ada.click(last, "Skip").reply())).toMatchInlineSnapshot(`
      "There is no other ★★★ exercise left for you to solve.
      [Next exercise]"
    `);
  });

  it("finds by difficulty, and offers no ★ of a lesson long behind them", async () => {
    const { server, ada, bot } = await startGroup({ course });
    const ben = server.join("ben");
    await ada.command("exercise", { difficulty: 3 }).reply("Title of l1-e7");
    submit(bot.study, whoIs(ada), "l3-e7");
    for (const id of ["l3-e4", "l3-e5"]) submit(bot.study, whoIs(ben), id);
    await ada.command("exercise").reply("Title of l1-e4");
    await ben.command("exercise").reply("Title of l1-e1");
    expect(bot.study.progress.nextExercise(whoIs(ada), "l1-e9")?.id).toBe("l2-e1");
    await ada.command("lesson").reply();
    expect(bot.study.progress.advice(whoIs(ada)).next).toMatchObject({ exercise: { id: "l1-e4" } });
    await ada.command("exercise", { difficulty: 1 }).reply("Title of l2-e1");
    for (const { id, difficulty } of course.exercises)
      if (difficulty === 3) submit(bot.study, whoIs(ben), id);
    expect(wholeText(await ben.command("exercise", { difficulty: 3 }).reply())).toMatchInlineSnapshot(`
      "There is no ★★★ exercise left for you to solve.
      [Next exercise]"
    `);
  });
});

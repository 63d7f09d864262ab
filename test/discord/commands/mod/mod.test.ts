import { describe, expect, it } from "vitest";
import { controlsOf, type Message } from "../../../../src/fake-discord/index.js";
import { postsIn, startGroup, whoIs } from "../../../support/group.js";
import { day, exerciseFile, submit, testCourse } from "../../../support/study.js";
import { wholeText } from "../../../support/whole-text.js";

const REFUSED = "That is for moderators";
const NEXT_LESSON =
  "---\nid: next\nkind: lesson\ntitle: Next\nweek: 2\nsummary: More.\n---\n\n## Page\n\nText.\n";
const NEXT_EXERCISE = exerciseFile("n1").replace("lesson: basics", "lesson: next");

describe("/mod", () => {
  it("is for Manage Server and the moderator role, in every command, suggestion, button and menu", async () => {
    const { server, daily, ada, moderator, other, bot, setUp } = await startGroup();
    const tutors = server.addRole("Tutors");
    expect(
      wholeText(
        await moderator
          .command("mod setup", { moderator_role: server.everyone })
          .reply("everyone a moderator"),
      ),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      That would make everyone a moderator. Choose a role that only moderators have.

      Nothing was changed: send the whole command again."
    `);
    await setUp({ moderator_role: tutors, daily_channel: daily });
    await other.ada.command("mod setup").reply(REFUSED);
    for (let number = 1; number <= 6; number++) submit(bot.study, whoIs(ada), `e${number}`);

    ada.roles = [tutors];
    expect(
      wholeText(
        await ada
          .command("mod setup", { moderator_role: tutors })
          .reply("Only someone with **Manage Server**"),
      ),
    ).toMatchInlineSnapshot(`
      "Only someone with **Manage Server** can change the moderator role.

      Nothing was changed: send the whole command again."
    `);
    const screens = [
      await ada.command("mod setup").reply("Settings"),
      await ada.command("mod queue", { exercise: "e5" }).reply("is queued"),
      await ada.select(await ada.command("mod schedule").reply(), "Wed 13 Jan").reply("Pick one"),
      await ada.command("mod pause", { until: "friday" }).reply("5 days"),
      await ada.command("mod insights").reply("Page 1 of 2"),
      await ada.command("mod term").reply("Term 1"),
      await ada.command("mod term", { weeks_per_lesson: 2 }).reply("Start term 1"),
      await ada.command("mod pause", { until: "1 May" }).reply("Is that right?"),
    ];

    ada.roles = [];
    const state = () => [bot.study.servers.settings(server.id), bot.study.term.days(server.id, 14)];
    const before = state();
    for (const screen of screens)
      for (const control of controlsOf(screen)) {
        const id = control.custom_id ?? "";
        const value = "options" in control ? control.options[0]?.value : undefined;
        await (value ? ada.select(screen, value, id) : ada.click(screen, id)).reply(REFUSED);
      }
    for (const name of ["setup", "term", "schedule", "pause", "insights"])
      await ada.command(`mod ${name}`).reply(REFUSED);
    for (const name of ["post", "queue"]) await ada.command(`mod ${name}`, { exercise: "e1" }).reply(REFUSED);
    await ada.command("mod repair", { date: "yesterday" }).reply(REFUSED);
    expect(await ada.autocomplete("mod post", "exercise", "")).toEqual([]);
    expect(state()).toEqual(before);
  });

  it("setup understands times and zones, changes nothing when it does not, and turns things off", async () => {
    const { server, daily, moderator, bot, setUp } = await startGroup();
    expect(wholeText(await setUp({ daily_channel: daily, timezone: "CST" }))).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      \`CST\` can mean several time zones. Which one?
      - America/Chicago (now 02:00)
      - America/Mexico City (now 02:00)
      - America/Havana (now 03:00)
      - Asia/Shanghai (now 16:00)

      Nothing was changed: send the whole command again."
    `);
    expect(wholeText(await setUp({ daily_channel: daily, time: "25:00" }))).toMatchInlineSnapshot(`
      "I can't read \`25:00\` as a time. Write it like \`9am\` or \`21:30\`.

      Nothing was changed: send the whole command again."
    `);
    expect(bot.study.servers.settings(server.id).dailyChannelId).toBeNull();
    const saved = await setUp({ daily_channel: daily, time: "21.30", timezone: "europe/berlin" });
    expect(wholeText(saved)).toMatchInlineSnapshot(`
      "⚙️ Settings saved
      📅 Daily exercise
      Every day at 21:30 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Basics**
      \`Mon 11 Jan\` Title of e1
      \`Tue 12 Jan\` Title of e4
      \`Wed 13 Jan\` Title of e2
      The next post comes <t:1799699400:R>.
      🌍 Time zone
      Europe/Berlin (now 09:00)
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    expect(
      wholeText(
        await moderator
          .select(saved, "Daily exercise")
          .reply(/Off\. Give <\/mod setup:\d+> a `daily_channel`/),
      ),
    ).toMatchInlineSnapshot(`
      "⚙️ Settings saved
      📅 Daily exercise
      Off. Give /mod setup a \`daily_channel\`.
      🌍 Time zone
      Europe/Berlin (now 09:00)
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      Nobody
      🛡️ Moderators
      Anyone with Manage Server
      [Set up] [Schedule]
      [Members] [Content]"
    `);
  });

  it("setup names each missing permission, and posting starts once they are given", async () => {
    const { server, daily, moderator, setUp } = await startGroup({ time: "2027-01-11 12:00" });
    daily.deny(server.bot, "EmbedLinks", "ReadMessageHistory", "CreatePublicThreads", "MentionEveryone");
    const reply = await setUp({ daily_channel: daily, ping_role: server.addRole("Students") });
    expect(wholeText(reply)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ⚙️ Settings saved
      ⚠️ **The daily exercise:** I need **Embed Links** and **Read Message History** in <#ID>. Allow that under Edit Channel → Permissions.

      ⚠️ **Threads:** I need **Create Public Threads** in <#ID> to open a thread for each post.

      ⚠️ **The ping:** I need **Mention @everyone, @here and All Roles** in <#ID>, or the role must allow anyone to mention it.
      📅 Daily exercise
      Every day at 09:00 in <#ID>
      ⏭️ Coming up
      📖 **Lesson 1 · Basics**
      \`Mon 11 Jan\` Title of e1
      \`Tue 12 Jan\` Title of e4
      \`Wed 13 Jan\` Title of e2
      The next post comes now.
      🌍 Time zone
      UTC (now 12:00)
      Give /mod setup your city as \`timezone\`.
      🏆 Leaderboard
      Off. Give /mod setup a \`leaderboard_channel\`.
      🔔 Ping with each post
      <@&ID>
      🛡️ Moderators
      Anyone with Manage Server
      [Change] [Schedule] [Check again]
      [Term] [Members] [Content]
      [Turn something off…]"
    `);
    daily.allow(server.bot, "EmbedLinks", "ReadMessageHistory");
    expect((await moderator.click(reply, "Check again").reply()).text).not.toContain("Embed Links");
    await daily.waitForMessage("Title of e1");
  });

  it("post makes an exercise the day's, in place of the scheduled one, and only once", async () => {
    const { general, daily, ada, moderator, bot, setUp, tickAt } = await startGroup();
    expect(wholeText(await ada.command("daily").reply("no daily exercise yet"))).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      This server has no daily exercise yet. A moderator can start it with /mod setup.

      Any new exercise or a review counts for your streak.
      [Try an exercise] [Review]"
    `);
    expect(
      wholeText(await moderator.command("mod post", { exercise: "e99" }).reply("Did you mean")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      There is no exercise called \`e99\`. It may be misspelled, or retired. Did you mean one of these?
      [Post Title of e9] [Post Title of e19] [Post Title of e29]"
    `);
    expect(
      wholeText(await moderator.command("mod post", { exercise: "e2" }).reply("now the day's exercise")),
    ).toMatchInlineSnapshot(
      `"📅 **Title of e2** is now the day's exercise. [See the post](https://discord.com/channels/ID/ID/ID)"`,
    );
    expect(postsIn(general)).toEqual(["Mon 11 Jan e2"]);
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    await Promise.all(
      [1, 2].map(() => moderator.command("mod post", { exercise: "e3" }).reply("now the day's")),
    );
    expect(wholeText(await ada.command("daily").reply("Title of e3"))).toMatchInlineSnapshot(`
      "📅 **[Daily exercise #2](<https://discord.com/channels/ID/ID/ID>)** · ends <t:1799744400:R>
      -# Nobody has solved it yet
      Lesson 1 · Basics
      🧩 Title of e3
      Set \`answer\` to 42.
      Write it · ★★★ · 50 points
      [Open the form] [Hint] [Solution]
      [Read the lesson] [Skip]"
    `);
    expect(["e2", "e3"].map((id) => submit(bot.study, whoIs(ada), id).bonus)).toEqual([0, 10]);
    for (const date of [12, 13]) await tickAt(`2027-01-${date} 09:00`);
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e3", "Tue 12 Jan e1", "Wed 13 Jan e5"]);
  });

  it("queue and schedule decide what is posted on which day", async () => {
    const { daily, moderator, setUp, tickAt } = await startGroup({
      course: testCourse(30, NEXT_LESSON, NEXT_EXERCISE),
    });
    await setUp({ daily_channel: daily });
    expect(
      wholeText(
        await moderator.command("mod queue", { exercise: "e9", date: "2027-01-10" }).reply("has passed"),
      ),
    ).toMatchInlineSnapshot(`"2027-01-10 has passed. Choose today or a later date."`);
    expect(
      wholeText(
        await moderator
          .command("mod queue", { exercise: "e9", date: "3/4" })
          .reply("I can't read `3/4` as a date"),
      ),
    ).toMatchInlineSnapshot(
      `"I can't read \`3/4\` as a date. Write it like \`2027-01-11\`, \`11 Jan\` or \`friday\`."`,
    );
    expect(
      wholeText(
        await moderator.command("mod queue", { exercise: "e9", date: "sunday" }).reply("for **Sun 17 Jan**"),
      ),
    ).toMatchInlineSnapshot(`
      "📌 **Title of e9** is queued for **Sun 17 Jan**.
      📅 The next two weeks
      \`Mon 11 Jan\` Title of e1
      \`Tue 12 Jan\` Title of e2
      \`Wed 13 Jan\` Title of e5
      \`Thu 14 Jan\` Title of e8
      \`Fri 15 Jan\` Title of e3
      \`Sat 16 Jan\` Title of e6
      \`Sun 17 Jan\` Title of e9 📌
      \`Mon 18 Jan\` Title of n1
      \`Tue 19 Jan\` Title of e4
      \`Wed 20 Jan\` Title of e7
      \`Thu 21 Jan\` Title of e10
      \`Fri 22 Jan\` Title of e11
      \`Sat 23 Jan\` Title of e12
      \`Sun 24 Jan\` Title of e13
      📌 1 queued
      Every day at 09:00, UTC
      The last menu picks the weekdays.
      [Change a day…]
      [Take out of the queue…]
      [Days of the week with a post]"
    `);
    expect(
      wholeText(await moderator.command("mod queue", { exercise: "e7" }).reply("for **Mon 11 Jan**")),
    ).toMatchInlineSnapshot(`
      "📌 **Title of e7** is queued for **Mon 11 Jan**.
      📅 The next two weeks
      \`Mon 11 Jan\` Title of e7 📌
      \`Tue 12 Jan\` Title of e2
      \`Wed 13 Jan\` Title of e5
      \`Thu 14 Jan\` Title of e8
      \`Fri 15 Jan\` Title of e3
      \`Sat 16 Jan\` Title of e6
      \`Sun 17 Jan\` Title of e9 📌
      \`Mon 18 Jan\` Title of n1
      \`Tue 19 Jan\` Title of e1
      \`Wed 20 Jan\` Title of e4
      \`Thu 21 Jan\` Title of e10
      \`Fri 22 Jan\` Title of e11
      \`Sat 23 Jan\` Title of e12
      \`Sun 24 Jan\` Title of e13
      📌 2 queued
      Every day at 09:00, UTC
      The last menu picks the weekdays.
      [Change a day…]
      [Take out of the queue…]
      [Days of the week with a post]"
    `);
    const screen: Message = await moderator
      .command("mod queue", { exercise: "e8" })
      .reply("for **Tue 12 Jan**");
    expect(wholeText(screen)).toMatchInlineSnapshot(`
      "📌 **Title of e8** is queued for **Tue 12 Jan**.
      📅 The next two weeks
      \`Mon 11 Jan\` Title of e7 📌
      \`Tue 12 Jan\` Title of e8 📌
      \`Wed 13 Jan\` Title of e2
      \`Thu 14 Jan\` Title of e5
      \`Fri 15 Jan\` Title of e3
      \`Sat 16 Jan\` Title of e6
      \`Sun 17 Jan\` Title of e9 📌
      \`Mon 18 Jan\` Title of n1
      \`Tue 19 Jan\` Title of e1
      \`Wed 20 Jan\` Title of e4
      \`Thu 21 Jan\` Title of e10
      \`Fri 22 Jan\` Title of e11
      \`Sat 23 Jan\` Title of e12
      \`Sun 24 Jan\` Title of e13
      📌 3 queued
      Every day at 09:00, UTC
      The last menu picks the weekdays.
      [Change a day…]
      [Take out of the queue…]
      [Days of the week with a post]"
    `);
    await moderator.select(screen, "e7", "mod-dequeue").reply();
    await moderator.select(screen, ["Monday", "Tuesday", "Wednesday", "Friday"], "mod-weekdays").reply();
    await moderator.select(screen, "Tue 12 Jan", "mod-day").reply();
    await moderator.select(screen, "e20").reply();
    await moderator.select(screen, "Wed 13 Jan", "mod-day").reply();
    expect(
      wholeText(
        await moderator.click(screen, "Make it a break").reply(/Tue 12 Jan` Title of e20.*Break.*No post/s),
      ),
    ).toMatchInlineSnapshot(`
      "⏸️ **Wed 13 Jan** is a break: no post, and nobody's streak ends.
      📅 The next two weeks
      \`Mon 11 Jan\` Title of e8 📌
      \`Tue 12 Jan\` Title of e20 📌
      \`Wed 13 Jan\` ⏸️ Break
      \`Thu 14 Jan\` No post
      \`Fri 15 Jan\` Title of e3
      \`Sat 16 Jan\` No post
      \`Sun 17 Jan\` Title of e9 📌
      \`Mon 18 Jan\` Title of n1
      \`Tue 19 Jan\` Title of e1
      \`Wed 20 Jan\` Title of e2
      \`Thu 21 Jan\` No post
      \`Fri 22 Jan\` Title of e4
      \`Sat 23 Jan\` No post
      \`Sun 24 Jan\` No post
      📌 3 queued
      Mon, Tue, Wed, Fri at 09:00, UTC
      The last menu picks the weekdays.
      [Change a day…]
      [Take out of the queue…]
      [Days of the week with a post]"
    `);
    for (let date = 11; date <= 18; date++) await tickAt(`2027-01-${date} 09:00`);
    expect(postsIn(daily)).toEqual([
      "Mon 11 Jan e8",
      "Tue 12 Jan e20",
      "Fri 15 Jan e3",
      "Sun 17 Jan e9",
      "Mon 18 Jan n1",
    ]);
    expect(
      wholeText(
        await moderator.command("mod queue", { exercise: "e9", date: "today" }).reply("has had its post"),
      ),
    ).toMatchInlineSnapshot(`"Mon 18 Jan has had its post. /mod post posts another one now."`);
  });

  it("repeats a command with the exercise that was meant, and says which one lost its date", async () => {
    const { server, general, daily, moderator, bot, setUp } = await startGroup();
    const meant = async (command: string, options = {}) => {
      const question = await moderator
        .command(`mod ${command}`, { exercise: "Titel of e9", ...options })
        .reply();
      return moderator.click(question, /Title of e9$/).reply();
    };
    expect(wholeText(await meant("edit"))).toMatchInlineSnapshot(
      `"I can't find the file of **Title of e9** any more. Ask whoever runs me to restore it, or add your own version with /mod add."`,
    );
    await meant("post");
    expect(postsIn(general)).toEqual(["Mon 11 Jan e9"]);
    await setUp({ daily_channel: daily });
    await moderator.command("mod queue", { exercise: "e7", date: "friday" }).reply();
    expect((await meant("queue", { date: "friday" })).content).toMatchInlineSnapshot(`
      "📌 **Title of e9** is queued for **Fri 15 Jan**.
      **Title of e7** had that date. It is now queued for **Tue 12 Jan**."
    `);
    await meant("regrade");
    expect(bot.study.regrades.of(server.id)).toMatchObject([{ exerciseId: "e9" }]);
  });

  it("wants the year of a date that is more than half a year away", async () => {
    const { daily, moderator, setUp } = await startGroup({ time: "2027-01-04 08:00" });
    await setUp({ daily_channel: daily });
    const queue = (date: string) => moderator.command("mod queue", { exercise: "e9", date }).reply();
    const refusal = wholeText(await queue("3 Jan"));
    expect(refusal).toMatchInlineSnapshot(
      `"The next \`3 Jan\` is more than half a year away. If you mean that day, write it with its year: \`2028-01-03\`."`,
    );
    expect(wholeText(await moderator.command("mod term", { start: "3 Jan" }).reply())).toBe(refusal);
    expect(wholeText(await queue("30 Dec"))).toMatchInlineSnapshot(
      `"The next \`30 Dec\` is more than half a year away. If you mean that day, write it with its year: \`2027-12-30\`."`,
    );
    expect(await moderator.autocomplete("mod queue", "date", "3 Jan")).toContainEqual({
      name: "Mon 3 Jan 2028",
      value: "2028-01-03",
    });
    expect((await queue("Mon 3 Jan 2028")).content).toMatchInlineSnapshot(
      `"📌 **Title of e9** is queued for **Mon 3 Jan 2028**."`,
    );
  });

  it("pause stops posts and keeps streaks, until it is ended", async () => {
    const { daily, ada, moderator, bot, setUp, tickAt } = await startGroup();
    await setUp({ daily_channel: daily });
    submit(bot.study, whoIs(ada), "e1");
    expect(
      wholeText(
        await moderator
          .command("mod pause", { from: "20 Jan", until: "2027-01-15" })
          .reply("before it starts"),
      ),
    ).toMatchInlineSnapshot(
      `"The break would end on Fri 15 Jan, before it starts on Wed 20 Jan. Check the dates."`,
    );
    await moderator.command("mod pause", { from: "1 Feb", until: "2 Feb" }).reply();
    await moderator.command("mod pause", { until: "15 Jan" }).reply();
    const pauses = await moderator
      .command("mod pause", { until: "20 Jan" })
      .reply("Mon 11 Jan to Wed 20 Jan");
    expect(wholeText(pauses)).toMatchInlineSnapshot(`
      "⏸️ **Mon 11 Jan to Wed 20 Jan** (10 days)
      ⏸️ **Mon 1 Feb to Tue 2 Feb** (2 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Resume now] [Cancel the break from Mon 1 Feb]"
    `);
    await tickAt("2027-01-18 12:00");
    expect(wholeText(await ada.command("daily").reply("on a break until Wed 20 Jan"))).toMatchInlineSnapshot(`
      "⏸️ The group is on a break until Wed 20 Jan, and nobody's streak ends meanwhile.

      The next one comes <t:1800522000:R>.
      [Try an exercise] [Review]"
    `);
    expect(postsIn(daily)).toEqual([]);
    expect(
      wholeText(await moderator.click(pauses, "Resume now").reply(/^⏸️ \*\*Mon 1 Feb to Tue 2 Feb/)),
    ).toMatchInlineSnapshot(`
      "⏸️ **Mon 1 Feb to Tue 2 Feb** (2 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Cancel the break from Mon 1 Feb]"
    `);
    await tickAt("2027-01-18 12:01");
    expect(postsIn(daily)).toEqual(["Mon 18 Jan e1"]);
    expect(submit(bot.study, whoIs(ada), "e1").streak.length).toBe(2);
  });

  it("pause counts `until` from `from`, and asks before a break of over four weeks", async () => {
    const { server, moderator, bot } = await startGroup();
    expect(
      wholeText(
        await moderator
          .command("mod pause", { from: "friday", until: "monday" })
          .reply("Fri 15 Jan to Mon 18 Jan"),
      ),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      ⏸️ **Fri 15 Jan to Mon 18 Jan** (4 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Cancel the break from Fri 15 Jan]"
    `);
    expect((await moderator.autocomplete("mod pause", "until", "monday", { from: "friday" }))[0]?.value).toBe(
      "2027-01-18",
    );
    expect(
      wholeText(await moderator.command("mod pause", { from: "1 Feb", until: "28 Feb" }).reply("(28 days)")),
    ).toMatchInlineSnapshot(`
      "⏸️ **Fri 15 Jan to Mon 18 Jan** (4 days)
      ⏸️ **Mon 1 Feb to Sun 28 Feb** (28 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Cancel the break from Fri 15 Jan] [Cancel the break from Mon 1 Feb]"
    `);
    const question = await moderator
      .command("mod pause", { until: "10 Jan 2028" })
      .reply("**365 days**, from 2027-01-11 to 2028-01-10");
    expect(wholeText(question)).toMatchInlineSnapshot(`
      "That is a break of **365 days**, from 2027-01-11 to 2028-01-10. Is that right?
      [Yes, take this break] [Cancel]"
    `);
    expect(bot.study.servers.isPaused(server.id, day("2027-06-01"))).toBe(false);
    expect(
      wholeText(await moderator.click(question, "Yes, take this break").reply("(365 days)")),
    ).toMatchInlineSnapshot(`
      "⏸️ **Mon 11 Jan 2027 to Mon 10 Jan 2028** (365 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Resume now]"
    `);
  });

  it("pause says that its dates are swapped, and that an old button's break has changed", async () => {
    const { moderator } = await startGroup();
    const first = await moderator.command("mod pause", { from: "1 Feb", until: "2 Feb" }).reply();
    expect(wholeText(await moderator.command("mod pause", { from: "5 Feb", until: "3 Feb" }).reply())).toBe(
      "Wed 3 Feb comes before the first day, Fri 5 Feb. Check the order of the dates.",
    );
    await moderator.command("mod pause", { from: "2 Feb", until: "4 Feb" }).reply();
    const stale = await moderator.click(first, "Cancel the break from Mon 1 Feb").reply("did nothing");
    expect(wholeText(stale)).toMatchInlineSnapshot(`
      "That break has changed or ended since, so I did nothing.
      ⏸️ **Mon 1 Feb to Thu 4 Feb** (4 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Cancel the break from Mon 1 Feb]"
    `);
  });

  it("pause gives the year of a short break that is far off", async () => {
    const { moderator } = await startGroup();
    await moderator.command("mod pause").reply();
    const pauses = await moderator.command("mod pause", { from: "2028-01-03", until: "2028-01-05" }).reply();
    expect(wholeText(pauses)).toMatchInlineSnapshot(`
      "⏸️ **Mon 3 Jan 2028 to Wed 5 Jan 2028** (3 days)

      In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.
      [Cancel the break from Mon 3 Jan 2028]"
    `);
  });

  it("repair says so when one day does not bring a streak back", async () => {
    const { ada, moderator, bot, clock } = await startGroup();
    submit(bot.study, whoIs(ada), "e1");
    clock.set("2027-01-16 12:00");
    const repaired = await moderator.command("mod repair", { date: "12 Jan", member: ada }).reply();
    expect(wholeText(repaired)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      🩹 **Tue 12 Jan** now counts for ada. Their streak is still **0 days**.

      They missed every day from **Tue 12 Jan to Fri 15 Jan**.
      [Repair all 4 days]"
    `);
  });

  it("repair offers the whole gap after two days down, for everyone or for one member", async () => {
    const { server, ada, moderator, bot, clock } = await startGroup();
    const members = [ada, server.join("ben"), server.join("cy")];
    for (const member of members) submit(bot.study, whoIs(member), "e1");
    clock.set("2027-01-14 12:00");
    const lengths = () => members.map((member) => bot.study.streaks.of(whoIs(member)).length);
    const own = await moderator
      .command("mod repair", { date: "yesterday", member: ada })
      .reply("They missed every day from **Tue 12 Jan to Wed 13 Jan**");
    expect(wholeText(own)).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      🩹 **Wed 13 Jan** now counts for ada. Their streak was 0 days and is now **1**.

      They missed every day from **Tue 12 Jan to Wed 13 Jan**.
      [Repair both days]"
    `);
    expect(
      wholeText(await moderator.click(own, "Repair both days").reply("Their streak is **3 days**")),
    ).toMatchInlineSnapshot(`"🩹 **Tue 12 Jan to Wed 13 Jan** now counts. Their streak is **3 days**."`);
    const offer = await moderator
      .command("mod repair", { date: "yesterday" })
      .reply("2 members missed every day from **Tue 12 Jan to Wed 13 Jan**");
    expect(wholeText(offer)).toMatchInlineSnapshot(`
      "2 members missed every day from **Tue 12 Jan to Wed 13 Jan**, and lost a streak or a freeze.
      [Repair both days]"
    `);
    expect(lengths()).toEqual([3, 0, 0]);
    expect(
      wholeText(await moderator.click(offer, "Repair both days").reply("the 2 members who")),
    ).toMatchInlineSnapshot(
      `"🩹 **Tue 12 Jan to Wed 13 Jan** now counts for the 2 members who had lost a streak or a freeze then."`,
    );
    expect(lengths()).toEqual([3, 3, 3]);
    expect(
      wholeText(await moderator.command("mod repair", { date: "yesterday" }).reply("Nobody has lost")),
    ).toMatchInlineSnapshot(`"Nobody has lost a streak or a freeze on Wed 13 Jan."`);
  });

  it("repair restores a day for one member, or for all who lost it", async () => {
    const { server, ada, moderator, bot, clock } = await startGroup();
    const [ben, newcomer] = [server.join("ben", { nickname: "_ben_" }), server.join("newcomer")];
    for (const member of [ada, ben]) submit(bot.study, whoIs(member), "e1");
    clock.set("2027-01-13 12:00");
    for (const member of [ada, newcomer]) submit(bot.study, whoIs(member), "e2");
    const repair = (options: object) => moderator.command("mod repair", { date: "yesterday", ...options });
    expect(await moderator.autocomplete("mod repair", "date", "", { member: ada })).toEqual([
      { name: "Tue 12 Jan", value: "2027-01-12" },
    ]);
    expect(
      wholeText(await repair({ member: moderator }).reply("has never had a streak")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      mo has never had a streak here, so there is nothing to repair."
    `);
    expect(
      wholeText(await repair({ member: ben, date: "today" }).reply("is not over yet for \\_ben\\_,")),
    ).toMatchInlineSnapshot(`"Wed 13 Jan is not over yet for \\_ben\\_, who can still earn it."`);
    expect(wholeText(await repair({ date: "2020-01-01" }).reply("further back"))).toMatchInlineSnapshot(
      `"I can repair the last 8 weeks, and 2020-01-01 is further back."`,
    );
    expect(
      wholeText(await repair({ member: ada }).reply("was 1 day and is now **3**")),
    ).toMatchInlineSnapshot(
      `"🩹 **Tue 12 Jan** now counts for ada. Their streak was 1 day and is now **3**."`,
    );
    expect(wholeText(await repair({}).reply("the 1 member who"))).toMatchInlineSnapshot(
      `"🩹 **Tue 12 Jan** now counts for the 1 member who had lost a streak or a freeze then."`,
    );
    expect([ada, ben, newcomer].map((member) => bot.study.streaks.of(whoIs(member)).length)).toEqual([
      3, 2, 1,
    ]);
  });

  it("insights shows where the group is stuck, without names and only in its server", async () => {
    const { ada, moderator, other, bot } = await startGroup();
    const diagnoses = [{ id: "mutable-default" as const, line: 1, message: "" }];
    const failure = { summary: "", check: "`__init__` starts empty" };
    submit(bot.study, whoIs(ada), "e1");
    for (const member of [ada, ada, moderator])
      submit(bot.study, whoIs(member), "e2", { verdict: "failed", failure, diagnoses });
    submit(bot.study, whoIs(moderator), "e2");
    const text = wholeText(await moderator.command("mod insights").reply());
    expect(text).toMatchInlineSnapshot(`
      "📈 This week
      **2 active:** studied in the last 7 days
      **0 lapsed:** studied before, but not since
      **0 open questions**
      **0 disputed checks**
      📊 Where the group is stuck
      From 5 attempts by 2 members, hardest exercise first.
      🧗 Title of e2
      **1 of 2** solved it, in 4 attempts
      Fails most: \`__init__\` starts empty (3×)
      Mistake: A mutable default argument
      📖 First
      ✅ Title of e1
      **1 of 1** solved it, in 1 attempt
      🔍 Commonest mistakes
      **A mutable default argument**
      2 members, 3 times
      [First]"
    `);
    expect(text).not.toMatch(/ada|ID/);
    expect(
      wholeText(await other.moderator.command("mod insights").reply("Nobody has submitted")),
    ).toMatchInlineSnapshot(`
      "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
      📈 This week
      **0 active:** studied in the last 7 days
      **0 lapsed:** studied before, but not since
      **0 open questions**
      **0 disputed checks**
      📊 Nobody has submitted anything yet. Once they do, this shows where the group is stuck."
    `);
  });
});

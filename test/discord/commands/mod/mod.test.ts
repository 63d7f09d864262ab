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
    await moderator.command("mod setup", { moderator_role: server.everyone }).reply("everyone a moderator");
    await setUp({ moderator_role: tutors, daily_channel: daily });
    await other.ada.command("mod setup").reply(REFUSED);
    for (let number = 1; number <= 6; number++) submit(bot.study, whoIs(ada), `e${number}`);

    ada.roles = [tutors];
    await ada.command("mod setup", { moderator_role: tutors }).reply("Only someone with **Manage Server**");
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
    expect((await setUp({ daily_channel: daily, timezone: "CST" })).text).toMatch(
      /Which one\?.*Chicago.*Nothing was changed/s,
    );
    expect((await setUp({ daily_channel: daily, time: "25:00" })).text).toContain("I can't read `25:00`");
    expect(bot.study.servers.settings(server.id).dailyChannelId).toBeNull();
    const saved = await setUp({ daily_channel: daily, time: "21.30", timezone: "europe/berlin" });
    expect(saved.text).toMatch(/Every day at 21:30.*Title of e1.*Europe\/Berlin/s);
    expect(saved.text).not.toContain("⚠️");
    await moderator.select(saved, "Daily exercise").reply(/Off\. Give <\/mod setup:\d+> a `daily_channel`/);
  });

  it("setup names each missing permission, and posting starts once they are given", async () => {
    const { server, daily, moderator, setUp } = await startGroup({ time: "2027-01-11 12:00" });
    daily.deny(server.bot, "EmbedLinks", "ReadMessageHistory", "CreatePublicThreads", "MentionEveryone");
    const reply = await setUp({ daily_channel: daily, ping_role: server.addRole("Students") });
    expect(reply.text).toMatch(
      /\*\*Embed Links\*\* and \*\*Read Message History.*Create Public Threads.*Mention @everyone/s,
    );
    daily.allow(server.bot, "EmbedLinks", "ReadMessageHistory");
    expect((await moderator.click(reply, "Check again").reply()).text).not.toContain("Embed Links");
    await daily.waitForMessage("Title of e1");
  });

  it("post makes an exercise the day's, in place of the scheduled one, and only once", async () => {
    const { general, daily, ada, moderator, bot, setUp, tickAt } = await startGroup();
    await ada.command("daily").reply("no daily exercise yet");
    await moderator.command("mod post", { exercise: "e99" }).reply("Did you mean");
    await moderator.command("mod post", { exercise: "e2" }).reply("now the day's exercise");
    expect(postsIn(general)).toEqual(["Mon 11 Jan e2"]);
    await setUp({ daily_channel: daily });
    await tickAt("2027-01-11 09:00");
    await Promise.all(
      [1, 2].map(() => moderator.command("mod post", { exercise: "e3" }).reply("now the day's")),
    );
    await ada.command("daily").reply("Title of e3");
    expect(["e2", "e3"].map((id) => submit(bot.study, whoIs(ada), id).bonus)).toEqual([0, 10]);
    for (const date of [12, 13]) await tickAt(`2027-01-${date} 09:00`);
    expect(postsIn(daily)).toEqual(["Mon 11 Jan e3", "Tue 12 Jan e1", "Wed 13 Jan e5"]);
  });

  it("queue and schedule decide what is posted on which day", async () => {
    const { daily, moderator, setUp, tickAt } = await startGroup({
      course: testCourse(30, NEXT_LESSON, NEXT_EXERCISE),
    });
    await setUp({ daily_channel: daily });
    await moderator.command("mod queue", { exercise: "e9", date: "2027-01-10" }).reply("has passed");
    await moderator
      .command("mod queue", { exercise: "e9", date: "3/4" })
      .reply("I can't read `3/4` as a date");
    await moderator.command("mod queue", { exercise: "e9", date: "sunday" }).reply("for **Sun 17 Jan**");
    await moderator.command("mod queue", { exercise: "e7" }).reply("for **Mon 11 Jan**");
    const screen: Message = await moderator
      .command("mod queue", { exercise: "e8" })
      .reply("for **Tue 12 Jan**");
    await moderator.select(screen, "e7", "mod-dequeue").reply();
    await moderator.select(screen, ["Monday", "Tuesday", "Wednesday", "Friday"], "mod-weekdays").reply();
    await moderator.select(screen, "Tue 12 Jan", "mod-day").reply();
    await moderator.select(screen, "e20").reply();
    await moderator.select(screen, "Wed 13 Jan", "mod-day").reply();
    await moderator.click(screen, "Make it a break").reply(/Tue 12 Jan` Title of e20.*Break.*No post/s);
    for (let date = 11; date <= 18; date++) await tickAt(`2027-01-${date} 09:00`);
    expect(postsIn(daily)).toEqual([
      "Mon 11 Jan e8",
      "Tue 12 Jan e20",
      "Fri 15 Jan e3",
      "Sun 17 Jan e9",
      "Mon 18 Jan n1",
    ]);
    await moderator.command("mod queue", { exercise: "e9", date: "today" }).reply("has had its post");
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
      `"**Title of e9** belongs to the shared course, so it can't be edited here. You can hide it with /mod retire, or add your own version with /mod add."`,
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
    await moderator.command("mod pause", { from: "20 Jan", until: "2027-01-15" }).reply("before it starts");
    await moderator.command("mod pause", { from: "1 Feb", until: "2 Feb" }).reply();
    await moderator.command("mod pause", { until: "15 Jan" }).reply();
    const pauses = await moderator
      .command("mod pause", { until: "20 Jan" })
      .reply("Mon 11 Jan to Wed 20 Jan");
    await tickAt("2027-01-18 12:00");
    await ada.command("daily").reply("on a break until Wed 20 Jan");
    expect(postsIn(daily)).toEqual([]);
    await moderator.click(pauses, "Resume now").reply(/^⏸️ \*\*Mon 1 Feb to Tue 2 Feb/);
    await tickAt("2027-01-18 12:01");
    expect(postsIn(daily)).toEqual(["Mon 18 Jan e1"]);
    expect(submit(bot.study, whoIs(ada), "e1").streak.length).toBe(2);
  });

  it("pause counts `until` from `from`, and asks before a break of over four weeks", async () => {
    const { server, moderator, bot } = await startGroup();
    await moderator
      .command("mod pause", { from: "friday", until: "monday" })
      .reply("Fri 15 Jan to Mon 18 Jan");
    expect((await moderator.autocomplete("mod pause", "until", "monday", { from: "friday" }))[0]?.value).toBe(
      "2027-01-18",
    );
    await moderator.command("mod pause", { from: "1 Feb", until: "28 Feb" }).reply("(28 days)");
    const question = await moderator
      .command("mod pause", { until: "10 Jan 2028" })
      .reply("**365 days**, from 2027-01-11 to 2028-01-10");
    expect(bot.study.servers.isPaused(server.id, day("2027-06-01"))).toBe(false);
    await moderator.click(question, "Yes, take this break").reply("(365 days)");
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
    await moderator.click(own, "Repair all 2 days").reply("Their streak is **3 days**");
    const offer = await moderator
      .command("mod repair", { date: "yesterday" })
      .reply("2 members missed every day from **Tue 12 Jan to Wed 13 Jan**");
    expect(lengths()).toEqual([3, 0, 0]);
    await moderator.click(offer, "Repair all 2 days").reply("the 2 members who");
    expect(lengths()).toEqual([3, 3, 3]);
    await moderator.command("mod repair", { date: "yesterday" }).reply("Nobody has lost");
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
    await repair({ member: moderator }).reply("has never had a streak");
    await repair({ member: ben, date: "today" }).reply("is not over yet for \\_ben\\_,");
    await repair({ date: "2020-01-01" }).reply("further back");
    await repair({ member: ada }).reply("was 1 day and is now **3**");
    await repair({}).reply("the 1 member who");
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
    const { text, embeds } = await moderator.command("mod insights").reply();
    expect(embeds[0]?.title).toBe("📈 This week");
    expect(embeds[1]?.fields?.[0]).toEqual({
      name: "🧗 Title of e2",
      value:
        "**1 of 2** solved it, in 4 attempts\nFails most: `__init__` starts empty (3×)\nMistake: A mutable default argument\n📖 First",
    });
    expect(text).toContain("**A mutable default argument**\n2 members, 3 times");
    expect(text).not.toMatch(new RegExp(`ada|${ada.id}`));
    await other.moderator.command("mod insights").reply("Nobody has submitted");
  });
});

import { describe, expect, it } from "vitest";
import { csvFiles } from "../../../../src/discord/commands/mod/members/csv.js";
import type { Member } from "../../../../src/fake-discord/index.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { enrol, openTestStudy, submit } from "../../../support/study.js";
import { plainLessons, termCourse } from "../../../support/term-course.js";
import { wholeText } from "../../../support/whole-text.js";

const course = termCourse(plainLessons(4));

describe("/mod members", () => {
  it("names who is behind and who is stuck, attaches the CSV, and only counts those who hide", async () => {
    const { server, daily, moderator, ada, bot, discord, setUp, tickAt } = await startGroup({
      course,
      zone: "Europe/Berlin",
    });
    const { study } = bot;
    const settings = await setUp({ daily_channel: daily, timezone: "Berlin" });
    await moderator.click(settings, "Members").reply("There is nobody to show yet.");
    for (const date of ["01-11", "01-18", "01-25"]) await tickAt(`2027-${date} 09:00`);
    const join = (name: string, ...solvedIds: string[]): Member => {
      const member = server.join(`user${name.length}${solvedIds.length}`);
      study.members.seen(whoIs(member), name);
      for (const id of solvedIds) submit(study, whoIs(member), id, { code: "SECRET = 1" });
      return member;
    };
    const formula = join("=SUM(1,1)", "l1-e1", "l1-e2");
    join('Zoë "<&>"');
    join("山田太郎", "l1-e1", "l3-e1", "l3-e2");
    study.members.setHidden(whoIs(join("Hides", "l1-e1")), true);
    for (const _ of [1, 2, 3])
      submit(study, whoIs(formula), "l2-e1", { verdict: "failed", code: "SECRET = 2" });
    const statement = await formula.command("exercise", { name: "l2-e1" }).reply();
    await formula.click(await formula.click(statement, /solution/i).reply(), "Open it").reply("answer = 42");
    study.members.seen(whoIs(formula), "=SUM(1,1)");

    const reply = await moderator.command("mod members").reply("Who is where", 60_000);
    expect(reply.visibleTo).toBe(moderator.id);
    expect(wholeText(reply)).toMatchInlineSnapshot(`
      "👥 Who is where
      The group is at **Lesson 3 · Topic 3**.
      3 members, 2 behind the group.
      1 member hides, and is not shown.
      Furthest behind
      1. **Zoë "\\<&>"**: 2 lessons behind, 0 solved, no answer yet
      2. **=SUM(1,1)**: 1 lesson behind, 2 solved, last answer <t:1800864000:R>
      3. **山田太郎**: 3 solved, last answer <t:1800864000:R>
      Stuck
      **=SUM(1,1)**: Title of l2-e1, 3 attempts
      Names that the picture cannot show
      Row 3: 山田太郎
      A darker cell means more exercises solved in that lesson. Yellow: the group's lesson. Red name: behind. Orange frame: stuck after 3 attempts or more.
      [Common mistakes]
      📎 members.png
      📎 members.csv"
    `);
    const [png, csv] = reply.attachments.map((file) => discord.download(file));
    expect(String(png?.subarray(1, 4))).toBe("PNG");
    const rows = String(csv)
      .replace(/\d{15,}/g, "ID")
      .split("\r\n");
    expect(rows).toHaveLength(1 + 3 * 36 + 1);
    expect(rows[0]).toBe(
      "\ufeffmember,member_id,lesson,exercise,exercise_id,solved_at,attempts,opened_solution,points",
    );
    expect(rows.filter((row) => /,l[12]-e1,/.test(row))).toMatchInlineSnapshot(`
      [
        "山田太郎,<@ID>,1,Title of l1-e1,l1-e1,2027-01-25 09:00,1,no,10",
        "山田太郎,<@ID>,2,Title of l2-e1,l2-e1,,0,no,0",
        ""'=SUM(1,1)",<@ID>,1,Title of l1-e1,l1-e1,2027-01-25 09:00,1,no,10",
        ""'=SUM(1,1)",<@ID>,2,Title of l2-e1,l2-e1,,3,yes,0",
        ""Zoë ""<&>""",<@ID>,1,Title of l1-e1,l1-e1,,0,no,0",
        ""Zoë ""<&>""",<@ID>,2,Title of l2-e1,l2-e1,,0,no,0",
      ]
    `);
    expect(String(csv)).not.toMatch(/SECRET|Hides/);
    await ada.command("mod members").reply("That is for moderators");
  });

  it("lets other work run while it reads a group, and splits a CSV that is too large", async () => {
    const { study } = openTestStudy(course);
    const members = Array.from({ length: 23 }, (_, at) => ({ serverId: "s", userId: `u${at}` }));
    enrol(study, ...members);
    const asker = { serverId: "s", userId: "moderator" };
    let otherWorkRan = false;
    setImmediate(() => {
      otherWorkRan = true;
    });
    const readBefore: string[] = [];
    for await (const { userId } of study.roster.members(asker)) if (!otherWorkRan) readBefore.push(userId);
    expect(readBefore).toHaveLength(5);

    const files: Buffer[] = [];
    const options = { course, zone: "UTC", withUnopened: true, largestBytes: 10_000 };
    for await (const file of csvFiles(study.roster.members(asker), options)) files.push(file);
    expect(Math.max(...files.map(({ length }) => length))).toBeLessThanOrEqual(10_000);
    expect(new Set(files.flatMap((file) => String(file).split("\r\n").slice(1, -1))).size).toBe(23 * 36);
  });
});

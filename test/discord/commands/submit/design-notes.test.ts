import { expect, it, vi } from "vitest";
import type { Member } from "../../../../src/fake-discord/index.js";
import { sharedEmbedded as sandbox } from "../../../support/embedded.js";
import { block } from "../../../support/grader.js";
import { startGroup } from "../../../support/group.js";
import { enrol, exerciseOf, lessonFile, openTestStudy, testCourse } from "../../../support/study.js";
import { press, submit } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const teaching = (id: string, week: number, title: string, note: string): string =>
  `${lessonFile(id, week, [title])}\n${block(`python teaches=${note}`, "pass")}\n`;

const course = testCourse(
  2,
  teaching("warm-up", 0, "Conditions", "spelled-out-boolean"),
  teaching("errors", 2, "Catching", "broad-except"),
);

const FLAWED = `answer = 42
def is_right(text):
    try:
        return (int(text) == answer) == True
    except:
        return False`;

/** The verdict once the bot has added `addition` to it. */
async function verdictWith(member: Member, code: string, addition: string) {
  const { id } = await submit(member, "e1", code);
  return vi.waitUntil(() => member.sees().find((each) => each.id === id && each.text.includes(addition)), {
    timeout: 30_000,
  });
}

it("adds one note that the course has reached to a pass, tells of the improvement, and counts both", async () => {
  const { ada, moderator } = await startGroup({ sandbox, course });
  const noted = await verdictWith(ada, FLAWED, "📐");
  expect(wholeText(noted)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    ✅ Title of e1: passed
    ⭐ **+10 points**. You have 10 in all.
    🔥 Day 1 of a new streak. Come back tomorrow!
    📐 A design note on line 4
    \`\`\`python
    return (int(text) == answer) == True
    \`\`\`
    This line compares a value with \`True\` or \`False\`, which adds nothing to a condition. Use the value itself, with \`not\` if you need the opposite.
    -# This costs no points. You can send an improved answer if you like.
    [Next exercise] [Solution]
    [Improve it] [Conditions]
    [Progress] [Share] [Remind me at 19:00]"
  `);
  expect((await press(ada, noted, /Conditions/)).embeds[0]?.title).toMatchInlineSnapshot(`"Conditions"`);

  expect(wholeText(await verdictWith(ada, "answer = 42", "👏"))).toMatchInlineSnapshot(`
    "✅ Title of e1: passed
    You had solved this before, so there are no new points.
    👏 You improved the design
    Your code no longer has this:
    - Spelling out True and False
    [Next exercise] [Solution]
    [Progress] [Share]"
  `);
  expect(wholeText(await moderator.command("mod insights").reply())).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    📈 This week
    **1 active:** studied in the last 7 days
    **0 lapsed:** studied before, but not since
    **0 open questions**
    **0 disputed checks**
    📊 Where the group is stuck
    From 2 attempts by 1 member, hardest exercise first.
    ✅ Title of e1
    **1 of 1** solved it, in 2 attempts
    📖 First
    📐 Commonest design notes
    **Spelling out True and False**
    1 member, 1 answer, 1 improved since
    📖 Conditions
    [First] [Conditions]"
  `);
});

const who = { serverId: "1", userId: "2" };
const found = [{ id: "broad-except" as const, line: 5, message: "" }];

it("shows a note from a later lesson once the member has read its page, and tells of an improvement once", () => {
  const { study } = openTestStudy(course);
  enrol(study, who);
  const record = (notes: typeof found) => study.designNotes.record(who, exerciseOf(study, "1", "e1"), notes);
  expect(record(found).shown).toBeUndefined();
  expect(record([]).improved).toEqual([]);

  for (const page of course.pagesTeaching("broad-except")) study.reading.lookUp(who, page);
  expect(record(found).shown?.page.title).toBe("Catching");
  expect([record(found).improved, record([]).improved, record([]).improved]).toEqual([
    [],
    ["broad-except"],
    [],
  ]);
});

it("shows a note on an earlier exercise once the group has reached its lesson", () => {
  const { study } = openTestStudy(course);
  enrol(study, who);
  study.servers.configure("1", { dailyChannelId: "10" });
  const record = () => study.designNotes.record(who, exerciseOf(study, "1", "e1"), found);
  expect(record().shown).toBeUndefined();

  const term = study.term.current("1");
  if (term) study.term.markOpened(term, { monday: study.servers.today("1"), lessonId: "errors" }, 0);
  expect(record().shown?.page.title).toBe("Catching");
});

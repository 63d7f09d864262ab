import { afterAll, expect, it, vi } from "vitest";
import type { Member } from "../../../../src/fake-discord/index.js";
import { EmbeddedSandbox } from "../../../../src/sandbox/embedded/embedded-sandbox.js";
import { block } from "../../../support/grader.js";
import { startGroup } from "../../../support/group.js";
import { enrol, exerciseOf, lessonFile, openTestStudy, testCourse } from "../../../support/study.js";
import { press, submit } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const sandbox = new EmbeddedSandbox();
afterAll(() => sandbox.close());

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
  expect(wholeText(noted)).toMatchInlineSnapshot();
  expect((await press(ada, noted, /Conditions/)).embeds[0]?.title).toMatchInlineSnapshot();

  expect(wholeText(await verdictWith(ada, "answer = 42", "👏"))).toMatchInlineSnapshot();
  expect(wholeText(await moderator.command("mod insights").reply())).toMatchInlineSnapshot();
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

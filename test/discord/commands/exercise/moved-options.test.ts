import { beforeEach, describe, expect, it } from "vitest";
import type { Member, Message } from "../../../../src/fake-discord/index.js";
import { courseFrom, lessonFile, questionFile } from "../../../support/study.js";
import { idsOf, letterOf, press, titleOf, useStudyRoom } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

const FILES = { pick: questionFile("pick", "difficulty: 1"), check: questionFile("check", "review: true") };
const room = useStudyRoom({
  course: courseFrom([lessonFile("basics", 1, ["Asking: question=check", "End"]), ...Object.values(FILES)]),
});

function save(edit: (text: string) => string): void {
  for (const [id, text] of Object.entries(FILES))
    room.bot.study.content.save(room.server.id, { id, fileName: `${id}.md`, text: edit(text) });
}
const moveOptions = () => save((text) => text.replace(/(- \[x\] This\n.*\n)(.*\n.*\n)/, "$2$1"));
beforeEach(() => save((text) => text));

function withoutVersions(message: Message): Message {
  const old = JSON.parse(JSON.stringify(message).replace(/(:[AB]):[\w-]{4}"/g, '$1"'));
  expect(old).not.toEqual(JSON.parse(JSON.stringify(message)));
  room.discord.world.messages.put(old);
  return old;
}

async function lessonQuestion(member: Member): Promise<Message> {
  return press(member, await member.command("lesson").reply(), "Next");
}

async function reviewQuestion(member: Member): Promise<Message> {
  await member.command("lesson").reply();
  return member.command("review").reply();
}

describe.each([
  ["today's button", (message: Message) => message],
  ["a button of release 1.1.0", withoutVersions],
])("%s", (_, asSent) => {
  it("is no attempt once the options have moved, and works while they have not", async () => {
    const ada = room.newcomer();
    const open = async () => asSent(await ada.command("exercise", { name: "pick" }).reply());
    const old = await open();
    moveOptions();
    expect(wholeText(await press(ada, old, "A"))).toBe(
      "A moderator has changed this exercise, so that doesn't count as an attempt. Open it again.\n[Title of pick]",
    );
    const current = await open();
    save((text) => text.replace(/(- \[x\] This\n.*\n)(.*\n.*\n)/, "$2$1").replace("Yes.", "Indeed."));
    await press(ada, current, "B");
    expect(room.bot.practice.open(idsOf(ada), "pick").state).toMatchObject({ attempts: 1, pointsEarned: 10 });
  });

  it.each([
    ["a lesson", lessonQuestion],
    ["a review", reviewQuestion],
  ])("asks the question of %s again once the options have moved", async (_, ask) => {
    const ada = room.newcomer();
    const old = asSent(await ask(ada));
    moveOptions();
    const again = await press(ada, old, letterOf(old, "This"));
    expect([again.content, again.embeds.length, titleOf(again)]).toEqual([
      "A moderator has changed this question, so that did not count. Here it is again.",
      1,
      titleOf(old),
    ]);
    expect((await press(ada, asSent(again), letterOf(again, "This"))).embeds[1]?.title).toMatch(/^✅/);
  });
});

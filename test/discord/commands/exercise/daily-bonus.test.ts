import { expect, it } from "vitest";
import type { Member } from "../../../../src/fake-discord/index.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { submit } from "../../../support/study.js";
import { codeIn, press } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

it("the day's bonus for an exercise solved earlier cannot be had by copying", async () => {
  const { ada, server, moderator, daily, bot, setUp, clock } = await startGroup();
  const bob = server.join("bob");
  const open = (member: Member) => member.command("exercise", { name: "e2" }).reply();
  for (const member of [ada, bob]) submit(bot.study, whoIs(member), "e2", { code: "answer = 6 * 7" });
  await bot.practice.saveDraft(whoIs(ada), "e2", { code: "answer = 6 * 7", version: 0 });
  bot.study.exercises.share(whoIs(bob), "e2");
  const seenBefore = await press(ada, await open(ada), "Solution");
  expect(await codeIn(ada.click(await open(ada), "Open the form"))).toBe("answer = 6 * 7");

  clock.set("2027-01-11 08:30");
  await setUp({ daily_channel: daily });
  await moderator.command("mod post", { exercise: "e2" }).reply();
  expect(await codeIn(ada.click(await open(ada), "Open the form"))).toBeUndefined();
  expect(wholeText(await press(ada, await open(ada), "Solution"))).toMatchInlineSnapshot(`
    "🔑 Open the solution?
    **Title of e2** is today's exercise, and a new answer earns **10 points**. If you open the solution today, you give them up. Hints are free.
    [Keep trying] [Hint] [Open it]"
  `);
  const warning = await press(ada, seenBefore, /Others' solutions/);
  expect(warning.text).not.toContain("6 * 7");
  expect(wholeText(await press(ada, warning, "Open it"))).toMatchInlineSnapshot(`
    "🔑 Title of e2: solution
    \`\`\`python
    answer = 42
    \`\`\`
    Your own solution stays private unless you offer it. Only members who solved this could read it.
    [Others' solutions (1)] [Offer mine to others]
    [Next exercise]"
  `);
  expect([ada, bob].map((member) => submit(bot.study, whoIs(member), "e2").bonus)).toEqual([0, 10]);
});

it("seeing, updating and withdrawing a shared solution keeps the day's bonus", async () => {
  const { ada, moderator, bot, clock } = await startGroup();
  const solution = async () => press(ada, await ada.command("exercise", { name: "e2" }).reply(), "Solution");
  submit(bot.study, whoIs(ada), "e2", { code: "answer = 6 * 7" });
  bot.study.members.setHidden(whoIs(ada), true);
  expect(wholeText(await press(ada, await solution(), "Offer mine to others"))).toMatchInlineSnapshot(`
    "🔑 Title of e2: solution
    \`\`\`python
    answer = 42
    \`\`\`
    Members who solve this can read your solution, without your name, because you are hidden.
    [See what I offer] [Withdraw mine]
    [Next exercise]"
  `);
  submit(bot.study, whoIs(ada), "e2", { code: "answer = 40 + 2" });

  clock.set("2027-01-11 08:30");
  await moderator.command("mod post", { exercise: "e2" }).reply();
  const offered = await press(ada, await solution(), "See what I offer");
  expect(wholeText(offered)).toMatchInlineSnapshot(`
    "👥 Title of e2: your solution
    \`\`\`python
    answer = 6 * 7
    \`\`\`
    Members who solve this can read your solution, without your name, because you are hidden.
    [Offer my latest instead] [Withdraw mine] [Model solution]"
  `);
  const updated = await press(ada, offered, "Offer my latest instead");
  expect(wholeText(updated)).toMatchInlineSnapshot(`
    "👥 Title of e2: your solution
    \`\`\`python
    answer = 40 + 2
    \`\`\`
    Members who solve this can read your solution, without your name, because you are hidden.
    [Withdraw mine] [Model solution]"
  `);
  expect(wholeText(await press(ada, updated, "Withdraw mine"))).toMatchInlineSnapshot(`
    "👥 Title of e2: your solution
    You offer no solution to this exercise.
    Your own solution stays private unless you offer it. Only members who solved this could read it.
    [Offer mine to others] [Model solution]"
  `);
  expect(submit(bot.study, whoIs(ada), "e2").bonus).toBe(10);
});

import { expect, it } from "vitest";
import { startGroup, whoIs } from "../support/group.js";
import { submit } from "../support/study.js";
import { plainLessons, termCourse } from "../support/term-course.js";

const course = termCourse(plainLessons(6));

it("leads a member who has worked only in a late lesson on from there", async () => {
  const { ada, bot } = await startGroup({ course });
  const next = () => bot.study.progress.advice(whoIs(ada)).next;
  submit(bot.study, whoIs(ada), "l5-e1");
  expect(next()).toMatchObject({ page: { lesson: { id: "l1" } } });
  for (const { id } of course.exercisesOf("l5")) submit(bot.study, whoIs(ada), id);
  expect(next()).toMatchObject({ page: { lesson: { id: "l6" } } });
  await ada.command("lesson", { topic: "2" }).reply();
  expect(next()).toMatchObject({ exercise: { lesson: "l2" } });
});

it("tells a member and the moderators the same about who is behind, and who is ahead is not", async () => {
  const { server, daily, moderator, ada, bot, setUp, tickAt } = await startGroup({ course });
  await setUp({ daily_channel: daily });
  for (const date of ["01-11", "01-18", "01-25"]) await tickAt(`2027-${date} 09:00`);
  const ben = server.join("ben");
  for (const id of ["l5-e1", "l5-e2"]) submit(bot.study, whoIs(ada), id);
  for (const id of ["l1-e1", "l1-e2", "l5-e1"]) submit(bot.study, whoIs(ben), id);
  expect(bot.study.progress.advice(whoIs(ada))).toMatchObject({ catchUp: [], next: { kind: "daily" } });
  const { catchUp } = bot.study.progress.advice(whoIs(ben));
  expect(catchUp.map((step) => (step.kind === "read" ? step.page.lesson : step.exercise).id)).toEqual([
    "l2",
    "l2-e1",
    "l2-e2",
  ]);
  const { standings } = await bot.study.roster.overview(whoIs(moderator));
  expect(standings.map(({ solved, lessonsBehind }) => [solved, lessonsBehind])).toEqual([
    [3, 1],
    [2, 0],
  ]);
});

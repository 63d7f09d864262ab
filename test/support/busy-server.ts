import type { Member, Study } from "../../src/study/study.js";
import { block } from "./grader.js";
import {
  day,
  exerciseFile,
  exerciseOf,
  lessonFile,
  questionFile,
  storeOf,
  submit,
  testCourse,
} from "./study.js";

const WARM_UP = `${lessonFile("warm-up", 0, ["Loops"])}\n${block("python teaches=index-loop", "pass")}\n`;

export const BUSY_COURSE = testCourse(
  3,
  questionFile("q1", "review: true\nmistakes: [mutable-default]"),
  WARM_UP,
);

/** Leaves a row in every table, with `secret` in the member's name and all their code. Needs `BUSY_COURSE`. */
export async function doEverything(
  study: Study,
  who: Member,
  secret: string,
): Promise<{ programId: string }> {
  const { serverId } = who;
  const code = `answer = 42  # ${secret}`;
  study.servers.configure(serverId, { zone: "Europe/Berlin", dailyChannelId: "10", boardChannelId: "11" });
  study.servers.pause(serverId, day("2027-02-01"), day("2027-02-07"));
  study.outbox.update(study.outbox.begin(serverId, "leaderboard", "11"), { messageId: "12" });
  study.content.save(serverId, { id: "own", fileName: "own.md", text: exerciseFile("own", { order: 9 }) });
  study.content.retire(serverId, "e3");
  const term = study.term.current(serverId);
  if (term) study.term.markOpened(term, { monday: day("2027-01-11"), lessonId: "basics" }, 0);
  study.daily.enqueue(serverId, "own");
  study.daily.confirm(study.daily.begin(serverId, exerciseOf(study, serverId, "e1"), "10"), "13");

  study.members.seen(who, secret);
  study.members.setZone(who, "Asia/Tokyo");
  study.members.setReminder(who, 19 * 60);
  const page = study.courseOf(serverId).page("basics");
  if (page) study.reading.open(who, page);
  submit(study, who, "e1", {
    code,
    verdict: "failed",
    diagnoses: [{ id: "mutable-default", line: 1, message: "" }],
  });
  submit(study, who, "e1", { code, verdict: "failed", interactionId: `asked-${serverId}-${who.userId}` });
  const asked = study.submissions.attempt(who, `asked-${serverId}-${who.userId}`);
  if (!asked) throw new Error("The attempt was not recorded.");
  const help = {
    id: `question-${serverId}-${who.userId}`,
    question: secret,
    disputed: true,
    channelId: "13",
  };
  const request = study.help.ask(asked, help);
  study.help.thank(request, who.userId);
  study.shares.add(who, `shared-${serverId}-${who.userId}`, { content: secret });
  study.help.setVolunteer(who, true);
  study.lessonRoles.save({ serverId, roleId: "14", lessons: 1 });
  study.regrades.request(serverId, "e1");
  submit(study, who, "e1", { code });
  study.exercises.share(who, "e1");
  const question = study.review.start(who);
  if (question.kind === "question") study.review.answer(who, question, true);
  const interactionId = `${serverId}-${who.userId}`;
  storeOf(study).submissions.addPending({
    ...who,
    interactionId,
    exerciseId: "e2",
    sentAt: study.clock.now(),
    replyTo: "a-token",
    code,
  });
  study.editorLinks.switchOn("https://dunder.example");
  study.editorLinks.linkTo(who, { kind: "exercise", id: "e1" });
  storeOf(study).programDrafts.addAndKeep({ ...who, id: "program/1", code, version: 1 }, 1);
  study.contentDrafts.save(who, { fileName: "mine.md", text: secret });
  study.designNotes.record(who, exerciseOf(study, serverId, "e1"), [
    { id: "index-loop", line: 1, message: secret },
  ]);
  study.programs.saveTrace(who, { code, steps: [], ending: { summary: secret } });
  return { programId: study.programs.save(who, { code, stdin: secret }) };
}

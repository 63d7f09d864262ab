import { pino } from "pino";
import { beforeAll, describe, expect, it } from "vitest";
import { allFeatures } from "../../src/discord/features.js";
import { createDownload } from "../../src/discord/framework/download.js";
import { handlersOf } from "../../src/discord/framework/feature.js";
import { buttonId, parseCustomId, ROUTES } from "../../src/discord/routes.js";
import type { Interaction, Member } from "../../src/fake-discord/index.js";
import { MemberLimits } from "../../src/practice/member-limits.js";
import { sharedEmbedded } from "../support/embedded.js";
import { graderOn } from "../support/grader.js";
import { practiceOn } from "../support/practice.js";
import { exerciseFile, openTestStudy } from "../support/study.js";
import { idsOf, NINE_LIVES, pressId, resultOf, selectWithId, useStudyRoom } from "../support/study-room.js";
import { wholeText } from "../support/whole-text.js";

const room = useStudyRoom({ sandbox: sharedEmbedded, clock: { now: () => Date.parse("2027-01-11T12:00Z") } });
const grader = graderOn();

it.each(["buttons", "selects", "modals"] as const)("each route of %s has a handler", (kind) => {
  const { study } = openTestStudy();
  const { features } = allFeatures({
    study,
    practice: practiceOn(study, grader),
    grader,
    download: createDownload(room.discord.apiUrl),
    jobs: new MemberLimits({}),
    logger: pino({ enabled: false }),
  });
  const handled = handlersOf(kind, features).map(([route]) => route);
  expect(Object.keys(ROUTES[kind]).filter((route) => !handled.includes(route))).toEqual([]);
});

it("a wrong route or argument does not compile", () => {
  // @ts-expect-error The route is misspelled.
  const misspelled = buttonId("hnit", { exerciseId: "stack" });
  // @ts-expect-error An argument is missing.
  const incomplete = buttonId("hint");
  // @ts-expect-error An index is a number.
  const mistyped = buttonId("hint", { exerciseId: "stack", index: "first" });
  for (const id of [misspelled, incomplete, mistyped]) expect(parseCustomId("buttons", id)).toBeUndefined();
});

it.each(["UTC+5:30", "100%3A", "a::b:"])("the argument %s comes back unchanged", (zone) => {
  expect(parseCustomId("buttons", buttonId("me-zone", { zone }))).toEqual({ zone });
});

it.each(["from-the-future:1", "constructor", "hint"])("the unknown id %s is answered", async (id) => {
  expect(wholeText(await pressId(room, room.newcomer(), id).reply())).toBe(
    "That belongs to another version of Dunder. /help lists what I can do now.",
  );
});

// These ids are in messages that servers still have. Never change one: add to the lists.
describe("an id that release 1.0.0 sent still works", () => {
  let joined = 0;
  const moderator = (): Member => room.server.join(`moderator${++joined}`, { moderator: true });

  beforeAll(() => {
    room.bot.study.servers.pause(room.server.id, 20900, 20901);
  });

  /** The text of the reply, or the title of the form. */
  async function answerTo(interaction: Interaction): Promise<string> {
    const { data } = await interaction.acknowledged().then((answer) => ({ data: undefined, ...answer }));
    return data && "title" in data ? `form: ${data.title}` : (await resultOf(interaction)).text;
  }

  /** Stores what an id's `{name}` refers to, as the release did, and puts its key there. */
  function withStoredKey(id: string, member: Member): string {
    const { study } = room.bot;
    const who = idsOf(member);
    study.members.seen(who, member.user.username);
    const course = study.courseOf(who.serverId);
    const program = (code: string) => study.programs.save(who, { code, stdin: "" });
    const review = (pageId: string): string => {
      const page = course.page("cats", pageId);
      if (page) study.reading.open(who, page);
      const step = study.review.start(who);
      return step.kind === "question" ? step.sessionId : "";
    };
    const attempt = (verdict: "passed" | "failed"): string => {
      const exercise = course.exercise("cat-lives");
      const check = exercise?.kind === "fix" ? exercise.checks[0]?.name : undefined;
      const result = { verdict, checks: [], repairs: [], diagnoses: [], code: NINE_LIVES };
      const submission = { ...who, interactionId: member.id, sentAt: study.clock.now() };
      if (exercise)
        study.submissions.record(submission, exercise, { ...result, failure: { summary: "", check } });
      return member.id;
    };
    const stored: Record<string, () => string> = {
      me: () => member.id,
      program: () => program("cats = [[], []]"),
      failed: () => attempt("failed"),
      passed: () => attempt("passed"),
      choiceReview: () => review("trap-one-basket-for-all"),
      predictReview: () => review("a-first-cat"),
      draft: () => program(JSON.stringify({ title: "Bank", statement: "", solution: "", checks: "" })),
      upload: () => {
        const text = exerciseFile("uploaded").replace("lesson: basics\n", "");
        return program(JSON.stringify({ fileName: "uploaded.md", text }));
      },
    };
    return id.replace(/\{(\w+)\}/, (_, name: string) => stored[name]?.() ?? name);
  }

  it.each([
    ["lesson", "A first cat"],
    ["lesson:cats:takeaways", "Give each cat"],
    ["page:cats", "A first cat"],
    ["page:cats:takeaways", "Give each cat"],
    ["draw:cats:trap-one-basket-for-all", "The objects"],
    ["practise:cats:a-first-cat", "Nine lives"],
    ["run-page:cats:a-first-cat", "```\n9\n```"],
    ["edit:cats:a-first-cat", "form: Run Python"],
    ["edit-run", "form: Run Python"],
    ["edit-run:{program}", "form: Run Python"],
    ["draw-run:{program}", "The objects"],
    ["exercise:cat-lives", "lives = 8"],
    ["exercise:cat-lives:0", "lives = 8"],
    ["next", "Nine lives"],
    ["next:", "Nine lives"],
    ["next:cat-lives", "What the cat says"],
    ["skip:cat-lives", "What the cat says"],
    ["hint:cat-lives", "Hint 1 of 2"],
    ["hint:cat-lives:1", "Hint 2 of 2"],
    ["solution:cat-lives", "Open the solution?"],
    ["solution:cat-lives:0", "Open the solution?"],
    ["solution-open:cat-lives", "3 * 3"],
    ["solution-offer:cat-lives:yes", "Solve it first"],
    ["solution-offer:cat-lives:no", "Open the solution?"],
    ["solutions:cat-lives:0", "once you have solved it"],
    ["submit:cat-lives", "form: Nine lives"],
    ["submit:cat-lives:starter", "form: Nine lives"],
    ["submit:cat-lives:empty", "form: Nine lives"],
    ["submit:cat-lives:{program}", "form: Nine lives"],
    ["submit:cat-sound", "form: What the cat says"],
    ["choice:cat-toys:B", "✅ Where the toys go"],
    ["draw-attempt:{failed}", "The objects"],
    ["review", "nothing to review"],
    ["review-next", "nothing to review"],
    ["review-choice:{choiceReview}:0:B", "✅ Whose basket"],
    ["review-predict:{predictReview}:0", "form: "],
    ["progress", "Progress of"],
    ["progress:{me}:0", "Progress of"],
    ["progress-days", "day by day"],
    ["board:week:0", "This week"],
    ["board:streaks:0:tab", "streaks"],
    ["help", "Points and streaks"],
    ["me-zone:Asia/Tokyo", "Tokyo"],
    ["me-reminder:on", "19:00"],
    ["me-reminder:off", "**off**"],
    ["me-privacy:hide", "**hidden**"],
    ["me-privacy:show", "**visible**"],
    ["me-export", "everything that I keep"],
    ["me-keep", "Nothing was erased"],
    ["me-delete", "is erased"],
    ["mod-setup", "Time zone"],
    ["mod-schedule", /schedule|two weeks/i],
    ["mod-skip-day:20850", "is a break"],
    ["mod-pauses", "23 Mar"],
    ["mod-resume:1", /^(?!.*23 Mar).*break/is],
    ["mod-insights:0", /stuck|insights|this week/i],
    ["add:{draft}:", "form: Add an exercise"],
    ["add:{draft}:bank", "form: Edit the exercise"],
    ["add-replace:{upload}", "Title of uploaded"],
    ["restore:cat-lives", "Back for members"],
    ["restore-shared:cat-lives", "Back for members"],
  ])("the button %s", async (id, expected) => {
    const member = moderator();
    expect(await answerTo(pressId(room, member, withStoredKey(id, member)))).toMatch(expected);
  });

  it.each([
    ["share-attempt:{passed}", "solved **Nine lives**"],
    ["share-run:{program}", "cats = [[], []]"],
    ["share-progress", "shared their progress"],
  ])("the button %s", async (id, expected) => {
    const member = moderator();
    const shared = await pressId(room, member, withStoredKey(id, member)).reply(expected);
    expect(shared.visibleTo).toBeUndefined();
  });

  it.each([
    ["contents:cats", "takeaways", "Give each cat"],
    ["mod-off", "ping", "Time zone"],
    ["mod-day", "20832", "14 Jan"],
    ["mod-set-day:20832", "cat-lives", "Nine lives"],
    ["mod-dequeue", "cat-lives", "out of the queue"],
    ["mod-weekdays", "1", "weekdays are saved"],
    ["restore", "cat-lives", "Back for members"],
  ])("the menu %s", async (id, value, expected) => {
    expect(await answerTo(selectWithId(room, moderator(), id, value))).toMatch(expected);
  });

  const draft = { title: "Bank", statement: "Set `x` to 1.", solution: "x = 1", checks: "x" };

  it.each([
    ["submit:cat-lives:Ab3_-x9Z", "submit:cat-lives", { code0: NINE_LIVES }, "✅ Nine lives"],
    [
      "predict:cat-sound:Ab3_-x9Z",
      "submit:cat-sound",
      { answer: "['purr', 'purr']" },
      "✅ What the cat says",
    ],
    ["review-predict:{predictReview}:0:Ab3_-x9Z", "submit:cat-sound", { answer: "4" }, "Review done: 1 of 1"],
    ["run:Ab3_-x9Z", "edit-run", { code0: "print(6 * 7)" }, "```\n42\n```"],
    ["add::Ab3_-x9Z", "add:{draft}:", draft, "bank"],
    ["add:piggy:Ab3_-x9Z", "add:{draft}:", draft, "piggy"],
  ])("the form %s", async (id, opener, values, expected) => {
    const member = moderator();
    const form = await pressId(room, member, withStoredKey(opener, member)).modal();
    const sent = member.submit({ ...form, custom_id: withStoredKey(id, member) }, values);
    expect(await answerTo(sent)).toContain(expected);
  });
});

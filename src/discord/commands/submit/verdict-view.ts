import type { APIEmbedField } from "discord.js";
import type { Task } from "../../../course/task.js";
import { describeOrigin, errorLine } from "../../../grading/failures.js";
import type { Diagnosis, PythonError } from "../../../grading/results.js";
import type { Outline } from "../../../practice/member-study.js";
import type { Feedback, Graded, NotGraded, Recorded, Reward } from "../../../practice/types.js";
import { SandboxUnavailableError } from "../../../sandbox/sandbox.js";
import { explain } from "../../framework/errors.js";
import { buttonId } from "../../routes.js";
import {
  drawButton,
  editorButton,
  lessonButton,
  progressButton,
  shareButton,
  stepThroughButton,
} from "../../ui/buttons.js";
import {
  designFields,
  detailFields,
  diagnosisFields,
  repairFields,
  teachingButtons,
  traceback,
} from "../../ui/code/feedback.js";
import {
  type ActionRow,
  type Button,
  button,
  buttonRows,
  COLOUR,
  card,
  embed,
  mainButton,
  notice,
  textFile,
  type View,
} from "../../ui/message.js";
import {
  fit,
  inlineCode,
  lines,
  paragraphs,
  plural,
  sentence,
  splitMarkdown,
  titleWith,
} from "../../ui/text.js";
import { hintButton, solutionButton } from "../exercise/statement-view.js";
import { USUAL_TIME } from "../me/reminders.js";
import { askButton, thankButton } from "./help/question-views.js";
import { rewardText } from "./reward-text.js";

const MOST_CHECKS_NAMED = 3;
const SHORT_VALUE = 40;
const EXPLANATION_LENGTH = 2800;
const STOPPED = {
  error: "your code stopped with an error",
  timeout: "took too long",
  memory: "used too much memory",
  output: "printed too much",
};

export function nextButton(after: Task): Button {
  return mainButton("Next exercise", buttonId("next", { afterId: after.id }), "➡️");
}

export function verdictHeading(
  passed: boolean,
  task: Task,
  summary: string,
): { color: number; title: string } {
  const title = `${passed ? "✅" : "❌"} ${titleWith(task, summary)}`;
  return { color: passed ? COLOUR.passed : COLOUR.failed, title };
}

/** The other checks that failed. The title has already counted those that passed. */
function alsoFailedField({ checks, failure }: Feedback): APIEmbedField[] {
  const others = checks.filter(({ name, status }) => status === "failed" && name !== failure?.check);
  if (others.length === 0) return [];
  const names = others.slice(0, MOST_CHECKS_NAMED).map(({ name }) => `- ${fit(name, 150, sentence)}`);
  const more = others.length - names.length;
  return [{ name: "Also failed", value: lines(...names, more > 0 && `- and ${more} more`) }];
}

function checksSummary({ verdict, checks }: Feedback): string {
  const passed = checks.filter(({ status }) => status === "passed").length;
  if (verdict === "passed") return checks.length > 1 ? `all ${checks.length} checks passed` : "passed";
  return verdict === "failed" ? `${passed} of ${plural(checks.length, "check")} passed` : STOPPED[verdict];
}

/** A diagnosis shows its line, so a traceback that ends at that line is cut down to the error itself. */
function withoutDiagnosedLine(error: PythonError, diagnoses: Diagnosis[]): PythonError {
  const isShown = diagnoses.some(({ line }) => line === error.frames.at(-1)?.line);
  return isShown ? { ...error, frames: [], suggestion: undefined } : error;
}

/** A verdict shows one diagnosis: the likeliest that explains its failure, or else one for another check. */
function shownDiagnosis({ diagnoses }: Feedback): Diagnosis[] {
  return [diagnoses.find(({ check }) => check === undefined) ?? diagnoses[0] ?? []].flat();
}

function codeFeedback(task: Task, verdict: Feedback, reward: string, hasEarlierStages: boolean): View {
  const { failure, code } = verdict;
  const passed = verdict.verdict === "passed";
  const shown = shownDiagnosis(verdict);
  const isDiagnosed = shown.some(({ check }) => check === undefined);
  const error = failure?.error && traceback(withoutDiagnosedLine(failure.error, shown));
  // A traceback names its line already.
  const origin = isDiagnosed || error ? undefined : failure?.origin;
  const namesLine = shown.length > 0 || origin !== undefined || Boolean(failure?.error?.frames.length);
  const got = failure?.error && failure.got === errorLine(failure.error) ? undefined : failure?.got;
  const values = [
    { name: "Expected", text: failure?.expected, limit: 350, language: "python" },
    { name: "Got", text: got, limit: 350, language: "python" },
  ].flatMap(({ text, ...value }) => (text === undefined ? [] : { ...value, text }));
  // Short values go on one line each, so that a usual verdict fits a phone's screen.
  const areShort = values.every(({ text }) => text.length <= SHORT_VALUE && /^\S+( \S+)*$/.test(text));
  const below = areShort ? lines(...values.map(({ name, text }) => `**${name}** ${inlineCode(text)}`)) : "";
  const { fields, files } = detailFields([
    { name: "I typed", text: failure?.input || undefined, limit: 300 },
    { name: "I ran", text: failure?.ran, limit: 600, language: "python", below },
    ...(below && failure?.ran !== undefined ? [] : values),
    {
      name: "The value that was compared",
      text: failure?.compared && `>>> ${failure.compared.source}\n${failure.compared.value}`,
      limit: 300,
      language: "python",
    },
    { name: "Your code raised", text: error, limit: 500, language: "python" },
    { name: "Your code printed", text: failure?.printed || undefined, limit: 300 },
  ]);
  const description = failure
    ? lines(
        failure.check && `**${fit(failure.check, 150, sentence)}**`,
        !failure.isSummaryRedundant && fit(failure.summary, 450, sentence),
        origin && fit(describeOrigin(origin), 200, sentence),
        hasEarlierStages && namesLine && "-# Line numbers count your earlier stages too.",
      )
    : reward;
  return card({
    ...verdictHeading(passed, task, checksSummary(verdict)),
    description,
    fields: [
      // One mistake usually fails several checks, so with a diagnosis their names add nothing.
      ...(isDiagnosed
        ? [...diagnosisFields(shown, code), ...fields]
        : [...fields, ...diagnosisFields(shown, code), ...alsoFailedField(verdict)]),
      ...designFields(verdict),
      ...repairFields(verdict.repairs),
    ],
    files,
  });
}

/** How an answer to a question went, and why. */
function questionFeedback(question: Task, verdict: Feedback, reward: string): View {
  const { chosen, right } = verdict;
  const passed = verdict.verdict === "passed";
  const failure = chosen ? undefined : verdict.failure;
  const { fields, files } = detailFields([
    { name: "You wrote", text: failure?.got, limit: 500 },
    { name: "Python printed", text: failure?.expected, limit: 500 },
  ]);
  const why = paragraphs(
    chosen && `**${chosen.letter}.** ${chosen.explanation}`,
    right && `**The answer is ${right.letter}.** ${right.explanation}`,
    verdict.explanation,
  );
  const [start, ...more] = splitMarkdown(why, EXPLANATION_LENGTH);
  const heading = verdictHeading(passed, question, passed ? "correct" : "not quite");
  const explanation = paragraphs(start, more.length > 0 && "… The solution has the rest.");
  // Fields follow a description, so an explanation that comes after the fields needs an embed of its own.
  const apart = fields.length > 0 && explanation !== "";
  const description = paragraphs(
    failure && fit(failure.summary, 450, sentence),
    reward,
    !apart && explanation,
  );
  const embeds = [embed({ ...heading, description, fields })];
  if (apart) embeds.push({ color: heading.color, title: "Why", description: explanation });
  return { embeds, files };
}

/** A verdict without its buttons. `reward` is Markdown. */
export function feedbackView(task: Task, verdict: Feedback, reward = "", hasEarlierStages = false): View {
  return task.isQuestion
    ? questionFeedback(task, verdict, reward)
    : codeFeedback(task, verdict, reward, hasEarlierStages);
}

/** `programId` names code that is not the draft. */
function tryAgainButton({ id, input }: Task, programId?: string): Button {
  const emoji = input.type === "code" || input.type === "text" ? "✏️" : "👆";
  return mainButton("Try again", buttonId("submit", { exerciseId: id, from: programId }), emoji);
}

function passButtons(
  { task, attemptId, verdict }: Graded,
  { offersReminder, solvedRequestId }: Reward,
  course: Outline,
): ActionRow[] {
  const reminder = button(`Remind me at ${USUAL_TIME}`, buttonId("reminder", { state: "on" }), {
    emoji: "🔔",
  });
  const taught = verdict.notes?.[0]?.page;
  const page = taught && course.page(taught.lessonId, taught.id);
  return buttonRows(
    [nextButton(task), solutionButton(task)],
    page
      ? [
          button("Improve it", buttonId("submit", { exerciseId: task.id }), { emoji: "✏️" }),
          lessonButton(page, page.title),
        ]
      : [],
    [solvedRequestId !== undefined && thankButton(solvedRequestId)],
    [progressButton(), shareButton(buttonId("share-attempt", { attemptId })), offersReminder && reminder],
  );
}

function failureButtons(graded: Graded, course: Outline, editorUrl?: string): ActionRow[] {
  const { task, verdict, attemptId, programId, canStep, canDraw, offersHint } = graded;
  // More than four buttons would push the diagnosis off a phone's screen, so only the first two of these are offered.
  const help = [
    offersHint && hintButton(task),
    canStep && stepThroughButton(buttonId("step-attempt", { attemptId })),
    ...teachingButtons(shownDiagnosis(verdict), course),
    !offersHint && hintButton(task),
    task.isQuestion && solutionButton(task),
    canDraw && drawButton(buttonId("draw-attempt", { attemptId })),
  ];
  const [first, second] = help.filter(Boolean);
  return buttonRows(
    [tryAgainButton(task, programId), editorButton(editorUrl)],
    [first, second, askButton(attemptId)],
  );
}

export function verdictView(graded: Graded, course: Outline, editorUrl?: string): View {
  const { task, verdict, reward, hasEarlierStages, blockedBy, offersHint } = graded;
  const content = blockedBy
    ? `This stage builds on **${sentence(blockedBy.title)}**, which you haven't solved, so I ran only what you sent.`
    : offersHint && "Stuck? A hint may help.";
  return {
    ...feedbackView(task, verdict, reward && rewardText(reward), hasEarlierStages),
    ...(content && !reward && { content }),
    components: reward ? passButtons(graded, reward, course) : failureButtons(graded, course, editorUrl),
  };
}

export function notGradedView({ task, error, isWaiting, programId, unsaved }: NotGraded): View {
  const tryAgain = task && tryAgainButton(task, programId);
  if (isWaiting)
    return notice(
      error instanceof SandboxUnavailableError && error.reason === "closing"
        ? "🔄 I'm restarting. Your answer is saved, and I'll grade it as soon as I'm back. If nothing appears here in a few minutes, send it again."
        : `${explain(error)}\n\nYour answer is saved. It will be graded, and will count, when I am restarted.`,
      tryAgain,
    );
  const where = programId ? " Your code is saved." : unsaved ? " What you sent is attached." : "";
  return {
    ...notice(`${explain(error)}\n\nThis doesn't count as an attempt.${where}`, tryAgain),
    files: unsaved ? [textFile("code.py", unsaved)] : [],
  };
}

/** For a verdict that was recorded but never shown. */
export function recordedView({ task, passed, earned }: Recorded): View {
  if (!task)
    return notice(
      `Your answer ${passed ? "passed, and it counts" : "did not pass"}. Its exercise has since been deleted.`,
    );
  const description = passed
    ? lines(earned > 0 && `⭐ **+${plural(earned, "point")}**.`, "This result came late, but it counts.")
    : "I couldn't show you the details. Send it again to see them.";
  return card({
    ...verdictHeading(passed, task, passed ? "passed" : "did not pass"),
    description,
    components: buttonRows(passed ? [nextButton(task), solutionButton(task)] : [tryAgainButton(task)], [
      progressButton(),
    ]),
  });
}

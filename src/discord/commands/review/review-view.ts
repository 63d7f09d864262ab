import type { APIEmbed } from "discord.js";
import { type Task, takes } from "../../../course/task.js";
import type { Outline } from "../../../practice/member-study.js";
import type { ReviewResult, ReviewTask } from "../../../practice/reviews.js";
import type { ExplainedOption, Feedback } from "../../../practice/types.js";
import type { NothingToReview, ReviewFinished } from "../../../study/review.js";
import { buttonId } from "../../routes.js";
import { lessonButton, progressButton } from "../../ui/buttons.js";
import { brokenLimits } from "../../ui/limits.js";
import {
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
import { fit, paragraphs, sentence, splitMarkdown } from "../../ui/text.js";
import { fromNow } from "../../ui/time-text.js";
import { boardView } from "../exercise/inputs/board.js";
import { optionsVersion, type Shuffled, shuffleOptions } from "../exercise/inputs/options.js";
import { PART_LENGTH, passagesText, taskText } from "../exercise/statement-view.js";
import { streakNews } from "../submit/reward-text.js";
import { feedbackView, verdictHeading } from "../submit/verdict-view.js";

/** The order of a question's options differs from one review to the next. */
function asShown({ task, sessionId, index }: ReviewTask): { task: Task; options: Shuffled[] } {
  if (task.input.type !== "option") return { task, options: [] };
  const options = shuffleOptions(task.input.options, `${sessionId}:${index}`);
  return { task: { ...task, input: { ...task.input, options } }, options };
}

function questionEmbed({ index, total, mistake }: ReviewTask, task: Task): APIEmbed {
  return embed({
    author: `Review · question ${index + 1} of ${total}`,
    title: `🔁 ${fit(task.title, 120, sentence)}`,
    description: splitMarkdown(taskText(task), PART_LENGTH)[0],
    footer: mistake ? "Picked for you: this came up in your own code." : undefined,
  });
}

export function questionView(asked: ReviewTask): View {
  const { sessionId, index } = asked;
  const { task, options } = asShown(asked);
  if (takes(task, "board")) return boardView(task, "", asked);
  const text = taskText(task);
  const version = takes(asked.task, "option") ? optionsVersion(asked.task.input) : undefined;
  const letters = options.map(({ letter, originalLetter }) =>
    mainButton(letter, buttonId("review-choice", { sessionId, index, letter: originalLetter, version })),
  );
  const answer = mainButton("Answer", buttonId("review-predict", { sessionId, index }), "✏️");
  return {
    embeds: [questionEmbed(asked, task)],
    files: text.length > PART_LENGTH ? [textFile("question.md", text)] : [],
    components: buttonRows(letters.length > 0 ? letters : [answer]),
  };
}

function finishedEmbed({ correct, total, newStreakDay, streak }: ReviewFinished): APIEmbed {
  return {
    color: COLOUR.info,
    title: `🏁 Review done: ${correct} of ${total} right`,
    description: paragraphs(
      correct === total
        ? "I'll ask these again before you forget them."
        : "What you missed will come back sooner.",
      newStreakDay && streakNews(streak),
    ),
  };
}

/** `repeated` shows the question again, because the explanation refers to it. It stays if there is room. */
type Result = View & { repeated?: APIEmbed };

function questionResult(asked: ReviewTask, verdict: Feedback): Result {
  const { task, options } = asShown(asked);
  const withShownLetter = (option?: ExplainedOption): ExplainedOption | undefined =>
    option && {
      ...option,
      letter: options.find((each) => each.originalLetter === option.letter)?.letter ?? option.letter,
    };
  const shown = {
    ...verdict,
    chosen: withShownLetter(verdict.chosen),
    right: withShownLetter(verdict.right),
  };
  return { ...feedbackView(task, shown), repeated: questionEmbed(asked, task) };
}

function puzzleResult(puzzle: Task, { failure, solution = [] }: Feedback): Result {
  const text = paragraphs(
    failure && `${fit(failure.summary, 450, sentence)} This program works:`,
    passagesText(solution),
  );
  const heading = verdictHeading(!failure, puzzle, failure ? "not quite" : "correct");
  return card({ ...heading, description: splitMarkdown(text, PART_LENGTH)[0] });
}

export function answeredView(asked: ReviewTask, { verdict, finished }: ReviewResult, course: Outline): View {
  const question = asked.task;
  const result = takes(question, "board") ? puzzleResult(question, verdict) : questionResult(asked, verdict);
  const { embeds = [], files, repeated } = result;
  const feedback = [...embeds, ...(finished ? [finishedEmbed(finished)] : [])];
  const withQuestion = repeated ? [repeated, ...feedback] : feedback;
  const page = course.pageOrFirst(question.lesson, question.pageId);
  return {
    embeds: brokenLimits({ embeds: withQuestion }).length === 0 ? withQuestion : feedback,
    files,
    components: buttonRows([
      finished
        ? mainButton("Progress", buttonId("progress"), "📈")
        : mainButton("Next question", buttonId("review-next"), "➡️"),
      verdict.verdict !== "passed" && page && lessonButton(page, "Read it again"),
      progressButton(),
    ]),
  };
}

export function nothingToReviewView({ nextAt }: NothingToReview): View {
  const read = mainButton("Read a lesson", buttonId("lesson"), "📖");
  if (nextAt === undefined)
    return notice(
      "There is nothing to review yet. I ask about pages that you have read, so read a few first.",
      read,
    );
  return notice(
    `You are up to date. Your next review is ready ${fromNow(nextAt)}, or as soon as you read more.`,
    read,
    button("Try an exercise", buttonId("next"), { emoji: "🧩" }),
  );
}

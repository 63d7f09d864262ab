import type { APIEmbed } from "discord.js";
import type { PageInLesson } from "../../../course/course.js";
import type { Task } from "../../../course/task.js";
import type { Outline } from "../../../practice/member-study.js";
import type { LessonAnswer } from "../../../practice/types.js";
import { buttonId } from "../../routes.js";
import { idsOf } from "../../ui/buttons.js";
import { button, buttonRows, COLOUR, embed, MAX, mainButton, type View } from "../../ui/message.js";
import { fit, paragraphs, sentence, splitMarkdown } from "../../ui/text.js";
import type { Shuffled } from "../exercise/inputs/options.js";
import { taskText } from "../exercise/statement-view.js";
import { streakNews } from "../submit/reward-text.js";
import { deepDiveButton, lessonName, onwardButtons } from "./page-view.js";

/** The question and the explanation share one message. */
const QUESTION_LENGTH = 3400;
const EXPLANATION_LENGTH = 1600;

type ShuffledQuestion = Task<{ type: "option"; options: Shuffled[] }> & { version: string };

/** The longest ids of a lesson and a page leave no room for the version. */
function answerId(page: PageInLesson, letter: string, version: string): string {
  const id = buttonId("answer", { ...idsOf(page), letter, version });
  return id.length <= MAX.customId ? id : buttonId("answer", { ...idsOf(page), letter });
}

function feedbackEmbed(
  shownLetter: string,
  { isRight, chosen, explanation, streak }: LessonAnswer,
): APIEmbed {
  const why = paragraphs(`**${shownLetter}.** ${chosen.explanation}`, explanation);
  return {
    color: isRight ? COLOUR.passed : COLOUR.failed,
    title: isRight ? "✅ Correct" : "❌ Not quite. Try again",
    description: paragraphs(splitMarkdown(why, EXPLANATION_LENGTH)[0], streak && streakNews(streak)),
  };
}

/** The question that follows `page`, with the member's latest answer if they have given one. */
export function lessonQuestionView(
  page: PageInLesson,
  question: ShuffledQuestion,
  course: Outline,
  answer?: LessonAnswer,
): View {
  const isPassed = answer?.isRight;
  const chosen = question.input.options.find(
    ({ originalLetter }) => originalLetter === answer?.chosen.letter,
  );
  const options = question.input.options.map(({ letter, originalLetter }) => ({
    ...mainButton(letter, answerId(page, originalLetter, question.version)),
    disabled: letter === chosen?.letter,
  }));
  const onward = onwardButtons(page, course).flatMap((each) => each ?? []);
  const skip = onward[0] && button("Skip", onward[0].custom_id);
  const asked = embed({
    author: lessonName(page.lesson),
    title: `❓ ${fit(question.title, 120, sentence)}`,
    description: splitMarkdown(taskText(question), QUESTION_LENGTH)[0],
  });
  return {
    embeds: answer && chosen ? [asked, feedbackEmbed(chosen.letter, answer)] : [asked],
    components: buttonRows(
      isPassed ? [] : options,
      [button("Back to the page", buttonId("page", idsOf(page))), ...(isPassed ? onward : [skip])],
      [isPassed && deepDiveButton(page)],
    ),
  };
}

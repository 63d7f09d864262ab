import type { APIEmbed } from "discord.js";
import type { Course, PageInLesson } from "../../../course/course.js";
import { taskOf } from "../../../course/kinds/index.js";
import type { ChoiceExercise, ChoiceOption } from "../../../course/model.js";
import type { Streak } from "../../../study/streaks/streaks.js";
import { buttonId } from "../../routes.js";
import { button, buttonRows, COLOUR, MAX, mainButton, type View } from "../../ui/message.js";
import { cut, fit, paragraphs, sentence, splitMarkdown } from "../../ui/text.js";
import type { Shuffled } from "../exercise/inputs/options.js";
import { taskText } from "../exercise/statement-view.js";
import { streakNews } from "../submit/reward-text.js";
import { deepDiveButton, idsOf, lessonName, onwardButtons } from "./page-view.js";

/** The question and the explanation share one message. */
const QUESTION_LENGTH = 3400;
const EXPLANATION_LENGTH = 1600;

type ShuffledQuestion = Omit<ChoiceExercise, "options"> & { options: Shuffled<ChoiceOption>[] };

export interface Answer {
  chosen: ShuffledQuestion["options"][number];
  /** Set if this answer added a day to the streak. */
  streak?: Streak;
}

function feedbackEmbed(question: ShuffledQuestion, { chosen, streak }: Answer): APIEmbed {
  const why = paragraphs(
    `**${chosen.letter}.** ${chosen.explanation}`,
    chosen.correct && question.explanation,
  );
  return {
    color: chosen.correct ? COLOUR.passed : COLOUR.failed,
    title: chosen.correct ? "✅ Correct" : "❌ Not quite. Try again",
    description: paragraphs(splitMarkdown(why, EXPLANATION_LENGTH)[0], streak && streakNews(streak)),
  };
}

/** The question that follows `page`, with the member's latest answer if they have given one. */
export function lessonQuestionView(
  page: PageInLesson,
  question: ShuffledQuestion,
  course: Course,
  answer?: Answer,
): View {
  const isPassed = answer?.chosen.correct;
  const options = question.options.map(({ letter, originalLetter }) => ({
    ...mainButton(letter, buttonId("answer", { ...idsOf(page), letter: originalLetter })),
    disabled: letter === answer?.chosen.letter,
  }));
  const onward = onwardButtons(page, course).flatMap((each) => each ?? []);
  const skip = onward[0] && button("Skip", onward[0].custom_id);
  return {
    embeds: [
      {
        color: COLOUR.info,
        author: { name: cut(lessonName(page.lesson), MAX.title) },
        title: `❓ ${fit(question.title, 120, sentence)}`,
        description: splitMarkdown(taskText(taskOf(question)), QUESTION_LENGTH)[0] || undefined,
      },
      ...(answer ? [feedbackEmbed(question, answer)] : []),
    ],
    components: buttonRows(
      isPassed ? [] : options,
      [button("Back to the page", buttonId("page", idsOf(page))), ...(isPassed ? onward : [skip])],
      [isPassed && deepDiveButton(page)],
    ),
  };
}

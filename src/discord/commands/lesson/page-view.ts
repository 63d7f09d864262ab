import type { APIEmbedField } from "discord.js";
import type { PageInLesson } from "../../../course/course.js";
import { isOptional, type Lesson } from "../../../course/model.js";
import type { Picture } from "../../../diagram/painter.js";
import type { Outline } from "../../../practice/member-study.js";
import { nextPage, previousPage, skippedDeepDive } from "../../../study/page-order.js";
import type { LessonProgress } from "../../../study/progress.js";
import { buttonId, selectId } from "../../routes.js";
import { drawButton, editorButton, idsOf, lessonsButton, VISIBLE_LABEL } from "../../ui/buttons.js";
import { PICTURE_IMAGE, pictureFile } from "../../ui/code/picture-view.js";
import {
  type ActionRow,
  type Button,
  button,
  buttonRows,
  card,
  MAX,
  mainButton,
  selectRow,
  type View,
} from "../../ui/message.js";
import { codeBlock, cut, paragraphs, plain, plural, sentence } from "../../ui/text.js";

export function lessonName(lesson: Lesson): string {
  const number = isOptional(lesson) ? "Optional" : `Lesson ${lesson.week}`;
  return plain(lesson.week === undefined ? lesson.title : `${number} · ${lesson.title}`);
}

/** A menu holds 25 options, so in a longer lesson it shows the pages around this one. */
function contents({ lesson, index }: PageInLesson): ActionRow {
  const first = Math.max(0, Math.min(index - Math.floor(MAX.options / 2), lesson.pages.length - MAX.options));
  const options = lesson.pages.map((page, at) => ({
    label: `${at + 1}. ${plain(page.title)}`,
    value: page.id,
    description: at === index ? "You are here" : page.deepDive ? "Deep dive" : undefined,
  }));
  return selectRow(selectId("contents", { lessonId: lesson.id }), "Jump to a page…", options.slice(first));
}

function practiseButton(page: PageInLesson, course: Outline, make: typeof mainButton): Button | undefined {
  const hasExercises = course.exercisesOf(page.lesson.id).length > 0;
  return hasExercises ? make("Practise", buttonId("practise", idsOf(page))) : undefined;
}

/** What follows a page and its question: the next page, or at the end the exercises and the next lesson. */
export function onwardButtons(page: PageInLesson, course: Outline): (Button | undefined)[] {
  const next = nextPage(page);
  if (next) return [mainButton("Next", buttonId("page", idsOf(next)))];
  const nextLesson = course.lessons[course.lessons.indexOf(page.lesson) + 1];
  return [
    practiseButton(page, course, mainButton),
    nextLesson && button("Next lesson", buttonId("page", { lessonId: nextLesson.id })),
  ];
}

/** Turns to a page off the usual way. Without `pageId`, it goes to the bookmark in that lesson. */
function detourButton(label: string, to: { lessonId: string; pageId?: string }, emoji: string): Button {
  return button(cut(label, VISIBLE_LABEL), buttonId("page", to), { emoji });
}

export function deepDiveButton(page: PageInLesson): Button | undefined {
  const dive = skippedDeepDive(page);
  return dive && detourButton(`Deep dive: ${plain(dive.title)}`, idsOf(dive), "🔬");
}

function readField({ solved, exercises }: LessonProgress): APIEmbedField {
  const value =
    solved < exercises
      ? `Now practise. You have solved ${solved} of its ${plural(exercises, "exercise")}.`
      : "You are ready for the next one.";
  return { name: "✅ You have read this lesson", value };
}

export interface PageState {
  picture?: Picture;
  /** Whether Next leads to this page's question. */
  asksQuestion?: boolean;
  /** Set on the last page, for a member who has read the whole lesson. */
  whenRead?: LessonProgress;
  editorUrl?: string;
}

export function pageView(page: PageInLesson, course: Outline, state: PageState = {}): View {
  const { picture, asksQuestion, whenRead } = state;
  const { lesson, index } = page;
  const here = idsOf(page);
  const previous = previousPage(page);
  const offered = course.lessonOfferedBy(page);
  const hasCode = page.code !== undefined;
  return card({
    author: lessonName(lesson),
    title: sentence(page.title),
    description: paragraphs(
      page.before,
      page.code !== undefined && codeBlock(page.code, "python"),
      page.output && `**Output**\n${codeBlock(page.output)}`,
      page.after,
    ),
    fields: whenRead && [readField(whenRead)],
    image: picture && PICTURE_IMAGE,
    footer: `Page ${index + 1} of ${lesson.pages.length}${page.deepDive ? " · Deep dive" : ""}`,
    files: picture && [pictureFile(picture)],
    components: [
      ...buttonRows(
        [
          previous && button("Previous", buttonId("page", idsOf(previous))),
          ...(asksQuestion ? [mainButton("Next", buttonId("question", here))] : onwardButtons(page, course)),
          practiseButton(page, course, (label, id) => button(label, id)),
          lessonsButton(),
        ],
        [
          hasCode && button("Edit and run", buttonId("edit", here), { emoji: "✏️" }),
          editorButton(state.editorUrl),
          hasCode && !picture && drawButton(buttonId("draw", here)),
        ],
        [
          !asksQuestion && deepDiveButton(page),
          offered && detourButton(lessonName(offered), { lessonId: offered.id }, "📖"),
        ],
      ),
      ...(lesson.pages.length > 2 ? [contents(page)] : []),
    ],
  });
}

import { type PageInLesson, pagesOf } from "../../../course/course.js";
import { pageTarget } from "../../../study/editor-links.js";
import { corePages, nextPage } from "../../../study/page-order.js";
import type { LessonProgress } from "../../../study/progress.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, ButtonPress, Feature } from "../../framework/feature.js";
import { LateEdits } from "../../framework/late-edits.js";
import { deferReplace, replace, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf, type Services } from "../../framework/services.js";
import { option, slashCommand } from "../../framework/subcommands.js";
import { pictureView } from "../../ui/code/picture-view.js";
import { sentence } from "../../ui/text.js";
import {
  meansSameOption,
  optionsVersion,
  QUESTION_CHANGED,
  shuffleOptions,
} from "../exercise/inputs/options.js";
import { findPage, lessonNamed, pageOfButton, suggestTopics } from "./find-page.js";
import { lessonsView } from "./lessons-view.js";
import { pageView } from "./page-view.js";
import { lessonQuestionView } from "./question-view.js";

const definition = slashCommand(
  "lesson",
  "Read on from where you stopped, or find a topic",
  option("String", "topic", "A lesson, or words to search for", { autocomplete: true }),
);

/** The method of `Reading` that records a visit to a page. They differ in which bookmarks move. */
type Visit = "open" | "turnTo" | "lookUp";

/** Reading, one page at a time, with questions between the pages. */
export function lessonFeature({ study, practice, logger }: Services): Feature {
  const lateEdits = new LateEdits(logger, "Could not draw a lesson's picture");
  const pageAt = (action: Action, ids: { lessonId?: string; pageId?: string }): PageInLesson =>
    pageOfButton(study.courseOf(action.guildId), ids);

  function bookmark(action: Action, lessonId?: string): PageInLesson {
    const page = study.reading.bookmark(memberOf(action), lessonId);
    if (page) return page;
    throw new Refusal(
      study.courseOf(action.guildId).lessons.length === 0
        ? "This server has no lessons yet. `/exercise` shows its exercises."
        : "This server's course has no such lesson. `/lesson` shows what it has.",
    );
  }

  /** The member's progress in the lesson, if `page` is its last and they have read the others. */
  function progressIfRead(action: Action, page: PageInLesson): LessonProgress | undefined {
    if (nextPage(page)) return undefined;
    const read = [...study.reading.pagesRead(memberOf(action))(page.lesson), page.id];
    if (!corePages(page.lesson).every(({ id }) => read.includes(id))) return undefined;
    return study.progress.lessons(memberOf(action)).find(({ lesson }) => lesson.id === page.lesson.id);
  }

  async function showPage(action: Action, page: PageInLesson, visit: Visit, send = respond): Promise<void> {
    lateEdits.cancel(action);
    const course = study.courseOf(action.guildId);
    const state = {
      picture: page.draw ? practice.pagePictures.get(page) : undefined,
      asksQuestion: study.reading.hasOpenQuestion(memberOf(action), page),
      whenRead: progressIfRead(action, page),
      editorUrl: page.code && study.editorLinks.linkTo(memberOf(action), pageTarget(page)),
    };
    const shown = send(action, pageView(page, course, state));
    try {
      study.reading[visit](memberOf(action), page);
    } finally {
      // The page is shown even if the bookmark cannot be saved. Its first reader gets its picture later.
      const drawing = page.draw && !state.picture ? practice.pagePictures.draw(page) : undefined;
      const withPicture = drawing?.then((picture) => pageView(page, course, { ...state, picture }));
      await lateEdits.add(action, shown, withPicture);
    }
  }

  /** Without `pressed` it asks the question. A moderator may have retired it, and then the reading goes on. */
  async function showQuestion(
    action: ButtonPress,
    page: PageInLesson,
    pressed?: { letter: string; version?: string },
    send = replace,
  ): Promise<void> {
    const who = memberOf(action);
    const asked = practice.lessonQuestion(who, page);
    if (!asked) return showPage(action, nextPage(page) ?? page, "turnTo", send);
    lateEdits.cancel(action);
    const options = shuffleOptions(asked.input.options, `${action.user.id}:${asked.id}`);
    const counts = pressed && meansSameOption(action, asked.input, pressed);
    if (counts) await deferReplace(action);
    const answer = counts ? practice.answerLessonQuestion(who, page, pressed.letter) : undefined;
    const question = { ...asked, input: { ...asked.input, options }, version: optionsVersion(asked.input) };
    const view = lessonQuestionView(page, question, study.courseOf(action.guildId), answer);
    await send(action, pressed && !counts ? { ...view, content: QUESTION_CHANGED } : view);
  }

  return {
    commands: [
      {
        definition,
        run(call) {
          const course = study.courseOf(call.guildId);
          const topic = call.options.getString("topic")?.trim();
          const lesson = topic ? lessonNamed(course, topic) : undefined;
          return topic && !lesson
            ? showPage(call, findPage(course, topic), "lookUp")
            : showPage(call, bookmark(call, lesson?.id), "open");
        },
        autocomplete: (interaction) =>
          suggestTopics(study.courseOf(interaction.guildId), interaction.options.getFocused()),
      },
    ],
    buttons: {
      lesson: (press, ids) =>
        ids.pageId
          ? showPage(press, pageAt(press, ids), "lookUp")
          : showPage(press, bookmark(press, ids.lessonId), "open"),
      read: (press, ids) =>
        showPage(press, ids.pageId ? pageAt(press, ids) : bookmark(press, ids.lessonId), "open"),
      page: (press, ids) =>
        ids.pageId
          ? showPage(press, pageAt(press, ids), "turnTo", replace)
          : showPage(press, bookmark(press, ids.lessonId), "open", replace),
      "read-on"(press, { lessonId, pageIndex }) {
        const first = pageAt(press, { lessonId });
        const page = pagesOf(first.lesson)[pageIndex] ?? first;
        return study.reading.hasOpenQuestion(memberOf(press), page)
          ? showQuestion(press, page, undefined, respond)
          : showPage(press, nextPage(page) ?? page, "turnTo");
      },
      question: (press, ids) => showQuestion(press, pageAt(press, ids)),
      answer: (press, ids) => showQuestion(press, pageAt(press, ids), ids),
      lessons(press, { part }) {
        lateEdits.cancel(press);
        const { lesson } = bookmark(press);
        return replace(press, lessonsView(study.progress.lessons(memberOf(press)), lesson.id, part));
      },
      async draw(press, ids) {
        const page = pageAt(press, ids);
        const picture = await whileWaiting(press, (options) => practice.pagePictures.draw(page, options));
        await respond(press, pictureView(picture, `When the code of **${sentence(page.title)}** has run.`));
      },
    },
    selects: {
      contents: (selection, { lessonId }) =>
        showPage(selection, pageAt(selection, { lessonId, pageId: selection.values[0] }), "turnTo", replace),
      lessons: (selection) => showPage(selection, bookmark(selection, selection.values[0]), "open", replace),
    },
  };
}

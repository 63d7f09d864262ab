import type { LessonProgress } from "../../../study/progress.js";
import { buttonId, selectId } from "../../routes.js";
import { clampIndex, pageButtons } from "../../ui/buttons.js";
import { buttonRows, card, MAX, selectRow, type View } from "../../ui/message.js";
import { cut, escapeText, lines, plain } from "../../ui/text.js";
import { lessonName } from "./page-view.js";

const NAME_LENGTH = 70;

function mark({ isFinished, pagesRead, solved }: LessonProgress): string {
  if (isFinished) return "✅";
  return pagesRead > 0 || solved > 0 ? "📖" : "▫️";
}

/** Every lesson with how far the member is in it, and a menu to open one. */
export function lessonsView(
  lessons: LessonProgress[],
  currentId: string | undefined,
  wantedPart?: number,
): View {
  const parts = Math.ceil(lessons.length / MAX.options);
  const part = clampIndex(wantedPart, parts);
  const shown = lessons.slice(part * MAX.options, (part + 1) * MAX.options);
  const list = shown.map((each) => {
    const name = escapeText(cut(lessonName(each.lesson), NAME_LENGTH));
    return `${mark(each)} ${each.lesson.id === currentId ? `**${name}**` : name}`;
  });
  const options = shown.map(({ lesson }) => ({
    label: lessonName(lesson),
    value: lesson.id,
    description: lesson.id === currentId ? "You are here" : plain(lesson.summary),
  }));
  return card({
    title: "📚 Lessons",
    description: lines(...list),
    footer: "📖 started · ✅ every exercise solved",
    components: [
      selectRow(selectId("lessons"), "Open a lesson…", options),
      ...buttonRows(pageButtons(part, parts, (to) => buttonId("lessons", { part: to }))),
    ],
  });
}

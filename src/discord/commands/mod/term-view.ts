import type { Course } from "../../../course/course.js";
import type { Lesson } from "../../../course/model.js";
import { unmetNeeds } from "../../../study/term/lesson-plans.js";
import type { Week } from "../../../study/term/plan.js";
import { shortDate } from "../../../time/dates.js";
import type { Day } from "../../../time/days.js";
import { MAX } from "../../ui/message.js";
import { cut, lines, plural, sentence } from "../../ui/text.js";

const LONGEST_TITLE = 40;
/** Leaves room in an embed for the sentences around the calendar. */
const LONGEST_CALENDAR = MAX.description - 1600;
const MOST_NEEDS = 5;

interface Stretch {
  firstDay: Day;
  weeks: number;
  /** Undefined for a break. */
  lessonId: string | null | undefined;
}

/** Joins the weeks of one lesson, and fills the gaps between weeks with breaks. */
function stretchesOf(weeks: Week[], startDay: Day): Stretch[] {
  const stretches: Stretch[] = [];
  const lessonIds = new Map(weeks.map(({ monday, lessonId }) => [monday, lessonId]));
  for (let monday = weeks[0]?.monday ?? 0; monday <= (weeks.at(-1)?.monday ?? -1); monday += 7) {
    const lessonId = lessonIds.get(monday);
    const last = stretches.at(-1);
    if (last && last.lessonId === lessonId) last.weeks++;
    else stretches.push({ firstDay: Math.max(monday, startDay), weeks: 1, lessonId });
  }
  return stretches;
}

/** A line for each lesson and break, with the day on which its week starts. */
export function calendarText(course: Course, weeks: Week[], startDay: Day, today: Day): string {
  const stretches = stretchesOf(weeks, startDay);
  const endDay = (weeks.at(-1)?.monday ?? 0) + 7;
  const rows = stretches.map(({ firstDay, weeks: length, lessonId }, index) => {
    const lesson = course.lesson(lessonId ?? "");
    const number = lesson?.week === undefined ? "" : `${lesson.week}. `;
    const otherTitle = lessonId ? "A withdrawn lesson" : "More practice";
    const title = lesson ? `${number}${sentence(cut(lesson.title, LONGEST_TITLE))}` : otherTitle;
    const text = `${lessonId === undefined ? "⏸️ Break" : title}${length > 1 ? ` (${plural(length, "week")})` : ""}`;
    const isNow = firstDay <= today && today < (stretches[index + 1]?.firstDay ?? endDay);
    return `\`${shortDate(firstDay).slice(4).padStart(6)}\` ${isNow ? `**${text}** ← now` : text}`;
  });
  return cut(rows.join("\n"), LONGEST_CALENDAR);
}

/** Warns of each lesson that needs one which is left out or comes later. Empty if there is none. */
export function needsText(lessonIds: string[], library: Course): string {
  const titleOf = ({ title }: Lesson): string => `**${sentence(cut(title, LONGEST_TITLE))}**`;
  const warnings = unmetNeeds(lessonIds, library).map(({ lesson, needed, comesLater }) => {
    const remedy = comesLater ? "which comes later" : "which is left out";
    const number = needed.week === undefined ? "" : ` (${needed.week} in the whole course)`;
    return `⚠️ ${titleOf(lesson)} needs ${titleOf(needed)}${number}, ${remedy}.`;
  });
  const rest = warnings.length - MOST_NEEDS;
  return lines(...warnings.slice(0, MOST_NEEDS), rest > 0 && `⚠️ And ${rest} more.`);
}

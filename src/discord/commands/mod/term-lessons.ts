// The option `lessons` of `/mod term`.
import type { ApplicationCommandOptionChoiceData as Choice } from "discord.js";
import type { Course } from "../../../course/course.js";
import { parseLessonList } from "../../../study/term/lesson-list.js";
import { readyPlans } from "../../../study/term/lesson-plans.js";
import { Refusal } from "../../framework/errors.js";
import { MAX } from "../../ui/message.js";
import { plain } from "../../ui/text.js";

export const WHOLE_COURSE = "Whole course";

/** The ids of a list or of a ready plan. Null for the whole course. */
export function readLessonList(library: Course, typed: string): string[] | null {
  const wanted = typed.trim().toLowerCase();
  if (/^(all|(the )?whole course)$/.test(wanted)) return null;
  if (library.lessons.length === 0)
    throw new Refusal(
      "This server has no lessons to choose from. Add one with `/mod add`, or switch Dunder's course on with `/mod setup`.",
    );
  const plan = readyPlans(library).find(({ typedAs }) => typedAs.test(wanted));
  return (plan?.lessons ?? parseLessonList(typed, library.lessons)).map(({ id }) => id);
}

/**
 * What is typed, so that Enter keeps it, then the ready plans and the lessons that could complete the list.
 * Discord puts a picked choice's name into the box, so each name is itself a list that can be typed on from.
 */
export function suggestLessonLists(library: Course, typed: string): Choice[] {
  const head = typed.slice(0, typed.lastIndexOf(",") + 1).trim();
  const last = typed.slice(typed.lastIndexOf(",") + 1).trim();
  const plans = head === "" ? [...readyPlans(library).map(({ name }) => name), WHOLE_COURSE] : [];
  const lessons = library.lessons.map(({ week, title }) =>
    plain(week === undefined ? title : `${week} · ${title}`),
  );
  const completions = [...plans, ...lessons]
    .filter((name) => name.toLowerCase().includes(last.toLowerCase()))
    .map((name) => `${head} ${name}`.trim());
  const isUnfinishedWord = /\p{L}/u.test(last) && completions.length > 0;
  return [...new Set([isUnfinishedWord ? "" : typed.trim(), ...completions])]
    .filter(({ length }) => length > 0 && length <= MAX.optionText)
    .map((name) => ({ name, value: name }));
}

import type { ApplicationCommandOptionChoiceData } from "discord.js";
import type { PageInLesson } from "../../../course/course.js";
import type { Lesson } from "../../../course/model.js";
import type { Outline } from "../../../practice/member-study.js";
import { Refusal } from "../../framework/errors.js";
import { lessonButton } from "../../ui/buttons.js";
import { MAX } from "../../ui/message.js";
import { cut, inlineCode, plain } from "../../ui/text.js";
import { lessonName } from "./page-view.js";

/** By id, title or number: "instance-methods", "Instance methods", "lesson 3", "week 3", "3". */
export function lessonNamed(course: Outline, typed: string): Lesson | undefined {
  const wanted = typed.trim().toLowerCase();
  const week = /^(?:week|lesson)?\s*(\d+)$/.exec(wanted)?.[1];
  return course.lessons.find(
    (lesson) =>
      [lesson.id, plain(lesson.title), lessonName(lesson)].some((name) => name.toLowerCase() === wanted) ||
      (week !== undefined && lesson.week === Number(week)),
  );
}

/** Pages that match any one word of a topic, else the start of the course. */
function nearPages(course: Outline, topic: string): PageInLesson[] {
  const words = topic.split(/\W+/, 8).filter((word) => word.length > 2);
  const found = words.flatMap((word) => course.searchPages(word).slice(0, 2));
  return found.length > 0 ? [...new Set(found)] : course.lessons.flatMap(({ id }) => course.page(id) ?? []);
}

/** By what autocomplete offered, or by whatever was typed over it. Refuses with near matches. */
export function findPage(course: Outline, topic: string): PageInLesson {
  const [lessonId = "", pageId] = topic.split("/");
  const page = course.page(lessonId, pageId) ?? course.searchPages(topic)[0];
  if (page) return page;
  throw new Refusal(
    `I found no page about ${inlineCode(cut(topic, 80))}. Try another word, or one of these.`,
    ...nearPages(course, topic)
      .slice(0, 3)
      .map((near) => lessonButton(near, near.title)),
  );
}

/** With nothing typed: the lessons. Otherwise pages, by their titles and text. */
export function suggestTopics(course: Outline, typed: string): ApplicationCommandOptionChoiceData[] {
  const whole = (lesson: Lesson) => ({ name: lessonName(lesson), value: lesson.id });
  if (typed.trim() === "") return course.lessons.map(whole);
  const lesson = lessonNamed(course, typed);
  const found = course.searchPages(typed);
  const pages = found.length > 0 || lesson ? found : nearPages(course, typed);
  return [
    ...(lesson ? [whole(lesson)] : []),
    ...pages.map(({ lesson, ...page }) => ({
      name: plain(`${page.title} · ${lesson.title}`),
      value: `${lesson.id}/${page.id}`,
    })),
  ].filter(({ value }) => value.length <= MAX.optionText);
}

export function pageOfButton(
  course: Outline,
  { lessonId, pageId }: { lessonId?: string; pageId?: string },
): PageInLesson {
  const page = course.pageOrFirst(lessonId, pageId);
  if (page) return page;
  throw new Refusal("That lesson is no longer in this server's course. Use `/lesson` to open another one.");
}

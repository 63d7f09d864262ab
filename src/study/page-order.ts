import { type PageInLesson, pagesOf } from "../course/course.js";
import type { Lesson } from "../course/model.js";

/** The pages that count towards having read a lesson: all but the deep dives. */
export function corePages(lesson: Lesson): PageInLesson[] {
  return pagesOf(lesson).filter(({ deepDive }) => !deepDive);
}

/** Skips deep dives, unless the reader is already in one. */
export function nextPage({ lesson, index, deepDive }: PageInLesson): PageInLesson | undefined {
  return (deepDive ? pagesOf(lesson) : corePages(lesson)).find((page) => page.index > index);
}

/** Skips deep dives, unless the reader is already in one. */
export function previousPage({ lesson, index, deepDive }: PageInLesson): PageInLesson | undefined {
  return (deepDive ? pagesOf(lesson) : corePages(lesson)).findLast((page) => page.index < index);
}

/** The first page of the deep dive that `nextPage` skips, if it skips one. */
export function skippedDeepDive({ lesson, index, deepDive }: PageInLesson): PageInLesson | undefined {
  const following = pagesOf(lesson)[index + 1];
  return following?.deepDive && !deepDive ? following : undefined;
}

import type { Course } from "../../course/course.js";
import type { Exercise } from "../../course/model.js";
import { type Day, mondayOf } from "../../time/days.js";
import type { TermSettings, Week } from "./plan.js";

/**
 * The bundled lessons of release 1.0.0, in that release's order, with how many exercises each had. That
 * release had no terms: it posted all exercises in this order, and did not record which of its posts a
 * moderator had chosen.
 */
const LESSONS_BEFORE_TERMS = new Map([
  ["classes-and-objects", 9],
  ["instance-attributes", 9],
  ["instance-methods", 8],
  ["class-attributes", 9],
  ["class-and-static-methods", 8],
  ["attribute-lookup", 9],
  ["method-chaining", 9],
  ["inheritance", 9],
  ["composition", 9],
  ["dataclass-basics", 8],
  ["dataclass-patterns", 8],
  ["abstract-base-classes", 8],
  ["notification-system", 14],
]);

interface History {
  course: Course;
  today: Day;
  /** What release 1.0.0 posted, oldest first. Empty for a server that is newer. */
  oldPosts: { day: Day; exerciseId: string }[];
  /** What that release's schedule passed over: queued and retired exercises. */
  passedOver: Exercise[];
}

/**
 * The term that a server gets when it first has a daily channel. One that upgrades goes on in the lesson of
 * its last scheduled post. If this week has had a post, the week counts as opened.
 */
export function firstTerm(history: History): { term: TermSettings; openedWeek?: Week } {
  const { course, today, oldPosts } = history;
  const { reachedIds, last } = replayOldSchedule(history);
  const postedIds = new Set(oldPosts.map(({ exerciseId }) => exerciseId));
  const goesOn = last && course.exercisesOf(last.lessonId).some(({ id }) => !postedIds.has(id));
  const term = {
    startDay: today,
    firstLessonId: goesOn ? last.lessonId : null,
    lastLessonId: null,
    skippedLessonIds: reachedIds.filter((id) => !goesOn || id !== last.lessonId),
    weeksPerLesson: 1,
    lessonIds: null,
  };
  const monday = mondayOf(today);
  if (!goesOn || oldPosts.every(({ day }) => day < monday)) return { term };
  return {
    term: { ...term, startDay: Math.max(monday, last.since) },
    openedWeek: { monday, lessonId: last.lessonId },
  };
}

/** A post was scheduled if it came from the first lesson that still had an exercise to post. */
function replayOldSchedule({ course, oldPosts, passedOver }: History) {
  const lessonIds = [
    ...new Set([...LESSONS_BEFORE_TERMS.keys(), ...course.lessons.map(({ id }) => id)]),
  ].filter((id) => course.lesson(id));
  const done = new Map(passedOver.map(({ id, lesson }) => [id, lesson]));
  const isFinished = (lessonId: string): boolean =>
    [...done.values()].filter((each) => each === lessonId).length >=
    (LESSONS_BEFORE_TERMS.get(lessonId) ?? course.exercisesOf(lessonId).length);
  let last: { lessonId: string; since: Day } | undefined;
  for (const { day, exerciseId } of oldPosts) {
    const lessonId = course.exercise(exerciseId)?.lesson;
    if (lessonId === undefined) continue;
    const wasScheduled = lessonId === lessonIds.find((id) => !isFinished(id));
    if (wasScheduled && lessonId !== last?.lessonId) last = { lessonId, since: day };
    done.set(exerciseId, lessonId);
  }
  const reachedIds = lessonIds.slice(0, lessonIds.indexOf(last?.lessonId ?? "") + 1);
  return { last, reachedIds };
}

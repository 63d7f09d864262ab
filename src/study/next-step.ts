import type { Course, PageInLesson } from "../course/course.js";
import { type Exercise, isOptional, type Lesson } from "../course/model.js";
import { corePages } from "./page-order.js";
import type { GroupPosition } from "./term/term.js";

export type Step = { kind: "read"; page: PageInLesson } | { kind: "exercise" | "daily"; exercise: Exercise };

/** `review` means that everything is read and solved. */
export type NextStep = Step | { kind: "review" };

/** What a member has done, and where their group is. */
export interface Situation {
  course: Course;
  solvedIds: ReadonlySet<string>;
  isOutgrown(exercise: Exercise): boolean;
  pagesRead(lesson: Lesson): string[];
  /** The lesson that the member opened last. */
  currentLesson?: Lesson;
  group?: GroupPosition;
  /** The day's exercise, unless the member has solved it today. */
  openDaily?: Exercise;
}

/** A member who has solved this many of a lesson's exercises can follow the next lesson. */
const SOLVES_TO_MOVE_ON = 2;
/** A lesson is long behind a member who has got this many lessons further. */
const LESSONS_LONG_BEHIND = 2;

type Placed = Pick<Exercise, "difficulty" | "lesson">;

/** Tells which exercises a member who has passed a ★★★ has outgrown: the ★ of lessons long behind them. */
export function outgrownBy(
  course: { lessons: readonly Lesson[]; exercise(id: string): Placed | undefined },
  solvedIds: ReadonlySet<string>,
): (exercise: Placed) => boolean {
  const isHard = ({ difficulty }: Placed): boolean => difficulty === 3;
  const solved = [...solvedIds].flatMap((id) => course.exercise(id) ?? []);
  if (!solved.some(isHard)) return () => false;
  const furthest = course.lessons.findLastIndex(({ id }) => {
    const inLesson = solved.filter(({ lesson }) => lesson === id);
    return inLesson.length >= SOLVES_TO_MOVE_ON || inLesson.some(isHard);
  });
  const longBehind = course.lessons.filter((_, at) => at <= furthest - LESSONS_LONG_BEHIND);
  return ({ difficulty, lesson }) => difficulty === 1 && longBehind.some(({ id }) => id === lesson);
}

function unreadPages({ pagesRead }: Situation, lesson: Lesson): Step[] {
  const read = pagesRead(lesson);
  return corePages(lesson).flatMap((page) => (read.includes(page.id) ? [] : { kind: "read", page }));
}

function exercisesToMoveOn(situation: Situation, lesson: Lesson, enough = SOLVES_TO_MOVE_ON): Step[] {
  const { course, solvedIds, isOutgrown } = situation;
  const exercises = course.exercisesOf(lesson.id);
  const unsolved = exercises.filter(({ id }) => !solvedIds.has(id));
  const missing = Math.max(0, enough - (exercises.length - unsolved.length));
  const offered = unsolved.filter((exercise) => !isOutgrown(exercise)).slice(0, missing);
  return offered.map((exercise) => ({ kind: "exercise", exercise }));
}

/** Enough solves will do, whether or not the member read the pages. A lesson without exercises must be read. */
function canMoveOn(situation: Situation, lesson: Lesson, enough?: number): boolean {
  return situation.course.exercisesOf(lesson.id).length > 0
    ? exercisesToMoveOn(situation, lesson, enough).length === 0
    : unreadPages(situation, lesson).length === 0;
}

function stepsToMoveOn(situation: Situation, lesson: Lesson, enough?: number): Step[] {
  if (canMoveOn(situation, lesson, enough)) return [];
  return [...unreadPages(situation, lesson), ...exercisesToMoveOn(situation, lesson, enough)];
}

/** The last lesson of the course in which the member has solved enough to move on. */
function furthestLesson({ course, solvedIds }: Situation): Lesson | undefined {
  return course.lessons.findLast(
    (lesson) =>
      course.exercisesOf(lesson.id).filter(({ id }) => solvedIds.has(id)).length >= SOLVES_TO_MOVE_ON,
  );
}

/** Whether the member can move on from a lesson that their group has yet to reach. */
function isAhead(situation: Situation): boolean {
  const { course, group } = situation;
  const furthest = furthestLesson(situation);
  if (!furthest || !group?.lesson || group.earlierLessons.includes(furthest)) return false;
  const at = course.lessons.indexOf(group.lesson);
  return at !== -1 && course.lessons.indexOf(furthest) > at;
}

/**
 * The group's earlier lessons that come after the latest one that the member can move on from. So a member who
 * keeps up, or is ahead, is never sent back to an old gap.
 */
export function lessonsBehind(situation: Situation): Lesson[] {
  const { lesson, earlierLessons = [] } = situation.group ?? {};
  if ((lesson && canMoveOn(situation, lesson)) || isAhead(situation)) return [];
  return earlierLessons.slice(earlierLessons.findLastIndex((each) => canMoveOn(situation, each)) + 1);
}

/** The fewest pages and exercises that bring a member to the group's lesson. */
export function catchUpPath(situation: Situation): Step[] {
  const { group } = situation;
  if (!group?.lesson || group.status === "finished") return [];
  return lessonsBehind(situation).flatMap((lesson) => stepsToMoveOn(situation, lesson));
}

/** The day's exercise, or the group's lesson for a member who has not started it and is not past it. */
function stepWithGroup(situation: Situation): Step | undefined {
  const { course, group, openDaily, pagesRead } = situation;
  const groupLesson = group?.status === "finished" ? undefined : group?.lesson;
  const lesson = openDaily ? course.lesson(openDaily.lesson) : groupLesson;
  const isNew = lesson && pagesRead(lesson).length === 0 && !isAhead(situation);
  const [first] = isNew ? stepsToMoveOn(situation, lesson) : [];
  return first ?? (openDaily && { kind: "daily", exercise: openDaily });
}

/**
 * Goes on from the lesson that the member opened last, or else from the furthest that they have worked in. An
 * optional lesson counts only while it is that one.
 */
function stepAlone(situation: Situation): NextStep {
  const { course, solvedIds } = situation;
  const currentLesson = situation.currentLesson ?? furthestLesson(situation) ?? course.firstLesson;
  const lessons = course.lessons.filter((lesson) => lesson === currentLesson || !isOptional(lesson));
  for (const lesson of startingAt(lessons, currentLesson ? lessons.indexOf(currentLesson) : 0)) {
    const [step] = stepsToMoveOn(situation, lesson, Infinity);
    if (step) return step;
  }
  const unsolved = course.exercises.filter(({ id }) => !solvedIds.has(id));
  // What is left in the lessons is outgrown, so it comes last.
  const exercise =
    unsolved.find(({ lesson }) => !course.lesson(lesson)) ??
    unsolved.find(({ lesson }) => lessons.some(({ id }) => id === lesson));
  return exercise ? { kind: "exercise", exercise } : { kind: "review" };
}

export function nextStep(situation: Situation): NextStep {
  return catchUpPath(situation)[0] ?? stepWithGroup(situation) ?? stepAlone(situation);
}

/** The items from `index` on, and then those before it. */
export function startingAt<T>(items: readonly T[], index: number): T[] {
  const start = Math.max(0, index);
  return [...items.slice(start), ...items.slice(0, start)];
}

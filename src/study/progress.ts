import type { Course } from "../course/course.js";
import { type Difficulty, type Exercise, type Lesson, previousStageId } from "../course/model.js";
import type { Member } from "../store/queries/scope.js";
import type { Daily } from "./daily.js";
import type { Exercises } from "./exercises.js";
import type { Leaderboard, OwnRank } from "./leaderboard.js";
import {
  catchUpPath,
  type NextStep,
  nextStep,
  outgrownBy,
  type Situation,
  type Step,
  startingAt,
} from "./next-step.js";
import { corePages } from "./page-order.js";
import type { Reading } from "./reading.js";
import type { ServerContent } from "./server-content.js";
import type { CalendarDay, Streak, Streaks } from "./streaks/streaks.js";
import type { GroupPosition, Term } from "./term/term.js";

export interface LessonProgress {
  lesson: Lesson;
  /** Neither count includes deep dives. */
  pagesRead: number;
  pages: number;
  solved: number;
  exercises: number;
  /** Every exercise is solved. A lesson without exercises only has to be read. */
  isFinished: boolean;
}

/** Where the group is, and what the member should do next. */
export interface Advice {
  group?: GroupPosition;
  /** Empty unless the member is behind the group. */
  catchUp: Step[];
  next: NextStep;
}

export interface ProgressReport extends Advice {
  lessons: LessonProgress[];
  /** Over the whole course, exercises without a lesson included. */
  solved: number;
  exercises: number;
  /** The rank on the all-time board. Its `score` is the member's points. */
  allTime: OwnRank;
  weekPoints: number;
  streak: Streak;
  calendar: CalendarDay[];
}

/** How far a member is, and what they should do next. */
export class Progress {
  constructor(
    private readonly content: ServerContent,
    private readonly reading: Reading,
    private readonly exercises: Exercises,
    private readonly streaks: Streaks,
    private readonly leaderboard: Leaderboard,
    private readonly daily: Daily,
    private readonly term: Term,
  ) {}

  of(who: Member): ProgressReport {
    const { exercises } = this.content.courseOf(who.serverId);
    const solvedIds = this.exercises.solvedIds(who);
    return {
      lessons: this.lessons(who),
      solved: exercises.filter(({ id }) => solvedIds.has(id)).length,
      exercises: exercises.length,
      allTime: this.leaderboard.rankOf(who, "all"),
      weekPoints: this.leaderboard.points(who, "week"),
      streak: this.streaks.of(who),
      calendar: this.streaks.calendar(who),
      ...this.advice(who),
    };
  }

  lessons(who: Member, course: Course = this.content.courseOf(who.serverId)): LessonProgress[] {
    const read = this.reading.pagesRead(who);
    const solvedIds = this.exercises.solvedIds(who);
    return course.lessons.map((lesson) => {
      const readIds = read(lesson);
      const pages = corePages(lesson);
      const pagesRead = pages.filter(({ id }) => readIds.includes(id)).length;
      const exercises = course.exercisesOf(lesson.id);
      const solved = exercises.filter(({ id }) => solvedIds.has(id)).length;
      const isFinished = exercises.length > 0 ? solved === exercises.length : pagesRead === pages.length;
      return { lesson, pagesRead, pages: pages.length, solved, exercises: exercises.length, isFinished };
    });
  }

  /** Those of earlier terms count too. */
  finishedLessons(who: Member): Lesson[] {
    return this.lessons(who, this.content.libraryOf(who.serverId)).flatMap(({ lesson, isFinished }) =>
      isFinished ? lesson : [],
    );
  }

  /**
   * The first unsolved exercise after `afterId`, or from the current lesson on. After the last comes the first.
   * One that the member has outgrown comes only when no other is left, and `afterId` itself after that.
   */
  nextExercise(who: Member, afterId?: string, difficulty?: Difficulty): Exercise | undefined {
    const course = this.content.courseOf(who.serverId);
    const { exercises } = course;
    const solvedIds = this.exercises.solvedIds(who);
    const lessonId = this.reading.bookmark(who)?.lesson.id;
    const start =
      afterId === undefined
        ? exercises.findIndex(({ lesson }) => lesson === lessonId)
        : exercises.findIndex(({ id }) => id === afterId) + 1;
    const unsolved = startingAt(exercises, start).filter(
      (each) => !solvedIds.has(each.id) && (difficulty === undefined || each.difficulty === difficulty),
    );
    const isOutgrown = outgrownBy(course, solvedIds);
    // Asking for a difficulty passes over a project's easier stages, which its harder ones build on.
    const canBegin = (exercise: Exercise): boolean => {
      const stageBefore = previousStageId(exercise);
      return difficulty === undefined || stageBefore === undefined || solvedIds.has(stageBefore);
    };
    return unsolved.find((each) => each.id !== afterId && !isOutgrown(each) && canBegin(each)) ?? unsolved[0];
  }

  advice(who: Member): Advice {
    const today = this.daily.current(who.serverId);
    const course = this.content.courseOf(who.serverId);
    const solvedIds = this.exercises.solvedIds(who);
    const situation: Situation = {
      course,
      solvedIds,
      isOutgrown: outgrownBy(course, solvedIds),
      pagesRead: this.reading.pagesRead(who),
      currentLesson: this.reading.currentLesson(who),
      group: this.term.position(who.serverId),
      openDaily: today && !this.daily.solvedBy(who, today.post) ? today.exercise : undefined,
    };
    return { group: situation.group, catchUp: catchUpPath(situation), next: nextStep(situation) };
  }
}

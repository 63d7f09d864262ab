import type { Course } from "../../course/course.js";
import { type Exercise, isOptional, type Lesson } from "../../course/model.js";
import type { TermRow } from "../../store/plain-tables.js";
import { type Day, daysOfWeek, mondayOf } from "../../time/days.js";
import type { PostingCalendar } from "./calendar.js";
import { chooseExercise, projectStages } from "./choose-exercise.js";

/** A term that starts with fewer posting days left in the week gives its first lesson the next week too. */
const DAYS_OF_A_FULL_WEEK = 4;

/** A term whose lessons a moderator chose has no weeks for exercises that belong to no lesson. */
export type TermSettings = Omit<TermRow, "serverId" | "number">;

export interface Week {
  monday: Day;
  /** Null for a week of exercises that belong to no lesson. Those follow the course's last lesson. */
  lessonId: string | null;
}

interface BegunWeek extends Week {
  /** The day on which it opened, or will open. */
  firstDay: Day;
}

export interface PlannedWeek extends Week {
  /** The day on which it opens, unless it has opened already. */
  opensOn?: Day;
  /** Its free days. One without an exercise is a review day. */
  days: { day: Day; exercise?: Exercise }[];
}

export interface PlanInput {
  course: Course;
  term: TermSettings;
  calendar: PostingCalendar;
  today: Day;
  /** The weeks that the term has opened, oldest first, and the exercises that it has posted. */
  openedWeeks: BegunWeek[];
  postedIds: Iterable<string>;
}

/** The term's lessons, in the order in which it takes those that it has not had. */
function lessonsOfTerm(course: Course, term: TermSettings): Lesson[] {
  if (term.lessonIds) return term.lessonIds.flatMap((id) => course.lesson(id) ?? []);
  const first = course.lessons.filter(({ id }) => id === term.firstLessonId);
  const lastIndex = course.lessons.findIndex(({ id }) => id === term.lastLessonId);
  const others = (lastIndex < 0 ? course.lessons : course.lessons.slice(0, lastIndex + 1)).filter(
    (lesson) => !first.includes(lesson) && !isOptional(lesson) && !term.skippedLessonIds.includes(lesson.id),
  );
  return [...first, ...others];
}

/**
 * The rest of a term, week by week, from this week on. It depends only on what has happened so far, so it
 * adapts to breaks, outages and changes of the course. A week without a posting day is left out, which is
 * how a break moves the later lessons back.
 */
export function planTerm(input: PlanInput): Generator<PlannedWeek> {
  return new Planner(input).weeks();
}

class Planner {
  /** These two grow as the plan goes on, as if each planned week and post had happened. */
  readonly #weeks: BegunWeek[];
  readonly #postedIds: Set<string>;
  readonly #firstDay: Day;

  constructor(private readonly input: PlanInput) {
    this.#weeks = [...input.openedWeeks];
    this.#postedIds = new Set(input.postedIds);
    // A move to a zone further west can put today before a week that has opened.
    this.#firstDay = Math.max(input.today, input.term.startDay, input.openedWeeks.at(-1)?.monday ?? 0);
  }

  *weeks(): Generator<PlannedWeek> {
    for (let monday = mondayOf(this.#firstDay); ; monday += 7) {
      const latest = this.#weeks.at(-1);
      if (latest?.monday === monday) {
        yield { monday, lessonId: latest.lessonId, days: this.#fillDays(latest) };
        continue;
      }
      const lessonId = this.#nextLessonId();
      if (lessonId === undefined) return;
      const [opensOn] = this.#postingDays(monday);
      if (opensOn === undefined) continue;
      const week = { monday, lessonId };
      this.#weeks.push({ ...week, firstDay: opensOn });
      yield { ...week, opensOn, days: this.#fillDays(week) };
    }
  }

  /** Undefined when the term is over. */
  #nextLessonId(): string | null | undefined {
    const { course, term } = this.input;
    const current = course.lesson(this.#weeks.at(-1)?.lessonId);
    const goesOn =
      current &&
      !term.skippedLessonIds.includes(current.id) &&
      (this.#weeksLeft(current.id) > 0 || this.#requiredLeft(current.id) > 0);
    if (goesOn) return current.id;
    const next = lessonsOfTerm(course, term).find(({ id }) => this.#weeksHad(id) === 0);
    if (next) return next.id;
    const isOpenEnded = term.lastLessonId === null && !term.lessonIds;
    return isOpenEnded && this.#requiredLeft(null) > 0 ? null : undefined;
  }

  #fillDays({ monday, lessonId }: Week): PlannedWeek["days"] {
    const exercises = this.input.course.exercisesOf(lessonId);
    const daysLeft = this.#daysLeftInLesson(monday, lessonId);
    return this.#freeDays(monday).map((day, index) => {
      const own =
        lessonId === null
          ? exercises.find(this.#isUnused)
          : chooseExercise(exercises, this.#isUnused, daysLeft - index);
      const exercise = own ?? this.#extraOfEarlierLesson(lessonId);
      if (exercise) this.#postedIds.add(exercise.id);
      return { day, exercise };
    });
  }

  /** The free days of this week, and of the further weeks that its lesson will take. */
  #daysLeftInLesson(monday: Day, lessonId: string | null): number {
    const required = this.#requiredLeft(lessonId);
    let weeksLeft = this.#weeksLeft(lessonId);
    let days = this.#freeDays(monday).length;
    for (let next = monday + 7; weeksLeft > 0 || days < required; next += 7) {
      if (this.#postingDays(next).length > 0) weeksLeft--;
      days += this.#freeDays(next).length;
    }
    return days;
  }

  #weeksLeft(lessonId: string | null): number {
    const { course, term, calendar } = this.input;
    const lesson = course.lesson(lessonId);
    if (!lesson) return 0;
    const [first] = this.#weeks;
    const firstDay = daysOfWeek(mondayOf(term.startDay)).find(
      (day) => day >= term.startDay && calendar.isPostingDay(day),
    );
    const startedLate =
      first?.lessonId === lessonId &&
      firstDay !== undefined &&
      first.monday === mondayOf(firstDay) &&
      calendar.countRestOfWeek(firstDay) < DAYS_OF_A_FULL_WEEK;
    const firstOfLesson = this.#weeks.find((week) => week.lessonId === lessonId);
    const wasCutShort = firstOfLesson !== undefined && calendar.isShortWeek(firstOfLesson.firstDay);
    const extraWeeks = startedLate || wasCutShort ? 1 : 0;
    return Math.max(lesson.weeks, term.weeksPerLesson) + extraWeeks - this.#weeksHad(lessonId);
  }

  #weeksHad(lessonId: string | null): number {
    return this.#weeks.filter((week) => week.lessonId === lessonId).length;
  }

  /** How many exercises must still get a day: a project's stages, or all that belong to no lesson. */
  #requiredLeft(lessonId: string | null): number {
    const exercises = this.input.course.exercisesOf(lessonId);
    return (lessonId === null ? exercises : projectStages(exercises)).filter(this.#isUnused).length;
  }

  #extraOfEarlierLesson(lessonId: string | null): Exercise | undefined {
    return this.#weeks
      .filter((week) => week.lessonId !== lessonId)
      .reverse()
      .flatMap((week) => this.input.course.exercisesOf(week.lessonId))
      .find(this.#isUnused);
  }

  readonly #isUnused = (exercise: Exercise): boolean =>
    !this.#postedIds.has(exercise.id) && !this.input.calendar.isQueued(exercise);

  #postingDays(monday: Day): Day[] {
    return daysOfWeek(monday).filter((day) => day >= this.#firstDay && this.input.calendar.isPostingDay(day));
  }

  #freeDays(monday: Day): Day[] {
    return this.#postingDays(monday).filter((day) => this.input.calendar.day(day)?.kind === "free");
  }
}

import type { Exercise } from "../../course/model.js";
import { type Day, daysOfWeek, mondayOf, weekdayOf } from "../../time/days.js";

/** A day before the term has had its say. `free` means that the term chooses its exercise. */
export type CalendarDay =
  | { day: Day; kind: "dated" | "queued"; exercise: Exercise }
  | { day: Day; kind: "paused" | "day-off"; exercise?: undefined }
  | { day: Day; kind: "free"; exercise?: undefined };

export interface CalendarInput {
  /** 1 is Monday. Never empty. */
  weekdays: number[];
  isPaused(day: Day): boolean;
  /** The moderators' queue, in order. An entry without a day waits for the next posting day. */
  queue: { exercise: Exercise; day: Day | null }[];
  /** The first day that has had no post. */
  firstFreeDay: Day;
}

/** A server's posting days, and those of them that moderators have filled from their queue. */
export class PostingCalendar {
  readonly #days: CalendarDay[] = [];
  readonly #dated: { exercise: Exercise; day: Day }[];
  readonly #undated: Exercise[];

  constructor(private readonly input: CalendarInput) {
    this.#dated = input.queue
      .flatMap(({ exercise, day }) => (day === null ? [] : [{ exercise, day }]))
      .sort((a, b) => a.day - b.day);
    this.#undated = input.queue.filter(({ day }) => day === null).map(({ exercise }) => exercise);
  }

  isPostingDay(day: Day): boolean {
    return this.input.weekdays.includes(weekdayOf(day)) && !this.input.isPaused(day);
  }

  /** The posting days from `day` to the end of its week. A break among them does not make them fewer. */
  countRestOfWeek(day: Day): number {
    return this.input.weekdays.filter((weekday) => weekday >= weekdayOf(day)).length;
  }

  /** Whether a week that opens on `firstDay` has lost half of its posting days or more, to a break or an outage. */
  isShortWeek(firstDay: Day): boolean {
    const days = daysOfWeek(mondayOf(firstDay)).filter((day) => day >= firstDay && this.isPostingDay(day));
    return days.length <= this.input.weekdays.length / 2;
  }

  isQueued(exercise: Exercise): boolean {
    return this.input.queue.some((entry) => entry.exercise.id === exercise.id);
  }

  /** Undefined for a day before the first free one. */
  day(day: Day): CalendarDay | undefined {
    const { firstFreeDay } = this.input;
    while (firstFreeDay + this.#days.length <= day)
      this.#days.push(this.#takeFromQueue(firstFreeDay + this.#days.length));
    return this.#days[day - firstFreeDay];
  }

  /** A day takes the exercise set for its date, else one whose date was missed, else the head of the queue. */
  #takeFromQueue(day: Day): CalendarDay {
    if (this.input.isPaused(day)) return { day, kind: "paused" };
    const index = this.#dated.findIndex((entry) => entry.day === day);
    const [onDate] = index < 0 ? [] : this.#dated.splice(index, 1);
    if (onDate) return { day, kind: "dated", exercise: onDate.exercise };
    if (!this.isPostingDay(day)) return { day, kind: "day-off" };
    const isOverdue = this.#dated[0] !== undefined && this.#dated[0].day < day;
    const exercise = isOverdue ? this.#dated.shift()?.exercise : this.#undated.shift();
    return exercise ? { day, kind: "queued", exercise } : { day, kind: "free" };
  }
}

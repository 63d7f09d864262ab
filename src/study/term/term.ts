import { type Exercise, isOptional, type Lesson } from "../../course/model.js";
import type { OpenedWeek, TermRow } from "../../store/plain-tables.js";
import type { Store } from "../../store/store.js";
import type { Clock } from "../../time/clock.js";
import { type Day, localDay, mondayOf } from "../../time/days.js";
import type { ServerContent } from "../server-content.js";
import type { Servers } from "../servers.js";
import { type CalendarDay, PostingCalendar } from "./calendar.js";
import { firstTerm } from "./first-term.js";
import { type PlannedWeek, planTerm, type Week } from "./plan.js";

export type PlannedDay =
  | Exclude<CalendarDay, { kind: "free" }>
  | { day: Day; kind: "course"; exercise: Exercise }
  | { day: Day; kind: "review" | "no-term"; exercise?: undefined };

export interface GroupPosition {
  status: "not-started" | "running" | "break" | "finished";
  /**
   * This week's lesson. Before the start it is the first, and in a break or after the end the latest. Unset
   * in a week of exercises that belong to no lesson.
   */
  lesson?: Lesson;
  /** The lessons that the group has had before `lesson`, or that its term started after. */
  earlierLessons: Lesson[];
  nextPostDay?: Day;
}

/** What a moderator asks for. `Term.draft` says when it changes the term that is under way. */
export interface TermRequest {
  startDay?: Day;
  /** The lessons to teach, in their order. Null asks for the whole course. */
  lessonIds?: string[] | null;
  firstLesson?: Lesson;
  lastLesson?: Lesson;
  weeksPerLesson?: number;
}

/** How many days ahead a moderator can set an exercise, a break or a term. */
export const FURTHEST_PLAN = 366;

/** Each server's terms: which lesson has which week, and what each day will post. */
export class Term {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly servers: Servers,
    private readonly content: ServerContent,
  ) {}

  /** The latest term that has started, else the first to come. Undefined until there is a daily channel. */
  current(serverId: string): TermRow | undefined {
    return this.content.currentOf(this.#terms(serverId));
  }

  /** The term that is planned to take over from `term`, or that did. */
  after(term: TermRow): TermRow | undefined {
    return this.#terms(term.serverId).find(({ number }) => number === term.number + 1);
  }

  before(term: TermRow): TermRow | undefined {
    return this.#terms(term.serverId).find(({ number }) => number === term.number - 1);
  }

  openedWeeks(term: TermRow): OpenedWeek[] {
    return this.store.termWeeks.list({ serverId: term.serverId, term: term.number });
  }

  /** All of a term's weeks, past and planned, as if no later term cut it short. */
  weeks(term: TermRow): (Week | PlannedWeek)[] {
    return [...this.openedWeeks(term), ...[...this.#plan(term)].filter(({ opensOn }) => opensOn)];
  }

  isOver(term: TermRow): boolean {
    return this.#plan(term).next().done === true;
  }

  position(serverId: string): GroupPosition | undefined {
    const term = this.current(serverId);
    if (!term || !this.servers.settings(serverId).dailyChannelId) return undefined;
    const course = this.content.courseOf(serverId);
    const opened = this.openedWeeks(term);
    const [coming] = this.#plan(term);
    const lesson = course.lesson((opened.at(-1) ?? coming)?.lessonId);
    const skipped = course.lessons
      .slice(0, lesson && course.lessons.indexOf(lesson))
      .filter((each) => term.skippedLessonIds.includes(each.id) && !isOptional(each));
    const had = opened.flatMap(({ lessonId }) => course.lesson(lessonId) ?? []);
    const isBreak = this.servers.isPaused(serverId, this.servers.today(serverId));
    const underWay = isBreak ? "break" : "running";
    return {
      status: !coming ? "finished" : opened.length === 0 ? "not-started" : underWay,
      lesson,
      earlierLessons: [...new Set([...skipped, ...had])].filter((each) => each !== lesson),
      nextPostDay: this.nextPost(serverId)?.day,
    };
  }

  /** Today, unless today has had its post. A move to a zone further west never brings back a date that had one. */
  firstFreeDay(serverId: string): Day {
    const sent = this.store.daily.latest(serverId, 5).filter(({ messageId }) => messageId !== null);
    return Math.max(this.servers.today(serverId), ...sent.map(({ day }) => day + 1));
  }

  /** The next `count` days that have had no post yet. */
  days(serverId: string, count: number): PlannedDay[] {
    const days: PlannedDay[] = [];
    for (const day of this.#days(serverId)) if (days.push(day) >= count) break;
    return days;
  }

  /** The next day that has an exercise. */
  nextPost(serverId: string): { day: Day; exercise: Exercise } | undefined {
    const lastDay = this.servers.today(serverId) + FURTHEST_PLAN + 7;
    for (const { day, exercise } of this.#days(serverId)) {
      if (exercise) return { day, exercise };
      if (day > lastDay) break;
    }
    return undefined;
  }

  /** The week that opens today, once it is time to post. */
  weekToOpen(serverId: string): { term: TermRow; week: PlannedWeek } | undefined {
    const term = this.current(serverId);
    if (!term || !this.servers.isPastPostTime(serverId)) return undefined;
    const [week] = this.#plan(term);
    return week?.opensOn === this.servers.today(serverId) ? { term, week } : undefined;
  }

  /** Call it once the week's opener has been posted. */
  markOpened(term: TermRow, { monday, lessonId }: Week, activeMembers: number): void {
    const { serverId, number } = term;
    const openedAt = this.clock.now();
    this.store.termWeeks.addIfNew({ serverId, term: number, monday, lessonId, openedAt, activeMembers });
  }

  /** A term that has had its last week, on a later posting day and until the next term opens. */
  termToClose(serverId: string): TermRow | undefined {
    const current = this.current(serverId);
    const term = current && this.openedWeeks(current).length === 0 ? this.before(current) : current;
    if (!term || this.openedWeeks(term).length === 0 || !this.servers.isPastPostTime(serverId))
      return undefined;
    return this.servers.isPostingDay(serverId, this.servers.today(serverId)) && this.isOver(term)
      ? term
      : undefined;
  }

  /**
   * The term that `request` would make or change, to show before `save`. A term that is under way is changed,
   * unless the request has a start, a first lesson, or a list that does not begin with the lessons it has had.
   */
  draft(serverId: string, request: TermRequest): TermRow {
    const ids = this.content.libraryOf(serverId).lessons.map(({ id }) => id);
    const latest = this.#terms(serverId).at(-1);
    const { startDay, lessonIds, firstLesson, lastLesson, weeksPerLesson } = request;
    const opened = latest ? this.openedWeeks(latest) : [];
    const hasOpened = latest !== undefined && opened.length > 0;
    const hadIds = [...new Set(opened.flatMap(({ lessonId }) => lessonId ?? []))];
    const startsAnew =
      startDay !== undefined ||
      firstLesson !== undefined ||
      (lessonIds && hadIds.some((id, at) => lessonIds[at] !== id));
    const base = hasOpened && (startsAnew || this.isOver(latest)) ? undefined : latest;
    // A list replaces the earlier choice of lessons, and so does a first lesson.
    const kept = lessonIds === undefined ? base : undefined;
    // A term that is given only a start teaches the latest term's list again.
    const listed = lessonIds === undefined && !firstLesson && (lastLesson ? base : latest);
    const chosenIds = listed ? this.content.chosenIdsOf(listed) : (lessonIds ?? null);
    // A term keeps the lessons that it has had, even if the new last lesson comes before them.
    const shortened = chosenIds &&
      lastLesson && [...(base ? hadIds : []), ...endingWith(chosenIds, lastLesson.id)];
    const skippedBefore = firstLesson ? ids.slice(0, ids.indexOf(firstLesson.id)) : kept?.skippedLessonIds;
    const earliest = this.firstFreeDay(serverId);
    return {
      serverId,
      number: base?.number ?? (latest?.number ?? 0) + 1,
      startDay:
        base && hasOpened ? base.startDay : Math.max(earliest, startDay ?? base?.startDay ?? earliest),
      lessonIds: shortened ? [...new Set(shortened)] : chosenIds,
      firstLessonId: firstLesson?.id ?? kept?.firstLessonId ?? null,
      lastLessonId: chosenIds ? null : (lastLesson?.id ?? kept?.lastLessonId ?? null),
      skippedLessonIds: skippedBefore ?? [],
      weeksPerLesson: weeksPerLesson ?? base?.weeksPerLesson ?? 1,
    };
  }

  save(term: TermRow): void {
    this.store.terms.save(term);
  }

  /** Drops a term that is planned to follow the current one. */
  cancelPlanned(serverId: string): void {
    const current = this.current(serverId);
    const planned = current && this.after(current);
    if (planned) this.store.terms.remove(planned);
  }

  *#days(serverId: string): Generator<PlannedDay> {
    const calendar = this.#calendar(serverId);
    const firstDay = this.firstFreeDay(serverId);
    const current = this.current(serverId) ?? this.draft(serverId, {});
    const next = this.after(current);
    const [beforeNext, fromNext] = [current, next].map(
      (term) => term && dayLookup(this.#plan(term, calendar)),
    );
    for (let day = firstDay; ; day++) {
      const fixed = calendar.day(day);
      if (fixed && fixed.kind !== "free") {
        yield fixed;
        continue;
      }
      const planned = (next && day >= next.startDay ? fromNext : beforeNext)?.(day);
      if (planned?.exercise) yield { day, kind: "course", exercise: planned.exercise };
      else yield { day, kind: planned ? "review" : "no-term" };
    }
  }

  #plan(term: TermRow, calendar = this.#calendar(term.serverId)): Generator<PlannedWeek> {
    const { serverId } = term;
    const { zone } = this.servers.settings(serverId);
    const posts = this.store.daily.postsOfTerm(serverId, term.number);
    // The week of an upgrade from release 1.0.0 had posts before it opened.
    const firstDayOf = ({ monday, openedAt }: OpenedWeek): Day => {
      const firstPostDay = posts.find(({ day }) => day >= monday)?.day ?? Infinity;
      return Math.max(monday, Math.min(firstPostDay, localDay(openedAt, zone)));
    };
    return planTerm({
      course: this.content.courseOfTerm(term),
      term: { ...term, lessonIds: this.content.chosenIdsOf(term) },
      calendar,
      today: this.servers.today(serverId),
      openedWeeks: this.openedWeeks(term).map((week) => ({ ...week, firstDay: firstDayOf(week) })),
      postedIds: posts.map(({ exerciseId }) => exerciseId),
    });
  }

  #calendar(serverId: string): PostingCalendar {
    const course = this.content.courseOf(serverId);
    return new PostingCalendar({
      weekdays: this.servers.settings(serverId).weekdays,
      isPaused: this.servers.pausedDays(serverId),
      queue: this.store.dailyQueue.list({ serverId }).flatMap(({ exerciseId, day }) => {
        const exercise = course.exercise(exerciseId);
        return exercise ? [{ exercise, day }] : [];
      }),
      firstFreeDay: this.firstFreeDay(serverId),
    });
  }

  /** A server with a daily channel is always in a term, so its first is made when it is first asked for. */
  #terms(serverId: string): TermRow[] {
    const terms = this.store.terms.list({ serverId });
    if (terms.length > 0 || !this.servers.settings(serverId).dailyChannelId) return terms;
    const course = this.content.courseOf(serverId);
    const queued = this.store.dailyQueue
      .list({ serverId })
      .flatMap(({ exerciseId }) => course.exercise(exerciseId) ?? []);
    const { term, openedWeek } = firstTerm({
      course,
      today: this.servers.today(serverId),
      oldPosts: this.store.daily.postsOfTerm(serverId, 1).filter((post) => post.term === null),
      passedOver: [...queued, ...this.content.retired(serverId).filter((item) => item.kind !== "lesson")],
    });
    const first = { ...term, serverId, number: 1 };
    this.store.transaction(() => {
      this.store.terms.save(first);
      if (openedWeek) this.markOpened(first, openedWeek, 0);
    });
    return [first];
  }
}

/** The list up to `lastId`, which is added if the list lacks it. */
const endingWith = (ids: string[], lastId: string): string[] =>
  ids.includes(lastId) ? ids.slice(0, ids.indexOf(lastId) + 1) : [...ids, lastId];

/** Finds a plan's days, which must be asked for in order. It plans no further than it has to. */
function dayLookup(plan: Generator<PlannedWeek>): (day: Day) => PlannedWeek["days"][number] | undefined {
  let week = plan.next();
  return (day) => {
    while (!week.done && week.value.monday < mondayOf(day)) week = plan.next();
    return week.done ? undefined : week.value.days.find((each) => each.day === day);
  };
}

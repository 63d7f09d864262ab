import type { PageInLesson } from "../course/course.js";
import type { Lesson, Question } from "../course/model.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { Clock } from "../time/clock.js";
import type { ServerContent } from "./server-content.js";
import type { Streak, Streaks } from "./streaks/streaks.js";

/** The `turn` of a lesson in which the member has only looked something up. */
const NEVER_OPENED = 0;

/**
 * Which pages each member has read, and their bookmarks. A member has a bookmark in each lesson, and their
 * current lesson is the one that they opened last. Bookmarks hold ids, so a new order of the course keeps them.
 */
export class Reading {
  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly content: ServerContent,
    private readonly streaks: Streaks,
  ) {}

  /** Marks the page as read, moves its lesson's bookmark there, and makes that lesson the current one. */
  open(who: Member, page: PageInLesson): void {
    const [latest] = this.store.reading.list(who);
    const isCurrent = latest?.lessonId === page.lesson.id && latest.turn !== NEVER_OPENED;
    this.#markRead(who, page, { bookmark: page.id, turn: isCurrent ? undefined : (latest?.turn ?? 0) + 1 });
  }

  /** Like `open`, but the current lesson stays the same. */
  turnTo(who: Member, page: PageInLesson): void {
    this.#markRead(who, page, { bookmark: page.id });
  }

  /** Marks the page as read, and moves no bookmark. */
  lookUp(who: Member, page: PageInLesson): void {
    this.#markRead(who, page, {});
  }

  /** The bookmark in `lessonId`, or in the current lesson. A new member's is at the start of lesson 1. */
  bookmark(who: Member, lessonId?: string): PageInLesson | undefined {
    const course = this.content.courseOf(who.serverId);
    const id = lessonId ?? (this.currentLesson(who) ?? course.firstLesson)?.id ?? "";
    return course.pageOrFirst(id, this.store.reading.get({ ...who, lessonId: id })?.snippetId);
  }

  /** Undefined until the member has opened a lesson of the course. */
  currentLesson(who: Member): Lesson | undefined {
    const { lessons } = this.content.courseOf(who.serverId);
    const opened = this.store.reading.list(who).filter(({ turn }) => turn !== NEVER_OPENED);
    return opened.flatMap(({ lessonId }) => lessons.find(({ id }) => id === lessonId) ?? [])[0];
  }

  /** For each lesson, the ids of its pages that the member has read. */
  pagesRead(who: Member): (lesson: Lesson) => string[] {
    const read = new Map(this.store.reading.list(who).map((row) => [row.lessonId, row.snippetsRead]));
    return (lesson) => lesson.pages.map(({ id }) => id).filter((id) => read.get(lesson.id)?.includes(id));
  }

  /** Whether a question follows this page that the member has not yet answered correctly. */
  hasOpenQuestion(who: Member, page: PageInLesson): boolean {
    const question = this.content.courseOf(who.serverId).questionAfter(page);
    return question !== undefined && !this.#row(who, page.lesson)?.questionsPassed.includes(question.id);
  }

  /** The first right answer to each question counts for the streak. Returns the streak if this added a day. */
  passQuestion(who: Member, page: PageInLesson, question: Question): Streak | undefined {
    const isNewDay = this.store.transaction(() => {
      this.lookUp(who, page);
      const row = this.#row(who, page.lesson);
      if (!row || row.questionsPassed.includes(question.id)) return false;
      this.store.reading.update(row, { questionsPassed: [...row.questionsPassed, question.id] });
      return this.streaks.earn(who, "question", this.clock.now());
    });
    return isNewDay ? this.streaks.of(who) : undefined;
  }

  #row(who: Member, lesson: Lesson) {
    return this.store.reading.get({ ...who, lessonId: lesson.id });
  }

  #markRead(who: Member, { lesson, id }: PageInLesson, move: { bookmark?: string; turn?: number }): void {
    const row = this.#row(who, lesson);
    const snippetId = move.bookmark ?? row?.snippetId ?? lesson.pages[0]?.id ?? id;
    const turn = move.turn ?? row?.turn ?? NEVER_OPENED;
    if (row?.snippetsRead.includes(id) && row.snippetId === snippetId && row.turn === turn) return;
    const snippetsRead = [...new Set([...(row?.snippetsRead ?? []), id])];
    this.store.writeFor(who, () => {
      this.store.reading.save({ ...keyOf(who), lessonId: lesson.id, snippetId, snippetsRead, turn });
    });
  }
}

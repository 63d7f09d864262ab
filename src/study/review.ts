import { randomBytes } from "node:crypto";
import { createEmptyCard, fsrs, Rating } from "ts-fsrs";
import { isReviewed } from "../course/kinds/index.js";
import { type Exercise, isQuestion, isReviewQuestion, type Question } from "../course/model.js";
import type { ReviewSession } from "../store/plain-tables.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import { type Clock, HOUR } from "../time/clock.js";
import type { Exercises } from "./exercises.js";
import { corePages } from "./page-order.js";
import type { Reading } from "./reading.js";
import type { ServerContent } from "./server-content.js";
import type { Streak, Streaks } from "./streaks/streaks.js";

const mistakesOf = (exercise: Exercise): string[] => (isQuestion(exercise) ? exercise.mistakes : []);

export interface ReviewQuestion {
  kind: "question";
  sessionId: string;
  question: Exercise;
  /** From 0. */
  index: number;
  total: number;
  /** The member's own mistake on which it gives practice. */
  mistake?: string;
}

export type ReviewPlace = Pick<ReviewQuestion, "sessionId" | "index">;

export interface ReviewFinished {
  kind: "finished";
  correct: number;
  total: number;
  newStreakDay: boolean;
  streak: Streak;
}

export interface NothingToReview {
  kind: "nothing";
  /** When there will be a question again. Unset until the member has read something. */
  nextAt?: number;
}

const QUESTIONS_IN_A_REVIEW = 5;
/** A question that is not due is never asked again sooner than this. */
const SHORTEST_GAP = 12 * HOUR;

/** Short questions, spaced by FSRS, with the member's own mistakes first. */
export class Review {
  // Reviews are a day or more apart, so FSRS's short-term steps, which are minutes long, are turned off.
  readonly #scheduler = fsrs({ enable_short_term: false, enable_fuzz: false });

  constructor(
    private readonly store: Store,
    private readonly clock: Clock,
    private readonly content: ServerContent,
    private readonly reading: Reading,
    private readonly exercises: Exercises,
    private readonly streaks: Streaks,
  ) {}

  /** For the diagnoses of a run. Those of a submission are noted when it is recorded. */
  noteMistakes(who: Member, mistakeIds: string[]): void {
    if (mistakeIds.length === 0) return;
    this.store.writeFor(who, () => {
      for (const mistakeId of mistakeIds)
        this.store.mistakes.save({ ...keyOf(who), mistakeId, lastAt: this.clock.now() });
    });
  }

  /** The open question of the member's unfinished review, or the first of a new one. */
  start(who: Member): ReviewQuestion | NothingToReview {
    const open = this.current(who);
    if (open) return open;
    const { questionIds, nextAt } = this.#choose(who);
    if (questionIds.length === 0) return { kind: "nothing", nextAt };
    this.store.writeFor(who, () => {
      const id = randomBytes(4).toString("hex");
      this.store.reviewSessions.save({ ...keyOf(who), id, questionIds, answers: {} });
    });
    return this.current(who) ?? { kind: "nothing", nextAt };
  }

  /** The open question. With `place`, only if it is still that one. */
  current(who: Member, place?: ReviewPlace): ReviewQuestion | undefined {
    const session = this.store.reviewSessions.get(who);
    const open = session && this.#openQuestion(session);
    return !place || (open?.sessionId === place.sessionId && open.index === place.index) ? open : undefined;
  }

  /** Returns what comes next. Undefined if that question has been answered already, as after a double click. */
  answer(
    who: Member,
    place: ReviewPlace,
    correct: boolean,
    sentAt = this.clock.now(),
  ): ReviewQuestion | ReviewFinished | undefined {
    return this.store.transaction((): ReviewQuestion | ReviewFinished | undefined => {
      const session = this.store.reviewSessions.get(who);
      const open = this.current(who, place);
      if (!session || !open) return undefined;
      session.answers[open.question.id] = correct;
      this.store.reviewSessions.save(session);
      this.#reschedule(who, open.question.id, correct);
      const answers = Object.values(session.answers);
      return (
        this.#openQuestion(session) ?? {
          kind: "finished",
          correct: answers.filter(Boolean).length,
          total: answers.length,
          newStreakDay: this.streaks.earn(who, "review", sentAt),
          streak: this.streaks.of(who),
        }
      );
    });
  }

  /** Skips questions that were retired after the review began. */
  #openQuestion(session: ReviewSession): ReviewQuestion | undefined {
    const course = this.content.courseOf(session.serverId);
    for (const [index, id] of session.questionIds.entries()) {
      const question = course.reviewQuestion(id) ?? course.exercise(id);
      if (Object.hasOwn(session.answers, id) || !question || !isReviewed(question)) continue;
      const made = this.store.mistakes.list(session).map(({ mistakeId }) => mistakeId);
      const mistake = mistakesOf(question).find((each) => made.includes(each));
      const total = session.questionIds.length;
      return { kind: "question", sessionId: session.id, question, index, total, mistake };
    }
    return undefined;
  }

  #choose(who: Member): { questionIds: string[]; nextAt?: number } {
    const now = this.clock.now();
    const course = this.content.courseOf(who.serverId);
    const days = this.streaks.counterOf(who);
    const todayEndsAt = days.endOf(days.dayAt(now));
    const read = this.reading.pagesRead(who);
    const solvedIds = this.exercises.solvedIds(who);
    const cards = new Map(this.store.reviewCards.list(who).map((card) => [card.questionId, card]));
    const madeAt = new Map(this.store.mistakes.list(who).map((row) => [row.mistakeId, row.lastAt]));
    const wasTaught = (question: Question): boolean => {
      const lesson = course.lesson(question.lesson);
      if (!lesson) return question.lesson === undefined;
      const seen = read(lesson);
      return question.pageId ? seen.includes(question.pageId) : seen.length * 2 >= corePages(lesson).length;
    };
    const solved = course.exercises.filter(isReviewed).filter(({ id }) => solvedIds.has(id));
    const candidates = [...course.reviewQuestions, ...solved].flatMap((question) => {
      const mistakeAt = Math.max(0, ...mistakesOf(question).map((id) => madeAt.get(id) ?? 0));
      if (mistakeAt === 0 && isReviewQuestion(question) && !wasTaught(question)) return [];
      const card = cards.get(question.id);
      const madeAgain = card !== undefined && mistakeAt > card.reviewedAt;
      return [{ id: question.id, mistakeAt, card, due: !card || card.dueAt < todayEndsAt || madeAgain }];
    });
    const dueAt = ({ card }: (typeof candidates)[number]): number => card?.dueAt ?? now + 1;
    const due = candidates.filter((each) => each.due);
    due.sort((a, b) => b.mistakeAt - a.mistakeAt || dueAt(a) - dueAt(b));
    // Someone who has finished the course can still keep a streak: the questions due soonest come early.
    const earliestAt = ({ card }: (typeof candidates)[number]): number =>
      (card?.reviewedAt ?? 0) + SHORTEST_GAP;
    const early = candidates.filter((each) => earliestAt(each) <= now).sort((a, b) => dueAt(a) - dueAt(b));
    return {
      questionIds: (due.length > 0 ? due : early).slice(0, QUESTIONS_IN_A_REVIEW).map(({ id }) => id),
      nextAt: candidates.length > 0 ? Math.min(...candidates.map(earliestAt)) : undefined,
    };
  }

  #reschedule(who: Member, questionId: string, correct: boolean): void {
    const saved = this.store.reviewCards.get({ ...who, questionId });
    const now = new Date(Math.max(this.clock.now(), saved?.reviewedAt ?? 0));
    const before = saved
      ? {
          ...saved.memory,
          learning_steps: 0,
          due: new Date(saved.dueAt),
          last_review: new Date(saved.reviewedAt),
        }
      : createEmptyCard(now);
    const { card } = this.#scheduler.next(before, now, correct ? Rating.Good : Rating.Again);
    // Short-term steps are turned off, so their count is always 0 and is not stored.
    const { due, last_review: _, learning_steps: __, ...memory } = card;
    this.store.reviewCards.save({
      ...keyOf(who),
      questionId,
      dueAt: due.getTime(),
      reviewedAt: now.getTime(),
      memory,
    });
  }
}

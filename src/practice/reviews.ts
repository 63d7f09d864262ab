import { taskOf } from "../course/kinds/index.js";
import type { Task } from "../course/task.js";
import type { NothingToReview, ReviewFinished, ReviewPlace, ReviewQuestion } from "../study/review.js";
import type { Member } from "../study/study.js";
import { feedbackOn } from "./feedback.js";
import type { Parts } from "./parts.js";
import type { Feedback } from "./types.js";

/** A question of a review, without its answer. */
export type ReviewTask = Omit<ReviewQuestion, "question"> & { task: Task };

export interface ReviewResult {
  verdict: Feedback;
  /** Set after the last question. */
  finished?: ReviewFinished;
}

const withoutAnswer = ({ question, ...rest }: ReviewQuestion): ReviewTask => ({
  ...rest,
  task: taskOf(question),
});

/** Asks and grades the questions of a review. An answer here is no attempt. */
export class Reviews {
  constructor(private readonly parts: Parts) {}

  start(who: Member): ReviewTask | NothingToReview {
    const step = this.parts.study.review.start(who);
    return step.kind === "question" ? withoutAnswer(step) : step;
  }

  /** Undefined if that question has been answered. */
  open(who: Member, place: ReviewPlace): ReviewTask | undefined {
    const asked = this.parts.study.review.current(who, place);
    return asked && withoutAnswer(asked);
  }

  /** Undefined if that question has been answered, as after a double press. */
  async answer(
    who: Member,
    place: ReviewPlace,
    answer: string,
    sentAt: number,
  ): Promise<ReviewResult | undefined> {
    const { study, grader, limits } = this.parts;
    const question = study.review.current(who, place)?.question;
    if (!question) return undefined;
    const grade = () => grader.grade(question, answer);
    // A prediction's program runs once for everybody, so only a board counts as the member's job.
    const graded = await (taskOf(question).input.type === "board" ? limits.run(who.userId, grade) : grade());
    const next = study.review.answer(who, place, graded.verdict === "passed", sentAt);
    const verdict = feedbackOn(question, graded, { reveals: true });
    return next && { verdict, finished: next.kind === "finished" ? next : undefined };
  }
}

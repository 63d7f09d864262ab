import { kindOf } from "../course/kinds/index.js";
import type { Difficulty, Exercise } from "../course/model.js";

export const POINTS: Record<Difficulty, number> = { 1: 10, 2: 20, 3: 40 };
export const DAILY_BONUS = 10;

/** Why a pass earns less than the exercise's full points. */
export type Withheld = "already-solved" | "solution-opened" | "not-first-try";

const wrongAnswerCostsPoints = (exercise: Exercise): boolean => kindOf(exercise).shareAfterWrongAnswer < 1;

/** One of a member's attempts at an exercise. */
interface PastAttempt {
  sentAt: number;
  verdict: string;
  /** Whether it was sent while the same day's post offered the bonus. */
  isOfSamePost: boolean;
}

/** Everything that decides what a pass earns. */
interface Pass {
  exercise: Exercise;
  sentAt: number;
  /** The member's attempts at the exercise that were sent before this one. */
  earlier: PastAttempt[];
  /** When they opened the solution before solving, and when they last opened it afterwards. */
  gaveUpAt: number | null;
  solutionSeenAt: number | null;
  /** When the exercise was posted, if it was the day's at `sentAt`. */
  postedAt?: number;
}

export interface Award {
  firstSolve: boolean;
  points: number;
  withheld?: Withheld;
  bonus: number;
  /** The kind of streak day that the pass earns, if it earns one. */
  streakDay?: "solve" | "daily";
}

/** What a pass earns. This is the only place that decides it, for a new answer and for a regrade alike. */
export function awardFor(pass: Pass): Award {
  const { exercise, sentAt, earlier, solutionSeenAt, postedAt } = pass;
  const withheld = withheldFrom(pass);
  const firstSolve = withheld !== "already-solved";
  const share = withheld === "not-first-try" ? kindOf(exercise).shareAfterWrongAnswer : withheld ? 0 : 1;
  const award = { firstSolve, withheld, points: POINTS[exercise.difficulty] * share };
  if (postedAt === undefined || earlier.some((each) => each.verdict === "passed" && each.isOfSamePost))
    return { ...award, bonus: 0, streakDay: firstSolve ? "solve" : undefined };
  const sawSolution =
    withheld === "solution-opened" ||
    (solutionSeenAt !== null && postedAt <= solutionSeenAt && solutionSeenAt <= sentAt);
  // For a question, only the first answer after the post can earn the bonus.
  const answeredBefore = wrongAnswerCostsPoints(exercise) && earlier.some((each) => each.sentAt >= postedAt);
  return { ...award, bonus: sawSolution || answeredBefore ? 0 : DAILY_BONUS, streakDay: "daily" };
}

function withheldFrom({ exercise, sentAt, earlier, gaveUpAt }: Pass): Withheld | undefined {
  if (earlier.some(({ verdict }) => verdict === "passed")) return "already-solved";
  if (gaveUpAt !== null && gaveUpAt <= sentAt) return "solution-opened";
  return earlier.length > 0 && wrongAnswerCostsPoints(exercise) ? "not-first-try" : undefined;
}

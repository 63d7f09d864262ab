import type { Exercise } from "../course/model.js";
import { openingLine } from "../grading/opening-line.js";
import type { Verdict } from "../grading/results.js";
import type { MemberRow } from "../store/queries/members.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Store } from "../store/store.js";
import type { Awards } from "./awards.js";
import { optionText } from "./chosen-option.js";
import type { Leaderboard } from "./leaderboard.js";
import type { Award } from "./points.js";
import type { Regrades } from "./regrades.js";
import type { Streak, Streaks } from "./streaks/streaks.js";

export interface Submission extends Member {
  interactionId: string;
  /** When the member sent it, which decides its day and whether it earns the bonus. */
  sentAt: number;
}

export interface SubmissionResult extends Omit<Award, "streakDay"> {
  /** How many attempts the member has made at this exercise, this one included. */
  attempts: number;
  totalPoints: number;
  /** Whether this is what made the day a streak day. */
  newStreakDay: boolean;
  streak: Streak;
}

const NOTHING_EARNED = { firstSolve: false, points: 0, bonus: 0 };

/** Records verdicts, with the points and streak days that they earn. */
export class Submissions {
  constructor(
    private readonly store: Store,
    private readonly rules: {
      awards: Awards;
      regrades: Regrades;
      streaks: Streaks;
      leaderboard: Leaderboard;
    },
  ) {}

  /** Undefined unless the attempt is the member's own. */
  attempt(who: Member, interactionId: string): AttemptRow | undefined {
    const attempt = this.store.submissions.attempt(interactionId);
    return attempt?.serverId === who.serverId && attempt.userId === who.userId ? attempt : undefined;
  }

  /** One transaction. Recording a submission again adds nothing. Undefined if the member has no row. */
  record(submission: Submission, exercise: Exercise, verdict: Verdict): SubmissionResult | undefined {
    const { streaks, leaderboard } = this.rules;
    return this.store.writeFor(submission, (member): SubmissionResult => {
      const earlier = this.store.submissions.attempt(submission.interactionId);
      const { firstSolve, points, bonus, withheld, newStreakDay } = earlier
        ? { ...earlier, withheld: undefined, newStreakDay: false }
        : this.#add(member, submission, exercise, verdict);
      return {
        ...{ firstSolve, points, bonus, withheld, newStreakDay },
        attempts: this.store.work.get(member, exercise.id)?.attempts ?? 0,
        totalPoints: leaderboard.points(member, "all"),
        streak: streaks.of(member),
      };
    });
  }

  #add(member: MemberRow, { sentAt, interactionId }: Submission, exercise: Exercise, verdict: Verdict) {
    const work = this.store.work.get(member, exercise.id);
    const attempt: AttemptRow = {
      ...keyOf(member),
      ...NOTHING_EARNED,
      interactionId,
      exerciseId: exercise.id,
      sentAt,
      verdict: verdict.verdict,
      failedCheck: verdict.failure?.check ?? null,
      originLine: openingLine(verdict) ?? null,
      diagnoses: verdict.diagnoses.map(({ id }) => id),
      code: verdict.code,
      option: optionText(exercise, verdict.code),
    };
    this.store.submissions.addAttempt(attempt);
    this.store.work.save(member, exercise.id, {
      attempts: (work?.attempts ?? 0) + 1,
      lastAttemptAt: Math.max(work?.lastAttemptAt ?? 0, sentAt),
    });
    for (const mistakeId of attempt.diagnoses)
      this.store.mistakes.save({ ...keyOf(member), mistakeId, lastAt: sentAt });
    if (verdict.verdict === "passed") return this.rules.awards.pass(member, attempt, exercise);
    this.rules.regrades.requestIfChanged(member.serverId, exercise);
    return { ...NOTHING_EARNED, withheld: undefined, newStreakDay: false };
  }
}

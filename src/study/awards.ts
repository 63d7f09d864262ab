import { type Exercise, takesTypedCode } from "../course/model.js";
import type { MemberRow } from "../store/queries/members.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Store } from "../store/store.js";
import type { Daily } from "./daily.js";
import type { Help } from "./help.js";
import type { Leaderboard } from "./leaderboard.js";
import { type Award, awardFor } from "./points.js";
import type { Projects } from "./projects.js";
import type { Streaks } from "./streaks/streaks.js";

/** A stored attempt, or without an id one that the member might send at `sentAt`. */
type Answer = Member & { sentAt: number; interactionId?: string };

/** Gives members what `awardFor` says that their passes earn. It never takes anything away. */
export class Awards {
  constructor(
    private readonly store: Store,
    private readonly rules: {
      daily: Daily;
      streaks: Streaks;
      leaderboard: Leaderboard;
      help: Help;
      projects: Projects;
    },
  ) {}

  /**
   * What the answer earns as a pass, beyond what the member has already got. They may have got some of it for
   * an answer that they sent later, if this one was regraded or took longer to grade.
   */
  owedFor(answer: Answer, exercise: Exercise): Award {
    const { serverId, sentAt, interactionId } = answer;
    const work = this.store.work.get(answer, exercise.id);
    const postAt = (time: number) => this.rules.daily.postOf(serverId, exercise.id, time);
    const post = postAt(sentAt);
    const attempts = (work ? this.store.submissions.history(answer, exercise.id) : []).map((each) => ({
      ...each,
      isOfSamePost: post !== undefined && each.verdict === "passed" && postAt(each.sentAt)?.day === post.day,
    }));
    const position = attempts.findIndex((each) => each.interactionId === interactionId);
    const award = awardFor({
      exercise,
      sentAt,
      earlier: position === -1 ? attempts : attempts.slice(0, position),
      gaveUpAt: work?.gaveUpAt ?? null,
      solutionSeenAt: work?.solutionSeenAt ?? null,
      postedAt: post?.startsAt,
    });
    return {
      ...award,
      points: Math.max(0, award.points - (work?.points ?? 0)),
      bonus: attempts.some((each) => each.isOfSamePost && each.bonus > 0) ? 0 : award.bonus,
    };
  }

  /** Makes a stored attempt a pass, and pays what it is owed. Call it inside a transaction. */
  pass(member: MemberRow, attempt: AttemptRow, exercise: Exercise): Award & { newStreakDay: boolean } {
    const { store } = this;
    const { daily, streaks, leaderboard, help, projects } = this.rules;
    const { interactionId, sentAt } = attempt;
    const award = this.owedFor(attempt, exercise);
    const { firstSolve, points, bonus, streakDay } = award;
    const work = store.work.get(member, exercise.id);
    const isLatestPass =
      store.submissions
        .history(member, exercise.id)
        .findLast((each) => each.verdict === "passed" || each.interactionId === interactionId)
        ?.interactionId === interactionId;
    const regraded = attempt.verdict !== "passed" && { verdict: "passed", failedCheck: null, diagnoses: [] };
    store.submissions.updateAttempt(interactionId, { ...regraded, firstSolve, points, bonus });
    store.work.save(member, exercise.id, {
      points: (work?.points ?? 0) + points,
      ...(firstSolve && { solvedAt: sentAt }),
    });
    if (isLatestPass && takesTypedCode(exercise)) projects.savePassingCode(member, exercise, attempt);
    const post = daily.postOf(member.serverId, exercise.id, sentAt);
    if (post) store.dailySolves.addIfNew({ ...keyOf(member), day: post.day, exerciseId: exercise.id });
    leaderboard.award(member, points + bonus, sentAt);
    help.notePass(member, exercise.id);
    return { ...award, newStreakDay: streakDay !== undefined && streaks.earn(member, streakDay, sentAt) };
  }
}

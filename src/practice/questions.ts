import { hasChecks } from "../course/model.js";
import { programCheckOf } from "../course/program-checks.js";
import { MemberError } from "../member-error.js";
import type { HelpRequest } from "../store/queries/help.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import { type NewQuestion, type Obstacle, QUESTIONS_A_DAY } from "../study/help.js";
import { newId } from "../study/ids.js";
import type { Member, Study } from "../study/study.js";
import { requireAttempt, requireExercise } from "./errors.js";

const WHY_NOT_ASKED: Record<Obstacle["kind"], string> = {
  solved: "You have solved this exercise since that answer, so I won't post a question about it.",
  "already-open": "Your question about this exercise is still open. Write more in its thread in Discord.",
  "daily-limit": `You have asked ${QUESTIONS_A_DAY} questions in 24 hours, which is the limit.`,
};

/** A front end can add a link or a time from `obstacle` to the message. */
export class CannotAskError extends MemberError {
  constructor(readonly obstacle: Obstacle) {
    super(WHY_NOT_ASKED[obstacle.kind]);
  }
}

/** What the whole group may read of a check: no expected answer is in it. */
export interface FailedCheck {
  name: string;
  /** Only for an example, which the statement shows to everybody anyway. */
  steps?: string;
  /** Whether the steps are the lines typed into a whole program. */
  isInput: boolean;
}

/** Asking the group about a failed answer. */
export class Questions {
  constructor(private readonly study: Study) {}

  /** The member's own attempt. Throws a `MemberError` if they cannot ask about it now. */
  requireAskable(who: Member, attemptId: string): AttemptRow {
    const attempt = requireAttempt(this.study, who, attemptId);
    requireExercise(this.study.courseOf(who.serverId), attempt.exerciseId);
    const obstacle = this.study.help.obstacle(attempt);
    if (obstacle) throw new CannotAskError(obstacle);
    return attempt;
  }

  /** Stores the question. From then on it is posted, whatever fails. */
  ask(who: Member, attemptId: string, question: Omit<NewQuestion, "id">): HelpRequest {
    return this.study.help.ask(this.requireAskable(who, attemptId), { ...question, id: newId() });
  }

  failedCheck(request: HelpRequest): FailedCheck | undefined {
    const name = this.study.submissions.attempt(request, request.attemptId)?.failedCheck;
    if (!name) return undefined;
    const exercise = this.study.courseOf(request.serverId).exercise(request.exerciseId);
    const checks = exercise && hasChecks(exercise) ? exercise.checks : [];
    const check = checks.find((each) => each.name === name && !each.hidden);
    const steps = check?.steps.map(({ source }) => source.trimEnd()).join("\n");
    return { name, steps, isInput: check !== undefined && programCheckOf(check) !== undefined };
  }
}

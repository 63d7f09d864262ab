import type { Exercise } from "../course/model.js";
import { MemberError } from "../member-error.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Member, Study } from "../study/study.js";
import { requireExercise } from "./errors.js";

/** A question that a member wants to help with. Only the front end knows whether they are a moderator. */
export interface AskedAbout {
  requestId: string;
  isModerator: boolean;
}

export const QUESTION_GONE = "I no longer have that question. The member may have erased their data.";
export const SOLVE_IT_FIRST =
  "That could give the answer away. Solve the exercise first, and then you can see it and help.";

/** The answer is nearly right, so only its author, moderators and those who have solved the exercise get it. */
export function attemptAskedAbout(
  study: Study,
  who: Member,
  { requestId, isModerator }: AskedAbout,
): { exercise: Exercise; attempt?: AttemptRow } {
  const request = study.help.request(who.serverId, requestId);
  const attempt = request && study.submissions.attempt(request, request.attemptId);
  if (!attempt) throw new MemberError(QUESTION_GONE);
  const exercise = requireExercise(study.courseOf(who.serverId), attempt.exerciseId);
  const maySee = isModerator || attempt.userId === who.userId || study.exercises.state(who, exercise).solved;
  return { exercise, attempt: maySee ? attempt : undefined };
}

export function requireAskedAbout(
  study: Study,
  who: Member,
  asked: AskedAbout,
): { exercise: Exercise; attempt: AttemptRow } {
  const { exercise, attempt } = attemptAskedAbout(study, who, asked);
  if (!attempt) throw new MemberError(SOLVE_IT_FIRST);
  return { exercise, attempt };
}

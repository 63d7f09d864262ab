import type { Course } from "../course/course.js";
import type { Exercise } from "../course/model.js";
import type { Sentence } from "../grading/results.js";
import { MemberError } from "../member-error.js";
import { SandboxUnavailableError } from "../sandbox/sandbox.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { Member, Study } from "../study/study.js";

export const EXERCISE_GONE = "That exercise is no longer in the course. A moderator may have retired it.";

export function requireExercise(course: Course, id: string): Exercise {
  const exercise = course.exercise(id);
  if (!exercise) throw new MemberError(EXERCISE_GONE);
  return exercise;
}

export function requireAttempt(study: Study, who: Member, id: string): AttemptRow {
  const attempt = study.submissions.attempt(who, id);
  if (!attempt)
    throw new MemberError("I no longer have that attempt. Submit it again, and try from the new verdict.");
  return attempt;
}

const SANDBOX_ERRORS: Record<SandboxUnavailableError["reason"], Sentence> = {
  engine: "I can't run Python right now. Try again in a minute, and tell a moderator if it lasts.",
  "queue-full": "Too many programs are waiting to run. Try again in a minute.",
  closing: "I'm restarting. Try again in a minute.",
};

/** The code, such as ENOSPC, of an error and of each of its causes. */
function codesOf(error: unknown): string[] {
  return error instanceof Error
    ? [String((error as NodeJS.ErrnoException).code), ...codesOf(error.cause)]
    : [];
}

function describeCause(error: unknown): Sentence {
  if (error instanceof SandboxUnavailableError) return SANDBOX_ERRORS[error.reason];
  const codes = codesOf(error);
  if (codes.some((code) => /^(SQLITE_FULL|SQLITE_IOERR|ENOSPC|EDQUOT)/.test(code)))
    return "I couldn't save that, because my disk is full or failing. Please tell a moderator.";
  if (codes.some((code) => code.startsWith("SQLITE_BUSY")))
    return "I couldn't save that, because another program is writing to my database. Try again in a minute, and tell a moderator if it lasts.";
  return "Something broke while I was answering. Try again, and tell a moderator if it keeps happening.";
}

/** What to tell a member about any error. */
export function explainError(error: unknown): { isOurFault: boolean; message: Sentence } {
  return error instanceof MemberError
    ? { isOurFault: false, message: error.message }
    : { isOurFault: true, message: describeCause(error) };
}

// What practice/ takes and returns. All that it returns may be shown to the member who asked.
import type { LineRange } from "../course/stages.js";
import type { Passage, Task } from "../course/task.js";
import type { DesignNote } from "../grading/design-notes.js";
import type { Verdict } from "../grading/results.js";
import type { RunOptions } from "../sandbox/sandbox.js";
import type { Draft } from "../study/drafts.js";
import type { ExerciseState } from "../study/exercises.js";
import type { Streak } from "../study/streaks/streaks.js";
import type { SubmissionResult } from "../study/submissions.js";

export type { Draft };

export type ExerciseName = Pick<Task, "id" | "title">;

export type Waiting = Pick<RunOptions, "onQueued">;

export interface OpenExercise {
  task: Task;
  state: Omit<ExerciseState, "draft">;
  /** The hints that the member has revealed. */
  hints: string[];
  /** It holds the starter until the member saves something. */
  draft: Draft;
  starter: string;
  /** The lines of the draft that come unchanged from a project's earlier stages. */
  earlierLines: LineRange[];
  /** An earlier stage that the member has neither solved nor given up. There is no starter until then. */
  blockedBy?: ExerciseName;
}

export interface OthersSolutions {
  count: number;
  /** The points that the member must give up, by opening the solution, to read them. */
  cost: number;
  solutions: { userId: string; name: string; code: string }[];
}

export interface RemoteFile {
  name: string;
  url: string;
  size: number;
}

/**
 * In a project: whether the member edited the whole program, their draft without its earlier stages, or the starter.
 * Code without a scope is added to their code of the stage before, apart from what they have deleted in their draft.
 */
export type Scope = "whole" | "part" | "starter";

/** Which code a member edited. */
export interface Edited {
  exerciseId: string;
  scope?: Scope;
  /** The version of the draft that they began with. A newer draft is not replaced. */
  draftVersion?: number;
}

export interface Answer extends Edited {
  /** Code, a prediction, an option's letter or the program on a board. */
  answer: string | RemoteFile;
  /** An answer with the id of an earlier one is dropped. It becomes the attempt's id. */
  id?: string;
  /** Whatever the front end needs to deliver the verdict after a restart. It is stored until `delivered`. */
  replyTo?: string;
}

export interface SubmitOptions extends Waiting {
  /** The answer is safe once this settles. Do not tell the member that it has arrived before then. */
  acknowledgeAfter?(stored: Promise<unknown>): void;
  /** Asked when a wrong answer would cost points. If it gives false, the answer is dropped. */
  canShowVerdict?(): Promise<boolean>;
}

export interface ExplainedOption {
  letter: string;
  explanation: string;
}

export interface LessonAnswer {
  isRight: boolean;
  chosen: ExplainedOption;
  /** Why the question's answer is what it is, after a right one. */
  explanation?: string;
  /** Set if this answer added a day to the streak. */
  streak?: Streak;
}

/** A design note, and the page that teaches it. */
interface TaughtNote extends DesignNote {
  page: { lessonId: string; id: string; title: string };
}

/** A verdict as its member may see it. */
export interface Feedback extends Omit<Verdict, "later"> {
  /** After a pass: one at most. It comes with the update. */
  notes?: TaughtNote[];
  /** After a pass: the titles of the earlier notes that this answer has dealt with. */
  improvements?: string[];
  /** The option that the member chose. */
  chosen?: ExplainedOption;
  /** The right option, in a review, after a wrong one. */
  right?: ExplainedOption;
  /** Why a question's answer is what it is, after a pass or in a review. */
  explanation?: string;
  /** In a review. */
  solution?: Passage[];
}

export interface Reward extends SubmissionResult {
  /** The title of the lesson whose last unsolved exercise this was. */
  finishedLesson?: string;
  /** Set at a member's very first pass, unless they have a reminder. */
  offersReminder: boolean;
  /** The member's question that this pass has solved. */
  solvedRequestId?: string;
}

export interface Graded {
  outcome: "graded";
  attemptId: string;
  task: Task;
  verdict: Feedback;
  /** Set on a pass. */
  reward?: Reward;
  /** The draft as it is now. */
  draft: Draft;
  /** The id of a saved program with the answer, if a newer draft kept it from becoming the draft. */
  programId?: string;
  /** Whether the line numbers count the earlier stages of a project too. */
  hasEarlierStages: boolean;
  /** An earlier stage that is still open, so that the answer was graded without its code. */
  blockedBy?: ExerciseName;
  canStep: boolean;
  canDraw: boolean;
  /** Set after three failures in a row, while the member has a hint left to read. */
  offersHint: boolean;
  /** The same result, with feedback that took longer to find. It never rejects. */
  updated?: Promise<Graded>;
}

export interface NotGraded {
  outcome: "not-graded";
  error: unknown;
  /** Absent if the exercise has been retired. */
  task?: Task;
  /** If true, the answer is stored, and it is graded and counted at the next start. Otherwise it is no attempt. */
  isWaiting: boolean;
  /** The id of a saved program with the member's code. */
  programId?: string;
  /** What the member sent, if it could not be stored. */
  unsaved?: string;
}

/** A repeated delivery, or an answer whose member has erased their data or cannot be shown a verdict. */
export interface Dropped {
  outcome: "dropped";
  wasErased: boolean;
}

export type SubmitResult = Graded | NotGraded | Dropped;

/** An attempt that counted, though its verdict may not have been shown. Only this much of it is stored. */
export interface Recorded {
  outcome: "recorded";
  /** Absent if the exercise has been deleted. */
  task?: Task;
  passed: boolean;
  earned: number;
}

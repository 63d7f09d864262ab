// What the page gets: the data of practice/, with its Markdown parsed.

import type { Passage } from "../course/task.js";
import { describeOrigin } from "../grading/failures.js";
import { MemberError } from "../member-error.js";
import type { Outline } from "../practice/member-study.js";
import type { Practice } from "../practice/practice.js";
import type { Draft, ExerciseName, Feedback, Graded, OpenExercise } from "../practice/types.js";
import type { EditorTarget } from "../study/editor-links.js";
import type { Member } from "../study/study.js";
import { type Prose, toProse } from "./prose.js";
import type { WebServices } from "./services.js";

export type PagePassage = Prose[] | Exclude<Passage, string>;

export interface PageExercise extends Pick<OpenExercise, "earlierLines" | "blockedBy"> {
  label: string;
  difficulty: number;
  isSolved: boolean;
  pointsOnOffer: number;
  hints: Prose[][];
  hintCount: number;
}

export interface Opened {
  title: string;
  passages: PagePassage[];
  draft: Draft;
  starter: string;
  canRun: boolean;
  /** The input that a run was given in Discord. */
  typed?: { lines: string[]; seed?: number };
  /** Absent for a lesson's program and for a run. */
  exercise?: PageExercise;
}

export interface PageVerdict
  extends Pick<Graded, "attemptId" | "verdict" | "reward" | "draft" | "canStep" | "offersHint"> {
  /** Where the wrong value came from, unless a diagnosis or a traceback names a line. */
  origin?: { line: number; message: string };
  teaching?: { title: string; passages: PagePassage[] };
  next?: ExerciseName & { isCode: boolean };
  /** Whether the route `feedback` has more to say. */
  hasMore: boolean;
}

export const pagePassages = (passages: Passage[]): PagePassage[] =>
  passages.map((passage) => (typeof passage === "string" ? toProse(passage) : passage));

/** An exercise that is answered with code. Discord asks the others. */
export function openExercise(practice: Practice, who: Member, id: string): Opened {
  const { task, state, hints, draft, starter, earlierLines, blockedBy } = practice.open(who, id);
  if (task.input.type !== "code")
    throw new MemberError("This exercise needs no editor. Answer it in Discord.");
  const { title, label, difficulty, hintCount, credit } = task;
  return {
    title,
    passages: pagePassages([...task.passages, ...(credit ? [credit] : [])]),
    draft,
    starter,
    canRun: task.input.canRun,
    exercise: {
      label,
      difficulty,
      isSolved: state.solved,
      pointsOnOffer: state.pointsOnOffer + state.bonusOnOffer,
      hints: hints.map(toProse),
      hintCount,
      earlierLines,
      blockedBy,
    },
  };
}

/** The reverse of `pageTarget`, for a page. */
function programSource({ kind, id }: EditorTarget) {
  const [lessonId = "", pageId = ""] = id.split("/");
  return kind === "page" ? { lessonId, pageId } : { programId: id };
}

export function openProgram(practice: Practice, who: Member, target: EditorTarget): Opened {
  const { title, passages, code, input, seed } = practice.programs.open(who, programSource(target));
  const draft = practice.programDrafts.open(who, target) ?? { code, version: 0 };
  const typed = input.length > 0 ? { lines: input, seed } : undefined;
  return { title, passages: pagePassages(passages), draft, starter: code, canRun: true, typed };
}

/** The page of a lesson that teaches the likeliest mistake, or the note on the design. */
function teaching(course: Outline, { diagnoses, notes = [] }: Feedback): PageVerdict["teaching"] {
  const [[diagnosis], [note]] = [diagnoses, notes];
  const page = note
    ? course.page(note.page.lessonId, note.page.id)
    : course.pageTeaching(diagnosis?.id ?? "");
  if (!page) return undefined;
  const { title, before, code, output, after } = page;
  const program = code ? [{ code }] : [];
  const printed = output ? [{ caption: "Output", code: output, isOutput: true }] : [];
  return { title, passages: pagePassages([before, ...program, ...printed, after]) };
}

function originOf({ failure, diagnoses }: Feedback): PageVerdict["origin"] {
  const origin = diagnoses.length > 0 || failure?.error ? undefined : failure?.origin;
  const line = origin?.lines.at(-1);
  return origin && line ? { line, message: describeOrigin(origin) } : undefined;
}

export function pageVerdict({ practice, study }: WebServices, who: Member, graded: Graded): PageVerdict {
  const { attemptId, task, verdict, reward, draft, canStep, offersHint, updated } = graded;
  const next = reward && practice.next(who, task.id);
  return {
    attemptId,
    verdict,
    reward,
    draft,
    canStep,
    offersHint,
    origin: originOf(verdict),
    teaching: teaching(study.courseOf(who.serverId), verdict),
    next: next && { id: next.id, title: next.title, isCode: next.input.type === "code" },
    hasMore: updated !== undefined,
  };
}

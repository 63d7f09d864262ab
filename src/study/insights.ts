import type { Course, PageInLesson } from "../course/course.js";
import type { Exercise } from "../course/model.js";
import { MOST_ATTEMPTS_READ } from "../store/queries/activity.js";
import type { Store } from "../store/store.js";

export interface ExerciseInsight {
  exercise: Exercise;
  attempts: number;
  /** Members who tried it, and those of them who passed. */
  tried: number;
  solved: number;
  hardestCheck?: { name: string; failures: number };
  commonestMistake?: string;
  revisit?: PageInLesson;
}

export interface MistakeInsight {
  id: string;
  times: number;
  members: number;
  revisit?: PageInLesson;
}

export interface NoteInsight {
  id: string;
  members: number;
  /** The answers that got the note, and those of them that were then improved. */
  answers: number;
  improved: number;
  revisit?: PageInLesson;
}

/** Where a group is stuck. It holds counts only, never who. */
export interface Insights {
  attempts: number;
  members: number;
  /** Whether older attempts were left out. */
  isPartial: boolean;
  /** Most members stuck first. */
  exercises: ExerciseInsight[];
  /** Most widespread first. */
  mistakes: MistakeInsight[];
  /** Most widespread first. */
  notes: NoteInsight[];
}

/** Largest group first. */
function groupBy<T>(items: T[], keysOf: (item: T) => string[]): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key) ?? [];
      group.push(item);
      groups.set(key, group);
    }
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

const countMembers = (attempts: { userId: string }[]): number =>
  new Set(attempts.map(({ userId }) => userId)).size;

export function findInsights(store: Store, serverId: string, course: Course): Insights {
  const all = store.submissions.latestAttempts(serverId, MOST_ATTEMPTS_READ);
  const exercises = groupBy(all, ({ exerciseId }) => [exerciseId]).flatMap(([id, attempts]) => {
    const exercise = course.exercise(id);
    if (!exercise) return [];
    const [check] = groupBy(attempts, ({ failedCheck }) => (failedCheck ? [failedCheck] : []));
    const commonestMistake = groupBy(attempts, ({ diagnoses }) => diagnoses)[0]?.[0];
    return {
      exercise,
      attempts: attempts.length,
      tried: countMembers(attempts),
      solved: countMembers(attempts.filter(({ verdict }) => verdict === "passed")),
      hardestCheck: check && { name: check[0], failures: check[1].length },
      commonestMistake,
      revisit:
        course.pageTeaching(commonestMistake ?? "") ?? course.pageOrFirst(exercise.lesson, exercise.pageId),
    };
  });
  const stuck = ({ tried, solved }: ExerciseInsight): number => tried - solved;
  const mistakes = groupBy(all, ({ diagnoses }) => diagnoses).map(([id, attempts]) => ({
    id,
    times: attempts.length,
    members: countMembers(attempts),
    revisit: course.pageTeaching(id),
  }));
  return {
    attempts: all.length,
    members: countMembers(all),
    isPartial: all.length === MOST_ATTEMPTS_READ,
    exercises: exercises.sort((a, b) => stuck(b) - stuck(a) || b.attempts / b.tried - a.attempts / a.tried),
    mistakes: mistakes.sort((a, b) => b.members - a.members),
    notes: store.designNotes
      .counts(serverId)
      .map((each) => ({ ...each, revisit: course.pageTeaching(each.id) })),
  };
}

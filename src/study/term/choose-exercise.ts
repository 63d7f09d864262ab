import { type Exercise, previousStageId } from "../../course/model.js";

/** Those of `exercises` that are stages of a project, each after the stage that it continues. */
export function projectStages(exercises: readonly Exercise[]): Exercise[] {
  const continuedIds = new Set(exercises.map(previousStageId));
  const stages = new Set<Exercise>();
  const visited = new Set<Exercise>();
  function add(stage: Exercise | undefined): void {
    if (!stage || visited.has(stage)) return;
    visited.add(stage);
    add(exercises.find(({ id }) => id === previousStageId(stage)));
    stages.add(stage);
  }
  for (const exercise of exercises)
    if (previousStageId(exercise) !== undefined || continuedIds.has(exercise.id)) add(exercise);
  return [...stages];
}

/**
 * The exercise for a lesson's next day, when it has `daysLeft` days including that one. Every project stage
 * gets a day. The other days go from the lesson's easiest exercises to its hardest, however few they are.
 *
 * Undefined if the lesson has more days than exercises, and this is one of the days to spare. Those come
 * between the lesson's later exercises, so that they do not pile up at its end.
 */
export function chooseExercise(
  exercises: readonly Exercise[],
  isUnused: (exercise: Exercise) => boolean,
  daysLeft: number,
): Exercise | undefined {
  const unused = exercises.filter(isUnused);
  if (unused.length < exercises.length && 2 * unused.length < daysLeft) return undefined;
  const stages = projectStages(exercises);
  const stagesLeft = stages.filter(isUnused);
  const [stage] = stagesLeft;
  if (stagesLeft.length >= daysLeft) return stage;
  const others = exercises.filter((exercise) => !stages.includes(exercise));
  const other = chooseByDifficulty(others, isUnused, daysLeft - stagesLeft.length);
  return stage && (!other || stage.difficulty < other.difficulty) ? stage : other;
}

function chooseByDifficulty(
  exercises: Exercise[],
  isUnused: (exercise: Exercise) => boolean,
  daysLeft: number,
): Exercise | undefined {
  const easiestFirst = exercises.toSorted((a, b) => a.difficulty - b.difficulty);
  const unused = easiestFirst.filter(isUnused);
  const used = easiestFirst.filter((exercise) => !isUnused(exercise));
  // With too few days for all of them, the days are spaced evenly over the sorted list.
  const shareDone = used.length / Math.max(1, used.length + daysLeft - 1);
  const target =
    daysLeft >= unused.length ? unused[0] : easiestFirst[Math.round(shareDone * (easiestFirst.length - 1))];
  if (!target) return undefined;
  const distance = ({ difficulty }: Exercise): number => Math.abs(difficulty - target.difficulty);
  const timesUsed = ({ kind }: Exercise): number => used.filter((other) => other.kind === kind).length;
  return unused.toSorted((a, b) => distance(a) - distance(b) || timesUsed(a) - timesUsed(b))[0];
}

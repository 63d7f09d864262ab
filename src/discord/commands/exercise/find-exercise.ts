import type { ApplicationCommandOptionChoiceData } from "discord.js";
import type { Difficulty } from "../../../course/model.js";
import { EXERCISE_GONE } from "../../../practice/errors.js";
import type { Listing, MemberStudy, Outline } from "../../../practice/member-study.js";
import type { OpenExercise } from "../../../practice/types.js";
import { outgrownBy, startingAt } from "../../../study/next-step.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, Autocomplete } from "../../framework/feature.js";
import { memberOf, type Services } from "../../framework/services.js";
import { exerciseButton } from "../../ui/buttons.js";
import type { Button } from "../../ui/message.js";
import { cut, inlineCode, plain } from "../../ui/text.js";

/** The line that autocomplete shows, which some clients send back in place of its value. */
function choiceName(exercise: Listing, course: Outline): string {
  const lesson = course.lesson(exercise.lesson ?? "");
  return plain(lesson ? `${exercise.title} · ${lesson.title}` : exercise.title);
}

/** By id, or by whatever was typed over autocomplete. Refuses with near matches. */
export function findExercise<Found extends Listing>(
  course: { exercise(id: string): Found | undefined; exercises: readonly Found[] } & Outline,
  typed: string | undefined = "",
  buttonFor: (near: Listing) => Button = exerciseButton,
): Found {
  const wanted = typed.replace(/^✓/, "").trim().toLowerCase();
  const named = (exercise: Listing): boolean =>
    [plain(exercise.title), choiceName(exercise, course)].some((name) => name.toLowerCase() === wanted);
  const exercise = course.exercise(wanted) ?? course.exercises.find(named);
  if (exercise) return exercise;
  const near = course.nearestExercises(wanted);
  throw new Refusal(
    `There is no exercise called ${inlineCode(cut(typed, 80))}. It may be misspelled, or retired.${near.length > 0 ? " Did you mean one of these?" : ""}`,
    ...near.map((each) => buttonFor(each)),
  );
}

/** Gives only what the member may see. A button or a form holds an id, which cannot be misspelled. */
export function openExercise({ study, practice }: Services, action: Action, named: string): OpenExercise {
  const course = study.courseOf(action.guildId);
  const exercise = action.isChatInputCommand() ? findExercise(course, named) : course.exercise(named);
  if (exercise) return practice.open(memberOf(action), exercise.id);
  throw new Refusal(`${EXERCISE_GONE} \`/exercise\` opens your next one.`);
}

/** With nothing typed: the exercises in course order from `first` on, with those that are done at the end. */
export function suggestExercises(
  course: Outline,
  typed: string,
  doneIds: ReadonlySet<string>,
  first?: Listing,
): ApplicationCommandOptionChoiceData[] {
  const isDone = ({ id }: Listing): number => Number(doneIds.has(id));
  const found =
    typed.trim() === ""
      ? startingAt(course.exercises, first ? course.exercises.indexOf(first) : 0).sort(
          (a, b) => isDone(a) - isDone(b),
        )
      : course.searchExercises(typed);
  return (found.length > 0 ? found : course.nearestExercises(typed)).map((exercise) => ({
    name: `${isDone(exercise) ? "✓ " : ""}${choiceName(exercise, course)}`,
    value: exercise.id,
  }));
}

export const difficultyIn = (options: Pick<Autocomplete["options"], "getInteger">): Difficulty | undefined =>
  ([1, 2, 3] as const).find((each) => each === options.getInteger("difficulty"));

/** What a member has outgrown is listed only when they search for it or ask for its difficulty. */
export function suggestToSolve(
  study: MemberStudy,
  interaction: Autocomplete,
): ApplicationCommandOptionChoiceData[] {
  const who = memberOf(interaction);
  const typed = interaction.options.getFocused();
  const course = study.courseOf(who.serverId);
  const solvedIds = study.exercises.solvedIds(who);
  const difficulty = difficultyIn(interaction.options);
  const isOutgrown = outgrownBy(course, solvedIds);
  const next = study.progress.nextExercise(who, undefined, difficulty);
  const isWanted = (exercise: Listing): boolean =>
    difficulty ? exercise.difficulty === difficulty : typed.trim() !== "" || !isOutgrown(exercise);
  const wantedIds = new Set(course.exercises.filter(isWanted).map(({ id }) => id));
  return suggestExercises(course, typed, solvedIds, next).filter(({ value }) => wantedIds.has(String(value)));
}

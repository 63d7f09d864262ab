// Moderators can insert and move the options of a choice, so an attempt keeps the text of the one that was chosen.
import { type Exercise, optionsOf } from "../course/model.js";

/** Null for an answer that names no option. */
export function optionText(exercise: Exercise, answer: string): string | null {
  return optionsOf(exercise).find(({ letter }) => letter === answer.trim().toUpperCase())?.text ?? null;
}

/** What the member would send today to give the same answer. Undefined if their option no longer exists. */
export function answerToday(
  exercise: Exercise | undefined,
  { code, option }: { code: string; option: string | null },
): string | undefined {
  return option === null ? code : optionsOf(exercise).find(({ text }) => text === option)?.letter;
}

import { shuffled } from "../../../../course/shuffle.js";
import type { OptionInput } from "../../../../course/task.js";
import { paragraphs } from "../../../ui/text.js";

type Option = OptionInput["options"][number];

/** `letter` is the one shown. Buttons hold `originalLetter`, so they mean the same option in any order. */
export type Shuffled = Option & { originalLetter: string };

/** A question that is asked again must not be answered by remembering its letter. */
export function shuffleOptions(options: Option[], seed: string): Shuffled[] {
  return shuffled(options, seed).map((option, index) => ({
    ...option,
    originalLetter: option.letter,
    letter: options[index]?.letter ?? option.letter,
  }));
}

export function optionsText(options: Option[]): string {
  return paragraphs(
    ...options.map(({ letter, text }) => `**${letter}.**${text.startsWith("```") ? "\n" : " "}${text}`),
  );
}

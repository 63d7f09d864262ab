import { shuffled } from "../../../../course/shuffle.js";
import type { OptionInput } from "../../../../course/task.js";
import { paragraphs } from "../../../ui/text.js";

type Option = OptionInput["options"][number];

/** `letter` is the one shown. Buttons hold `originalLetter`, so they mean the same option in any order. */
export type Shuffled<Of extends Option = Option> = Of & { originalLetter: string };

/** A question that is asked again must not be answered by remembering its letter. */
export function shuffleOptions<Of extends Option>(options: Of[], seed: string): Shuffled<Of>[] {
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

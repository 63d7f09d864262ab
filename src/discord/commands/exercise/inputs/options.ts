import { shuffled } from "../../../../course/shuffle.js";
import type { OptionInput } from "../../../../course/task.js";
import type { ButtonPress } from "../../../framework/feature.js";
import { digest, paragraphs } from "../../../ui/text.js";

type Option = OptionInput["options"][number];

/** `letter` is the one shown. Buttons hold `originalLetter`, so they mean the same option in any order. */
export type Shuffled = Option & { originalLetter: string };

export const QUESTION_CHANGED =
  "A moderator has changed this question, so that did not count. Here it is again.";

/** A question that is asked again must not be answered by remembering its letter. */
export function shuffleOptions(options: Option[], seed: string): Shuffled[] {
  return shuffled(options, seed).map((option, index) => ({
    ...option,
    originalLetter: option.letter,
    letter: options[index]?.letter ?? option.letter,
  }));
}

/** Names the options and their order, so that an old button is recognised after an edit. */
export const optionsVersion = ({ options }: OptionInput): string =>
  digest(
    options.map(({ text }) => text),
    4,
  );

/** Whether the pressed letter still means the option that the member read. */
export function meansSameOption(
  { message, component }: ButtonPress,
  input: OptionInput,
  { letter, version }: { letter: string; version?: string },
): boolean {
  const option = input.options.find((each) => each.letter === letter);
  if (!option) return false;
  if (version) return version === optionsVersion(input);
  // A button of an earlier release has no version, but its message usually shows the option.
  const shown = `${message.embeds[0]?.description}\n`;
  const label = ("label" in component && component.label) || letter;
  return (
    !shown.includes(`**${label}.**`) || shown.includes(`${optionsText([{ ...option, letter: label }])}\n`)
  );
}

export function optionsText(options: Option[]): string {
  return paragraphs(
    ...options.map(({ letter, text }) => `**${letter}.**${text.startsWith("```") ? "\n" : " "}${text}`),
  );
}

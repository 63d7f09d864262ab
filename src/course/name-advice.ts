import { closest, distance } from "fastest-levenshtein";

const MOST_LISTED = 12;
const GENERAL_ADVICE = "Correct it, or remove it.";

/**
 * The sentence that follows "There is no such name": the known name that `typed` is a misspelling or a part of, or else
 * all of them if they are few. The closest name alone can be far from what was meant.
 */
export function nameAdvice(typed: string, known: readonly string[]): string {
  if (known.length === 0) return GENERAL_ADVICE;
  const name = typed.slice(0, 60);
  const nearest = closest(name, known);
  const isMisspelled = distance(name.toLowerCase(), nearest.toLowerCase()) <= Math.ceil(name.length / 3);
  const meant = isMisspelled ? nearest : known.find((each) => each.includes(name));
  if (meant) return `Did you mean \`${meant}\`?`;
  if (known.length > MOST_LISTED) return GENERAL_ADVICE;
  return `You can use ${known.map((each) => `\`${each}\``).join(", ")}.`;
}

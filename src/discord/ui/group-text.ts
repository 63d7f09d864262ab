import type { NamedMembers } from "../../store/queries/activity.js";
import type { Goal } from "../../study/term/week-reports.js";
import { MAX } from "./message.js";
import { cut, escapeText, plural } from "./text.js";

/** With a name of this length, a row of a board fits one line of a phone. */
const NAME_LENGTH = 22;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const BAR_LENGTH = 10;
/** Leaves room in a field for "and 10,000 more". */
const NAMES_LENGTH = MAX.fieldValue - 24;

/** A name written right to left is isolated, or it would swap places with the text beside it. */
export function shownName(name: string): string {
  // A direction control could end the isolation, or turn the text after the name around.
  const shown = escapeText(cut(name.replace(/\p{Bidi_Control}/gu, ""), NAME_LENGTH));
  return RIGHT_TO_LEFT.test(name) ? `\u2068${shown}\u2069` : shown;
}

/** Such as "Ada, Ben and 3 more". Members who hide are among the "more". */
export function namesText({ count, names }: NamedMembers): string {
  const shown = names.map(shownName);
  while (shown.join(", ").length > NAMES_LENGTH) shown.pop();
  if (shown.length === 0) return plural(count, "member");
  const more = count - shown.length;
  return new Intl.ListFormat("en-GB").format(
    more > 0 ? [...shown, `${more.toLocaleString("en")} more`] : shown,
  );
}

/** A bar, and the figures under it. The bar is full only when the goal is reached. */
export function goalText({ solved, target }: Goal): string {
  const filled =
    solved === 0 ? 0 : Math.max(1, Math.min(BAR_LENGTH, Math.floor((BAR_LENGTH * solved) / target)));
  const figures =
    solved >= target
      ? `**${plural(solved, "solve")}**. The goal was ${target.toLocaleString("en")}.`
      : `**${solved.toLocaleString("en")} of ${target.toLocaleString("en")}** solves of the day's exercise`;
  return `${"🟩".repeat(filled)}${"⬜".repeat(BAR_LENGTH - filled)}\n${figures}`;
}

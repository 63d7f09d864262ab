import { DateTime } from "luxon";
import { DAY } from "./clock.js";
import { type Day, dateOf, weekdayOf } from "./days.js";

export const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

const RELATIVE = ["yesterday", "today", "tomorrow"];
// A date such as 3/4 is not accepted, because some countries read it as March and others as April.
const FORMATS = ["yyyy-M-d", "d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy"];

/** Such as `Mon 11 Jan`. */
export const shortDate = (day: Day): string => dateOf(day).toFormat("ccc d LLL");

export const dateWithYear = (day: Day): string => `${shortDate(day)} ${dateOf(day).year}`;

/** Further off than this, a date without a year is easily taken for one that has just passed. */
export const FURTHEST_WITHOUT_YEAR = 183;

/** Like `shortDate`, but with the year if the day is far from `today`. */
export const clearDate = (day: Day, today: Day): string =>
  Math.abs(day - today) > FURTHEST_WITHOUT_YEAR ? dateWithYear(day) : shortDate(day);

function exactDate(text: string): Day | undefined {
  const date = FORMATS.map((format) =>
    DateTime.fromFormat(text, format, { zone: "utc", locale: "en-US" }),
  ).find(({ isValid }) => isValid);
  return date && date.toMillis() / DAY;
}

/**
 * Reads `2027-01-11`, `11 Jan`, `January 11th`, `tomorrow` or `friday`. A weekday, or a date without a year,
 * means the nearest such day to `from` in the direction of `looking`.
 */
export function parseDate(
  typed: string,
  today: Day,
  looking: "ahead" | "back",
  from = today,
): Day | undefined {
  const text = typed
    .toLowerCase()
    .replace(/[\s,]+/g, " ")
    .trim();
  if (RELATIVE.includes(text)) return today + RELATIVE.indexOf(text) - 1;
  const weekday = WEEKDAYS.findIndex((name) => text.length >= 3 && name.toLowerCase().startsWith(text)) + 1;
  if (weekday > 0) {
    const ahead = (weekday - weekdayOf(from) + 7) % 7;
    return from + (looking === "ahead" ? ahead : ahead - 7);
  }
  const date = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]* /, "")
    .replace(/(?<=\d)(st|nd|rd|th|\.)(?= |$)/, "");
  const { year } = dateOf(from);
  const isThatWay = (day: Day): boolean => (looking === "ahead" ? day >= from : day <= from);
  return (
    exactDate(date) ??
    [year, looking === "ahead" ? year + 1 : year - 1]
      .flatMap((each) => exactDate(`${date} ${each}`) ?? [])
      .find(isThatWay)
  );
}

import { TimestampStyles, time } from "discord.js";
import { DateTime } from "luxon";
import { clearDate, dateWithYear, FURTHEST_WITHOUT_YEAR } from "../../time/dates.js";
import type { Day } from "../../time/days.js";
import { zoneName } from "../../time/zones.js";

/** Discord words this for each reader, such as "in 3 hours", and keeps it current. */
export const fromNow = (moment: number): string => time(new Date(moment), TimestampStyles.RelativeTime);

/** The local time lets a reader see at once whether it is the right zone. */
export const zoneWithTime = (zone: string, now: number): string =>
  `${zoneName(zone)} (now ${DateTime.fromMillis(now, { zone, locale: "en-US" }).toFormat("HH:mm")})`;

/** A range of over half a year has its years. So has a date that is that far from `today`, if that is given. */
export function dateRange(first: Day, last: Day, today?: Day): string {
  if (first === last) return clearDate(first, today ?? first);
  const isLong = last - first > FURTHEST_WITHOUT_YEAR;
  const text = (day: Day): string => (isLong ? dateWithYear(day) : clearDate(day, today ?? day));
  return `${text(first)} to ${text(last)}`;
}

import { DateTime, Info } from "luxon";
import { DAY, MINUTE } from "./clock.js";

/** A calendar date, counted in days since 1970-01-01, so that the next one is `day + 1` in any zone. */
export type Day = number;

/** Days from `firstDay` to `lastDay`, both included. */
export interface DayRange {
  firstDay: Day;
  lastDay: Day;
}

export const dateOf = (day: Day): DateTime =>
  DateTime.fromMillis(day * DAY, { zone: "utc", locale: "en-US" });

export const isoDate = (day: Day): string => new Date(day * DAY).toISOString().slice(0, 10);

/** 1 is Monday. */
export const weekdayOf = (day: Day): number => ((day + 3) % 7) + 1;

export const mondayOf = (day: Day): Day => day - weekdayOf(day) + 1;

export const daysOfWeek = (monday: Day): Day[] => Array.from({ length: 7 }, (_, offset) => monday + offset);

/** `zone` is an IANA name, or a fixed offset such as `UTC+5:30`. */
const offsetOf = (zone: string, time: number): number => Info.normalizeZone(zone).offset(time) * MINUTE;

export function localDay(time: number, zone: string): Day {
  return Math.floor((time + offsetOf(zone, time)) / DAY);
}

/**
 * The moment at which the zone's clocks first show `minute` on `day`. A time that the clocks skip in
 * spring moves forward with them: 02:30 becomes 03:30.
 */
export function localTime(day: Day, minute: number, zone: string): number {
  const wall = day * DAY + minute * MINUTE;
  const offsetAt = (time: number): number => offsetOf(zone, time);
  const [before, after] = [offsetAt(wall - DAY), offsetAt(wall + DAY)];
  const onlyAfter =
    before !== after && offsetAt(wall - before) !== before && offsetAt(wall - after) === after;
  return wall - (onlyAfter ? after : before);
}

/** Such as `2027-01-11 18:30`, which spreadsheets read as a time. */
export const localDateTime = (time: number, zone: string): string =>
  new Date(time + offsetOf(zone, time)).toISOString().slice(0, 16).replace("T", " ");

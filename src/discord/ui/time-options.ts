import type { ApplicationCommandOptionChoiceData as Choice } from "discord.js";
import { FURTHEST_PLAN } from "../../study/term/term.js";
import { clearDate, FURTHEST_WITHOUT_YEAR, parseDate, shortDate } from "../../time/dates.js";
import { type Day, isoDate } from "../../time/days.js";
import { parseTimeOfDay } from "../../time/time-of-day.js";
import { zoneName, zonesLike, zonesNamed } from "../../time/zones.js";
import { Refusal } from "../framework/errors.js";
import { type Button, MAX } from "./message.js";
import { cut, inlineCode } from "./text.js";
import { zoneWithTime } from "./time-text.js";

const quoted = (typed: string): string => inlineCode(cut(typed, 60));

export function readTime(typed: string): number {
  const minute = parseTimeOfDay(typed);
  if (minute !== undefined) return minute;
  throw new Refusal(`I can't read ${quoted(typed)} as a time. Write it like \`9am\` or \`21:30\`.`);
}

/** Refuses with the candidates when it is not clear, each as a button if there is `buttonFor`. */
export function readZone(typed: string, now: number, buttonFor?: (zone: string) => Button): string {
  // Some clients send a suggestion's line in place of its value.
  const named = zonesNamed(typed.replace(/\s*\(now .*/, ""));
  if (named.length === 1 && named[0]) return named[0];
  const candidates = (named.length > 0 ? named : zonesLike(typed)).slice(0, MAX.buttonsInRow);
  const question =
    named.length > 0
      ? `${quoted(typed)} can mean several time zones. Which one?`
      : `I don't know the time zone ${quoted(typed)}. Type the name of a large city near you.`;
  const list = candidates.map((zone) => `- ${zoneWithTime(zone, now)}`);
  throw new Refusal([question, ...list].join("\n"), ...(buttonFor ? candidates.map(buttonFor) : []));
}

export function suggestZones(typed: string, now: number): Choice[] {
  return zonesLike(typed)
    .slice(0, MAX.options)
    .map((zone) => ({ name: zoneWithTime(zone, now), value: zoneName(zone).replaceAll(" ", "_") }));
}

export function readDate(typed: string, today: Day, looking: "ahead" | "back", from = today): Day {
  const day = parseDate(typed, today, looking, from);
  if (day !== undefined) return day;
  throw new Refusal(
    `I can't read ${quoted(typed)} as a date. Write it like \`${isoDate(today)}\`, \`${shortDate(today).slice(4)}\` or \`friday\`.`,
  );
}

/** A weekday, or a date without a year, means the first such day from `from` on. */
export function readComingDate(typed: string, today: Day, from = today): Day {
  const day = readDate(typed, today, "ahead", from);
  if (day < today) throw new Refusal(`${isoDate(day)} has passed. Choose today or a later date.`);
  if (day > from + FURTHEST_WITHOUT_YEAR && !/\d{4}/.test(typed)) {
    const nearer = readDate(typed, today, "ahead");
    throw new Refusal(
      nearer < from
        ? `${shortDate(nearer)} comes before the first day, ${shortDate(from)}. Check the order of the dates.`
        : `The next ${quoted(typed)} is more than half a year away. If you mean that day, write it with its year: \`${isoDate(day)}\`.`,
    );
  }
  if (day > today + FURTHEST_PLAN) throw new Refusal(`${isoDate(day)} is too far off. Stay within a year.`);
  return day;
}

/** The date that `typed` spells, if any, and then those of `days` that match it. */
export function suggestDates(
  typed: string,
  today: Day,
  looking: "ahead" | "back",
  days: Day[],
  from = today,
): Choice[] {
  const wanted = typed.trim().toLowerCase();
  const matching = days.filter((day) => `${shortDate(day)} ${isoDate(day)}`.toLowerCase().includes(wanted));
  return [...new Set([parseDate(typed, today, looking, from) ?? [], matching].flat())].map((day) => ({
    name: clearDate(day, today),
    value: isoDate(day),
  }));
}

export function suggestComingDates(typed: string, today: Day, first = today): Choice[] {
  const days = Array.from({ length: 90 }, (_, offset) => first + offset);
  return suggestDates(typed, today, "ahead", days, first);
}

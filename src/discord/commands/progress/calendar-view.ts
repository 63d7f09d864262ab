import type { APIEmbedField } from "discord.js";
import { DateTime } from "luxon";
import type { CalendarDay, Streak } from "../../../study/streaks/streaks.js";
import { zoneName } from "../../../time/zones.js";
import { card, type View } from "../../ui/message.js";

type Kind = Exclude<CalendarDay["kind"], "future">;
type PastDay = { date: string; kind: Kind };

const KINDS: Record<Kind, { mark: string; legend: string; explanation: string }> = {
  solve: { mark: "🟩", legend: "new solve", explanation: "solved a new exercise" },
  daily: { mark: "🟨", legend: "day's exercise", explanation: "solved the day's exercise" },
  review: { mark: "🟦", legend: "review", explanation: "finished a review" },
  question: { mark: "🟪", legend: "lesson question", explanation: "answered a question in a lesson" },
  repaired: { mark: "🩹", legend: "restored", explanation: "restored by a moderator" },
  frozen: { mark: "🧊", legend: "freeze used", explanation: "missed, but a freeze kept the streak" },
  paused: {
    mark: "☕",
    legend: "day off",
    explanation: "the group's break or day off, which harms no streak",
  },
  "zone-change": {
    mark: "🌍",
    legend: "time zone change",
    explanation: "skipped by a change of time zone, at no cost",
  },
  missed: {
    mark: "🟥",
    legend: "streak ended",
    explanation: "missed with no freeze left, so the streak ended",
  },
  idle: { mark: "⬜", legend: "nothing done", explanation: "nothing done, and no streak to lose" },
  open: { mark: "⏳", legend: "today", explanation: "today, still open" },
};

const pastDays = (calendar: CalendarDay[]): PastDay[] =>
  calendar.filter((day): day is PastDay => day.kind !== "future");

const format = (date: string, pattern: string): string =>
  DateTime.fromISO(date, { zone: "utc", locale: "en-US" }).toFormat(pattern);

const firstActiveDay = (days: PastDay[]): number =>
  Math.max(
    0,
    days.findIndex(({ kind }) => kind !== "idle"),
  );

/** A row for each week from the first in which something happened, and a legend of the marks that occur. */
export function calendarField(calendar: CalendarDay[]): APIEmbedField {
  const past = pastDays(calendar);
  const days = past.slice(firstActiveDay(past) - (firstActiveDay(past) % 7));
  const marks = days.map(({ kind }) => KINDS[kind].mark);
  const weeks = days.flatMap(({ date }, at) =>
    at % 7 === 0 ? `\`${format(date, "MMM dd")}\` ${marks.slice(at, at + 7).join("")}` : [],
  );
  const legend = Object.entries(KINDS)
    .filter(([kind]) => days.some((day) => day.kind === kind))
    .map(([, { mark, legend }]) => `${mark} ${legend}`.replaceAll(" ", "\u00a0"));
  return { name: "Calendar, Monday to Sunday", value: [...weeks, legend.join(" · ")].join("\n") };
}

/** Newest first, from the first day on which something happened. */
export function dayByDayView(calendar: CalendarDay[], streak: Streak): View {
  const days = pastDays(calendar);
  const lines = days
    .slice(firstActiveDay(days))
    .map(
      ({ date, kind }) => `${KINDS[kind].mark} **${format(date, "ccc d MMM")}**: ${KINDS[kind].explanation}`,
    )
    .reverse();
  const zone = `Days are counted in ${streak.ownZone ? "your" : "the server's"} time zone, ${zoneName(streak.zone)}. \`/me timezone\` changes it.`;
  return card({
    title: "📅 Your streak, day by day",
    description: `${lines.join("\n")}\n\n${zone}`,
    footer: "Seven days in a row earn a freeze, and you can hold two. A missed day spends one.",
  });
}

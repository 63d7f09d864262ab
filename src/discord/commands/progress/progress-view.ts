import type { Listed } from "../../../practice/member-study.js";
import type { NextStep } from "../../../study/next-step.js";
import type { LessonProgress, ProgressReport } from "../../../study/progress.js";
import type { Streak } from "../../../study/streaks/streaks.js";
import { buttonId } from "../../routes.js";
import { clampIndex, lessonsButton, partButtons, reviewButton, shareButton } from "../../ui/buttons.js";
import { type Button, button, buttonRows, card, type View } from "../../ui/message.js";
import {
  dotted,
  escapeText,
  fit,
  lines,
  paragraphs,
  plural,
  sentence,
  splitMarkdown,
} from "../../ui/text.js";
import { fromNow } from "../../ui/time-text.js";
import { adviceText, nextStepButton } from "./advice-view.js";
import { calendarField } from "./calendar-view.js";

const BAR_CELLS = 6;
const LESSONS_LENGTH = 3000;

/** Reading fills half of a lesson's bar, and solving the other half. It is never empty or full. */
function bar({ pagesRead, pages, solved, exercises }: LessonProgress): string {
  const share = exercises > 0 ? (pagesRead / pages + solved / exercises) / 2 : pagesRead / pages;
  const filled = Math.min(Math.max(Math.round(share * BAR_CELLS), 1), BAR_CELLS - 1);
  return "▰".repeat(filled).padEnd(BAR_CELLS, "▱");
}

/** Undefined for a lesson that the member has not started. */
function lessonLine(progress: LessonProgress): string | undefined {
  const { lesson, pagesRead, pages, solved, exercises, isFinished } = progress;
  const title = fit(lesson.title, 80, sentence);
  if (isFinished) return `✅ ${title}`;
  if (pagesRead === 0 && solved === 0) return undefined;
  const counts = dotted(`${pagesRead}/${pages} read`, exercises > 0 && `${solved}/${exercises} solved`);
  return `${bar(progress)} **${title}**\n-# ${counts}`;
}

function streakLine({ length, best, freezes }: Streak): string {
  return dotted(
    length > 0 ? `🔥 **${length}-day streak**` : "🔥 No streak running",
    best > length && `best ${best}`,
    freezes > 0 && `🧊 ${plural(freezes, "freeze")}`,
  );
}

/** Undefined while no streak is running. */
function todayLine({ length, doneToday, pausedToday, todayEndsAt }: Streak): string | undefined {
  if (length === 0) return undefined;
  if (doneToday) return "-# Today already counts.";
  if (pausedToday) return "-# The group has today off, so your streak is safe.";
  return `-# Today does not count yet, and it ends ${fromNow(todayEndsAt)}. Solve something new, or finish a review.`;
}

function ownButtons(next: Listed<NextStep>): Button[][] {
  return [
    [nextStepButton(next), reviewButton(), lessonsButton()],
    [
      button("Reminder", buttonId("reminder"), { emoji: "🔔" }),
      button("Day by day", buttonId("progress-days")),
      shareButton(buttonId("share-progress")),
    ],
  ];
}

export function progressView(
  report: Listed<ProgressReport>,
  whose: { userId: string; name: string; own: boolean },
  wantedPart?: number,
): View {
  const { allTime, streak } = report;
  const points = dotted(
    `⭐ **${plural(allTime.score, "point")}**`,
    allTime.rank !== undefined && !allTime.hidden && `#${allTime.rank} of ${allTime.total}`,
    report.weekPoints > 0 && `${report.weekPoints.toLocaleString("en")} this week`,
  );
  const summary = lines(
    points,
    `🧩 **${report.solved} of ${report.exercises}** exercises solved`,
    streakLine(streak),
    whose.own && todayLine(streak),
  );
  const parts = splitMarkdown(lines(...report.lessons.map(lessonLine)), LESSONS_LENGTH);
  const part = clampIndex(wantedPart, parts.length);
  return card({
    title: `📈 Progress of ${escapeText(whose.name)}`,
    description: paragraphs(summary, parts[part]),
    fields: [
      // The calendar of a member who has never had a streak day is empty.
      ...(streak.best > 0 ? [calendarField(report.calendar)] : []),
      ...(whose.own ? [{ name: "What next", value: adviceText(report) }] : []),
    ],
    components: buttonRows(
      partButtons(part, parts.length, (to) => buttonId("progress", { userId: whose.userId, part: to })),
      ...(whose.own ? ownButtons(report.next) : []),
    ),
  });
}

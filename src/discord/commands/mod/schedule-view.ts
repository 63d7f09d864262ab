import type { Guild } from "discord.js";
import type { Exercise } from "../../../course/model.js";
import { startingAt } from "../../../study/next-step.js";
import type { Study } from "../../../study/study.js";
import { shortDate, WEEKDAYS } from "../../../time/dates.js";
import type { Day } from "../../../time/days.js";
import { zoneName } from "../../../time/zones.js";
import { buttonId, selectId } from "../../routes.js";
import { type ActionRow, button, buttonRows, card, notice, selectRow, type View } from "../../ui/message.js";
import { dotted, lines, paragraphs, plain, sentence } from "../../ui/text.js";
import { stars } from "../exercise/statement-view.js";
import { dayLine, dayText } from "./day-text.js";
import { findWarnings } from "./server-status.js";
import { weekdaysText } from "./setup-view.js";

const DAYS_SHOWN = 14;

function weekdaysRow(weekdays: number[]): ActionRow {
  const options = WEEKDAYS.map((label, index) => ({
    label,
    value: String(index + 1),
    default: weekdays.includes(index + 1),
  }));
  return selectRow(selectId("mod-weekdays"), "Days of the week with a post", options, options.length);
}

/** `done` says, above the schedule, what was just changed. */
export function scheduleView(study: Study, guild: Guild, done?: string): View {
  const settings = study.servers.settings(guild.id);
  const plan = study.term.days(guild.id, DAYS_SHOWN);
  const queued = study.daily.queue(guild.id).flatMap(({ exerciseId, day }) => {
    const exercise = study.courseOf(guild.id).exercise(exerciseId);
    const description = day === null ? "In the queue" : `Set for ${shortDate(day)}`;
    return exercise ? { label: plain(exercise.title), value: exercise.id, description } : [];
  });
  const days = plan.map((each) => ({
    label: shortDate(each.day),
    value: String(each.day),
    description: dayText(each),
  }));
  const view = card({
    title: "📅 The next two weeks",
    description: paragraphs(
      !settings.dailyChannelId && "⚠️ Nothing is posted until you give `/mod setup` a `daily_channel`.",
      ...findWarnings(study, guild),
      plan.map(dayLine).join("\n"),
    ),
    footer: lines(
      queued.length > 0 && `📌 ${queued.length} queued`,
      `${weekdaysText(settings)}, ${zoneName(settings.zone)}`,
      "The last menu picks the weekdays.",
    ),
    components: [
      selectRow(selectId("mod-day"), "Change a day…", days),
      ...(queued.length > 0 ? [selectRow(selectId("mod-dequeue"), "Take out of the queue…", queued)] : []),
      weekdaysRow(settings.weekdays),
    ],
  });
  return { ...view, content: done };
}

export function dayView(study: Study, serverId: string, day: Day): View {
  const back = button("Back", buttonId("mod-schedule"), { emoji: "◀️" });
  const planned = study.term.days(serverId, DAYS_SHOWN).find((each) => each.day === day);
  if (!planned) return notice(`${shortDate(day)} can no longer be changed.`, back);
  const heading = `**${shortDate(day)}:** ${sentence(dayText(planned))}`;
  if (planned.kind === "paused") return notice(heading, back, button("Breaks", buttonId("mod-pauses")));
  const [course, postedIds] = [study.courseOf(serverId), study.daily.postedIds(serverId)];
  const wasPosted = ({ id }: Exercise): number => Number(postedIds.has(id));
  // A menu holds 25 options, so the lesson of that day comes first, and then the lessons after it.
  const lessonId = planned.exercise?.lesson ?? study.term.position(serverId)?.lesson?.id;
  const start = course.exercises.findIndex(({ lesson }) => lesson === lessonId);
  const options = startingAt(course.exercises, start)
    .toSorted((a, b) => wasPosted(a) - wasPosted(b))
    .map((exercise) => ({
      label: plain(exercise.title),
      value: exercise.id,
      description: dotted(
        stars(exercise),
        plain(course.lesson(exercise.lesson ?? "")?.title ?? ""),
        postedIds.has(exercise.id) && "posted before",
      ),
    }));
  return {
    ...notice(`${heading}\n\nPick one of the coming exercises. \`/mod queue\` searches all of them.`),
    components: [
      ...(options.length > 0
        ? [selectRow(selectId("mod-set-day", { day }), "Post this instead…", options)]
        : []),
      ...buttonRows([back, button("Make it a break", buttonId("mod-skip-day", { day }), { emoji: "⏸️" })]),
    ],
  };
}

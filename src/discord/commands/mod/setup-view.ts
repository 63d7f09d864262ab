import { channelMention, type Guild, roleMention } from "discord.js";
import type { ServerSettings } from "../../../study/settings.js";
import type { Study } from "../../../study/study.js";
import { FURTHEST_PLAN } from "../../../study/term/term.js";
import { WEEKDAYS } from "../../../time/dates.js";
import { formatTimeOfDay } from "../../../time/time-of-day.js";
import { buttonId, selectId } from "../../routes.js";
import { button, buttonRows, COLOUR, card, selectRow, type View } from "../../ui/message.js";
import { lines, paragraphs, sentence } from "../../ui/text.js";
import { fromNow, zoneWithTime } from "../../ui/time-text.js";
import { lessonName } from "../lesson/page-view.js";
import { dayLine } from "./day-text.js";
import { findWarnings } from "./server-status.js";

/** What can be turned off again, by the name of its option. */
export const SWITCHES = {
  daily_channel: { setting: "dailyChannelId", label: "Daily exercise" },
  leaderboard_channel: { setting: "boardChannelId", label: "Leaderboard" },
  ping_role: { setting: "pingRoleId", label: "Ping" },
  moderator_role: { setting: "moderatorRoleId", label: "Moderator role" },
  help_channel: { setting: "helpChannelId", label: "Help channel" },
} as const;

const POSTS_SHOWN = 3;

/** The lesson that the group is in or starts with, and the next few posts. */
function comingText(study: Study, serverId: string): string {
  const next = study.daily.next(serverId);
  if (study.content.libraryOf(serverId).exercises.length === 0)
    return "There is nothing to post yet. Add a lesson or an exercise with `/mod add`.";
  if (!next) return "The term is over. To start the next, give `/mod term` a `start` or a `first_lesson`.";
  const lesson = study.courseOf(serverId).lesson(next.exercise.lesson ?? "");
  const posts = study.term.days(serverId, FURTHEST_PLAN).filter(({ exercise }) => exercise);
  return lines(
    lesson && `📖 **${sentence(lessonName(lesson))}**`,
    ...posts.slice(0, POSTS_SHOWN).map(dayLine),
    `The next post comes ${next.at > study.clock.now() ? fromNow(next.at) : "now"}.`,
  );
}

export function weekdaysText({ weekdays, postMinute }: ServerSettings): string {
  const days = weekdays.map((weekday) => WEEKDAYS[weekday - 1]?.slice(0, 3));
  return `${days.length === 7 ? "Every day" : days.join(", ")} at ${formatTimeOfDay(postMinute)}`;
}

export function setupView(study: Study, guild: Guild, saved: boolean): View {
  const settings = study.servers.settings(guild.id);
  const warnings = findWarnings(study, guild);
  const { dailyChannelId: daily, boardChannelId: board, pingRoleId, moderatorRoleId, zone } = settings;
  const off = (option: string): string => `Off. Give \`/mod setup\` a \`${option}\`.`;
  const role = (id: string): string => (id === guild.id ? "@everyone" : roleMention(id));
  const fields = {
    "📅 Daily exercise": daily
      ? `${weekdaysText(settings)} in ${channelMention(daily)}`
      : off("daily_channel"),
    ...(daily && { "⏭️ Coming up": comingText(study, guild.id) }),
    "🌍 Time zone": `${zoneWithTime(zone, study.clock.now())}${zone === "UTC" ? "\nGive `/mod setup` your city as `timezone`." : ""}`,
    "🏆 Leaderboard": board ? channelMention(board) : off("leaderboard_channel"),
    "🔔 Ping with each post": pingRoleId ? role(pingRoleId) : "Nobody",
    ...(settings.helpChannelId && { "🙋 Questions": channelMention(settings.helpChannelId) }),
    ...(settings.sharingOff && { "📣 Share": "Off. The option `sharing` of `/mod setup` turns it on." }),
    ...(settings.bundledCourseOff && { "📚 Dunder's course": "Off. Members see only your own content." }),
    "🛡️ Moderators": `Anyone with Manage Server${moderatorRoleId ? `, and ${role(moderatorRoleId)}` : ""}`,
  };
  const on = Object.entries(SWITCHES).flatMap(([value, { setting, label }]) =>
    settings[setting] ? { label, value } : [],
  );
  return card({
    color: warnings.length > 0 ? COLOUR.notice : COLOUR.info,
    title: saved ? "⚙️ Settings saved" : "⚙️ Settings",
    description: paragraphs(...warnings),
    fields: Object.entries(fields).map(([name, value]) => ({ name, value })),
    components: [
      ...buttonRows(
        [
          button(daily ? "Change" : "Set up", buttonId("mod-setup-form"), { emoji: "⚙️" }),
          button("Schedule", buttonId("mod-schedule"), { emoji: "📅" }),
          warnings.length > 0 && button("Check again", buttonId("mod-setup")),
        ],
        [
          Boolean(daily) && button("Term", buttonId("mod-term"), { emoji: "🗓️" }),
          button("Members", buttonId("mod-members"), { emoji: "👥" }),
          button("Content", buttonId("mod-content"), { emoji: "📚" }),
        ],
      ),
      ...(on.length > 0 ? [selectRow(selectId("mod-off"), "Turn something off…", on)] : []),
    ],
  });
}

import { channelMention, roleMention } from "discord.js";
import type { ServerSettings } from "../../../study/settings.js";
import { WEEKDAYS } from "../../../time/dates.js";
import { formatTimeOfDay } from "../../../time/time-of-day.js";
import { buttonId, selectId } from "../../routes.js";
import { button, buttonRows, COLOUR, selectRow, type View } from "../../ui/message.js";
import { lines, paragraphs, sentence } from "../../ui/text.js";
import { fromNow, zoneWithTime } from "../../ui/time-text.js";
import { lessonName } from "../lesson/page-view.js";
import { dayLine } from "./day-text.js";
import type { Setup } from "./server-status.js";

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
function comingText({ coming, now, hasExercises }: Setup): string {
  if (!hasExercises) return "There is nothing to post yet. Add a lesson or an exercise with `/mod add`.";
  if (!coming) return "The term is over. To start the next, give `/mod term` a `start` or a `first_lesson`.";
  const { at, lesson, posts } = coming;
  return lines(
    lesson && `📖 **${sentence(lessonName(lesson))}**`,
    ...posts.slice(0, POSTS_SHOWN).map(dayLine),
    `The next post comes ${at > now ? fromNow(at) : "now"}.`,
  );
}

export function weekdaysText({ weekdays, postMinute }: ServerSettings): string {
  const days = weekdays.map((weekday) => WEEKDAYS[weekday - 1]?.slice(0, 3));
  return `${days.length === 7 ? "Every day" : days.join(", ")} at ${formatTimeOfDay(postMinute)}`;
}

export function setupView(setup: Setup, saved: boolean): View {
  const { serverId, settings, warnings, now } = setup;
  const { dailyChannelId: daily, boardChannelId: board, pingRoleId, moderatorRoleId, zone } = settings;
  const off = (option: string): string => `Off. Give \`/mod setup\` a \`${option}\`.`;
  const role = (id: string): string => (id === serverId ? "@everyone" : roleMention(id));
  const fields = {
    "📅 Daily exercise": daily
      ? `${weekdaysText(settings)} in ${channelMention(daily)}`
      : off("daily_channel"),
    ...(daily && { "⏭️ Coming up": comingText(setup) }),
    "🌍 Time zone": `${zoneWithTime(zone, now)}${zone === "UTC" ? "\nGive `/mod setup` your city as `timezone`." : ""}`,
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
  return {
    embeds: [
      {
        color: warnings.length > 0 ? COLOUR.notice : COLOUR.info,
        title: saved ? "⚙️ Settings saved" : "⚙️ Settings",
        description: paragraphs(...warnings) || undefined,
        fields: Object.entries(fields).map(([name, value]) => ({ name, value })),
      },
    ],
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
  };
}

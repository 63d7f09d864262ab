import { setImmediate } from "node:timers/promises";
import { channelLink, channelMention, type Guild } from "discord.js";
import type { Lesson } from "../../course/model.js";
import type { Streak } from "../../study/streaks/streaks.js";
import type { Member } from "../../study/study.js";
import { notice, type View } from "../ui/message.js";
import { escapeText, paragraphs, sentence } from "../ui/text.js";
import { fromNow } from "../ui/time-text.js";
import type { Posting } from "./posting.js";

function reminderView(guild: Guild, streak: Streak, channelId: string | null): View {
  const stake = streak.freezes > 0 ? "costs a freeze" : "ends";
  return notice(
    paragraphs(
      `🔥 Your **${streak.length}-day streak** in **${escapeText(guild.name)}** ${stake} ${fromNow(streak.todayEndsAt)}.`,
      `To keep it, do \`/daily\`, a new \`/exercise\` or a quick \`/review\` ${channelId ? `in ${channelMention(channelId)}` : "there"}.`,
      "-# You asked for this reminder. `/me reminder` in the server turns it off.",
    ),
  );
}

function inviteBackView(guild: Guild, lesson: Lesson, channelId: string): View {
  return notice(
    paragraphs(
      `👋 A new lesson has opened in **${escapeText(guild.name)}**: **${sentence(lesson.title)}**. It is a good moment to join in again.`,
      `Your points are still there, and \`/progress\` shows the shortest way to catch up. [Go to the group](${channelLink(channelId, guild.id)})`,
      "-# You get this because your reminder is on. I won't write again until you are back.",
    ),
  );
}

/** Sends streak reminders, and one message to each lapsed member when a lesson opens. */
export async function sendReminders({ study, sender }: Posting, guild: Guild): Promise<void> {
  const { reminders } = study;
  /** False if this DM, and so the rest, must wait for a later tick. */
  async function send(who: Member, view: View, record: (isSent: boolean) => void): Promise<boolean> {
    const outcome = await sender.dm(guild, who, view, record);
    if (outcome === "closed") study.members.setReminder(who, undefined);
    return outcome !== "later";
  }

  const { dailyChannelId } = study.servers.settings(guild.id);
  for (let batch = reminders.nextBatch(guild.id); batch; batch = reminders.nextBatch(guild.id)) {
    for (const due of batch) {
      const view = reminderView(guild, due.streak, dailyChannelId);
      if (!(await send(due.who, view, (isSent) => reminders.markReminded(due, isSent)))) return;
    }
    await setImmediate();
  }

  const lapsed = reminders.toInviteBack(guild.id);
  if (!lapsed || !dailyChannelId) return;
  const view = inviteBackView(guild, lapsed.lesson, dailyChannelId);
  for (const who of lapsed.members)
    if (!(await send(who, view, (isSent) => reminders.markInvitedBack(who, isSent)))) return;
}

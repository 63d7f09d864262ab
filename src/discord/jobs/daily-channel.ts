// Decides what goes into the daily channel. Calls for one server must not overlap.

import { type Guild, roleMention } from "discord.js";
import type { Listing, MemberStudy } from "../../practice/member-study.js";
import type { DailyPost } from "../../store/queries/daily.js";
import { isoDate } from "../../time/days.js";
import { postGreeting } from "../commands/daily/post-view.js";
import { Refusal } from "../framework/errors.js";
import { openChannel, type PostChannel, postingProblem } from "../framework/permissions.js";
import { unlessDeleted } from "../framework/replies.js";
import { postExercise, settleLatestPost, updateThreads } from "./daily-post.js";
import type { Posting } from "./posting.js";
import { finaleKey } from "./week-messages.js";

type Send = (channel: PostChannel) => Promise<unknown>;

/** Sends, in this order, what is due of a term's finale, a week's opener and the day's message. True if any was. */
export async function sendDailyMessages(posting: Posting, guild: Guild): Promise<boolean> {
  const { study, sender } = posting;
  if (sender.isWaiting(guild.id, "daily")) return false;
  await settleLatestPost(posting, guild);
  const due = study.servers.settings(guild.id).dailyChannelId
    ? [dueFinale, dueOpener, dueToday].flatMap((find) => find(posting, guild.id) ?? [])
    : [];
  if (due.length > 0)
    await sender.inChannel(guild, "daily", async (channel) => {
      for (const send of due) await send(channel);
    });
  await updateThreads(posting, guild);
  return due.length > 0;
}

export async function postNow(
  posting: Posting,
  guild: Guild,
  exercise: Listing,
  channelId: string,
): Promise<DailyPost> {
  const { study, sender } = posting;
  const channel = openChannel(guild, channelId);
  if (!channel) throw new Refusal(`I can't post the exercise. ${postingProblem(guild, channelId)}`);
  await settleLatestPost(posting, guild);
  // A repeated command must not ping the group twice.
  const current = study.daily.current(guild.id)?.post;
  const isRepeat = current?.exerciseId === exercise.id && current.day === study.servers.today(guild.id);
  if (isRepeat && (await unlessDeleted(channel.messages.fetch({ message: current.messageId ?? "" }))))
    return current;
  const post = await sender.insist(guild.id, "daily", () => postExercise(posting, channel, exercise));
  await updateThreads(posting, guild);
  return post;
}

function dueFinale({ study, outbox }: Posting, serverId: string): Send | undefined {
  const term = study.term.termToClose(serverId);
  const lastWeek = term && study.term.openedWeeks(term).at(-1);
  if (!term || !lastWeek || study.outbox.isSettled(serverId, finaleKey(lastWeek))) return undefined;
  return (channel) => {
    // The moderators are asked to start the next term, unless they have planned it.
    const roleId = study.term.after(term) ? undefined : study.servers.settings(serverId).moderatorRoleId;
    const role = channel.guild.roles.cache.get(roleId ?? "");
    const ping = role && { content: roleMention(role.id), allowedMentions: { roles: [role.id] } };
    return outbox.send(channel, finaleKey(lastWeek), ping);
  };
}

function dueOpener({ study, outbox }: Posting, serverId: string): Send | undefined {
  const due = study.term.weekToOpen(serverId);
  if (!due) return undefined;
  const { term, week } = due;
  return async (channel) => {
    const activeMembers = study.reports.activeLastWeek(term);
    await outbox.send(channel, `week:${term.number}:${isoDate(week.monday)}`);
    study.term.markOpened(term, week, activeMembers);
  };
}

function dueToday(posting: Posting, serverId: string): Send | undefined {
  const { study, outbox } = posting;
  const planned = study.daily.due(serverId);
  if (!planned) return undefined;
  if (planned.kind === "paused") return dueBreakNotice(posting, serverId);
  const { exercise } = planned;
  if (exercise)
    return (channel) =>
      postExercise(posting, channel, exercise, { afterBreak: isAfterBreak(study, serverId) });
  const key = `review-day:${isoDate(planned.day)}`;
  if (planned.kind !== "review" || study.outbox.isSettled(serverId, key)) return undefined;
  return (channel) =>
    outbox.send(channel, key, postGreeting(serverId, undefined, isAfterBreak(study, serverId)));
}

/** Whether the latest of the days' messages announced a break. */
function isAfterBreak(study: MemberStudy, serverId: string): boolean {
  const [pause = -1, ...others] = ["break:", "post:", "review-day:"].map(
    (keyStart) => study.outbox.startingWith(serverId, keyStart).find((row) => row.messageId)?.createdAt ?? -1,
  );
  return others.every((sentAt) => sentAt < pause);
}

function dueBreakNotice({ study, outbox }: Posting, serverId: string): Send | undefined {
  const pause = study.servers.breakToday(serverId);
  // A break that is made longer gets a new key, and is announced again.
  const key = pause && `break:${isoDate(pause.firstDay)}:${isoDate(pause.lastDay)}`;
  if (!pause || !key || study.outbox.isSettled(serverId, key)) return undefined;
  const term = study.term.current(serverId);
  if (!term || term.startDay > pause.lastDay || study.term.isOver(term)) return undefined;
  return (channel) => outbox.send(channel, key);
}

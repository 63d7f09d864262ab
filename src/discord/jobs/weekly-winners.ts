import type { Guild } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import { MINUTE } from "../../time/clock.js";
import { type Day, isoDate, mondayOf } from "../../time/days.js";
import { openChannel } from "../framework/permissions.js";
import { checkListedMembers } from "./check-membership.js";
import type { Posting } from "./posting.js";

/** After a longer outage, the winners of the week in which it began are no longer news. */
const OLDEST_WEEK_DAYS = 35;

export const winnersKey = (monday: Day): string => `winners:${isoDate(monday)}`;

/** False if the week had no winners, or one of its answers is still being graded. */
export async function hasWinners(study: MemberStudy, guild: Guild, monday: Day): Promise<boolean> {
  if (study.leaderboard.isStillGrading(guild.id, monday)) return false;
  const winners = () => study.leaderboard.weekWinners(guild.id, monday).winners;
  await checkListedMembers(study, guild, MINUTE, winners);
  return winners().length > 0;
}

/**
 * Posts last week's winners in the board's channel from Monday's posting time on, and those of the last week that
 * opened before an outage. True if it did. When that is also the daily channel, the week's opener carries them.
 */
export async function announceWinners({ study, sender, outbox }: Posting, guild: Guild): Promise<boolean> {
  const { boardChannelId, dailyChannelId } = study.servers.settings(guild.id);
  const channel = boardChannelId !== dailyChannelId && openChannel(guild, boardChannelId);
  const thisMonday = mondayOf(study.servers.today(guild.id));
  if (!channel || study.clock.now() < study.servers.postTime(guild.id, thisMonday)) return false;
  const lastOpened = study.reports.openedWeeks(guild.id).findLast(({ monday }) => monday < thisMonday);
  let hasPosted = false;
  for (const monday of new Set([lastOpened?.monday ?? 0, thisMonday - 7])) {
    const key = winnersKey(monday);
    if (monday < thisMonday - OLDEST_WEEK_DAYS || study.outbox.isSettled(guild.id, key)) continue;
    if (!(await hasWinners(study, guild, monday))) continue;
    if (await sender.attempt(guild.id, "winners", () => outbox.send(channel, key))) hasPosted = true;
  }
  return hasPosted;
}

// Tells moderators, in a channel that still works, that the daily exercise or the board cannot be posted.

import type { Guild } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import { openChannel } from "../framework/permissions.js";
import type { MessageKind } from "../outbox/message-kind.js";
import { currentProblem, type Post, storedProblem, TASKS } from "../outbox/problems.js";
import { notice } from "../ui/message.js";
import type { Posting } from "./posting.js";

/** The warning is deleted when its problem is gone. */
export const warningKind = (study: MemberStudy): MessageKind => ({
  render({ guild, subject }) {
    const post = subject as Post;
    const problem =
      storedProblem(study.servers.settings(guild.id), post) && currentProblem(study, guild, post);
    if (!problem) return undefined;
    return notice(`⚠️ **Moderators:** ${TASKS[post].toLowerCase()} can't be posted. ${problem}`);
  },
});

export async function warnModerators(
  { study, sender, outbox }: Posting,
  guild: Guild,
  post: Post,
): Promise<void> {
  const settings = study.servers.settings(guild.id);
  const key = `warning:${post}`;
  if (!storedProblem(settings, post) || !currentProblem(study, guild, post)) {
    const row = study.outbox.get(guild.id, key);
    if (row?.dropped) study.outbox.forget(row);
    return;
  }
  const other = post === "daily" ? settings.boardChannelId : settings.dailyChannelId;
  const [channel] = [guild.publicUpdatesChannelId, other, guild.systemChannelId].flatMap(
    (id) => openChannel(guild, id) ?? [],
  );
  if (channel && !study.outbox.isSettled(guild.id, key))
    await sender.attempt(guild.id, "notices", () => outbox.send(channel, key));
}

import {
  type AnyThreadChannel,
  ChannelType,
  type Guild,
  type GuildBasedChannel,
  type GuildMember,
  type TextChannel,
} from "discord.js";
import type { Listing, MemberStudy } from "../../../../practice/member-study.js";
import { Refusal } from "../../../framework/errors.js";
import { helpChannelProblem } from "../../../framework/permissions.js";
import { usableThread } from "../../../framework/threads.js";
import { MAX } from "../../../ui/message.js";
import { cut, plain } from "../../../ui/text.js";

/** The help channel, else the daily channel, else the channel where the member is. */
function helpChannel(study: MemberStudy, guild: Guild, memberChannelId: string): TextChannel {
  const { helpChannelId, dailyChannelId } = study.servers.settings(guild.id);
  const configured = [helpChannelId, dailyChannelId].filter((id) => id !== null);
  const own = guild.channels.cache.get(memberChannelId);
  const candidates =
    configured.length > 0 ? configured : [(own?.isThread() && own.parentId) || memberChannelId];
  const channel = guild.channels.cache.get(candidates.find((id) => !helpChannelProblem(guild, id)) ?? "");
  if (channel?.type === ChannelType.GuildText) return channel;
  const problem = configured[0] ? `${helpChannelProblem(guild, configured[0])} ` : "";
  throw new Refusal(
    `I have no channel in which I can post a question. ${problem}A moderator can give \`/mod setup\` a \`help_channel\`.`,
  );
}

/** Where a question will probably go, without asking Discord. It refuses if there is no such place. */
export function questionChannel(
  study: MemberStudy,
  guild: Guild,
  exerciseId: string,
  memberChannelId: string,
): GuildBasedChannel {
  const ofPost = guild.channels.cache.get(study.daily.lastPostOf(guild.id, exerciseId)?.messageId ?? "");
  return ofPost ?? helpChannel(study, guild, memberChannelId);
}

/** The bot must not post a text for someone who may not write there themselves. */
export const mayAskIn = (channel: GuildBasedChannel, member: GuildMember): boolean =>
  !member.isCommunicationDisabled() &&
  channel.permissionsFor(member).has(["ViewChannel", "SendMessagesInThreads"]);

export function requireMayAskIn(channel: GuildBasedChannel, member: GuildMember): void {
  if (!mayAskIn(channel, member))
    throw new Refusal("You can't write in the threads where questions go, so I can't post one for you.");
}

/** The thread of the exercise's daily post. Without one, the exercise gets one thread for all its questions. */
export async function threadForQuestion(
  study: MemberStudy,
  guild: Guild,
  exercise: Listing,
  memberChannelId: string,
): Promise<AnyThreadChannel> {
  const ofPost = await usableThread(guild, study.daily.lastPostOf(guild.id, exercise.id)?.messageId);
  if (ofPost) return ofPost;
  const channel = helpChannel(study, guild, memberChannelId);
  for (const id of study.help.threadIds(guild.id, exercise.id)) {
    const earlier = await usableThread(guild, id);
    if (earlier?.parentId === channel.id) return earlier;
  }
  const thread = await channel.threads.create({
    name: cut(`Help: ${plain(exercise.title)}`, MAX.threadName),
    type: ChannelType.PublicThread,
  });
  return thread as AnyThreadChannel;
}

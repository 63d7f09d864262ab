import { type AnyThreadChannel, DiscordAPIError, type Guild } from "discord.js";

/** A thread that was started from a message has the id of that message. */
export async function fetchThread(guild: Guild, id: string): Promise<AnyThreadChannel | undefined> {
  const channel = await guild.channels.fetch(id);
  return channel?.isThread() ? channel : undefined;
}

/** The thread, unless it is deleted, locked or closed to the bot. Sending to an archived thread reopens it. */
export async function usableThread(
  guild: Guild,
  id: string | null | undefined,
): Promise<AnyThreadChannel | undefined> {
  if (!id) return undefined;
  try {
    const thread = await fetchThread(guild, id);
    const permissions = guild.members.me && thread?.permissionsFor(guild.members.me);
    const mayPost = permissions?.has(["ViewChannel", "SendMessagesInThreads", "EmbedLinks"]);
    return mayPost && !thread?.locked ? thread : undefined;
  } catch (error) {
    if (error instanceof DiscordAPIError) return undefined;
    throw error;
  }
}

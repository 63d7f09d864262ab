import { type Guild, PermissionFlagsBits } from "discord.js";
import type { ServerChannels } from "../../store/database-file.js";
import {
  pictureProblem,
  pingProblem,
  pinProblem,
  postingProblem,
  threadProblem,
} from "../framework/permissions.js";
import { storedRefusal } from "../outbox/problems.js";
import { type Login, withRestClient } from "./login.js";

interface ChannelProblem {
  blocksPosts: boolean;
  /** Plain text with the cause and the remedy. */
  text: string;
}

function commandsProblem(guild: Guild, channelId: string): string | undefined {
  const granted = guild.channels.cache.get(channelId)?.permissionsFor(guild.roles.everyone);
  if (!granted || granted.has(PermissionFlagsBits.UseApplicationCommands)) return undefined;
  return "@everyone lacks Use Application Commands there. Members need it, from that or another role.";
}

/** Unlike the gateway, Discord's list of channels leaves out those that the bot cannot view. */
function cannotPost(guild: Guild, channelId: string): string | undefined {
  return guild.channels.cache.has(channelId)
    ? postingProblem(guild, channelId)
    : "Its channel is hidden from the bot, or was deleted. Allow the bot View Channel under Edit Channel → Permissions, or choose another with /mod setup.";
}

function timeoutProblem(guild: Guild): string | undefined {
  return guild.members.me?.isCommunicationDisabled() ? "it is timed out. Remove the timeout." : undefined;
}

function asPlainText(guild: Guild, markdown: string): string {
  return markdown
    .replace(/\*\*|`/g, "")
    .replace(/\bI need\b/g, "The bot needs")
    .replace(/<#(\d+)>/g, (_, id: string) => {
      const channel = guild.channels.cache.get(id);
      // Discord withholds the name of a channel that the bot cannot view.
      return channel?.viewable ? `#${channel.name}` : `the channel with the id ${id}`;
    });
}

/** Checks a server's chosen channels as the bot does before it posts, but without logging in. */
export function findChannelProblems(login: Login, chosen: ServerChannels): Promise<ChannelProblem[]> {
  return withRestClient(login, async (client) => {
    // discord.js learns who the bot is by logging in, and needs to know it to work out permissions.
    const user = await client.users.fetch("@me", { cache: false });
    Object.assign(client, { user });
    const guild = await client.guilds.fetch(chosen.serverId);
    await Promise.all([guild.channels.fetch(), guild.members.fetch(user.id)]);
    const { dailyChannelId: daily, boardChannelId: board, pingRoleId: role } = chosen;
    const found: [subject: string, blocksPosts: boolean, problem: string | null | undefined][] = [
      ["the bot", true, timeoutProblem(guild)],
      ["daily post", true, daily && (cannotPost(guild, daily) ?? storedRefusal(chosen.dailyProblem))],
      ["board", true, board && (cannotPost(guild, board) ?? storedRefusal(chosen.boardProblem))],
      ["threads", false, daily && threadProblem(guild, daily)],
      ["pictures", false, daily && pictureProblem(guild, daily)],
      ["pinning", false, board && pinProblem(guild, board)],
      ["ping", false, daily && role && pingProblem(guild, daily, role)],
      ["daily channel", false, daily && commandsProblem(guild, daily)],
    ];
    return found.flatMap(([subject, blocksPosts, problem]) =>
      problem ? { blocksPosts, text: `${subject}: ${asPlainText(guild, problem)}` } : [],
    );
  });
}

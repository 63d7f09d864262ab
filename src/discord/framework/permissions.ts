import {
  ChannelType,
  channelMention,
  type Guild,
  type GuildBasedChannel,
  type NewsChannel,
  PermissionsBitField,
  type PermissionsString,
  type TextChannel,
} from "discord.js";

type Needs = Partial<Record<PermissionsString, string>>;
export type PostChannel = TextChannel | NewsChannel;

export const POST_CHANNEL_TYPES = [ChannelType.GuildText, ChannelType.GuildAnnouncement] as const;

/** With the names that Discord's settings show. The history tells whether an interrupted post arrived. */
const TO_POST: Needs = {
  ViewChannel: "View Channel",
  SendMessages: "Send Messages",
  EmbedLinks: "Embed Links",
  ReadMessageHistory: "Read Message History",
};
const FOR_THREADS: Needs = {
  CreatePublicThreads: "Create Public Threads",
  SendMessagesInThreads: "Send Messages in Threads",
};
const FOR_PICTURES: Needs = { AttachFiles: "Attach Files" };
const FOR_PINS: Needs = { PinMessages: "Pin Messages" };

export const REQUIRED_PERMISSIONS = PermissionsBitField.resolve(
  Object.keys({ ...TO_POST, ...FOR_THREADS, ...FOR_PICTURES, ...FOR_PINS }) as PermissionsString[],
);

function channelOf(guild: Guild, channelId: string): PostChannel | undefined {
  const channel = guild.channels.cache.get(channelId);
  const fits = channel?.type === ChannelType.GuildText || channel?.type === ChannelType.GuildAnnouncement;
  return fits ? channel : undefined;
}

function lacking(channel: GuildBasedChannel, needs: Needs): string | undefined {
  const { me } = channel.guild.members;
  const granted = me && channel.permissionsFor(me);
  const names = Object.entries(needs)
    .filter(([permission]) => !granted?.has(permission as PermissionsString))
    .map(([, name]) => `**${name}**`);
  if (names.length === 0) return undefined;
  return `I need ${new Intl.ListFormat("en-GB").format(names)} in ${channelMention(channel.id)}`;
}

/** The channel, if the bot can post there. */
export function openChannel(guild: Guild, channelId: string | null): PostChannel | undefined {
  const channel = channelOf(guild, channelId ?? "");
  return channel && !lacking(channel, TO_POST) ? channel : undefined;
}

/** Why the bot cannot post there, and what to do about it, in Markdown. */
export function postingProblem(guild: Guild, channelId: string): string | undefined {
  const channel = channelOf(guild, channelId);
  if (!channel) return "Its channel was deleted. Choose another with `/mod setup`.";
  const missing = lacking(channel, TO_POST);
  return missing && `${missing}. Allow that under Edit Channel → Permissions.`;
}

/** Why the bot cannot read and edit its own messages there. */
export function editingProblem(channel: GuildBasedChannel): string | undefined {
  const { SendMessages: _, ...needs } = TO_POST;
  const missing = lacking(channel, needs);
  return missing && `${missing} to keep my posts there up to date.`;
}

/** Makes the check for permissions that one feature needs. A channel that is gone is reported by `postingProblem`. */
const problemWithout =
  (needs: Needs, purpose: string) =>
  (guild: Guild, channelId: string): string | undefined => {
    const channel = channelOf(guild, channelId);
    const missing = channel && lacking(channel, needs);
    return missing && `${missing} ${purpose}`;
  };

export const threadProblem = problemWithout(FOR_THREADS, "to open a thread for each post.");
export const pictureProblem = problemWithout(FOR_PICTURES, "to show each lesson's picture.");
export const pinProblem = problemWithout(
  FOR_PINS,
  "to pin the leaderboard. Without it, I post the board again below newer messages.",
);

/** Why the bot cannot open a thread for questions there. Discord allows a thread without a message only in a text channel. */
export function helpChannelProblem(guild: Guild, channelId: string): string | undefined {
  const channel = channelOf(guild, channelId);
  if (!channel) return "The channel for questions was deleted.";
  if (channel.type !== ChannelType.GuildText)
    return `${channelMention(channelId)} is an announcement channel, where I can't open threads for questions.`;
  const missing = lacking(channel, {
    ViewChannel: "View Channel",
    EmbedLinks: "Embed Links",
    ...FOR_THREADS,
  });
  return missing && `${missing} to open threads for questions.`;
}

export function pingProblem(guild: Guild, channelId: string, roleId: string): string | undefined {
  const [channel, role] = [channelOf(guild, channelId), guild.roles.cache.get(roleId)];
  if (!role) return "Its role was deleted. Choose another with `/mod setup`.";
  // The role that has the server's id is @everyone, whose own setting counts for nothing.
  const everyone = roleId === guild.id;
  if (!channel || (role.mentionable && !everyone)) return undefined;
  const missing = lacking(channel, { MentionEveryone: "Mention @everyone, @here and All Roles" });
  return missing && `${missing}${everyone ? "" : ", or the role must allow anyone to mention it"}.`;
}

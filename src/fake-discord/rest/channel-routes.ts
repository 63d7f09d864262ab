import { ChannelType, MessageFlags } from "discord-api-types/v10";
import { z } from "zod";
import type { Channel } from "../channel.js";
import { type Message, toApiMessage } from "../message.js";
import type { Draft } from "../message-store.js";
import type { Permission } from "../permissions.js";
import { Refused, refuse } from "../refusal.js";
import { channelMessage, messageEdit } from "../rules/messages.js";
import { text, validate } from "../rules/validate.js";
import type { World } from "../world.js";
import type { Request, Routes } from "./route.js";

/** Discord remembers a nonce for "a few minutes". A bot can rely only on the shortest meaning of that. */
const NONCE_WINDOW_MS = 2 * 60 * 1000;
const MAX_PINS = 250;
const NO_MESSAGES = [ChannelType.GuildCategory, ChannelType.GuildForum, ChannelType.GuildMedia];

const newThread = z.object({
  name: text(100),
  auto_archive_duration: z.literal([60, 1440, 4320, 10080]).optional(),
});
const threadWithoutMessage = newThread.extend({
  type: z.literal([ChannelType.PrivateThread, ChannelType.PublicThread]),
});
const threadState = z.object({ archived: z.boolean().optional(), locked: z.boolean().optional() });

/** What the bot does in channels with its own token, and so under its own permissions. */
export function channelRoutes(world: World): Routes {
  const { bot, messages } = world;
  const nonces = new Map<string, { message: Message; at: number }>();

  function requireAccess(channelId: string, ...needed: Permission[]): Channel {
    const channel = world.channels.get(channelId) ?? refuse("unknownChannel");
    if (!channel.permits(bot.id, "ViewChannel")) throw new Refused("missingAccess", `#${channel.name}`);
    const missing = needed.filter((permission) => !channel.permits(bot.id, permission));
    if (missing.length > 0)
      throw new Refused("missingPermissions", `${missing.join(", ")} in #${channel.name}`);
    return channel;
  }

  function find(channel: Channel, messageId: string): Message {
    const message = messages.get(messageId);
    if (message?.channel_id !== channel.id || message.visibleTo) throw new Refused("unknownMessage");
    return message;
  }

  function checkMayPost(channel: Channel): void {
    if (NO_MESSAGES.includes(channel.type)) throw new Refused("notATextChannel");
    if (channel.locked && !channel.permits(bot.id, "ManageThreads")) throw new Refused("threadLocked");
    requireAccess(channel.id, channel.parent ? "SendMessagesInThreads" : "SendMessages");
    const userId = channel.recipient?.id;
    if (!userId) return;
    if (world.closedDms.has(userId)) throw new Refused("cannotDm");
    if (!world.serversWithBot().some(({ members }) => members.has(userId)))
      throw new Refused("noMutualGuilds");
  }

  function checkMayShow(channel: Channel, { body, uploads }: Draft): void {
    if (body.embeds?.length) requireAccess(channel.id, "EmbedLinks");
    if (uploads.length > 0) requireAccess(channel.id, "AttachFiles");
  }

  function send(request: Request, channelId: string): Message {
    const channel = requireAccess(channelId);
    checkMayPost(channel);
    const body = validate(channelMessage, request.body);
    const draft: Draft = { body, uploads: request.uploads, via: "channel" };
    checkMayShow(channel, draft);
    const earlier = body.enforce_nonce ? nonces.get(String(body.nonce)) : undefined;
    if (earlier && world.now() - earlier.at < NONCE_WINDOW_MS) return earlier.message;
    const message = messages.create(channel, bot, draft);
    if (channel.archived) channel.updateThread({ archived: false });
    if (body.nonce !== undefined) nonces.set(String(body.nonce), { message, at: world.now() });
    return { ...message, nonce: body.nonce };
  }

  /** Without the message content intent, other people's messages arrive empty. */
  function asBotSeesIt(message: Message): object {
    const readable = message.author.bot || world.channels.get(message.channel_id)?.recipient;
    return toApiMessage(readable ? message : { ...message, content: "", attachments: [] });
  }

  return {
    "GET /channels/:channel": (_, channelId) => requireAccess(channelId).toJSON(),
    "PATCH /channels/:channel": ({ body }, channelId) => {
      const state = validate(threadState, body);
      const channel = requireAccess(channelId);
      if (!channel.parent) throw new Refused("missingPermissions", "ManageChannels");
      if (state.locked !== undefined || channel.locked) requireAccess(channelId, "ManageThreads");
      channel.updateThread(state);
      return channel.toJSON();
    },
    "GET /channels/:channel/messages": ({ query }, channelId) => {
      const limit = validate(z.coerce.number().int().min(1).max(100), query.get("limit") ?? 50);
      const before = query.get("before");
      const channel = requireAccess(channelId);
      // Without the permission Discord answers with an empty list, not an error.
      const newestFirst = channel.permits(bot.id, "ReadMessageHistory") ? channel.messages.reverse() : [];
      const found = newestFirst.filter(({ id }) => !before || BigInt(id) < BigInt(before));
      return found.slice(0, limit).map(asBotSeesIt);
    },
    "POST /channels/:channel/messages": (request, channelId) => toApiMessage(send(request, channelId)),
    "PUT /channels/:channel/messages/pins/:message": (_, channelId, messageId) => {
      const channel = requireAccess(channelId, "PinMessages");
      const message = find(channel, messageId);
      if (channel.messages.filter(({ pinned }) => pinned).length >= MAX_PINS)
        throw new Refused("tooManyPins");
      messages.put({ ...message, pinned: true });
      return undefined;
    },
    "GET /channels/:channel/messages/:message": (_, channelId, messageId) =>
      asBotSeesIt(find(requireAccess(channelId, "ReadMessageHistory"), messageId)),
    "PATCH /channels/:channel/messages/:message": ({ body, uploads }, channelId, messageId) => {
      const channel = requireAccess(channelId);
      const message = find(channel, messageId);
      if (message.author.id !== bot.id) throw new Refused("notTheAuthor");
      const draft: Draft = { body: validate(messageEdit, body), uploads, via: "channel" };
      checkMayShow(channel, draft);
      return toApiMessage(messages.edit(message, draft));
    },
    "DELETE /channels/:channel/messages/:message": (_, channelId, messageId) => {
      if (find(requireAccess(channelId), messageId).author.id !== bot.id)
        requireAccess(channelId, "ManageMessages");
      messages.delete(messageId);
      return undefined;
    },
    "POST /channels/:channel/threads": ({ body }, channelId) => {
      const { name, type } = validate(threadWithoutMessage, body);
      if (requireAccess(channelId).type !== ChannelType.GuildText) throw new Refused("wrongChannelType");
      return type === ChannelType.PrivateThread
        ? requireAccess(channelId, "CreatePrivateThreads").startPrivateThread(name, [bot]).toJSON()
        : requireAccess(channelId, "CreatePublicThreads").startThread(world.nextId(), name).toJSON();
    },
    "PUT /channels/:channel/thread-members/:user": (_, channelId, userId) => {
      const thread = requireAccess(channelId, "SendMessagesInThreads");
      if (!thread.parent) throw new Refused("wrongChannelType");
      if (thread.archived) throw new Refused("threadArchived");
      if (!thread.server?.members.has(userId)) throw new Refused("unknownMember");
      thread.threadMembers.add(userId);
      return undefined;
    },
    "POST /channels/:channel/messages/:message/threads": ({ body }, channelId, messageId) => {
      const channel = requireAccess(channelId);
      if (channel.type !== ChannelType.GuildText && channel.type !== ChannelType.GuildAnnouncement)
        throw new Refused("wrongChannelType");
      const message = find(requireAccess(channelId, "CreatePublicThreads"), messageId);
      const { name } = validate(newThread, body);
      if (world.channels.has(message.id)) throw new Refused("threadExists");
      messages.put({ ...message, flags: (message.flags ?? 0) | MessageFlags.HasThread });
      return channel.startThread(message.id, name).toJSON();
    },
  };
}

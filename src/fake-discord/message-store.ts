import {
  type APIAttachment,
  type APIEmbed,
  type APIUser,
  MessageFlags,
  MessageReferenceType,
  MessageType,
} from "discord-api-types/v10";
import type { FileHost, Upload } from "./file-host.js";
import { type AllowedMentions, findMentions, type MessageChannel, type Ping } from "./mentions.js";
import { embedTexts, type Message } from "./message.js";
import type { Platform } from "./platform.js";
import { Refused } from "./refusal.js";
import type { MessageBody } from "./rules/messages.js";

const ATTACHMENT_SCHEME = "attachment://";

/** A message's body with the files that came beside it. */
export interface Draft {
  body: MessageBody;
  uploads: Upload[];
  /**
   * By default, a reply to an interaction pings only users, and a channel message also pings roles and
   * everyone.
   */
  via: "interaction" | "channel";
}

export const isLoading = (message: Message): boolean => ((message.flags ?? 0) & MessageFlags.Loading) !== 0;

/** Holds the latest version of every message. A refused send or edit changes nothing. */
export class MessageStore {
  readonly pings: Ping[] = [];
  readonly #messages = new Map<string, Message>();
  readonly #platform: Platform;
  readonly #files: FileHost;
  readonly #channels: ReadonlyMap<string, MessageChannel>;

  constructor(platform: Platform, files: FileHost, channels: ReadonlyMap<string, MessageChannel>) {
    this.#files = files;
    this.#channels = channels;
    this.#platform = platform;
  }

  get(id: string): Message | undefined {
    return this.#messages.get(id);
  }

  all(): Message[] {
    return [...this.#messages.values()];
  }

  inChannel(channelId: string): Message[] {
    return this.all().filter((message) => message.channel_id === channelId);
  }

  create(channel: MessageChannel, author: APIUser, draft: Draft, extra: Partial<Message> = {}): Message {
    const blank = { ...this.#blank(channel, author), flags: draft.body.flags ?? 0, ...extra };
    return this.put(isLoading(blank) ? blank : this.#apply(blank, draft, channel));
  }

  forward(original: Message, channel: MessageChannel, author: APIUser): Message {
    const { id, channel_id, type, timestamp, edited_timestamp, content, embeds, attachments } = original;
    const copy = { type, timestamp, edited_timestamp, content, embeds, attachments };
    return this.put({
      ...this.#blank(channel, author),
      flags: MessageFlags.HasSnapshot,
      message_reference: { type: MessageReferenceType.Forward, message_id: id, channel_id },
      message_snapshots: [{ message: { ...copy, mentions: [], mention_roles: [] } }],
    });
  }

  #blank(channel: MessageChannel, author: APIUser): Message {
    return {
      id: this.#platform.nextId(),
      type: MessageType.Default,
      channel_id: channel.id,
      author,
      timestamp: this.#platform.timestamp(),
      edited_timestamp: null,
      content: "",
      text: "",
      embeds: [],
      components: [],
      attachments: [],
      mentions: [],
      mention_roles: [],
      mention_everyone: false,
      pinned: false,
      tts: false,
    };
  }

  edit(message: Message, draft: Draft): Message {
    const channel = this.#channels.get(message.channel_id);
    if (!channel) throw new Refused("unknownChannel");
    if (channel.archived) throw new Refused("threadArchived");
    if ((draft.body.flags ?? 0) & MessageFlags.Ephemeral && !message.visibleTo)
      throw new Refused("invalidBody", "flags: a message that is public cannot be made ephemeral");
    const edited = {
      ...message,
      flags: (message.flags ?? 0) & ~MessageFlags.Loading,
      edited_timestamp: isLoading(message) ? null : this.#platform.timestamp(),
    };
    return this.put(this.#apply(edited, draft, channel));
  }

  put(message: Message): Message {
    this.#messages.set(message.id, message);
    this.#platform.changed.notify();
    return message;
  }

  delete(id: string): void {
    this.#messages.delete(id);
    this.#platform.changed.notify();
  }

  #apply(old: Message, { body, uploads, via }: Draft, channel: MessageChannel): Message {
    const kept = old.attachments.filter(
      (file) => body.attachments === undefined || body.attachments?.some(({ id }) => String(id) === file.id),
    );
    const added = uploads.map((upload, index) => ({
      ...this.#files.host(upload, channel.id, old.visibleTo !== undefined),
      description: body.attachments?.find(({ id }) => String(id) === String(index))?.description ?? undefined,
    }));
    const attachments = [...kept, ...added];
    if (attachments.length > 10) throw new Refused("invalidBody", "attachments: at most 10 in a message");
    const content = body.content === undefined ? old.content : (body.content ?? "").trim();
    const components = body.components === undefined ? old.components : (body.components ?? []);
    const embeds =
      body.embeds === undefined
        ? old.embeds
        : (body.embeds ?? []).map((embed) => linkImage(embed, attachments));
    if (!content && embeds.length + attachments.length + components.length === 0)
      throw new Refused("emptyMessage");

    const byDefault: AllowedMentions = {
      parse: via === "channel" ? ["users", "roles", "everyone"] : ["users"],
    };
    const pinged = findMentions(content, body.allowed_mentions ?? byDefault, channel, old.author.id);
    if (old.author.bot && (pinged.everyone || pinged.roles.length + pinged.users.length > 0))
      this.pings.push({ messageId: old.id, channelId: channel.id, ...pinged });
    return {
      ...old,
      content,
      embeds,
      components,
      attachments,
      text: [content, ...embeds.flatMap(embedTexts)].filter(Boolean).join("\n"),
      mention_everyone: pinged.everyone,
      mention_roles: pinged.roles,
      mentions: pinged.users.flatMap((id) => this.#platform.users.get(id) ?? []),
    };
  }
}

function linkImage(embed: APIEmbed, attachments: APIAttachment[]): APIEmbed {
  const url = embed.image?.url;
  if (!url?.startsWith(ATTACHMENT_SCHEME)) return embed;
  const file = attachments.findLast(({ filename }) => filename === url.slice(ATTACHMENT_SCHEME.length));
  if (!file) throw new Refused("invalidBody", `embeds.image.url: no file of this message is ${url}`);
  return { ...embed, image: { url: file.url, proxy_url: file.proxy_url } };
}

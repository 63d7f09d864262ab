import {
  type APIUser,
  ChannelType,
  GatewayDispatchEvents as Event,
  OverwriteType,
} from "discord-api-types/v10";
import type { Guild, GuildMember, Role } from "./guild.js";
import { describeMessages, type Match, type Message, matcher } from "./message.js";
import type { MessageStore } from "./message-store.js";
import { ALL_PERMISSIONS, DM_PERMISSIONS, includes, type Permission, toBits } from "./permissions.js";
import type { Platform } from "./platform.js";
import { stableId } from "./snowflakes.js";

const HIDDEN_FLAG = 1 << 17;

export interface ChannelWorld extends Platform {
  readonly channels: Map<string, Channel>;
  readonly messages: MessageStore;
  explainSilence(): string;
}

export function channelsOf(world: ChannelWorld, server?: Guild): Channel[] {
  return [...world.channels.values()].filter((channel) => server && channel.server === server);
}

interface ChannelFacts {
  id: string;
  name: string;
  type: ChannelType;
  server?: Guild;
  /** Only a thread has one. */
  parent?: Channel;
  /** Only a DM has one. */
  recipient?: APIUser;
}

/** A server's channel, a thread, or the DM between the bot and one user. */
export class Channel {
  readonly id: string;
  readonly name: string;
  readonly type: ChannelType;
  readonly server?: Guild;
  readonly parent?: Channel;
  readonly recipient?: APIUser;
  archived = false;
  locked = false;
  slowModeSeconds = 0;
  /** The ids of those who were added to this thread. Only they can see a private one. */
  readonly threadMembers = new Set<string>();
  readonly #overwrites = new Map<string, { allow: bigint; deny: bigint }>();
  readonly #createdAt: string;
  readonly #world: ChannelWorld;

  constructor(world: ChannelWorld, facts: ChannelFacts) {
    this.#world = world;
    this.#createdAt = world.timestamp();
    this.id = facts.id;
    this.name = facts.name;
    this.type = facts.type;
    this.server = facts.server;
    this.parent = facts.parent;
    this.recipient = facts.recipient;
    world.channels.set(this.id, this);
  }

  static dmWith(world: ChannelWorld, recipient: APIUser): Channel {
    const id = stableId(`dm ${recipient.id}`);
    return (
      world.channels.get(id) ??
      new Channel(world, { id, name: world.bot.username, type: ChannelType.DM, recipient })
    );
  }

  /** What everyone in the channel sees, oldest first. */
  get messages(): Message[] {
    return this.#world.messages.inChannel(this.id).filter((message) => !message.visibleTo);
  }

  get threads(): Channel[] {
    return [...this.#world.channels.values()].filter((channel) => channel.parent === this);
  }

  /** The first public message that matches, whether it is there now, is sent later or is edited to match. */
  waitForMessage(match?: Match, timeoutMs?: number): Promise<Message> {
    return this.#world.changed.until(
      () => this.messages.find(matcher(match)),
      () =>
        `a message in #${this.name} matching ${match ?? "anything"}. ` +
        `${describeMessages(this.messages)}${this.#world.explainSilence()}`,
      timeoutMs,
    );
  }

  /** As on Discord, a thread has the id of the message that it starts from. */
  startThread(messageId: string, name: string): Channel {
    const facts = { id: messageId, name, type: ChannelType.PublicThread, server: this.server, parent: this };
    const thread = new Channel(this.#world, facts);
    this.server?.dispatch(Event.ThreadCreate, { ...thread.toJSON(), newly_created: true });
    return thread;
  }

  /** The bot is told of a private thread only if it is among the members. */
  startPrivateThread(name: string, members: Pick<GuildMember, "id">[]): Channel {
    const id = this.#world.nextId();
    const facts = { id, name, type: ChannelType.PrivateThread, server: this.server, parent: this };
    const thread = new Channel(this.#world, facts);
    for (const member of members) thread.threadMembers.add(member.id);
    if (thread.permits(this.#world.bot.id, "ViewChannel"))
      this.server?.dispatch(Event.ThreadCreate, { ...thread.toJSON(), newly_created: true });
    return thread;
  }

  /** As on Discord, slow mode holds back members and not bots. */
  setSlowMode(seconds: number): void {
    this.slowModeSeconds = seconds;
    this.server?.dispatch(this.parent ? Event.ThreadUpdate : Event.ChannelUpdate, this.toJSON());
  }

  updateThread(state: { archived?: boolean; locked?: boolean }): void {
    this.archived = state.archived ?? this.archived;
    this.locked = state.locked ?? this.locked;
    this.server?.dispatch(Event.ThreadUpdate, this.toJSON());
  }

  /** `channel.deny(server.bot, "ViewChannel")` closes the channel to the bot. */
  deny(target: GuildMember | Role, ...permissions: Permission[]): void {
    this.#overwrite(target.id, 0n, toBits(permissions));
  }

  allow(target: GuildMember | Role, ...permissions: Permission[]): void {
    this.#overwrite(target.id, toBits(permissions), 0n);
  }

  delete(): void {
    for (const thread of this.threads) thread.delete();
    this.#world.channels.delete(this.id);
    for (const message of this.#world.messages.inChannel(this.id)) this.#world.messages.delete(message.id);
    this.server?.dispatch(this.parent ? Event.ThreadDelete : Event.ChannelDelete, this.toJSON());
  }

  permissionsOf(userId: string): bigint {
    if (this.parent) return this.parent.permissionsOf(userId);
    if (!this.server) return [this.recipient?.id, this.#world.bot.id].includes(userId) ? DM_PERMISSIONS : 0n;
    const member = this.server.members.get(userId);
    if (!member) return 0n;
    let bits = member.permissions;
    if (includes(bits, "Administrator")) return ALL_PERMISSIONS;
    for (const layer of [[this.server.id], member.roleIds, [userId]]) {
      const overwrites = layer.flatMap((id) => this.#overwrites.get(id) ?? []);
      for (const { deny } of overwrites) bits &= ~deny;
      for (const { allow } of overwrites) bits |= allow;
    }
    return bits;
  }

  permits(userId: string, permission: Permission): boolean {
    const bits = this.permissionsOf(userId);
    const isOutsider = this.type === ChannelType.PrivateThread && !this.threadMembers.has(userId);
    if (isOutsider && !includes(bits, "ManageThreads")) return false;
    return includes(bits, "ViewChannel") && includes(bits, permission);
  }

  toJSON(): object {
    const { id, type, server, parent } = this;
    if (!server) return { id, type, recipients: [this.recipient] };
    const common = {
      id,
      type,
      guild_id: server.id,
      name: this.name,
      flags: 0,
      rate_limit_per_user: this.slowModeSeconds,
      parent_id: parent?.id ?? null,
    };
    if (parent) {
      const thread_metadata = {
        archived: this.archived,
        locked: this.locked,
        auto_archive_duration: 1440,
        archive_timestamp: this.#createdAt,
      };
      return { ...common, owner_id: this.#world.bot.id, thread_metadata };
    }
    const permission_overwrites = [...this.#overwrites].map(([target, { allow, deny }]) => ({
      id: target,
      type: this.#world.users.has(target) ? OverwriteType.Member : OverwriteType.Role,
      allow: String(allow),
      deny: String(deny),
    }));
    const hidden = !this.permits(this.#world.bot.id, "ViewChannel") && {
      name: "___hidden___",
      flags: HIDDEN_FLAG,
      // Discord does not show the bot who may do what in a channel that it cannot see.
      permission_overwrites: [
        { id: server.id, type: OverwriteType.Role, allow: "0", deny: String(toBits(["ViewChannel"])) },
      ],
    };
    const position = channelsOf(this.#world, server).indexOf(this);
    return { ...common, position, permission_overwrites, ...hidden };
  }

  #overwrite(targetId: string, allow: bigint, deny: bigint): void {
    const old = this.#overwrites.get(targetId) ?? { allow: 0n, deny: 0n };
    this.#overwrites.set(targetId, { allow: (old.allow & ~deny) | allow, deny: (old.deny & ~allow) | deny });
    this.server?.dispatch(Event.ChannelUpdate, this.toJSON());
  }
}

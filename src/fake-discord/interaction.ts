import { randomBytes } from "node:crypto";
import {
  InteractionResponseType as Callback,
  GatewayDispatchEvents as Event,
  InteractionContextType,
  type InteractionType,
} from "discord-api-types/v10";
import type { Channel, ChannelWorld } from "./channel.js";
import { FILE_SIZE_LIMIT } from "./file-host.js";
import type { Gateway } from "./gateway.js";
import type { GuildMember } from "./guild.js";
import { describeMessages, type Match, type Message, matcher, toApiMessage } from "./message.js";
import { isLoading } from "./message-store.js";
import { toBits } from "./permissions.js";
import { UnansweredError } from "./refusal.js";
import type { CallbackBody } from "./rules/callbacks.js";
import type { ModalBody } from "./rules/modals.js";
import { Signal } from "./signal.js";

const TOKEN_LIFETIME_MS = 15 * 60 * 1000;

/** What an interaction's reply may hold whatever the bot's own permissions in the channel. */
const REPLY_PERMISSIONS = toBits(["EmbedLinks", "AttachFiles"]);

export interface InteractionWorld extends ChannelWorld {
  readonly gateway: Gateway;
  readonly interactions: Map<string, Interaction>;
}

export interface InteractionFacts<Sender extends GuildMember = GuildMember> {
  type: InteractionType;
  /** What the member did, such as `/lesson` or `[Next]`. */
  name: string;
  member: Sender;
  channel: Channel;
  data: object;
  /** The message whose component was used, also when that opened the modal now submitted. */
  message?: Message;
}

export type Acknowledgement = CallbackBody & { afterMs: number };

/** A modal as it was shown, to hand to `member.submit`. */
export interface Modal extends ModalBody {
  openedBy: Interaction;
}

/** One thing that a member did, and all that the bot answered to it. */
export class Interaction<Sender extends GuildMember = GuildMember> {
  readonly id: string;
  readonly token = randomBytes(32).toString("base64url");
  /** Every version of every message sent or edited through this interaction, in order. */
  readonly replies: Message[] = [];
  acknowledgement?: Acknowledgement;
  /** The message that `@original` means. */
  originalId?: string;
  readonly #sentAt = performance.now();
  readonly #changed = new Signal();
  readonly #payload: object;
  readonly #world: InteractionWorld;
  #expired = false;

  constructor(
    world: InteractionWorld,
    readonly facts: InteractionFacts<Sender>,
  ) {
    this.#world = world;
    this.id = world.nextId();
    this.#payload = this.#toPayload();
    world.interactions.set(this.token, this);
    this.deliver();
  }

  get hasExpired(): boolean {
    return this.#expired || performance.now() - this.#sentAt > TOKEN_LIFETIME_MS;
  }

  /** Sends the interaction to the bot. A test calls this to deliver it a second time. */
  deliver(): void {
    if (this.#world.portal.interactionsEndpointUrl) return;
    this.#world.gateway.dispatch(Event.InteractionCreate, this.#payload);
  }

  /**
   * Makes the token invalid. Discord does so when 3 seconds pass without an acknowledgement. The fake has
   * no such timer, so that a slow machine fails no test.
   */
  expire(): void {
    this.#expired = true;
    this.#changed.notify();
  }

  /** The bot's first answer. Rejects if the token expires first. */
  acknowledged(): Promise<Acknowledgement> {
    return this.#until(() => this.acknowledgement, "the acknowledgement");
  }

  async modal(): Promise<Modal> {
    const answer = await this.acknowledged();
    if (answer.type === Callback.Modal) return { ...answer.data, openedBy: this };
    throw new Error(
      `${this.facts.name} opened no modal, but got a message. ${describeMessages(this.replies)}`,
    );
  }

  /** The first version of a reply, update or follow-up that matches. "Thinking…" never does. */
  reply(match?: Match, timeoutMs?: number): Promise<Message> {
    const matches = matcher(match);
    return this.#until(
      () => {
        if (this.acknowledgement?.type === Callback.Modal)
          throw new Error(
            `${this.facts.name} got no reply, but the modal "${this.acknowledgement.data.title}".`,
          );
        return this.replies.find((message) => !isLoading(message) && matches(message));
      },
      `a reply matching ${match ?? "anything"}`,
      timeoutMs,
    );
  }

  recordAcknowledgement(body: CallbackBody): void {
    this.acknowledgement = { ...body, afterMs: performance.now() - this.#sentAt };
    this.#changed.notify();
  }

  recordReply(message: Message): Message {
    this.replies.push(message);
    this.#changed.notify();
    return message;
  }

  #until<T>(look: () => T | undefined, wanted: string, timeoutMs?: number): Promise<T> {
    const { name } = this.facts;
    return this.#changed.until(
      () => {
        if (this.#expired && !this.acknowledgement)
          throw new UnansweredError(
            `The bot did not acknowledge ${name} in time.${this.#world.explainSilence()}`,
          );
        return look();
      },
      () => `${wanted} to ${name}. ${describeMessages(this.replies)}${this.#world.explainSilence()}`,
      timeoutMs,
    );
  }

  #toPayload(): object {
    const { type, data, member, channel, message } = this.facts;
    const { server } = channel;
    const permissions = String(channel.permissionsOf(member.id));
    const origin = server
      ? {
          context: InteractionContextType.Guild,
          guild_id: server.id,
          guild: { id: server.id, locale: "en-US", features: [] },
          guild_locale: "en-US",
          member: { ...member.toJSON(), permissions },
        }
      : { context: InteractionContextType.BotDM, user: member.user };
    return {
      id: this.id,
      application_id: this.#world.bot.id,
      token: this.token,
      version: 1,
      type,
      data,
      message: message && toApiMessage(message),
      channel_id: channel.id,
      channel: { ...channel.toJSON(), permissions },
      app_permissions: String(channel.permissionsOf(this.#world.bot.id) | REPLY_PERMISSIONS),
      locale: "en-US",
      entitlements: [],
      authorizing_integration_owners: { 0: server?.id ?? "0" },
      attachment_size_limit: FILE_SIZE_LIMIT,
      ...origin,
    };
  }
}

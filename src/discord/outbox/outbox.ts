import { setImmediate } from "node:timers/promises";
import { type Guild, type GuildTextBasedChannel, type Message, RESTJSONErrorCodes } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { OutboxRow } from "../../store/queries/outbox.js";
import { DAY, MINUTE } from "../../time/clock.js";
import { withCommandMentions } from "../framework/command-mentions.js";
import { Refusal } from "../framework/errors.js";
import { editingProblem } from "../framework/permissions.js";
import { asEdit, unlessDeleted, unlessRefused } from "../framework/replies.js";
import type { View } from "../ui/message.js";
import { fingerprint, identity, viewOf } from "./compare.js";
import type { Greeting, MessageKind, MessageKinds, Place, StoredMessage } from "./message-kind.js";
import { type Scope, type Sender, wasRefused } from "./sender.js";
import { StaleMessages } from "./stale-messages.js";

/** Discord limits edits to old messages, and does not publish the limit. The rest wait for the next pass. */
const MESSAGES_IN_A_PASS = 10;
const MOST_PAGES_SEARCHED = 20;
const PAGE = 100;
/** The bot's clock may be ahead of Discord's. */
export const CLOCK_SLACK = 10 * MINUTE;

/** Sends each public message once, and edits it whenever its rendering differs from what it shows. */
export class Outbox {
  readonly stale: StaleMessages;
  readonly #sending = new Map<string, Promise<string | undefined>>();

  constructor(
    private readonly study: MemberStudy,
    private readonly sender: Sender,
    private readonly kinds: MessageKinds,
  ) {
    this.stale = new StaleMessages(study);
  }

  /**
   * Records the message and then sends it, unless that was done before. Returns its id. Call it inside the
   * sender's `attempt` or `insist`.
   */
  send(place: Place, key: string, greeting: Greeting = {}): Promise<string | undefined> {
    const id = `${place.guild.id} ${key}`;
    const sending =
      this.#sending.get(id) ?? this.#send(place, key, greeting).finally(() => this.#sending.delete(id));
    this.#sending.set(id, sending);
    return sending;
  }

  async #send(channel: Place, key: string, greeting: Greeting): Promise<string | undefined> {
    const { guild } = channel;
    const records = this.study.outbox;
    const earlier = await this.settle(guild, key);
    if (earlier) return earlier.messageId ?? undefined;
    const row = records.begin(guild.id, key, channel.id);
    const view = await this.render(guild, row);
    if (!view) return void records.forget(row);
    const whole = await this.#withPicture(guild, row, view);
    const message = await channel.send({ ...whole, ...greeting }).catch((error: unknown) => {
      // After any other failure the message may have arrived, so the record stays and it is looked for.
      if (wasRefused(error)) records.forget(row);
      throw error;
    });
    this.#markSent(guild, row, message.id, fingerprint(view));
    return message.id;
  }

  /** The message's record. If its sending was interrupted, it is first looked for, and forgotten if not found. */
  async settle(guild: Guild, key: string): Promise<OutboxRow | undefined> {
    const records = this.study.outbox;
    const row = records.get(guild.id, key);
    if (!row || row.messageId || row.dropped) return row;
    const view = await this.render(guild, row);
    const channel = await unlessDeleted(guild.channels.fetch(row.channelId));
    const canSearch = view && channel?.isTextBased() && !editingProblem(channel);
    const found = canSearch && (await this.#search(channel, row, view));
    if (found) this.#markSent(guild, row, found.id, null);
    else records.forget(row);
    return records.get(guild.id, key);
  }

  /** What the message should show now. Undefined if it should not exist. */
  async render(guild: Guild, row: OutboxRow): Promise<View | undefined> {
    const view = await this.#kindOf(row)?.render(this.#stored(guild, row));
    return view && withCommandMentions(guild.client, view);
  }

  /** Deletes the message and its record, so that its key can be sent again. */
  async remove(channel: GuildTextBasedChannel, row: OutboxRow): Promise<void> {
    if (row.messageId) await unlessDeleted(channel.messages.delete(row.messageId));
    this.study.outbox.forget(row);
  }

  /** One pass over the messages that may have changed, newest first. Calls for one server must not overlap. */
  async update(guild: Guild): Promise<void> {
    let left = MESSAGES_IN_A_PASS;
    for (const key of this.stale.keys(guild.id)) {
      const row = this.study.outbox.get(guild.id, key);
      const scope: Scope = ["edits", row?.channelId ?? "", key];
      if (this.sender.isWaiting(guild.id, scope)) continue;
      // A message that cannot be rendered is logged as a failed attempt, and holds up no other.
      const work =
        row && (await this.#workFor(guild, row).catch((error: unknown) => () => Promise.reject(error)));
      if (!work || (await this.sender.attempt(guild.id, scope, work))) this.stale.markCurrent(guild.id, key);
      if (work && --left === 0) return;
      // Rendering a long history takes a while, so members' commands get a turn in between.
      await setImmediate();
    }
  }

  /** The requests that would bring the message up to date. Undefined if it needs none. */
  async #workFor(guild: Guild, row: OutboxRow): Promise<(() => Promise<unknown>) | undefined> {
    const { messageId, key, createdAt } = row;
    if (row.dropped || !this.#kindOf(row)) return undefined;
    if (!messageId) {
      // It is on its way, or the next try looks for it. No try is to come after a press, or after a day.
      const isLeft = this.#kindOf(row)?.isPostedByPress || this.study.clock.now() > createdAt + DAY;
      return isLeft && !this.#sending.has(`${guild.id} ${key}`) ? () => this.settle(guild, key) : undefined;
    }
    const view = await this.render(guild, row);
    return view && fingerprint(view) === row.shown
      ? undefined
      : () => this.#edit(guild, row, messageId, view);
  }

  async #edit(guild: Guild, row: OutboxRow, messageId: string, view: View | undefined): Promise<void> {
    const records = this.study.outbox;
    const channel = await unlessDeleted(guild.channels.fetch(row.channelId));
    if (!channel?.isTextBased()) return records.update(row, { dropped: true });
    // To delete its own message, the bot needs only to see the channel.
    const problem = view || !channel.viewable ? editingProblem(channel) : undefined;
    if (problem) throw new Refusal(problem);
    if (!view) return this.remove(channel, row);
    const shown = fingerprint(view);
    // What an earlier release posted, or a failed edit left, is read first. Most of it needs no edit.
    if (row.shown === null) {
      const message = await unlessDeleted(channel.messages.fetch({ message: messageId, cache: false }));
      if (!message) return records.update(row, { dropped: true });
      const content = view.content === undefined ? undefined : message.content;
      if (fingerprint({ ...viewOf(message), content }) === shown) return records.update(row, { shown });
    }
    // Until Discord confirms the edit, the message may show either version.
    records.update(row, { shown: null });
    // Discord refuses an edit in an archived thread.
    const reopened = channel.isThread() && channel.archived && (await channel.setArchived(false));
    const whole = { ...asEdit(await this.#withPicture(guild, row, view)), content: view.content };
    const editing = unlessDeleted(channel.messages.edit(messageId, whole));
    // The message belongs to another application if the operator has changed the bot's account.
    const edited = await unlessRefused(editing, RESTJSONErrorCodes.CannotEditMessageAuthoredByAnotherUser);
    records.update(row, edited ? { shown } : { dropped: true });
    // Otherwise a new label on a button would bring every old thread back into members' lists.
    if (reopened && reopened.ownerId === guild.client.user.id) await reopened.setArchived(true);
  }

  async #search(channel: GuildTextBasedChannel, row: OutboxRow, view: View): Promise<Message | undefined> {
    const known = new Set(this.study.outbox.startingWith(row.serverId, "").map(({ messageId }) => messageId));
    const since = row.createdAt - CLOCK_SLACK;
    const kind = this.#kindOf(row);
    const looksTheSame = (message: Message): boolean =>
      kind?.isPostedByPress
        ? fingerprint(viewOf(message)) === fingerprint(view)
        : !message.webhookId && identity(viewOf(message)) === identity(view);
    const isIt = (message: Message): boolean =>
      message.author.id === channel.client.user.id &&
      !known.has(message.id) &&
      (kind?.recognises?.(message, this.#stored(channel.guild, row)) || looksTheSame(message));
    let before: string | undefined;
    for (let page = 0; page < MOST_PAGES_SEARCHED; page++) {
      const messages = await channel.messages.fetch({ limit: PAGE, before, cache: false });
      const [found, oldest] = [messages.find(isIt), messages.last()];
      if (found || !oldest || messages.size < PAGE || oldest.createdTimestamp < since) return found;
      before = oldest.id;
    }
    return undefined;
  }

  #markSent(guild: Guild, row: OutboxRow, messageId: string, shown: string | null): void {
    const onSent = () => this.#kindOf(row)?.onSent?.(this.#stored(guild, row), messageId);
    this.study.outbox.update(row, { messageId, shown }, onSent);
    // What it is rendered from may have changed while it was on its way.
    this.stale.mark(guild.id, row.key);
  }

  async #withPicture(guild: Guild, row: OutboxRow, view: View): Promise<View> {
    return this.#kindOf(row)?.addPicture?.(view, this.#stored(guild, row)) ?? view;
  }

  #kindOf({ key }: OutboxRow): MessageKind | undefined {
    return this.kinds[key.replace(/:.*/, "")];
  }

  #stored(guild: Guild, row: OutboxRow): StoredMessage {
    const remember = async <Facts extends object>(compute: () => Facts | Promise<Facts>): Promise<Facts> => {
      if (row.facts === null) {
        row.facts = await compute();
        this.study.outbox.update(row, { facts: row.facts });
      }
      return row.facts as Facts;
    };
    const { channelId, createdAt } = row;
    return { guild, subject: row.key.replace(/^[^:]*:?/, ""), channelId, createdAt, remember };
  }
}

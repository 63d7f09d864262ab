import type { Guild, Message, MessageMentionOptions } from "discord.js";
import type { View } from "../ui/message.js";

/** One public message, as its kind sees it. Its key is `<kind>:<subject>`. */
export interface StoredMessage {
  guild: Guild;
  subject: string;
  channelId: string;
  createdAt: number;
  /**
   * Figures that must stay as they were when the message was first rendered. They are stored as JSON and are
   * not erased with a member, so they must hold nobody's name or id.
   */
  remember<Facts extends object>(compute: () => Facts | Promise<Facts>): Promise<Facts>;
}

/** How one kind of public message follows from stored state. */
export interface MessageKind {
  /** Undefined deletes the message. If the view has no `content`, an edit leaves the message's text as it is. */
  render(message: StoredMessage): Promise<View | undefined> | View | undefined;
  /** Adds what is too costly to render for a comparison. It runs only when the message is sent or edited. */
  addPicture?(view: View, message: StoredMessage): Promise<View>;
  /** Set if a press posts it, so that no periodic work tries again, and other posts may look much like it. */
  isPostedByPress?: boolean;
  /** Whether a message of the bot's is this one, although it may show an earlier rendering. */
  recognises?(found: Message, message: StoredMessage): boolean;
  /** Saves, in the same transaction, what else changes once Discord is known to have the message. */
  onSent?(message: StoredMessage, messageId: string): void;
}

export type MessageKinds = Record<string, MessageKind>;

/** Where a message goes: a channel, or the answer to a press in one. */
export interface Place {
  id: string;
  guild: Guild;
  send(message: View & Greeting): Promise<{ id: string }>;
}

/** What only the first sending has. An edit notifies nobody. */
export interface Greeting {
  content?: string;
  allowedMentions?: MessageMentionOptions;
  flags?: number;
}

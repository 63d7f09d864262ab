import { type AnyThreadChannel, MessageFlags } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { ButtonPress } from "../framework/feature.js";
import type { Place } from "../outbox/message-kind.js";
import type { Outbox } from "../outbox/outbox.js";
import type { Sender } from "../outbox/sender.js";

/** What the code that decides when a message is due works with. */
export interface Posting {
  study: MemberStudy;
  sender: Sender;
  outbox: Outbox;
}

/**
 * Posts what an acknowledged press asks for, in `thread` or else as the answer to the press. That needs no permission
 * in the channel. False if the bot cannot see the channel, and so can never edit or delete the message.
 */
export async function postFor(
  { study, sender, outbox }: Posting,
  press: ButtonPress,
  key: string,
  thread?: AnyThreadChannel,
): Promise<boolean> {
  const place: Place = thread ?? {
    id: press.channelId,
    guild: press.guild,
    send: (view) => press.webhook.send(view),
  };
  const greeting = thread && { flags: MessageFlags.SuppressNotifications };
  await sender.insist(press.guildId, "shares", () => outbox.send(place, key, greeting));
  const isSeen = (thread ?? press.channel)?.viewable ?? false;
  if (!isSeen) study.outbox.update({ serverId: press.guildId, key }, { dropped: true });
  return isSeen;
}

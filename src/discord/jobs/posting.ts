import { type AnyThreadChannel, MessageFlags, WebhookClient } from "discord.js";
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

/** Discord takes no nonce with an answer, so a request that discord.js repeated could post it twice. */
const answerTo = ({ channelId, guild, applicationId, token, client }: ButtonPress): Place => ({
  id: channelId,
  guild,
  send(message) {
    const { allowedMentions, rest } = client.options;
    const options = { allowedMentions, rest: { ...rest, retries: 0 } };
    const webhook = new WebhookClient({ id: applicationId, token }, options);
    return webhook.send(message).finally(() => webhook.destroy());
  },
});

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
  const greeting = thread && { flags: MessageFlags.SuppressNotifications };
  const isSeen = (thread ?? press.channel)?.viewable ?? false;
  try {
    await sender.insist(press.guildId, "shares", () => outbox.send(thread ?? answerTo(press), key, greeting));
  } catch (error) {
    // It may have arrived all the same. If this search fails too, the outbox's next pass repeats it.
    outbox.stale.mark(press.guildId, key);
    if (!isSeen || !(await outbox.settle(press.guild, key))) throw error;
  } finally {
    if (!isSeen) study.outbox.update({ serverId: press.guildId, key }, { dropped: true });
  }
  return isSeen;
}

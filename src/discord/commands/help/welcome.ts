import { ChannelType, type Guild, PermissionFlagsBits, type TextChannel } from "discord.js";
import { DAY } from "../../../time/clock.js";
import type { Posting } from "../../jobs/posting.js";
import type { MessageKind } from "../../outbox/message-kind.js";
import { buttonId } from "../../routes.js";
import { button, buttonRows, mainButton } from "../../ui/message.js";
import { LINK_PREVIEWS_NOTE } from "./link-previews.js";

/** A server that added the bot longer ago than this is using it already. */
const GREETED_WITHIN = 7 * DAY;

const WELCOME = [
  "👋 Hello! I'm Dunder, and I teach object-oriented Python. Anyone can start now with `/lesson`.",
  "**Moderators, one step is left:** press **Set up** or run `/mod setup`. I'll then open a lesson every week and post an exercise every day.",
  LINK_PREVIEWS_NOTE,
].join("\n\n");

function greetingChannel(guild: Guild): TextChannel | undefined {
  const texts = guild.channels.cache
    .filter((channel) => channel.type === ChannelType.GuildText)
    .sort((a, b) => a.rawPosition - b.rawPosition);
  const needed = [PermissionFlagsBits.ViewChannel, PermissionFlagsBits.SendMessages];
  return [guild.systemChannel ?? [], [...texts.values()]]
    .flat()
    .find((channel) => guild.members.me?.permissionsIn(channel).has(needed));
}

export const welcomeKind: MessageKind = {
  render: () => ({
    content: WELCOME,
    components: buttonRows([
      mainButton("Start reading", buttonId("lesson"), "📖"),
      button("Set up", buttonId("mod-setup-form"), { emoji: "⚙️" }),
      button("Help", buttonId("help")),
    ]),
  }),
};

/** Tells a server that has lately added the bot what to do next. That may have been before the bot first ran. */
export async function greet({ study, sender, outbox }: Posting, guild: Guild): Promise<void> {
  const key = `welcome:${guild.joinedTimestamp}`;
  if (study.clock.now() - guild.joinedTimestamp >= GREETED_WITHIN) return;
  if (study.servers.settings(guild.id).dailyChannelId || study.outbox.isSettled(guild.id, key)) return;
  const channel = greetingChannel(guild);
  if (channel) await sender.attempt(guild.id, "notices", () => outbox.send(channel, key));
}

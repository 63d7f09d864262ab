// A view, and the message that Discord made of it, must give the same results here.

import type { Message } from "discord.js";
import type { ActionRow, View } from "../ui/message.js";
import { digest } from "../ui/text.js";

export function viewOf({ content, embeds, components }: Message): View {
  return {
    content,
    embeds: embeds.map((embed) => embed.toJSON()),
    components: components.map((row) => row.toJSON()) as ActionRow[],
  };
}

const controlsOf = ({ components = [] }: View): string[][] =>
  components
    .flatMap((row) => row.components)
    .map((one) => ["custom_id" in one ? one.custom_id : "", ("label" in one && one.label) || ""]);

/** A hash of what a reader sees. Discord trims texts, and adds keys of its own to embeds and buttons. */
export function fingerprint(view: View): string {
  const embeds = (view.embeds ?? []).map(({ color, author, title, description, fields = [], footer }) => [
    String(color),
    author?.name,
    title,
    description,
    fields.map(({ name, value }) => [name, value]),
    footer?.text,
  ]);
  const texts = [view.content, embeds, controlsOf(view)].flat(4).map((text) => text?.trim() ?? "");
  return digest(texts, 16);
}

/** The part of a message that stays the same when it is edited, and that its neighbours do not share. */
export function identity(view: View): string | undefined {
  const [embed] = view.embeds ?? [];
  return embed?.author?.name ?? controlsOf(view)[0]?.[0] ?? view.content;
}

import { ChannelType } from "discord-api-types/v10";
import type { State } from "../protocol.js";

export interface Pickable {
  label: string;
  value: string;
  description?: string;
  emoji?: { name?: string | null };
  default?: boolean;
}

export type EntityKind = "User" | "Role" | "Channel";

/** The people, roles or channels that a command's option or a menu offers. */
export function entities(kind: EntityKind, state: State, channelTypes: number[] = []): Pickable[] {
  const channels = state.channels.filter((channel) => {
    const type = channel.kind === "thread" ? ChannelType.PublicThread : ChannelType.GuildText;
    return channel.kind !== "dm" && (channelTypes.length === 0 || channelTypes.includes(type));
  });
  const named = { User: state.people, Role: state.roles, Channel: channels }[kind];
  const sign = kind === "Channel" ? "#" : "@";
  return named.map(({ id, name }) => ({ value: id, label: `${sign}${name.replace(/^@/, "")}` }));
}

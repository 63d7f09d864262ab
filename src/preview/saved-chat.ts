import { readFileSync, renameSync, writeFileSync } from "node:fs";
import type { Message } from "../fake-discord/index.js";
import { isLoading } from "../fake-discord/message-store.js";
import { addSampleMembers } from "./sample-group.js";
import { type Scene, SHOWN_MESSAGES } from "./scene.js";

/**
 * What Discord and the calendar would remember across a restart. Without it the database would know of
 * posts that are gone, and of days that have not come.
 */
interface SavedChat {
  aheadMs: number;
  isSample?: boolean;
  threads: { id: string; name: string; parentId: string }[];
  /** The ids of each person's roles, by the person's id. Chats that release 1.1.0 saved have none. */
  roles?: Record<string, string[]>;
  messages: Message[];
  /** Base64, by address. */
  files: Record<string, string>;
}

/** Replaces the file host's origin, whose port differs at each start. Saved chats hold this text, so it must stay. */
const ORIGIN = "stand-in://files";

export function saveChat({ discord, server, people, clock, sampleMembers }: Scene, path: string): void {
  const messages = [...server.channels, ...people.map(({ dm }) => dm)].flatMap((channel) =>
    discord.world.messages
      .inChannel(channel.id)
      .filter((message) => !isLoading(message))
      .slice(-SHOWN_MESSAGES),
  );
  const saved: SavedChat = {
    aheadMs: clock.aheadMs,
    isSample: sampleMembers.length > 0,
    threads: server.channels.flatMap(({ id, name, parent }) =>
      parent ? { id, name, parentId: parent.id } : [],
    ),
    roles: Object.fromEntries(people.map(({ id, roleIds }) => [id, roleIds])),
    messages,
    files: Object.fromEntries(
      messages
        .flatMap(({ attachments }) => attachments)
        .map((file) => [file.url, discord.download(file).toString("base64")]),
    ),
  };
  writeFileSync(`${path}.new`, JSON.stringify(saved).replaceAll(`"${discord.world.origin}/`, `"${ORIGIN}/`));
  renameSync(`${path}.new`, path);
}

export function restoreChat(scene: Scene, path: string): void {
  const { world } = scene.discord;
  const saved: SavedChat = JSON.parse(
    readFileSync(path, "utf8").replaceAll(`"${ORIGIN}/`, `"${world.origin}/`),
  );
  for (const { id, name, parentId } of saved.threads) world.channels.get(parentId)?.startThread(id, name);
  for (const [url, base64] of Object.entries(saved.files))
    world.files.put(url, Buffer.from(base64, "base64"));
  for (const message of saved.messages) world.messages.put(message);
  for (const person of scene.people)
    person.roles = (saved.roles?.[person.id] ?? person.roleIds).flatMap(
      (id) => scene.server.roles.get(id) ?? [],
    );
  scene.clock.aheadMs = saved.aheadMs;
  if (saved.isSample) addSampleMembers(scene);
}

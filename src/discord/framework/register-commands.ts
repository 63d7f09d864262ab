import { isDeepStrictEqual } from "node:util";
import {
  type APIApplicationCommand,
  ApplicationCommandType,
  ApplicationIntegrationType,
  type Client,
  InteractionContextType,
  Routes,
} from "discord.js";
import type { Feature } from "./feature.js";

const OUR_FIELDS = [
  "name",
  "type",
  "description",
  "options",
  "contexts",
  "integration_types",
  "default_member_permissions",
];

const isUnset = (value: unknown): boolean =>
  value === null || value === false || value === "" || (Array.isArray(value) && value.length === 0);

/**
 * The fields of a command that we set. Discord adds fields of its own and leaves out empty ones. discord.js's
 * `equals` cannot be used, because it treats a subcommand's empty list of options as a change.
 */
function ownFields(command: object): unknown {
  const fields = Object.fromEntries(Object.entries(command).filter(([name]) => OUR_FIELDS.includes(name)));
  return JSON.parse(JSON.stringify(fields, (_, value) => (isUnset(value) ? undefined : value)));
}

/** Tells Discord the commands if they differ from those it has. Returns whether they did. */
export async function registerCommands(client: Client<true>, features: Feature[]): Promise<boolean> {
  const wanted = features
    .flatMap((feature) => [...(feature.commands ?? []), ...(feature.menus ?? [])])
    .map(({ definition }) => ({
      ...definition.toJSON(),
      contexts: [InteractionContextType.Guild],
      integration_types: [ApplicationIntegrationType.GuildInstall],
    }));
  const route = Routes.applicationCommands(client.application.id);
  const known = (await client.rest.get(route)) as APIApplicationCommand[];
  // An application with Activities on has an Entry Point command, and Discord refuses an update that lacks it.
  const all = [...wanted, ...known.filter(({ type }) => type === ApplicationCommandType.PrimaryEntryPoint)];
  const same = isDeepStrictEqual(new Set(known.map(ownFields)), new Set(all.map(ownFields)));
  if (!same) await client.rest.put(route, { body: all });
  // This fills the cache in which `withCommandMentions` finds the commands' ids.
  await client.application.commands.fetch();
  return !same;
}

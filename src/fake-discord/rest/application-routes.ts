import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { Channel } from "../channel.js";
import { refuse } from "../refusal.js";
import { commands } from "../rules/commands.js";
import { id, validate } from "../rules/validate.js";
import type { World } from "../world.js";
import type { Routes } from "./route.js";

const DAILY_LOGINS = 1000;
/** GUILD_CREATE has these fields, and the answer to a request for a server does not. */
const ONLY_IN_GATEWAY_EVENTS = {
  channels: undefined,
  threads: undefined,
  members: undefined,
  member_count: undefined,
  joined_at: undefined,
};

/** The application itself, its commands, and the servers and users that it can look up. */
export function applicationRoutes(world: World): Routes {
  const application = () => ({
    id: world.bot.id,
    name: world.bot.username,
    description: "",
    icon: null,
    bot: world.bot,
    bot_public: world.portal.isPublic,
    bot_require_code_grant: world.portal.requiresCodeGrant,
    interactions_endpoint_url: world.portal.interactionsEndpointUrl,
    privacy_policy_url: world.portal.privacyPolicyUrl,
    integration_types_config: world.portal.allowsGuildInstall ? { 0: {} } : { 1: {} },
    flags: 0,
    approximate_guild_count: world.serversWithBot().length,
  });
  const registry = (applicationId: string) => {
    if (applicationId !== world.bot.id) refuse("missingAccess", "that is another application");
    return world.commands;
  };
  const listed = (applicationId: string) =>
    [registry(applicationId).all, world.commands.entryPoint ?? []].flat();

  return {
    "GET /gateway/bot": () => ({
      url: world.gateway.url,
      shards: 1,
      session_start_limit: {
        total: DAILY_LOGINS,
        remaining: DAILY_LOGINS - world.gateway.identifies,
        reset_after: 86_400_000,
        max_concurrency: 1,
      },
    }),
    "GET /applications/@me": application,
    "GET /applications/:application/commands": (_, applicationId) => listed(applicationId),
    "PUT /applications/:application/commands": ({ body }, applicationId) => {
      const { entryPoint } = registry(applicationId);
      const sent = validate(z.array(z.unknown()), body);
      const others = sent.filter((command) => !isDeepStrictEqual(command, entryPoint));
      if (entryPoint && others.length === sent.length) refuse("entryPointLeftOut");
      world.commands.overwrite(validate(commands, others));
      return listed(applicationId);
    },
    "GET /users/@me": () => world.bot,
    "GET /users/@me/guilds": () => world.serversWithBot().map((each) => ({ id: each.id, name: each.name })),
    "POST /users/@me/channels": ({ body }) => {
      const { recipient_id } = validate(z.strictObject({ recipient_id: id }), body);
      return Channel.dmWith(world, world.users.get(recipient_id) ?? refuse("unknownUser")).toJSON();
    },
    "GET /guilds/:guild": (_, serverId) => ({
      ...world.serverWithBot(serverId).toJSON(),
      ...ONLY_IN_GATEWAY_EVENTS,
    }),
    "GET /guilds/:guild/channels": (_, serverId) =>
      world
        .serverWithBot(serverId)
        .channels.filter((each) => !each.parent && each.permits(world.bot.id, "ViewChannel")),
    "GET /guilds/:guild/members/:user": (_, serverId, userId) =>
      world.serverWithBot(serverId).members.get(userId) ?? refuse("unknownMember"),
  };
}

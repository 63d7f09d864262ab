import { type Client, DiscordAPIError, Events, RESTJSONErrorCodes, RequestMethod, Routes } from "discord.js";
import type { Logger } from "pino";
import { GatewayConnection } from "./connection/gateway-connection.js";
import type { Login, LoginError } from "./connection/login.js";
import type { Feature } from "./framework/feature.js";
import { registerCommands } from "./framework/register-commands.js";
import { unlessRefused } from "./framework/replies.js";
import { createRouter } from "./framework/router.js";

/** Discord bans an address that keeps sending requests which it refuses. */
const TICKS_BETWEEN_REFUSED_REGISTRATIONS = 15;

export interface BotStatus {
  /** Whether the gateway is connected at this moment. */
  isConnected: boolean;
  serverCount: number;
  /** Why the commands are not registered, with the remedy. */
  commandsProblem?: string;
}

export interface Bot {
  client: Client<true>;
  status(): BotStatus;
  /** Resolves if the connection to Discord cannot come back, as when the token is reset. */
  connectionLost: Promise<LoginError>;
  /** Tries again to register the commands, if that failed at the start. Call it at each tick. */
  registerCommands(): Promise<void>;
  /** Every server that the bot is in, including those that are unavailable in an outage. */
  serverIds(): Set<string>;
  /** True only if Discord says so. Any other failure, as in an outage, is thrown. */
  wasRemovedFrom(serverId: string): Promise<boolean>;
  /** The time by Discord's clock, to the second. */
  discordTime(): Promise<number>;
  /** Waits for the answers that are being worked on, then logs out. */
  stop(): Promise<void>;
}

function describeRegistrationError(error: unknown): string {
  if (!(error instanceof DiscordAPIError))
    return "The commands could not be registered, because Discord did not answer. Dunder keeps trying.";
  return (
    `Discord refused the commands (${error.message.replace(/\s+/g, " ")}). Check that Guild Install is on, on the ` +
    "Installation page of the developer portal. If it is, update Dunder. Dunder keeps trying."
  );
}

/**
 * Logs in, waiting as long as the gateway is down, and serves the features until `stop`. Rejects with a
 * `LoginError`, or with the reason of `signal` if that is aborted first.
 */
export async function startBot(
  login: Login,
  features: Feature[],
  logger: Logger,
  signal?: AbortSignal,
): Promise<Bot> {
  const route = createRouter(features, logger);
  const working = new Set<Promise<void>>();
  const track = (work: Promise<void>): Promise<void> => {
    const tracked = work
      .catch((error: unknown) => logger.error({ err: error }, "Background work failed"))
      .finally(() => working.delete(tracked));
    working.add(tracked);
    return tracked;
  };

  const connection = new GatewayConnection(login, logger);
  connection.client.on(Events.InteractionCreate, (interaction) => track(route(interaction)));
  for (const feature of features) feature.listen?.(connection.client);
  const client = await connection.open(signal).catch(async (error: unknown) => {
    await connection.close();
    throw error;
  });

  let commandsProblem: string | undefined;
  let ticksUntilRegistration = 0;
  // A failure here is tried again at a later tick, because exiting would use a login for each try.
  async function register(): Promise<void> {
    if (ticksUntilRegistration-- > 0) return;
    try {
      if (await registerCommands(client, features)) logger.info("Registered the commands");
      commandsProblem = undefined;
      ticksUntilRegistration = Number.POSITIVE_INFINITY;
    } catch (error) {
      const problem = describeRegistrationError(error);
      if (problem !== commandsProblem) logger.error({ err: error }, problem);
      commandsProblem = problem;
      ticksUntilRegistration = error instanceof DiscordAPIError ? TICKS_BETWEEN_REFUSED_REGISTRATIONS : 0;
    }
  }

  async function wasRemovedFrom(serverId: string): Promise<boolean> {
    const { UnknownGuild, MissingAccess } = RESTJSONErrorCodes;
    return !(await unlessRefused(client.rest.get(Routes.guild(serverId)), UnknownGuild, MissingAccess));
  }

  async function discordTime(): Promise<number> {
    const fullRoute = Routes.currentApplication();
    const response = await client.rest.queueRequest({ method: RequestMethod.Get, fullRoute });
    await response.text();
    return Date.parse(response.headers.get("date") ?? "");
  }

  // The commands come first, since messages mention them by the ids that Discord gives them.
  await track(register());
  for (const feature of features) if (feature.ready) void track(feature.ready(client));

  let stopping: Promise<void> | undefined;
  async function stop(): Promise<void> {
    while (working.size > 0) await Promise.all(working);
    await Promise.all(features.map((feature) => track((async () => feature.stop?.())())));
    await connection.close();
  }

  return {
    status: () => ({
      isConnected: connection.isConnected,
      serverCount: client.guilds.cache.size,
      commandsProblem,
    }),
    connectionLost: connection.lost,
    client,
    registerCommands: register,
    serverIds: () => new Set(client.guilds.cache.keys()),
    wasRemovedFrom,
    discordTime,
    stop: () => (stopping ??= stop()),
  };
}

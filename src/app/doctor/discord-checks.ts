import { existsSync } from "node:fs";
import {
  type Application,
  countRegisteredCommands,
  fetchApplication,
  fetchServers,
} from "../../discord/connection/application.js";
import { findChannelProblems } from "../../discord/connection/channel-problems.js";
import { checkLogin, type Login } from "../../discord/connection/login.js";
import { readServerChannels } from "../../store/database-file.js";
import { setupCommand } from "../compose.js";
import { readHeartbeat } from "../heartbeat.js";
import type { Settings } from "../settings.js";
import { advice, type CheckReport, type CheckResult, runCheck, skipped } from "./check-report.js";

export async function checkToken({ token, apiUrl }: Settings): Promise<string> {
  if (!token) {
    throw new Error(
      existsSync(".env.txt")
        ? "DISCORD_TOKEN is not set, and there is a file .env.txt: rename it to .env."
        : `DISCORD_TOKEN is not set: run "${setupCommand()}", as docs/setup.md describes.`,
    );
  }
  await checkLogin({ token, apiUrl });
  return "Discord accepts it.";
}

export function checkPortal({ problems, portalLink }: Application): CheckResult {
  if (problems.length === 0) return "The application's settings are right.";
  return {
    status: problems.every(({ blocks }) => blocks === "nothing") ? "advice" : "failed",
    text: [...problems.map(({ text }) => text), `The developer portal is at ${portalLink}`].join("\n"),
  };
}

/** What could keep a command from arriving or a post from going out. `login` is unset if the token failed. */
export async function* examineDiscord(
  login: Login | undefined,
  dataDir: string,
): AsyncGenerator<CheckReport> {
  if (!login) {
    for (const subject of ["Portal", "Servers", "Commands", "Channels"]) yield skipped(subject, "Token");
    return;
  }
  const application = fetchApplication(login);
  yield await runCheck("Portal", async () => checkPortal(await application));
  const servers = fetchServers(login);
  yield await runCheck("Servers", async () => {
    const names = (await servers).map(({ name }) => name);
    const { inviteLink } = await application;
    if (names.length === 0)
      throw new Error(`The bot is in no server. To add it, open this link:\n${inviteLink}`);
    return `The bot is in ${new Intl.ListFormat("en-GB").format(names)}. Its invite link is:\n${inviteLink}`;
  });
  yield await runCheck("Commands", async () => checkCommands(login, (await application).id, dataDir));
  yield await runCheck("Channels", async () => checkChannels(login, await servers, dataDir));
}

async function checkCommands(login: Login, applicationId: string, dataDir: string): Promise<CheckResult> {
  const heartbeat = readHeartbeat(dataDir);
  if (heartbeat?.commandsProblem) throw new Error(heartbeat.commandsProblem);
  const count = await countRegisteredCommands(login, applicationId);
  if (!heartbeat)
    return advice(
      "The bot is not running on this data folder, or it is not connected. It must be, to answer commands.",
    );
  if (count === 0)
    throw new Error(
      "Discord has no commands for the bot. Restart the bot, and see that no other program uses its token.",
    );
  return `The bot is connected, and Discord has its ${count} commands.`;
}

async function checkChannels(
  login: Login,
  servers: { id: string; name: string }[],
  dataDir: string,
): Promise<CheckResult> {
  const stored = readServerChannels(dataDir);
  const failures: string[] = [];
  const remarks: string[] = [];
  for (const { id, name } of servers) {
    const channels = stored.find(({ serverId }) => serverId === id);
    if (!channels?.dailyChannelId) remarks.push(`${name} has no daily channel. Run /mod setup there.`);
    for (const { blocksPosts, text } of channels ? await findChannelProblems(login, channels) : [])
      (blocksPosts ? failures : remarks).push(`${name}, ${text}`);
  }
  if (failures.length > 0) return { status: "failed", text: [...failures, ...remarks].join("\n") };
  if (remarks.length > 0) return advice(remarks.join("\n"));
  return servers.length > 0
    ? "The bot can post in the channels that were chosen."
    : skipped("Channels", "Servers");
}

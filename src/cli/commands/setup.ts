import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { composeService, setupCommand } from "../../app/compose.js";
import { type CheckReport, formatCheckReport, reportOf, runCheck } from "../../app/doctor/check-report.js";
import { checkPortal } from "../../app/doctor/discord-checks.js";
import { examineEngine } from "../../app/doctor/engine-checks.js";
import { saveSettings } from "../../app/env-file.js";
import { SetupError } from "../../app/exit.js";
import { createCommandLogger } from "../../app/logger.js";
import { bareToken, readSettings, type Settings } from "../../app/settings.js";
import { type Application, fetchApplication, fetchServers } from "../../discord/connection/application.js";
import { checkLogin, type Login, LoginError, WrongTokenError } from "../../discord/connection/login.js";
import { engineCandidates } from "../../sandbox/docker/engine.js";
import { ask, hasTerminal } from "../prompt.js";
import { setUpEditor } from "../set-up-editor.js";
import { forTerminal } from "../terminal.js";

const POLL_MS = 2000;

const WHERE_THE_TOKEN_IS = `Dunder needs your bot's token.
  1. Open https://discord.com/developers/applications and choose your application, or press New Application.
  2. On its Bot page, press Reset Token, and copy the token.`;

const show = (report: CheckReport): void => console.log(forTerminal(formatCheckReport(report)));

async function isAccepted(login: Login): Promise<boolean> {
  try {
    await checkLogin(login);
    return true;
  } catch (error) {
    if (error instanceof WrongTokenError) return false;
    throw error;
  }
}

/** The portal shows several long values, and only the token has dots in it. */
function whyRefused(token: string): string {
  if (/^\d+$/.test(token)) return "That is the Application ID. The token is on the Bot page.";
  if (!token.includes("."))
    return "That is not a token, though it may be the Public Key or the Client Secret. The token is on the Bot page.";
  return "Discord does not accept that token. Paste it only once. If it still fails, press Reset Token for a new one.";
}

async function askForToken(apiUrl: string): Promise<string> {
  console.log(WHERE_THE_TOKEN_IS);
  for (;;) {
    const token = bareToken(
      await ask("Paste the token and press Enter. It will not be shown: ", { secret: true }),
    );
    if (token === "") continue;
    if (await isAccepted({ token, apiUrl })) return token;
    console.log(whyRefused(token));
  }
}

async function setUpToken({ token: known, apiUrl }: Settings): Promise<Login> {
  const path = resolve(".env");
  const isInEnvironment = Boolean(process.env.DISCORD_TOKEN?.trim());
  const works = known !== undefined && (await isAccepted({ token: known, apiUrl }));
  if (!works && isInEnvironment)
    throw new SetupError(
      "Discord does not accept the DISCORD_TOKEN in the environment, which is used in place of .env. Correct or unset it.",
    );
  if (!works && !hasTerminal())
    throw new SetupError(
      `${known ? `${new WrongTokenError().message}\n` : ""}${WHERE_THE_TOKEN_IS}
  3. There is no terminal to ask for it. Put the line DISCORD_TOKEN=the-token in a file named .env in
     Dunder's folder, and run "${setupCommand()}" again.`,
    );
  if (known && !works) console.log("Discord does not accept the token that is in .env.");
  const token = works ? known : await askForToken(apiUrl);
  // A token that works is saved again, which makes a file that was written by hand private and readable by
  // Compose.
  const isSaved = !isInEnvironment || !existsSync(path);
  if (isSaved) saveSettings(path, { DISCORD_TOKEN: token });
  const where = isSaved ? "It is saved in .env, which only you can read." : "It comes from the environment.";
  show(reportOf("Token", `Discord accepts it. ${where}`));
  return { token, apiUrl };
}

/** Shows the reports, and repeats the checks until none fails. */
async function repeatUntilPassed(examine: () => AsyncIterable<CheckReport>): Promise<void> {
  for (;;) {
    let failed = false;
    for await (const report of examine()) {
      if (report.status !== "skipped") show(report);
      failed ||= report.status === "failed";
    }
    if (!failed) return;
    if (!hasTerminal()) throw new SetupError(`Fix what is marked ❌, then run "${setupCommand()}" again.`);
    await ask(
      "Fix that, then press Enter to check again. If you change .env, press Ctrl+C and start again. ",
    );
  }
}

async function inviteBot(login: Login, { name, inviteLink }: Application): Promise<void> {
  let servers = await fetchServers(login);
  if (servers.length === 0) {
    console.log(`\nOpen this link, and choose your server:\n${inviteLink}\n`);
    if (!hasTerminal()) return;
    console.log("Waiting for the bot to join. Ctrl+C stops waiting, and the link still works afterwards.");
  }
  while (servers.length === 0) {
    await sleep(POLL_MS);
    servers = await fetchServers(login);
  }
  const names = new Intl.ListFormat("en-GB").format(servers.map((server) => server.name));
  show(reportOf("Servers", `${name} has joined ${names}.`));
}

function startCommand(): string {
  if (composeService()) return "docker compose up -d";
  return existsSync("scripts/ensure-ready.mjs") ? "npm start" : "dunder start";
}

async function setUp(): Promise<void> {
  if (composeService() === "dunder")
    throw new SetupError(`This container cannot write .env. Run "${setupCommand()}" instead.`);
  // In a container Dunder is process 1, which would otherwise ignore Ctrl+C.
  process.once("SIGINT", () => process.exit(130)).once("SIGTERM", () => process.exit(143));
  const settings = readSettings();
  const login = await setUpToken(settings);
  await repeatUntilPassed(async function* () {
    yield await runCheck("Portal", async () => checkPortal(await fetchApplication(login)));
  });
  const logger = createCommandLogger({ ...settings, token: login.token });
  await repeatUntilPassed(() => examineEngine(settings, engineCandidates(settings.dockerHost), logger));
  await inviteBot(login, await fetchApplication(login));
  show(reportOf("Editor", await setUpEditor(settings, resolve(".env"))));
  console.log(
    `\nNext, start the bot with "${startCommand()}". It then greets your server and shows what to do there.`,
  );
}

export const run = (): Promise<void> =>
  setUp().catch((error: unknown) => {
    throw error instanceof LoginError ? new SetupError(error.message, { cause: error }) : error;
  });

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installationId } from "../../src/app/open-sandbox.js";
import { FakeDiscord, type Interaction, type Member, type Server } from "../../src/fake-discord/index.js";
import { type BotProcess, spawnBot } from "../support/bot.js";
import { freePort } from "../support/free-port.js";
import { containersOf, runtime } from "../support/sandbox.js";
import { type Answer, exercise } from "./answers.js";
import { untilQuiet } from "./machine.js";

const VERDICT_TIMEOUT_MS = 120_000;

export interface Installation {
  server: Server;
  dataDir: string;
}

export interface Group extends Installation {
  bot: BotProcess;
  newcomer(): Member;
  containers(): Promise<string[]>;
  /** Afterwards the bot knows nothing of the forms that are open. */
  restart(): Promise<void>;
}

export async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "dunder-bench-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A real `dunder start` with its own fake Discord and data folder. `prepare` runs before it starts. */
export function withGroup<T>(
  use: (group: Group) => Promise<T>,
  prepare?: (installation: Installation) => void,
  settings: Record<string, string> = {},
): Promise<T> {
  return withFolder(async (dataDir) => {
    const discord = await FakeDiscord.start();
    const server = discord.addServer("Study group");
    let bot: BotProcess | undefined;
    let joined = 0;
    async function start(): Promise<BotProcess> {
      bot = spawnBot(discord, { dataDir, env: { ...settings, ...(runtime && { DUNDER_RUNTIME: runtime }) } });
      await bot.ready();
      await untilQuiet();
      return bot;
    }
    try {
      prepare?.({ server, dataDir });
      const group: Group = {
        server,
        dataDir,
        bot: await start(),
        newcomer: () => server.join(`member${++joined}`),
        containers: async () => (await containersOf(installationId(dataDir, "bot"))).map(({ Id }) => Id),
        async restart() {
          await group.bot.kill();
          await discord.botGone();
          group.bot = await start();
        },
      };
      const result = await use(group);
      const [refusal] = discord.takeRefusals();
      if (refusal) console.error(`The fake Discord refused ${refusal.request}: ${refusal.reason}`);
      return result;
    } finally {
      await bot?.kill();
      await discord.close();
    }
  });
}

/** The same, with the web editor on. */
export async function withEditor<T>(use: (group: Group, address: string) => Promise<T>): Promise<T> {
  const port = String(await freePort());
  const address = `http://127.0.0.1:${port}`;
  return withGroup((group) => use(group, address), undefined, {
    DUNDER_PUBLIC_URL: address,
    DUNDER_WEB_PORT: port,
  });
}

export interface Sent {
  interaction: Interaction;
  /** Rejects unless the verdict that the answer deserves arrives. */
  verdict: Promise<unknown>;
}

/** Opens the form for a new member, for whom a pass is a first solve. The result sends it. */
export async function fillForm(group: Group, { code, passes }: Answer): Promise<() => Sent> {
  const member = group.newcomer();
  const form = await member.command("submit", { exercise: exercise.id }).modal();
  return () => {
    const interaction = member.submit(form, { code0: code });
    return { interaction, verdict: interaction.reply(passes ? /^✅ Stack/m : /^❌/m, VERDICT_TIMEOUT_MS) };
  };
}

export async function fillForms(group: Group, answers: Answer[]): Promise<(() => Sent)[]> {
  const forms = [];
  for (const answer of answers) forms.push(await fillForm(group, answer));
  return forms;
}

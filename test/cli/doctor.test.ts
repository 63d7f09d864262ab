import { existsSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import type { CheckReport } from "../../src/app/doctor/check-report.js";
import { examineDiscord } from "../../src/app/doctor/discord-checks.js";
import { examine } from "../../src/app/doctor/doctor.js";
import { readSettings } from "../../src/app/settings.js";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import type { Candidate } from "../../src/sandbox/docker/engine.js";
import { openStore } from "../../src/store/store.js";
import { startTestBot } from "../support/bot.js";
import { dunder, folderWith } from "../support/dunder.js";
import { startFakeEngine } from "../support/engine-proxy.js";
import { startGroup } from "../support/group.js";
import { lacksDocker } from "../support/sandbox.js";
import { testCourse } from "../support/study.js";

let discord: FakeDiscord;
beforeAll(async () => {
  discord = await FakeDiscord.start();
  discord.addServer("Study group");
});
afterAll(() => discord.close());

async function bySubject(examined: AsyncIterable<CheckReport>) {
  const found: Partial<Record<CheckReport["subject"], string>> = {};
  for await (const { subject, status, text } of examined) found[subject] = `${status}: ${text}`;
  return found;
}

function reports(folder: string, environment: Record<string, string>, candidates: Candidate[]) {
  const settings = readSettings({ ...discord.env, DUNDER_BUILD_NETWORK: "none", ...environment }, folder);
  return bySubject(examine(settings, candidates, pino({ level: "silent" })));
}

async function fakeEngine(info: object): Promise<Candidate[]> {
  const engine = await startFakeEngine(info);
  onTestFinished(() => engine.remove());
  return [engine.candidate];
}

it.skipIf(lacksDocker("doctor on a sound set-up"))(
  "passes a sound set-up, beside a running bot",
  async () => {
    const cwd = folderWith();
    const store = openStore(join(cwd, "data"));
    onTestFinished(() => store.close());
    const { status, stdout } = await dunder(["doctor"], { cwd, env: discord.env });
    expect(stdout.match(/^✅ \w+/gm)?.join(" ")).toBe(
      "✅ Token ✅ Engine ✅ Limits ✅ Image ✅ Database ✅ Backups ✅ Content ✅ Servers",
    );
    expect(stdout).toMatch(/Python 3\.\d+\.\d+ ran a program.*dunder\.db is sound/s);
    expect(status).toBe(0);
  },
);

it("ends with 1 for a problem, notices Notepad's .env.txt, and creates nothing", async () => {
  const cwd = folderWith({ ".env.txt": "DISCORD_TOKEN=x" });
  const env = { DISCORD_API_URL: discord.apiUrl, DUNDER_SANDBOX: "embedded" };
  const { status, stdout } = await dunder(["doctor"], { cwd, env });
  expect(stdout).toMatch(/❌ Token .*rename it to \.env.*\n❌ Engine .*remove DUNDER_SANDBOX=embedded/);
  expect(status).toBe(1);
  expect(existsSync(join(cwd, "data"))).toBe(false);
});

it("reports every problem with its remedy, and each socket that it tried", async () => {
  const folder = folderWith({
    "data/dunder.db": "no database ".repeat(99),
    "ours/broken.md": "# No front matter",
    stale: "",
  });
  const candidates = [
    { name: "Colima", address: `unix://${folder}/absent` },
    { name: "Podman", address: `unix://${folder}/stale` },
  ];
  const found = await reports(folder, { DISCORD_TOKEN: "wrong", DUNDER_CONTENT: "ours" }, candidates);
  expect(found.Token).toMatch(/^failed: .*press Reset Token/);
  expect(found.Engine).toMatch(
    /^failed: .*start Docker.*\n.*absent \(Colima\): no such socket\n.*stale \(Podman\): \w/,
  );
  expect(found.Limits).toMatch(/^skipped/);
  expect(found.Image).toMatch(/^skipped/);
  expect(found.Database).toMatch(/^failed: .*restore a backup/);
  expect(found.Content).toMatch(/^failed: .*Correct them.*\n.*broken\.md:1: /);
});

it("fails an engine without a memory limit, and a data folder that cannot be made", async () => {
  const found = await reports(
    folderWith({ file: "" }),
    { DUNDER_DATA_DIR: "file/data" },
    await fakeEngine({ MemoryLimit: false }),
  );
  expect(found.Limits).toMatch(/^failed: .*cannot limit memory.*enable those cgroup controllers/);
  expect(found.Image).toMatch(/^skipped/);
  expect(found.Database).toMatch(/^failed: Cannot write to .*choose a folder/);
});

it("lets an engine without a CPU limit pass, and quotes one that starts no container", async () => {
  const found = await reports(folderWith(), {}, await fakeEngine({ CpuCfsQuota: false }));
  expect(found.Limits).toMatch(/^fine: .*but not CPU/);
  expect(found.Image).toMatch(/^failed: .*\(this engine only describes itself\); the engine's own log/);
});

describe("what keeps a command from arriving or a post from going out", () => {
  const examineBot = ({ discord, dataDir }: { discord: FakeDiscord; dataDir: string }) =>
    bySubject(examineDiscord({ token: discord.token, apiUrl: discord.apiUrl }, dataDir));

  async function emptyDiscord(): Promise<FakeDiscord> {
    const fake = await FakeDiscord.start();
    onTestFinished(() => fake.close());
    return fake;
  }

  it("names each wrong setting in the portal, and gives a bot without a server its link", async () => {
    const discord = await emptyDiscord();
    const dataDir = folderWith();
    expect((await examineBot({ discord, dataDir })).Portal).toMatch(
      /^advice: Public Bot is on.*\nNo Privacy Policy/,
    );
    Object.assign(discord.portal, {
      interactionsEndpointUrl: "https://example.org/interactions",
      requiresCodeGrant: true,
      allowsGuildInstall: false,
    });
    const found = await examineBot({ discord, dataDir });
    expect(found.Portal).toMatch(
      /^failed: .*Endpoint URL.*empty.*\n.*Code Grant.*turn it off.*\nGuild Install/,
    );
    expect(found.Servers).toMatch(/^failed: The bot is in no server.*\nhttps:\S+authorize\?client_id=\d+/);
    expect(found.Commands).toMatch(/^advice: The bot is not running/);
    expect(discord.gateway.identifies).toBe(0);
  });

  it("reports commands that Discord refused", async () => {
    const discord = await emptyDiscord();
    discord.faults.refuse(/^PUT .*commands/, "missingAccess", { times: Infinity });
    const bot = await startTestBot({ discord, course: testCourse() });
    onTestFinished(() => bot.stop());
    expect((await examineBot(bot)).Commands).toMatch(
      /^failed: Discord refused the commands \(Missing Access\)/,
    );
    await bot.tick();
    expect(discord.requests(/^PUT .*commands/)).toHaveLength(1);
  });

  it("checks the channels that each server chose", async () => {
    const { bot, server, daily, board, setUp, other } = await startGroup();
    await setUp({ daily_channel: daily, leaderboard_channel: board });
    expect(await examineBot(bot)).toMatchObject({
      Commands: expect.stringMatching(/^fine: The bot is connected, and Discord has its \d+ commands/),
      Channels: "advice: Other has no daily channel. Run /mod setup there.",
    });
    await other.setUp({ daily_channel: other.daily });
    await bot.tick();
    expect((await examineBot(bot)).Channels).toMatch(/^fine/);

    daily.deny(server.bot, "EmbedLinks");
    daily.deny(server.everyone, "UseApplicationCommands");
    board.delete();
    expect((await examineBot(bot)).Channels).toMatch(
      /^failed: Group, daily post: The bot needs Embed Links in #daily.*\nGroup, board: .*deleted.*\n.*Use Application Commands/,
    );
  });

  it("names View Channel for a channel that is hidden from the bot", async () => {
    const { bot, server, daily, board, setUp, other } = await startGroup();
    await setUp({ daily_channel: daily, leaderboard_channel: board });
    await other.setUp({ daily_channel: other.daily });
    await bot.tick();
    daily.deny(server.bot, "ViewChannel");
    expect((await examineBot(bot)).Channels).toBe(
      "failed: Group, daily post: Its channel is hidden from the bot, or was deleted. Allow the bot View Channel under Edit Channel → Permissions, or choose another with /mod setup.",
    );
  });

  it("finds the commands registered beside an application's Entry Point command", async () => {
    const discord = await emptyDiscord();
    const { commands } = discord.world;
    commands.entryPoint = { id: "4", type: 4, name: "launch", handler: 2 };
    const bot = await startTestBot({ discord, course: testCourse() });
    onTestFinished(() => bot.stop());
    await bot.restart();
    expect([discord.takeRefusals(), commands.registrations]).toEqual([[], 1]);
    expect((await examineBot(bot)).Commands).toBe(
      `fine: The bot is connected, and Discord has its ${commands.all.length} commands.`,
    );
  });

  it("says at once that Discord wants an hour's wait", async () => {
    const discord = await emptyDiscord();
    discord.faults.answer("/gateway/bot", 429, { retryAfterSeconds: 3600 });
    const found = await reports(folderWith(), discord.env, []);
    expect(found.Token).toMatch(/^failed: .*too many requests.*try again in 60 minutes/);
    expect(discord.requests()).toHaveLength(1);
  });
});

it("notices that SQLite was built for another version of Node.js, even without a database", async () => {
  // Node.js reports such a binary with this code.
  const cwd = folderWith({
    "other-node.cjs": `const { dlopen } = process;
      process.dlopen = (module, path) => {
        if (!path.includes("better_sqlite3")) return dlopen(module, path);
        throw Object.assign(new Error("NODE_MODULE_VERSION"), { code: "ERR_DLOPEN_FAILED" });
      };`,
  });
  const env = { NODE_OPTIONS: "--require ./other-node.cjs", DUNDER_SANDBOX: "embedded" };
  expect((await dunder(["doctor"], { cwd, env })).stdout).toMatch(/❌ Database .*npm rebuild better-sqlite3/);
});

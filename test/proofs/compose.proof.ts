import { randomUUID } from "node:crypto";
import { chownSync, existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import { copyCheckout, shell } from "../support/checkout.js";
import { folderWith } from "../support/dunder.js";
import { containersOf, pythonImage, requireEngine } from "../support/sandbox.js";
import { STACK, submit } from "../support/study-room.js";
import { atTerminal } from "../support/terminal.js";

/** The fake Discord listens on this machine's loopback only. BASE names another image of Node.js. */
const OVERRIDE = `
services:
  dunder: &local
    network_mode: host
    build: { context: ., network: host, args: [BASE] }
  setup: *local
`;
const INSTALLATION_ID = `import("/app/dist/app/open-sandbox.js").then((m) => console.log(m.installationId("/data", "bot")))`;
const BUILD_TIMEOUT_MS = 25 * 60_000;

it("follows docs/setup.md, then backs up, restores and erases as docs/deployment.md says", async () => {
  const { docker, candidate } = requireEngine();
  const discord = await FakeDiscord.start();
  onTestFinished(() => discord.close());
  const server = discord.addServer("Study group", { withBot: false });
  const [ada, bob] = [server.join("ada"), server.join("bob")];

  const folder = copyCheckout(folderWith({ "compose.override.yaml": OVERRIDE }));
  const settings = {
    DISCORD_API_URL: discord.apiUrl,
    DUNDER_PYTHON_IMAGE: pythonImage,
    DUNDER_BUILD_NETWORK: "none",
    DUNDER_DOCKER_SOCKET: candidate.address.replace("unix://", ""),
  };
  const envFile = join(folder, ".env");
  writeFileSync(
    envFile,
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(""),
  );
  // The folder's owner is neither root nor the image's user, as on many servers.
  if (process.getuid?.() === 0) chownSync(folder, 1234, 1234);
  const env = {
    ...settings,
    // A developer's own token in the environment would win over the one in the file.
    DISCORD_TOKEN: undefined,
    DOCKER_HOST: candidate.address,
    COMPOSE_PROJECT_NAME: `dunder-proof-${randomUUID()}`,
  };
  const compose = async (words: string, more = {}) =>
    (await shell(`docker compose ${words}`, folder, { ...env, ...more })).trim();
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") console.error(await compose("logs"));
    await compose("--profile setup down --volumes --rmi local --remove-orphans");
  });
  async function up() {
    await compose("up -d");
    const container = docker.getContainer(await compose("ps -q dunder"));
    const health = async () => (await container.inspect()).State.Health?.Status;
    await expect.poll(health, { timeout: 180_000, interval: 2000 }).toBe("healthy");
    return container;
  }

  const setup = atTerminal(
    "docker compose run --rm setup",
    folder,
    { ...process.env, ...env },
    BUILD_TIMEOUT_MS,
  );
  await setup.answer("Paste the token", discord.token);
  await setup.waitFor(/authorize\?client_id=\d+.*Waiting for the bot/s);
  server.addBot();
  await setup.answer("have a domain name", "");
  await setup.waitFor("docker compose up -d");
  expect(await setup.exited).toBe(0);
  expect.soft(setup.output()).not.toContain(discord.token);
  expect.soft(statSync(envFile)).toMatchObject({ uid: statSync(folder).uid, mode: 0o100600 });

  const bot = await up();
  await server.channels[0]?.waitForMessage("I'm Dunder");
  const status = await compose("exec -T dunder cat /proc/1/status");
  expect.soft(status).toMatch(/^Uid:(\t1000){4}$/m);
  expect.soft(status).toMatch(/^CapPrm:\t0+$/m);

  expect.soft((await submit(ada, "stack", STACK)).text).toMatch(/^✅.*\+20 points/ms);
  expect
    .soft(await compose("exec -T dunder dunder doctor"))
    .toMatch(/✅ Backups +The newest.*✅ Commands.*ready/s);
  await compose("exec -T dunder dunder backup backups/now.db");
  await compose("cp dunder:/data/backups .");
  await submit(bob, "stack", STACK);

  const id = await compose(`exec -T dunder node -e '${INSTALLATION_ID}'`);
  expect.soft(await containersOf(id)).not.toEqual([]);
  await compose("stop");
  expect.soft((await bot.inspect()).State.ExitCode).toBe(0);
  expect.soft(await containersOf(id)).toEqual([]);

  await compose("run --rm -T dunder restore - < backups/now.db");
  await up();
  expect.soft((await submit(ada, "stack", STACK)).text).toContain("no new points");
  expect.soft((await submit(bob, "stack", STACK)).text).toContain("+20 points");

  await compose("stop");
  expect
    .soft(await compose(`run --rm -T dunder erase --member ${ada.id} --yes < /dev/null`))
    .toContain("Erased.");
  await up();
  expect.soft((await submit(ada, "stack", STACK)).text).toContain("+20 points");
  expect.soft(discord.takeRefusals()).toEqual([]);

  const mistyped = join(folder, "mistyped.sock");
  await expect(compose("run --rm -T setup < /dev/null", { DUNDER_DOCKER_SOCKET: mistyped })).rejects.toThrow(
    mistyped,
  );
  expect(existsSync(mistyped)).toBe(false);
});

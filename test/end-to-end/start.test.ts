import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { type BotProcess, startTestBot } from "../support/bot.js";
import { installBot } from "../support/bot-process.js";
import { dunder } from "../support/dunder.js";
import { lacksDocker } from "../support/sandbox.js";

async function onlySentence(bot: BotProcess): Promise<string> {
  expect(await bot.exited).toBe(2);
  const lines = bot.output().trim().split("\n");
  expect(lines).toHaveLength(1);
  return lines.join();
}

describe("dunder start, set up wrongly, ends with one sentence and spends no login", () => {
  it("with a wrong token", async () => {
    const { discord, spawn } = await installBot();
    const sentence = await onlySentence(spawn({ DISCORD_TOKEN: "not.the.token" }));
    expect(sentence).toMatchInlineSnapshot(
      `"Discord does not accept DISCORD_TOKEN: press Reset Token on the Bot page of the developer portal, and put the new one in .env."`,
    );
    expect(sentence).not.toContain("not.the.token");
    expect([discord.gateway.identifies, discord.takeRefusals().length]).toEqual([0, 1]);
  });

  it("with Discord out of order", async () => {
    const { discord, spawn } = await installBot();
    discord.faults.answer("/gateway/bot", 500, { times: Number.POSITIVE_INFINITY });
    expect((await onlySentence(spawn())).replace(discord.apiUrl, "URL")).toMatchInlineSnapshot(
      `"Cannot log in to Discord at URL (HTTP 500): check the network and DISCORD_API_URL, then start again."`,
    );
    expect(discord.gateway.identifies).toBe(0);
  });

  it("when Discord asks it to wait for an hour", async () => {
    const { discord, spawn } = await installBot();
    discord.faults.answer("/gateway/bot", 429, { retryAfterSeconds: 3600 });
    expect(await onlySentence(spawn())).toMatchInlineSnapshot(
      `"Discord has had too many requests from this bot or from this machine's address: try again in 60 minutes. On shared hosting, another bot at the same address can be the cause."`,
    );
    expect(discord.gateway.identifies).toBe(0);
  });

  it("with an Interactions Endpoint URL, which takes every command", async () => {
    const { discord, spawn } = await installBot();
    discord.portal.interactionsEndpointUrl = "https://example.org/interactions";
    expect(await onlySentence(spawn())).toMatchInlineSnapshot(
      `"An Interactions Endpoint URL is set, so no command can reach the bot: empty that box on the General Information page of the developer portal."`,
    );
    expect(discord.gateway.identifies).toBe(0);
  });

  it("under Compose, without a token or with a wrong socket", async () => {
    const { dataDir, spawn } = await installBot();
    const compose = { DUNDER_COMPOSE_SERVICE: "dunder", DOCKER_HOST: `unix://${dataDir}/stopped.sock` };
    expect(await onlySentence(spawn({ ...compose, DISCORD_TOKEN: "" }))).toMatchInlineSnapshot(
      `"DISCORD_TOKEN is not set. Run "docker compose run --rm setup", then "docker compose up -d"."`,
    );
    expect(
      (await onlySentence(spawn({ ...compose, DUNDER_SANDBOX: "docker" }))).replaceAll(dataDir, "DATA"),
    ).toMatchInlineSnapshot(
      `"No Docker engine answered at unix://DATA/stopped.sock (DOCKER_HOST: no such socket); set DUNDER_DOCKER_SOCKET in .env to the socket file that "docker context ls" shows, or remove that line."`,
    );
  });

  it("with a stopped engine", async () => {
    const { discord, dataDir, spawn } = await installBot();
    const env = { DOCKER_HOST: `unix://${dataDir}/stopped.sock`, DUNDER_SANDBOX: "docker" };
    expect((await onlySentence(spawn(env))).replaceAll(dataDir, "DATA")).toMatchInlineSnapshot(
      `"No Docker engine answered at unix://DATA/stopped.sock (DOCKER_HOST: no such socket); start Docker, or set DOCKER_HOST to where it listens."`,
    );
    expect(discord.gateway.identifies).toBe(0);
  });

  it("with the embedded sandbox, which is not for members' code", async () => {
    const { discord, spawn } = await installBot();
    expect(await onlySentence(spawn({ DUNDER_SANDBOX: "embedded" }))).toMatchInlineSnapshot(
      `"The embedded sandbox is no security boundary, so the bot will not run members' code in it; remove DUNDER_SANDBOX=embedded and start Docker."`,
    );
    expect(discord.gateway.identifies).toBe(0);
  });

  it("with a data folder that cannot be written", async () => {
    const { discord, dataDir, spawn } = await installBot();
    // Unlike a folder's permissions, this stops root too.
    writeFileSync(join(dataDir, "file"), "");
    expect(
      (await onlySentence(spawn({ DUNDER_DATA_DIR: join(dataDir, "file", "data") }))).replaceAll(
        dataDir,
        "DATA",
      ),
    ).toMatchInlineSnapshot(`"Cannot write to DATA/file/data: choose a folder that this user may write to."`);
    expect(discord.gateway.identifies).toBe(0);
  });

  it("with a database that was cut to nothing, until it is told to start afresh", async () => {
    const { discord, dataDir, spawn } = await installBot();
    writeFileSync(join(dataDir, "dunder.db"), "");
    expect(await onlySentence(spawn())).toBe(
      `${dataDir}/dunder.db is missing or blank, but this folder has been used before: bring back a backup with "dunder restore", or start afresh with "dunder restore --empty".`,
    );
    expect(discord.gateway.identifies).toBe(0);
    expect(await dunder(["restore", "--empty"], { env: { DUNDER_DATA_DIR: dataDir } })).toEqual({
      status: 0,
      stdout: "Made an empty database. You can start the bot now.\n",
      stderr: "",
    });
    await (await startTestBot({ discord, dataDir })).stop();
    expect(discord.gateway.identifies).toBe(1);
  });

  it("beside another bot on the same folder, which goes on", async () => {
    const { discord, server, dataDir, spawn } = await installBot();
    const first = await startTestBot({ discord, dataDir });
    expect((await onlySentence(spawn())).replaceAll(dataDir, "DATA")).toMatchInlineSnapshot(
      `"Another Dunder is running on DATA: stop it, or set another DUNDER_DATA_DIR."`,
    );
    expect(discord.gateway.identifies).toBe(1);
    expect((await server.join("ada").command("help").reply()).text).toContain("/lesson");
    await first.stop();
  });
});

it.skipIf(lacksDocker("what dunder start prints"))(
  "says what still keeps members from using it",
  async () => {
    const { discord, server, start } = await installBot();
    server.removeBot();
    discord.portal.requiresCodeGrant = true;
    discord.faults.refuse(/^PUT .*commands/, "missingAccess");
    expect((await start()).output()).toMatch(
      /is online\.\nDiscord refused the commands.*\nRequires OAuth2 Code Grant is on.*\nIt is in no server yet.*\nhttps:/,
    );
  },
);

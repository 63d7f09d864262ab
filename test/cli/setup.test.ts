import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { saveSettings } from "../../src/app/env-file.js";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import { dunder, folderWith } from "../support/dunder.js";
import { lacksDocker, sandboxEnvironment } from "../support/sandbox.js";
import { atTerminal, lacksTerminal } from "../support/terminal.js";

const MAIN = join(import.meta.dirname, "../../dist/cli/main.js");

async function startDiscord(): Promise<FakeDiscord> {
  const discord = await FakeDiscord.start();
  onTestFinished(() => discord.close());
  return discord;
}

it.skipIf(lacksDocker("dunder setup") || lacksTerminal())(
  "at a terminal, takes the token unseen, has the portal corrected, waits for the bot to join, and takes a domain name",
  async () => {
    const discord = await startDiscord();
    discord.portal.requiresCodeGrant = true;
    const cwd = folderWith();
    const env = { PATH: process.env.PATH, ...sandboxEnvironment, DISCORD_API_URL: discord.apiUrl };
    const terminal = atTerminal(`"${process.execPath}" "${MAIN}" setup`, cwd, env);
    await terminal.answer("Paste the token", "0123abcdef");
    await terminal.waitFor("Public Key or the Client Secret");
    await terminal.answer("Paste the token", ` "${discord.token}" `);
    await terminal.waitFor(/❌ Portal .*Code Grant/);
    discord.portal.requiresCodeGrant = false;
    await terminal.answer("press Enter to check again", "");
    await terminal.waitFor(/ran a program in a container.*authorize\?client_id=\d+.*Waiting for the bot/s);
    discord.addServer("Our club");
    await terminal.waitFor("Dunder has joined Our club");
    for (const mistake of ["yes", "127.0.0.1", "club.example/dunder", "club.example:8080"]) {
      await terminal.answer("have a domain name", mistake);
      await terminal.waitFor("Type only the name");
    }
    await terminal.answer("have a domain name", "https://Club.example/");
    await terminal.waitFor(/Its address will be https:\/\/club\.example\..*Next, start the bot/s);
    expect(await terminal.exited).toBe(0);

    for (const typed of [discord.token, "0123abcdef"]) expect(terminal.output()).not.toContain(typed);
    expect(readFileSync(join(cwd, ".env"), "utf8")).toContain(
      `\nDISCORD_TOKEN=${discord.token}\nDUNDER_PUBLIC_URL=https://club.example\nCOMPOSE_PROFILES=caddy\n`,
    );
    expect(statSync(join(cwd, ".env")).mode & 0o777).toBe(0o600);
    expect(discord.gateway.identifies).toBe(0);
  },
);

describe("without a terminal", () => {
  it("says what to set, and writes nothing", async () => {
    const cwd = folderWith();
    const { status, stderr } = await dunder(["setup"], { cwd });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/Reset Token.*DISCORD_TOKEN=the-token.*\.env/s),
    ]);
    expect(existsSync(join(cwd, ".env"))).toBe(false);
  });

  it.skipIf(lacksDocker("dunder setup"))(
    "checks a token from .env, and ends with the invite link",
    async () => {
      const discord = await startDiscord();
      const cwd = folderWith({ ".env": `DISCORD_TOKEN=${discord.token}` });
      const { status, stdout } = await dunder(["setup"], { cwd, env: { DISCORD_API_URL: discord.apiUrl } });
      expect([status, stdout]).toEqual([0, expect.stringMatching(/✅ Image.*authorize\?client_id=\d+/s)]);
    },
  );
});

it("replaces only the token in a .env that Notepad saved", () => {
  const old = "\ufeff# für uns\r\nexport discord_token = old\r\nLOG_LEVEL=warn\r\nDISCORD_TOKEN=older\r\n";
  const path = join(folderWith({ ".env": Buffer.from(old, "utf16le") }), ".env");
  saveSettings(path, { DISCORD_TOKEN: "a.new.one" });
  expect(readFileSync(path, "utf8")).toBe("# für uns\nDISCORD_TOKEN=a.new.one\nLOG_LEVEL=warn\n");
});

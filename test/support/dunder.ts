import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import { sandboxEnvironment } from "./sandbox.js";

const MAIN = join(import.meta.dirname, "../../dist/cli/main.js");

/** A folder with these files, removed after the test. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "dunder-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** For a command that runs more than three jobs, which cost more in containers than embedded Python's start. */
export const EMBEDDED = { DUNDER_SANDBOX: "embedded" };

interface Options {
  cwd?: string;
  input?: string | Buffer;
  env?: Record<string, string>;
}

/** Runs the built command to its end, with none of the developer's own settings. */
export async function dunder(args: string[], { cwd = folderWith(), input = "", env }: Options = {}) {
  // Whatever a test leaves unset, the command cannot reach the real Discord.
  const discord = await FakeDiscord.start();
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { PATH: process.env.PATH, DISCORD_API_URL: discord.apiUrl, ...sandboxEnvironment, ...env },
  });
  // A command may end without reading its input.
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]).finally(() => discord.close());
  return { status, stdout, stderr };
}

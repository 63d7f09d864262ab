import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { folderWith } from "./dunder.js";

/** With these, Caddy is its own certificate authority, listens on loopback only and contacts nobody. */
const STAY_LOCAL = `admin off
	local_certs
	skip_install_trust
	auto_https disable_redirects
	default_bind 127.0.0.1`;

/** For `describe.skipIf(lacksCaddy())`. With CI set, fails instead. */
export function lacksCaddy(): boolean {
  if (spawnSync("caddy", ["version"]).status === 0) return false;
  if (process.env.CI) throw new Error("No caddy was found on PATH.");
  process.stderr.write("No caddy was found on PATH. Skipping the tests behind it.\n");
  return true;
}

/** Runs Caddy until the test ends. `caddyfile` must have the global option `admin off`. Returns its CA's file. */
export async function startCaddy(caddyfile: string, variables: Record<string, string> = {}): Promise<string> {
  expect(caddyfile).toContain("admin off");
  const folder = folderWith({ Caddyfile: caddyfile.replace("admin off", STAY_LOCAL) });
  const env = { PATH: process.env.PATH, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder, ...variables };
  const caddy = spawn("caddy", ["run"], { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(caddy, "close");
  onTestFinished(async () => {
    caddy.kill("SIGKILL");
    await exited;
  });
  let log = "";
  caddy.stderr.on("data", (text) => {
    log += text;
  });
  await expect.poll(() => log, { timeout: 30_000 }).toContain("certificate obtained successfully");
  return join(folder, "caddy/pki/authorities/local/root.crt");
}

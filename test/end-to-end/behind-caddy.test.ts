import { readFileSync } from "node:fs";
import { get } from "node:https";
import { describe, expect, it, onTestFinished } from "vitest";
import { checkEditor } from "../../src/app/doctor/editor-check.js";
import { readSettings } from "../../src/app/settings.js";
import { startTestBot } from "../support/bot.js";
import { lacksCaddy, startCaddy } from "../support/caddy.js";
import { dunder, folderWith } from "../support/dunder.js";
import { freePort } from "../support/free-port.js";
import { testCourse } from "../support/study.js";

const inRepository = (path: string): string =>
  readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

async function startEditor(publicUrl: string) {
  const port = await freePort();
  const bot = await startTestBot({ course: testCourse(), editor: { publicUrl, host: "127.0.0.1", port } });
  onTestFinished(() => bot.stop());
  return { port, dataDir: bot.dataDir };
}

/** The doctor's line about the editor. Only a new process can be told to trust another authority. */
async function doctor(dataDir: string, publicUrl: string, ca?: string): Promise<string | undefined> {
  const env = { DUNDER_DATA_DIR: dataDir, DUNDER_PUBLIC_URL: publicUrl, DUNDER_SANDBOX: "embedded" };
  const { stdout } = await dunder(["doctor"], { env: ca ? { ...env, NODE_EXTRA_CA_CERTS: ca } : env });
  return /^\S+ Editor .*/m.exec(stdout)?.[0];
}

const check = async (dataDir: string, publicUrl: string) =>
  checkEditor(readSettings({ DUNDER_DATA_DIR: dataDir, DUNDER_PUBLIC_URL: publicUrl }, dataDir)).catch(
    (error: Error) => error.message,
  );

const statusOf = (address: string, ca: string): Promise<number | undefined> =>
  new Promise((resolve, reject) => {
    get(address, { ca: readFileSync(ca), agent: false }, (response) =>
      resolve(response.resume().statusCode),
    ).on("error", reject);
  });

describe.skipIf(lacksCaddy())("behind Caddy", () => {
  it("with the Caddyfile that Compose uses, the doctor reaches the bot, but only with a trusted certificate", async () => {
    const address = `https://localhost:${await freePort()}`;
    const { port, dataDir } = await startEditor(address);
    const variables = { DUNDER_PUBLIC_URL: address, DUNDER_UPSTREAM: `127.0.0.1:${port}` };
    const ca = await startCaddy(inRepository("Caddyfile"), variables);
    expect(await doctor(dataDir, address, ca)).toBe(`✅ Editor    ${address} reaches this bot.`);
    expect(await statusOf(`${address}/`, ca)).toBe(200);
    expect(await check(dataDir, address)).toBe(
      `${address} has no certificate that a browser would accept (UNABLE_TO_GET_ISSUER_CERT_LOCALLY). See that its DNS record names this machine, and that ports 80 and 443 are open. The proxy's log says more.`,
    );
  });

  it("under a path, as docs/deployment.md shows, the doctor tells this bot from all else", async () => {
    const [site, plain] = [`https://localhost:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
    const { port, dataDir } = await startEditor(`${site}/dunder`);
    const documented =
      /^ *reverse_proxy \/dunder\/\* .*$/m.exec(inRepository("docs/deployment.md"))?.[0] ?? "";
    const ca = await startCaddy(`{\nadmin off\n}
      ${site} {\n${documented.replace("8723", String(port))}\n}
      ${plain} {
        handle_path /stripped/* {\nreverse_proxy 127.0.0.1:${port}\n}
        respond /blog/* "A blog"
        respond /stopped/* 502
      }`);
    expect(await doctor(dataDir, `${site}/dunder`, ca)).toBe(`✅ Editor    ${site}/dunder reaches this bot.`);
    expect(await statusOf(`${site}/dunder/`, ca)).toBe(200);
    expect(await check(dataDir, `${plain}/stripped`)).toBe(`${plain}/stripped reaches this bot.`);
    expect(await check(folderWith({ "editor-instance": "another" }), `${plain}/stripped`)).toBe(
      `${plain}/stripped reaches another Dunder, not this one. Give each bot an address of its own.`,
    );
    expect(await check(dataDir, `${plain}/blog`)).toBe(
      `${plain}/blog is answered by something other than Dunder (HTTP 200). Correct DUNDER_PUBLIC_URL, or have that server send requests to 127.0.0.1, port 8723.`,
    );
    expect(await check(dataDir, `${plain}/stopped`)).toBe(
      `${plain}/stopped reaches a proxy that cannot reach the bot (HTTP 502). See that the bot is running, and that the proxy sends requests to 127.0.0.1, port 8723.`,
    );
  });
});

it("says when the editor is off, and when the bot is not running", async () => {
  expect(await check(folderWith(), "")).toEqual({
    status: "skipped",
    text: `Off, so members write code in Discord's form. "dunder setup" can switch it on.`,
  });
  expect(await check(folderWith(), "http://127.0.0.1:8723")).toEqual({
    status: "advice",
    text: "http://127.0.0.1:8723 was not checked, because no bot with the editor on is running on this data folder. Start or restart it.",
  });
});

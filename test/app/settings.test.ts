import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SetupError } from "../../src/app/exit.js";
import { readSettings } from "../../src/app/settings.js";
import { folderWith } from "../support/dunder.js";

const TOKEN = "abc.DEF-1_2.xyz";
const LINES = `DISCORD_TOKEN=${TOKEN}\r\nLOG_LEVEL=warn\r\n`;

const fromFile = (content: string | Buffer, environment = {}) =>
  readSettings(environment, folderWith({ ".env": content }));

it("has defaults for everything", () => {
  const folder = folderWith();
  expect(readSettings({}, folder)).toEqual({
    apiUrl: "https://discord.com/api",
    dataDir: join(folder, "data"),
    contentFolders: [],
    pythonImage: "python:3.14-slim",
    buildNetwork: "default",
    erasesOldData: true,
    backupsKept: 7,
    logLevel: "info",
  });
});

describe("a .env as people save it", () => {
  it.each([
    ["CRLF", LINES],
    ["a byte-order mark", `\ufeff${LINES}`],
    ["UTF-16", Buffer.from(`\ufeff${LINES}`, "utf16le")],
    ["UTF-16, big-endian", Buffer.from(`\ufeff${LINES}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(`# für uns\r\n${LINES}`, "latin1")],
    ["names in lower case", LINES.replace("DISCORD_TOKEN", "discord_token")],
  ])("is read with %s", (_, content) => {
    expect(fromFile(content)).toMatchObject({ token: TOKEN, logLevel: "warn" });
  });

  it.each([
    `"${TOKEN}"`,
    `'${TOKEN}'`,
    `“${TOKEN}”`,
    `Bot ${TOKEN}`,
    `"Bot ${TOKEN}"`,
    `bot  "${TOKEN}"`,
    ` ${TOKEN}\u00a0 `,
    `\u200b${TOKEN}`,
  ])("gives the bare token for %s, as the environment does", (written) => {
    expect(fromFile(`DISCORD_TOKEN=${written}`).token).toBe(TOKEN);
    expect(fromFile("", { DISCORD_TOKEN: written }).token).toBe(TOKEN);
  });

  it("keeps the backslashes of a quoted Windows path", () => {
    expect(fromFile('DUNDER_DATA_DIR="bots\\new\\run"').dataDir).toMatch(/bots\\new\\run$/);
  });

  it("says what it is when it is no text", () => {
    expect(() => fromFile("{\\rtf1 DISCORD_TOKEN=x}")).toThrow(
      /\.env is a rich-text document\. Save it as plain text/,
    );
  });

  it("may be a Python virtual environment instead", () => {
    expect(readSettings({}, folderWith({ ".env/pyvenv.cfg": "" })).token).toBeUndefined();
  });
});

it("lets the environment win, unless its value is empty", () => {
  expect(fromFile(LINES, { LOG_LEVEL: "DEBUG", DISCORD_TOKEN: "" })).toMatchObject({
    token: TOKEN,
    logLevel: "debug",
  });
});

it("finds folders from where it runs, and from ~", () => {
  const folder = folderWith();
  const { contentFolders } = readSettings({ DUNDER_CONTENT: "our lessons, ~/more," }, folder);
  expect(contentFolders).toEqual([join(folder, "our lessons"), join(homedir(), "more")]);
});

it("names every wrong setting at once", () => {
  const read = () => fromFile("DISCORD_API_URL=discord\nDUNDER_SANDBOX=podman\nDUNDER_PREVIEW_PORT=70000");
  expect(read).toThrow(SetupError);
  expect(read).toThrow(
    "DISCORD_API_URL must be an http or https address; DUNDER_SANDBOX must be docker or embedded; " +
      "DUNDER_PREVIEW_PORT must be a port number, such as 4173. Correct it in .env or in the environment.",
  );
});

it("has a valid line in .env.example for every setting", () => {
  const example = readFileSync(new URL("../../.env.example", import.meta.url), "utf8");
  const settings = fromFile(example.replace(/^# (?=[A-Z_]+=)/gm, "").replace("TOKEN=", `TOKEN=${TOKEN}`));
  // Only `npm run dev` sets the secret.
  expect(Object.entries(settings).filter(([, value]) => value === undefined)).toEqual([
    ["previewSecret", undefined],
  ]);
});

describe("the editor's address", () => {
  const editorWith = (environment: NodeJS.ProcessEnv) => readSettings(environment, folderWith()).editor;

  it("is needed for the editor to be on", () => {
    expect(editorWith({ DUNDER_WEB_PORT: "9000", DUNDER_WEB_HOST: "0.0.0.0" })).toBeUndefined();
  });

  it.each([
    ["https://Dunder.example/", "https://dunder.example"],
    ["https://dunder.example:8443/study/python/", "https://dunder.example:8443/study/python"],
    ["http://localhost:8723", "http://localhost:8723"],
    ["http://[::1]:8723", "http://[::1]:8723"],
  ])("may be %s", (given, publicUrl) => {
    expect(editorWith({ DUNDER_PUBLIC_URL: given })).toEqual({ publicUrl, host: "127.0.0.1", port: 8723 });
  });

  it.each([
    ["dunder.example", "must be a whole address, such as https://dunder.example.org"],
    ["http://dunder.example", "must start with https://, unless it is localhost or 127.0.0.1"],
    ["http://127.0.0.1.dunder.example", "must start with https://, unless it is localhost or 127.0.0.1"],
    ["https://dunder.example/?a=1", "must have no user name, password, ? or #"],
    ["https://ada:pw@dunder.example", "must have no user name, password, ? or #"],
  ])("may not be %s", (given, rule) => {
    expect(() => editorWith({ DUNDER_PUBLIC_URL: given })).toThrow(
      new SetupError(`DUNDER_PUBLIC_URL ${rule}. Correct it in .env or in the environment.`),
    );
  });
});

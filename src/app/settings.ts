import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, resolve } from "node:path";
import { parse } from "dotenv";
import { z } from "zod";
import { decodeTextFile, NotTextError } from "../course/text-file.js";
import { SetupError } from "./exit.js";

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

export type Settings = ReturnType<typeof readSettings>;

const PORT = "must be a port number, such as 4173";

/** As `docker run --env-file` and `set` in cmd leave them, or as a word processor curls them. */
const QUOTED = /^["'“‘„]\s*(.*?)\s*["'”’“]$/;

/** Without the quotes and the invisible characters that copying can add. */
const bareValue = (value: string): string =>
  value
    .replace(/\p{Cf}/gu, "")
    .trim()
    .replace(QUOTED, "$1");

export const bareToken = (token: string): string => bareValue(bareValue(token).replace(/^Bot\s+/i, ""));

function wholeNumber(least: number, most: number) {
  const rule = `must be a whole number from ${least} to ${most}`;
  return z.coerce.number(rule).int(rule).min(least, rule).max(most, rule);
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Links carry a member's secret, so only an address that never leaves the machine may go without https. */
export const publicUrlSchema = z
  .url({ protocol: /^https?$/, error: "must be a whole address, such as https://dunder.example.org" })
  .max(200, "must be at most 200 characters long")
  .transform((text) => new URL(text))
  .refine(
    ({ protocol, hostname }) => protocol === "https:" || LOOPBACK.test(hostname),
    "must start with https://, unless it is localhost or 127.0.0.1",
  )
  .refine(
    ({ username, password, search, hash }) => !(username || password || search || hash),
    "must have no user name, password, ? or #",
  )
  .transform(({ origin, pathname }) => origin + pathname.replace(/\/+$/, ""));

const schema = z.object({
  DISCORD_TOKEN: z.string().transform(bareToken).optional(),
  DISCORD_API_URL: z
    .url({ protocol: /^https?$/, error: "must be an http or https address" })
    .default("https://discord.com/api"),
  DUNDER_DATA_DIR: z.string().default("data"),
  DUNDER_CONTENT: z.string().default(""),
  DUNDER_SANDBOX: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["docker", "embedded"], "must be docker or embedded"))
    .optional(),
  DUNDER_PYTHON_IMAGE: z.string().default("python:3.14-slim"),
  DUNDER_BUILD_NETWORK: z
    .enum(["default", "host", "none"], "must be default, host or none")
    .default("default"),
  DUNDER_RUNTIME: z.string().optional(),
  DUNDER_PREVIEW_PORT: z.coerce.number(PORT).int(PORT).min(0, PORT).max(65535, PORT).optional(),
  DUNDER_PREVIEW_SECRET: z
    .string()
    .regex(/^[0-9a-f]{32,}$/, "must be at least 32 hexadecimal digits")
    .optional(),
  DUNDER_PUBLIC_URL: publicUrlSchema.optional(),
  DUNDER_WEB_HOST: z.string().default("127.0.0.1"),
  DUNDER_WEB_PORT: wholeNumber(1, 65535).default(8723),
  DUNDER_JOBS: wholeNumber(1, 256).optional(),
  DUNDER_MAX_WAITING: wholeNumber(1, 500).optional(),
  DUNDER_ERASE_OLD_DATA: z.stringbool("must be on or off").default(true),
  DUNDER_BACKUPS: wholeNumber(0, 365).default(7),
  DOCKER_HOST: z.string().optional(),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(", ")}`))
    .default("info"),
});

function readEnvFile(path: string): [name: string, value: string][] {
  try {
    return Object.entries(parse(decodeTextFile(readFileSync(path)).text)).map(([name, value]) => [
      name.toUpperCase(),
      // No setting has several lines: dotenv has taken "C:\new\run" for escapes.
      value.replaceAll("\n", "\\n").replaceAll("\r", "\\r"),
    ]);
  } catch (error) {
    if (error instanceof NotTextError)
      throw new SetupError(`${path} ${error.message}. Save it as plain text in UTF-8.`);
    const { code } = error as NodeJS.ErrnoException;
    // A folder named .env is usually a Python virtual environment.
    if (code === "ENOENT" || code === "EISDIR") return [];
    throw new SetupError(`${path} cannot be read (${code}). Give this user permission to read it.`);
  }
}

/** The environment wins over `.env`, and an empty value counts as unset. */
export function readSettings(environment: NodeJS.ProcessEnv = process.env, folder = process.cwd()) {
  const given = [...readEnvFile(resolve(folder, ".env")), ...Object.entries(environment)]
    .map(([name, value]): [string, string] => [name, bareValue(value ?? "")])
    .filter(([, value]) => value !== "");
  const parsed = schema.safeParse(Object.fromEntries(given));
  if (!parsed.success) {
    const problems = parsed.error.issues.map((issue) => `${issue.path.join("")} ${issue.message}`);
    throw new SetupError(`${problems.join("; ")}. Correct it in .env or in the environment.`);
  }
  const values = parsed.data;
  const locate = (path: string): string => resolve(folder, path.replace(/^~(?=$|[/\\])/, homedir));
  return {
    token: values.DISCORD_TOKEN || undefined,
    apiUrl: values.DISCORD_API_URL.replace(/\/+$/, ""),
    dataDir: locate(values.DUNDER_DATA_DIR),
    contentFolders: values.DUNDER_CONTENT.split(new RegExp(`[,${delimiter}]`))
      .map((path) => path.trim())
      .filter((path) => path !== "")
      .map(locate),
    /** Unset: Docker, or for the operator's own code the embedded sandbox when no engine answers. */
    sandbox: values.DUNDER_SANDBOX,
    pythonImage: values.DUNDER_PYTHON_IMAGE,
    /** The network on which the image's build downloads pytest, if `pythonImage` lacks it. */
    buildNetwork: values.DUNDER_BUILD_NETWORK,
    /** The container runtime, such as `runsc`. Unset: the engine's default. */
    runtime: values.DUNDER_RUNTIME,
    previewPort: values.DUNDER_PREVIEW_PORT,
    /** Set by `npm run dev`, so that the address survives a restart. Unset: a new one at each start. */
    previewSecret: values.DUNDER_PREVIEW_SECRET,
    /** Unset: the editor is off, and no port is opened. `publicUrl` has no trailing slash. */
    editor: values.DUNDER_PUBLIC_URL
      ? { publicUrl: values.DUNDER_PUBLIC_URL, host: values.DUNDER_WEB_HOST, port: values.DUNDER_WEB_PORT }
      : undefined,
    /** How many jobs run at once. Unset: chosen from the engine's cores. */
    jobs: values.DUNDER_JOBS,
    /** The most containers that are kept ready. Unset: chosen from the engine's memory. */
    maxWaiting: values.DUNDER_MAX_WAITING,
    /** Whether to erase, in time, the servers that removed the bot and the members who left. */
    erasesOldData: values.DUNDER_ERASE_OLD_DATA,
    /** How many daily backups to keep. */
    backupsKept: values.DUNDER_BACKUPS,
    dockerHost: values.DOCKER_HOST,
    logLevel: values.LOG_LEVEL,
  };
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { EditorOptions } from "../../src/app/editor.js";
import { createLogger } from "../../src/app/logger.js";
import { type RunningBot, runBot } from "../../src/app/run-bot.js";
import type { Course } from "../../src/course/course.js";
import { FakeDiscord } from "../../src/fake-discord/index.js";
import type { Sandbox } from "../../src/sandbox/sandbox.js";
import type { Study } from "../../src/study/study.js";
import type { Clock } from "../../src/time/clock.js";
import { addEmptyDatabase } from "./database.js";
import { openTestSandbox, sandboxEnvironment } from "./sandbox.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

const makeDataDir = (): string => addEmptyDatabase(mkdtempSync(join(tmpdir(), "dunder-test-")));

export interface TestBotOptions {
  clock?: Clock;
  /** Default: the bundled course. */
  course?: Course;
  /** On by default, as it is for the real bot. */
  erasesOldData?: boolean;
  /** True serves the web editor on a free port of loopback, which it keeps over a restart. */
  editor?: true | EditorOptions;
  /** The next three are left open if given. Otherwise they are made, and `stop` removes them. */
  sandbox?: Sandbox;
  discord?: FakeDiscord;
  dataDir?: string;
}

export interface TestBot {
  discord: FakeDiscord;
  dataDir: string;
  readonly study: Study;
  readonly practice: RunningBot["practice"];
  editorUrl?: string;
  readonly client: RunningBot["client"];
  /** Runs the periodic work now. */
  tick(): Promise<void>;
  /** Keeps every job from starting, as if it were slow, until the returned function is called. */
  holdJobs(): () => void;
  /** Stops the bot and starts another on the same data. */
  restart(whileDown?: () => unknown): Promise<void>;
  stop(): Promise<void>;
  logs(): string;
}

/** The whole bot in this process, logged in to a fake Discord. Its sandbox opens when the first job needs it. */
export async function startTestBot(options: TestBotOptions = {}): Promise<TestBot> {
  const { clock = Date, dataDir = makeDataDir() } = options;
  const course = options.course ?? (await import("./bundled-course.js")).bundledCourse;
  const discord = options.discord ?? (await FakeDiscord.start({ now: () => clock.now() }));
  let ownSandbox: Promise<Sandbox> | undefined;
  let releaseJobs = (): void => {};
  let jobsReleased = Promise.resolve();
  const sandbox: Sandbox = {
    kind: options.sandbox?.kind ?? ("DOCKER_HOST" in sandboxEnvironment ? "docker" : "embedded"),
    async run(job, runOptions) {
      await jobsReleased;
      if (options.sandbox) return options.sandbox.run(job, runOptions);
      ownSandbox ??= openTestSandbox();
      return (await ownSandbox).run(job, runOptions);
    },
    close: async () => {},
  };
  const lines: string[] = [];
  const { token, apiUrl } = discord;
  const logger = createLogger({ logLevel: "debug", token }, { write: (line) => lines.push(line) }, false);
  const editor = options.editor === true ? { host: "127.0.0.1", port: 0 } : options.editor;
  const start = (): Promise<RunningBot> =>
    runBot({
      login: { token, apiUrl },
      dataDir,
      logger,
      clock,
      course: () => course,
      openSandbox: async () => sandbox,
      erasesOldData: options.erasesOldData ?? true,
      editor,
    });
  let bot = await start();
  if (editor?.port === 0) editor.port = Number(new URL(bot.editorUrl ?? "").port);
  return {
    editorUrl: bot.editorUrl,
    discord,
    dataDir,
    get study() {
      return bot.study;
    },
    get practice() {
      return bot.practice;
    },
    get client() {
      return bot.client;
    },
    tick: () => bot.tick(),
    holdJobs() {
      jobsReleased = new Promise((resolve) => {
        releaseJobs = resolve;
      });
      return releaseJobs;
    },
    async restart(whileDown) {
      await bot.stop();
      await discord.botGone();
      await whileDown?.();
      bot = await start();
    },
    async stop() {
      releaseJobs();
      await bot.stop();
      await (await ownSandbox)?.close();
      if (!options.discord) await discord.close();
      if (!options.dataDir) rmSync(dataDir, { recursive: true, force: true });
    },
    logs: () => lines.join(""),
  };
}

export interface BotProcess {
  pid: number;
  /** Resolves once the bot says that it is online. Rejects, with its output, if it ends first. */
  ready(): Promise<void>;
  /** The exit code; null if a signal ended it. */
  exited: Promise<number | null>;
  /** Resolves with the exit code. Harmless if the process has ended. */
  kill(signal?: NodeJS.Signals): Promise<number | null>;
  /** Everything so far, from stdout and stderr. */
  output(): string;
}

/** A real `dunder start` from dist/, logged in to the fake Discord. It needs Docker, as the real bot does. */
export function spawnBot(
  discord: FakeDiscord,
  { dataDir, env }: { dataDir: string; env?: Record<string, string> },
): BotProcess {
  const child = spawn(process.execPath, [MAIN, "start"], {
    // This folder has no .env, so a developer's own settings stay out.
    cwd: import.meta.dirname,
    env: { PATH: process.env.PATH, ...sandboxEnvironment, ...discord.env, DUNDER_DATA_DIR: dataDir, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let output = "";
  const online = new Promise<void>((resolve) => {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding("utf8").on("data", (text: string) => {
        output += text;
        if (text.includes(" is online.")) resolve();
      });
  });
  const exited = once(child, "close").then(([code]) => code as number | null);
  return {
    pid: child.pid ?? 0,
    ready: () =>
      Promise.race([online, exited.then((code) => Promise.reject(new Error(`Exit ${code}:\n${output}`)))]),
    exited,
    kill(signal = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
    output: () => output,
  };
}

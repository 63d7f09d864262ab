import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { FakeDiscord } from "../../src/fake-discord/index.js";
import { sandboxEnvironment } from "../support/sandbox.js";

export interface Usage {
  /** The heap and the buffers, after a garbage collection. */
  memoryMiB: number;
  openFiles: number;
}

/** Starts, drives and kills clocked-bot.mjs. */
export class SoakBot {
  logs = "";
  #child?: ChildProcess;
  #exited: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly discord: FakeDiscord,
    private readonly dataDir: string,
    private readonly clock: { aheadMs: number },
  ) {}

  async start(): Promise<void> {
    this.#child = fork(join(import.meta.dirname, "clocked-bot.mjs"), [String(this.clock.aheadMs)], {
      cwd: import.meta.dirname,
      execArgv: ["--expose-gc"],
      env: {
        PATH: process.env.PATH,
        ...sandboxEnvironment,
        ...this.discord.env,
        DUNDER_DATA_DIR: this.dataDir,
        DUNDER_BACKUPS: "2",
        // Days pass in seconds here, so every member counts as active. These limits then bound the containers.
        DUNDER_MAX_WAITING: "8",
        DUNDER_JOBS: "4",
      },
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.#child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.logs += text;
    });
    this.#exited = once(this.#child, "exit");
    await this.#nextAnswer();
  }

  /** Gives the bot the clock's time, and runs its periodic work. */
  async tick(): Promise<void> {
    await this.#ask({ name: "tick", aheadMs: this.clock.aheadMs });
  }

  measure(): Promise<Usage> {
    return this.#ask({ name: "measure" }) as Promise<Usage>;
  }

  async killAndRestart(): Promise<void> {
    this.#child?.kill("SIGKILL");
    await this.#exited;
    await this.discord.botGone();
    await this.start();
  }

  async stop(): Promise<void> {
    if (this.#child?.connected) this.#child.disconnect();
    await this.#exited;
  }

  #ask(request: object): Promise<unknown> {
    this.#child?.send(request);
    return this.#nextAnswer();
  }

  #nextAnswer(): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#child?.once("message", ({ result }: { result?: unknown }) => resolve(result));
      void this.#exited.then(() => reject(new Error(`The bot has exited:\n${this.logs.slice(-3000)}`)));
    });
  }
}

import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import PQueue from "p-queue";
import { altText } from "./alt-text.js";
import type { Diagram } from "./diagram.js";

export interface Picture {
  png: Buffer;
  alt: string;
}

// The tests import this file uncompiled. The child then runs uncompiled too, so that it is never an older build.
const IS_SOURCE = import.meta.url.endsWith(".ts");
const PAINTER_PROCESS = new URL(`./painter-process.${IS_SOURCE ? "ts" : "js"}`, import.meta.url);
const TIMEOUT_MS = 30_000;
const IDLE_MS = 60_000;

/**
 * Lays out and rasterises in a child process. A thread would do for speed, but a process can crash alone,
 * and gives all its memory back when it has been idle for a while.
 */
export class Painter {
  readonly #queue = new PQueue({ concurrency: 1 });
  #child?: ChildProcess;
  #idle?: NodeJS.Timeout;

  async paint(diagram: Diagram): Promise<Picture> {
    return { png: await this.#queue.add(() => this.#rasterise(diagram)), alt: altText(diagram) };
  }

  /** For a picture that is already laid out. */
  paintSvg(svg: string): Promise<Buffer> {
    return this.#queue.add(() => this.#rasterise(svg));
  }

  async #rasterise(subject: Diagram | string): Promise<Buffer> {
    clearTimeout(this.#idle);
    const child = this.#child?.connected ? this.#child : this.#start();
    const failure = new AbortController();
    const abort = (): void => failure.abort();
    // The child is unreferenced, so only this timer keeps a command alive while it waits.
    const deadline = setTimeout(abort, TIMEOUT_MS);
    child.once("disconnect", abort).send(subject);
    try {
      const [png]: Uint8Array[] = await once(child, "message", { signal: failure.signal });
      this.#idle = setTimeout(() => this.#stop(), IDLE_MS).unref();
      return Buffer.from(png ?? []);
    } catch (cause) {
      this.#stop();
      throw new Error("The process that paints diagrams ended, or took too long.", { cause });
    } finally {
      clearTimeout(deadline);
      child.off("disconnect", abort);
    }
  }

  #start(): ChildProcess {
    const child = fork(PAINTER_PROCESS, {
      serialization: "advanced",
      env: {},
      execArgv: IS_SOURCE ? ["--import", "tsx"] : [],
      // Its error output could hold members' text, which must stay out of the log.
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    child.on("error", () => {}).unref();
    child.channel?.unref();
    this.#child = child;
    return child;
  }

  #stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }
}

import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { HARNESS_FOLDER, harnessModules } from "../harness-folder.js";
import { Interpreter } from "../interpreter.js";
import { JobQueue } from "../job-queue.js";
import { LIMITS } from "../limits.js";
import {
  type Job,
  type JobResult,
  type RunOptions,
  type Sandbox,
  SandboxUnavailableError,
} from "../sandbox.js";

export const EMBEDDED_FILES = {
  // The script is not compiled, so dist/ uses the one in src/.
  hostScript: fileURLToPath(new URL("../../../src/sandbox/embedded/pyodide-host.mjs", import.meta.url)),
  harnessFolder: HARNESS_FOLDER,
};

const WASM_PAGE_BYTES = 64 * 1024;
/** The interpreter may have died since its last job without our knowing yet. The job then goes to a new one. */
const TRIES = 2;

interface Host {
  interpreter: Interpreter;
  ready: Promise<void>;
  kill(): Promise<void>;
}

export function spawnPyodide({ hostScript, harnessFolder } = EMBEDDED_FILES): ChildProcessWithoutNullStreams {
  return spawn(
    process.execPath,
    [
      "--no-warnings",
      // Recursion through a setter uses the native stack, which must outlast Python's own limit.
      "--stack-size=4000",
      `--wasm-max-mem-pages=${LIMITS.memoryBytes / WASM_PAGE_BYTES}`,
      // By default, V8 spends more time on optimising Python's rarely used functions than that saves.
      "--wasm-tiering-budget=30000000",
      hostScript,
      String(process.pid),
      harnessFolder,
      ...harnessModules(harnessFolder),
    ],
    // Detached, so that Ctrl+C reaches only us and a running job can finish.
    { env: {}, detached: true, windowsHide: true },
  );
}

function hostOf(child: ChildProcessWithoutNullStreams): Host {
  const interpreter = new Interpreter(child.stdin, true);
  child.stdout.on("data", (chunk) => interpreter.emit("report", chunk));
  child.stderr.on("data", (chunk) => interpreter.emit("output", chunk));
  child.on("error", (error) => interpreter.emit("output", Buffer.from(error.message)));
  child.on("close", () => interpreter.emit("close"));
  const closed = new Promise<void>((resolve) => interpreter.once("close", resolve));
  const ready = interpreter.ready();
  // Nobody may be waiting yet; the next job reports the failure.
  ready.catch(() => {});
  return {
    interpreter,
    ready,
    kill: () => {
      child.kill("SIGKILL");
      return closed;
    },
  };
}

/**
 * Pyodide in a child process, for the operator's own code. It is no security boundary, and jobs share one
 * interpreter until one of them ends badly.
 */
export class EmbeddedSandbox implements Sandbox {
  readonly kind = "embedded";
  private readonly queue = new JobQueue(1);
  private host: Host;

  /** `spawnHost` starts a process that reads jobs on stdin, reports on stdout and prints on stderr. */
  constructor(private readonly spawnHost: () => ChildProcessWithoutNullStreams = spawnPyodide) {
    this.host = hostOf(spawnHost());
  }

  run(job: Job, options: RunOptions = {}): Promise<JobResult> {
    return this.queue.add(() => this.runNow(job, options), options);
  }

  async close(): Promise<void> {
    await this.queue.close();
    await this.host.kill();
  }

  private async runNow(job: Job, options: RunOptions): Promise<JobResult> {
    for (let tried = 0; tried < TRIES; tried++) {
      const { ending, ...observed } = await (await this.readyInterpreter()).run(job, options);
      if (ending !== "finished") this.replaceHost();
      if (ending !== "not-started")
        return { ending: ending === "vanished" ? "crashed" : ending, ...observed };
    }
    throw new SandboxUnavailableError("engine", "The embedded sandbox ended before the job began.");
  }

  private async readyInterpreter(): Promise<Interpreter> {
    if (this.host.interpreter.closed) this.replaceHost();
    try {
      await this.host.ready;
      return this.host.interpreter;
    } catch (cause) {
      await this.host.kill();
      throw new SandboxUnavailableError(
        "engine",
        `The embedded sandbox could not start (${(cause as Error).message}); install Dunder again, or use Docker.`,
      );
    }
  }

  private replaceHost(): void {
    void this.host.kill();
    this.host = hostOf(this.spawnHost());
  }
}

import { spawn } from "node:child_process";
import { dirname, join } from "node:path";
import { EmbeddedSandbox } from "../../src/sandbox/embedded/embedded-sandbox.js";
import { HARNESS_FOLDER } from "../../src/sandbox/harness-folder.js";
import type { Sandbox } from "../../src/sandbox/sandbox.js";

export const PYTHON = process.env.PYTHON ?? "python3";

/** The embedded sandbox with this machine's own Python. It isolates nothing, so it is only for trusted content. */
export function openLocalPython(): Sandbox {
  const env = { ...process.env, PYTHONPATH: dirname(HARNESS_FOLDER), PYTHONHASHSEED: "0", PYTHONUTF8: "1" };
  return new EmbeddedSandbox(() => spawn(PYTHON, [join(import.meta.dirname, "job_server.py")], { env }));
}

// The embedded sandbox's child process: Pyodide, with the harness on the same wire as in a container.
// Descriptor 0 brings jobs and replies, 1 takes the report and 2 the printed output.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

const [parentPid, harnessFolder, ...harnessModules] = process.argv.slice(2);

const leave = () => process.kill(process.pid, "SIGKILL");

// Node would print the line of source that threw, and Pyodide's is one line of a megabyte.
let started = false;
process.on("uncaughtException", (error) => {
  // When a job kills Python, as by os._exit, Pyodide's account of it must not pass for the job's output.
  if (!started) fs.writeSync(2, `\n${error?.message ?? error}\n`);
  leave();
});
console.error = console.warn = () => {};

// An endless loop in Python blocks this thread, so another one watches for the parent's death.
const WATCHDOG = `
  const parent = Number(require("node:worker_threads").workerData);
  const isAlive = () => { try { return process.kill(parent, 0) && process.ppid === parent; } catch {} };
  setInterval(() => isAlive() || process.kill(process.pid, "SIGKILL"), 250);`;
// With streams of its own, the thread does not make Node switch ours to non-blocking mode.
new Worker(WATCHDOG, { eval: true, workerData: parentPid, stdout: true, stderr: true }).unref();

const NEVER_WOKEN = new Int32Array(new SharedArrayBuffer(4));
const RETRY_MS = 5;
const CHUNK_BYTES = 64 * 1024;
const LINE_END = 0x0a;

/** Moves some of `bytes` and says how many. It ends the process when the other side has gone. */
function transfer(move, descriptor, bytes) {
  for (;;) {
    try {
      return move(descriptor, bytes) || leave();
    } catch (error) {
      if (error.code !== "EAGAIN") leave();
      // The descriptor does not block, and trying again at once would keep a core busy for as long as we are idle.
      Atomics.wait(NEVER_WOKEN, 0, 0, RETRY_MS);
    }
  }
}

function writeAll(descriptor, bytes) {
  for (let done = 0; done < bytes.length; ) done += transfer(fs.writeSync, descriptor, bytes.subarray(done));
  return bytes.length;
}

/** The bot sends one line and then waits, so no chunk holds the start of another. */
function readLine() {
  started = true;
  const chunks = [];
  while (chunks.at(-1)?.at(-1) !== LINE_END) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    chunks.push(chunk.subarray(0, transfer(fs.readSync, 0, chunk)));
  }
  return Buffer.concat(chunks).toString();
}
const writerTo = (descriptor) => (pythonBytes) => void writeAll(descriptor, pythonBytes.toJs());

const { loadPyodide, version } = await import("pyodide");
const OPTIONS = {
  env: { PYTHONPATH: "/opt/dunder", PYTHONHASHSEED: "0", PYTHONUTF8: "1", HOME: "/tmp" },
  jsglobals: Object.create(null),
};

const sources = harnessModules.map((file) => [file, fs.readFileSync(join(harnessFolder, file), "utf8")]);

async function startPython(options) {
  const pyodide = await loadPyodide({ ...OPTIONS, ...options });
  // A snapshot holds Python's memory, but not its files.
  for (const [file, source] of sources) {
    const path = `/opt/dunder/harness/${file}`;
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, source);
  }
  // Python noted at its start that the folder did not exist.
  pyodide.runPython("__import__('importlib').invalidate_caches()");
  return pyodide;
}

/**
 * The memory of a Python that has imported the harness. That takes seconds, so the first start saves it for the
 * others. Undefined where it cannot be saved, as in a read-only installation: making it would only add time.
 * Pyodide does not document its snapshots and may change them, so package.json names an exact version.
 */
async function snapshot() {
  const folder = fileURLToPath(new URL("../.cache/dunder", import.meta.resolve("pyodide")));
  const name = createHash("sha256")
    .update(JSON.stringify([version, OPTIONS, sources]))
    .digest("hex");
  const file = join(folder, name);
  if (fs.existsSync(file)) return fs.readFileSync(file);
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
  } catch {
    return undefined;
  }
  const pyodide = await startPython({ _makeSnapshot: true });
  pyodide.runPython("__import__('harness.embedded').warm_up.warm_up()");
  const memory = pyodide.makeMemorySnapshot();
  try {
    // Each version of the harness would otherwise leave 30 MB behind.
    for (const other of fs.readdirSync(folder)) if (!other.startsWith(name)) fs.rmSync(join(folder, other));
    fs.writeFileSync(`${file}.${process.pid}`, memory, { flush: true });
    fs.renameSync(`${file}.${process.pid}`, file);
  } catch {
    // A full disk must not keep Python from starting.
  }
  return memory;
}

const pyodide = await startPython({ _loadSnapshot: await snapshot() });
const rawOutput = { write: (bytes) => writeAll(2, bytes) };
pyodide.setStdin({ stdin: () => null });
pyodide.setStdout(rawOutput);
pyodide.setStderr(rawOutput);
pyodide.FS.chdir("/tmp");

pyodide.pyimport("harness.embedded").serve(readLine, writerTo(1), writerTo(2), leave);

import { appendFileSync, cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it, onTestFinished } from "vitest";
import {
  EMBEDDED_FILES,
  EmbeddedSandbox,
  spawnPyodide,
} from "../../../src/sandbox/embedded/embedded-sandbox.js";
import { runProgram } from "../../support/sandbox.js";

const NODE_MODULES = join(import.meta.dirname, "../../../node_modules");

/** The result of a small program, or the error, in a copy of the sandbox's files. */
async function runInCopy(change: (folder: string) => void): Promise<unknown> {
  const folder = mkdtempSync(join(tmpdir(), "dunder-embedded-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const copy = { hostScript: join(folder, "host.mjs"), harnessFolder: join(folder, "harness") };
  cpSync(EMBEDDED_FILES.hostScript, copy.hostScript);
  cpSync(EMBEDDED_FILES.harnessFolder, copy.harnessFolder, { recursive: true });
  change(folder);
  const sandbox = new EmbeddedSandbox(() => spawnPyodide(copy));
  onTestFinished(() => sandbox.close());
  return runProgram(sandbox, "print(1)").catch((error: unknown) => error);
}

it("names an error in the harness in one line", async () => {
  const failure = await runInCopy((folder) => {
    symlinkSync(NODE_MODULES, join(folder, "node_modules"), "junction");
    appendFileSync(join(folder, "harness/runtime/wire.py"), "import absent\n");
  });
  expect(failure).toMatchObject({
    reason: "engine",
    message:
      "The embedded sandbox could not start (Python ended while starting: " +
      "ModuleNotFoundError: No module named 'absent'); install Dunder again, or use Docker.",
  });
});

it("says when Pyodide is missing", async () => {
  expect(await runInCopy(() => {})).toMatchObject({
    message: expect.stringMatching(/^.{0,80}Cannot find package 'pyodide'.{0,250}$/),
  });
});

it("neither makes nor loads a snapshot where it could not save one", async () => {
  const result = await runInCopy((folder) => {
    const withoutSnapshots = `
      import * as real from "${pathToFileURL(join(NODE_MODULES, "pyodide/pyodide.mjs"))}";
      export const { version } = real;
      export function loadPyodide(options) {
        if (options._makeSnapshot || options._loadSnapshot) throw new Error("It used a snapshot.");
        return real.loadPyodide(options);
      }`;
    const pyodide = join(folder, "node_modules/pyodide");
    mkdirSync(pyodide, { recursive: true });
    writeFileSync(join(pyodide, "package.json"), JSON.stringify({ type: "module", exports: "./index.js" }));
    writeFileSync(join(pyodide, "index.js"), withoutSnapshots);
    // Unlike a folder's permissions, this stops root too.
    writeFileSync(join(folder, "node_modules/.cache"), "");
  });
  expect(result).toMatchObject({ ending: "finished", output: "1\n" });
});

it("hands a job to a new interpreter when the old one dies after finishing its last", async () => {
  const sandbox = new EmbeddedSandbox();
  onTestFinished(() => sandbox.close());
  const finishThenDie = `
import os, sys, time
frame = sys._getframe()
while "channel" not in frame.f_locals:
    frame = frame.f_back
frame.f_locals["channel"].end("finished")
time.sleep(0.5)
os._exit(0)`;
  const results = await Promise.all([finishThenDie, "print(1)"].map((code) => runProgram(sandbox, code)));
  expect(results).toMatchObject([{ ending: "finished" }, { ending: "finished", output: "1\n" }]);
});

it("gives each new interpreter random numbers of its own", async () => {
  const numbers = [];
  for (const sandbox of [new EmbeddedSandbox(), new EmbeddedSandbox()]) {
    onTestFinished(() => sandbox.close());
    numbers.push(Number((await runProgram(sandbox, "import random\nprint(random.random() + 1)")).output));
  }
  expect(Math.min(...numbers)).toBeGreaterThanOrEqual(1);
  expect(numbers[0]).not.toBe(numbers[1]);
});

it("leaves a job neither the files nor the modules of the job before", async () => {
  const sandbox = new EmbeddedSandbox();
  onTestFinished(() => sandbox.close());
  const importing = (word: string) => `import os
print(os.listdir())
os.mkdir("folder")
with open("mine.py", "w") as file:
    file.write("print('${word}')")
import mine
os.chdir("folder")`;
  expect((await runProgram(sandbox, importing("first"))).output).toBe("['your_code.py']\nfirst\n");
  expect((await runProgram(sandbox, importing("second"))).output).toBe("['your_code.py']\nsecond\n");
});

import { execFile, spawnSync } from "node:child_process";
import { expect, it } from "vitest";

function lacksPytest() {
  if (!spawnSync("pytest", ["--version"]).error) return false;
  if (process.env.CI) throw new Error("No pytest was found on PATH.");
  console.warn('The harness\'s tests are skipped, because they need pytest. See "Tools" in CONTRIBUTING.md.');
  return true;
}

// pytest uses one core. Started from here, it runs beside the other tests.
it.skipIf(lacksPytest())("the Python harness passes its own tests", { timeout: 480_000 }, async () => {
  const { error, output } = await new Promise<{ error: Error | null; output: string }>((resolve) =>
    execFile("pytest", ["--quiet", "harness"], (error, output) => resolve({ error, output })),
  );
  expect(error, output).toBeNull();
  console.log(`pytest: ${output.trim().split("\n").at(-1)}`);
});

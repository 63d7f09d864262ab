import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus, loadavg, totalmem } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { pythonImage, requireEngine, runtime } from "../support/sandbox.js";

const QUIET = { sampleMs: 60, busyShare: 0.2 };

/** After many verdicts the bot still searches for mistakes and replaces containers, for this long at most. */
export const AFTERMATH_MS = 60_000;

export function describeMachine(): string {
  const [cores, gibibytes] = [cpus(), Math.round(totalmem() / 2 ** 30)];
  return (
    `${cores.length} cores of ${cores[0]?.model}, ${gibibytes} GiB, load ${loadavg()[0]?.toFixed(1)}. ` +
    `Node ${process.version}, Docker ${requireEngine().version} with ${runtime ?? "its default runtime"}, ${pythonImage}. ` +
    `The baselines use ${execFileSync("python3", ["--version"], { encoding: "utf8" }).trim()}.`
  );
}

/** The milliseconds that all cores together have worked so far. */
export function busyMs(): number {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0);
}

/** Keeps one contender from paying for the containers that the one before is still replacing. */
export async function untilQuiet(patienceMs = 3000): Promise<void> {
  const giveUpAt = performance.now() + patienceMs;
  for (let quietSamples = 0; quietSamples < 2 && performance.now() < giveUpAt; ) {
    const before = busyMs();
    await sleep(QUIET.sampleMs);
    quietSamples = busyMs() - before <= QUIET.sampleMs * QUIET.busyShare ? quietSamples + 1 : 0;
  }
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function megabytes(pid: number, field: "VmRSS" | "VmHWM"): number {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  return Math.round((Number(new RegExp(`${field}:\\s*(\\d+) kB`).exec(status)?.[1]) * 1024) / 1e6);
}

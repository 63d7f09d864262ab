import { z } from "zod";
import { type ContainerSpec, isGvisor } from "./container-options.js";
import { EngineError, type EngineInfo } from "./engine.js";

export type LimitsInForce = Record<"memory" | "swap" | "processes" | "cpu", boolean>;

/** What is asked of an engine beyond the limits that Dunder cannot do without. */
export type Extras = Pick<ContainerSpec, "limitsCpu" | "usesAllowList">;

/** The report of harness/runtime/self_check.py. */
const selfCheckSchema = z
  .object({ memory: z.boolean(), swap: z.boolean(), processes: z.boolean(), cpu: z.boolean() })
  .partial();

/**
 * What to try, strictest first. An engine's description of itself can be wrong: Podman on cgroup v2 denies a CPU
 * limit that it enforces. So the limit is always asked for, and is given up only if the engine also denies it.
 */
export function extrasToTry(info: EngineInfo): Extras[] {
  const cpuChoices = info.CpuCfsQuota ? [true] : [true, false];
  return cpuChoices.flatMap((limitsCpu) => [
    { limitsCpu, usesAllowList: true },
    { limitsCpu, usesAllowList: false },
  ]);
}

export const limitsClaimedBy = (info: EngineInfo): LimitsInForce => ({
  memory: info.MemoryLimit === true,
  swap: info.SwapLimit === true,
  processes: info.PidsLimit === true,
  cpu: info.CpuCfsQuota === true,
});

/** What a container read back counts first. For a limit that it could not see, the engine's claim stands. */
export function limitsInForce(info: EngineInfo, selfCheck: string, runtime?: string): LimitsInForce {
  // gVisor shows a virtual cgroup tree without limits. The real ones are on the host, around its kernel.
  if (isGvisor(runtime)) return limitsClaimedBy(info);
  return { ...limitsClaimedBy(info), ...selfCheckSchema.parse(JSON.parse(selfCheck)) };
}

/** An engine only warns of a limit that it cannot enforce, and runs the container without it. */
export function requireEssentialLimits(limits: LimitsInForce): void {
  const missing = (["memory", "processes"] as const).filter((name) => !limits[name]);
  if (missing.length === 0) return;
  throw new EngineError(
    `The Docker engine cannot limit ${missing.join(" or ")}, so one program could stop this machine; ` +
      'enable those cgroup controllers (see "Engines" in docs/deployment.md).',
  );
}

/** Rejects an engine that, by its own description, cannot run the sandbox. */
export function requireSuitableEngine(info: EngineInfo, runtime: string | undefined): void {
  if (info.OSType === "windows")
    throw new EngineError("The Docker engine runs Windows containers; switch it to Linux containers.");
  requireEssentialLimits(limitsClaimedBy(info));
  const runtimes = Object.keys(info.Runtimes ?? {});
  if (runtime && !runtimes.includes(runtime)) {
    throw new EngineError(
      `The Docker engine has no runtime "${runtime}"; ` +
        `install it, or set DUNDER_RUNTIME to one of ${runtimes.join(", ")}.`,
    );
  }
}

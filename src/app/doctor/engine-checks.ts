import type { Logger } from "pino";
import { Grader } from "../../grading/grader.js";
import { limitsClaimedBy, requireSuitableEngine } from "../../sandbox/docker/confinement.js";
import {
  type Candidate,
  type Engine,
  findEngine,
  NoEngineError,
  readInfo,
} from "../../sandbox/docker/engine.js";
import { noEngineRemedy } from "../compose.js";
import { EMBEDDED_REFUSED, openOnEngine } from "../open-sandbox.js";
import type { Settings } from "../settings.js";
import { type CheckReport, runCheck, skipped } from "./check-report.js";

/** Checks that members' code can run. It builds the sandbox image if that is missing. */
export async function* examineEngine(
  settings: Settings,
  candidates: Candidate[],
  logger: Logger,
): AsyncGenerator<CheckReport> {
  let engine: Engine | undefined;
  yield await runCheck("Engine", async () => {
    engine = await reachEngine(settings, candidates);
    return `Version ${engine.version} answers at ${engine.candidate.address} (${engine.candidate.name}).`;
  });
  const found = engine;
  const limits = found
    ? await runCheck("Limits", () => checkLimits(found, settings, logger))
    : skipped("Limits", "Engine");
  yield limits;
  yield found && limits.status === "fine"
    ? await runCheck("Image", () => checkImage(found, settings, logger))
    : skipped("Image", "Limits");
}

async function reachEngine(settings: Settings, candidates: Candidate[]): Promise<Engine> {
  if (settings.sandbox === "embedded") throw new Error(EMBEDDED_REFUSED);
  try {
    return await findEngine(candidates);
  } catch (error) {
    if (!(error instanceof NoEngineError)) throw error;
    const addresses = error.tried.map(({ name, address, reason }) => `  ${address} (${name}): ${reason}`);
    throw new Error([`No Docker engine answered: ${noEngineRemedy(error)}. Tried:`, ...addresses].join("\n"));
  }
}

async function checkLimits(engine: Engine, settings: Settings, logger: Logger): Promise<string> {
  const info = await readInfo(engine.docker);
  requireSuitableEngine(info, settings.runtime);
  // If no container starts, the check of the image says why, and the engine's own claim is all that there is.
  const sandbox = await openOnEngine(engine, settings, logger, "command").catch(() => undefined);
  await sandbox?.close();
  const { swap, cpu } = sandbox?.limits ?? limitsClaimedBy(info);
  const lacking = [swap ? [] : "swap", cpu ? [] : "CPU"].flat();
  return lacking.length === 0
    ? "The engine limits memory, swap, processes and CPU."
    : `The engine limits memory and processes, but not ${lacking.join(" or ")}. Dunder runs all the same.`;
}

const VERSIONS = `import importlib.util, sys
print(sys.version.split()[0], bool(importlib.util.find_spec("pytest")))`;

async function checkImage(engine: Engine, settings: Settings, logger: Logger): Promise<string> {
  const sandbox = await openOnEngine(engine, settings, logger, "command");
  try {
    const { outcome, output } = await new Grader(sandbox).run(VERSIONS);
    if (outcome !== "finished") {
      throw new Error(
        `A small program ended with "${outcome}" on ${settings.pythonImage}; ` +
          "see whether the machine is overloaded, or remove DUNDER_PYTHON_IMAGE and DUNDER_RUNTIME.",
      );
    }
    const [version, hasPytest] = output.trim().split(" ");
    const lack =
      hasPytest === "True"
        ? ""
        : " It has no pytest, which some tests need: see DUNDER_BUILD_NETWORK in docs/deployment.md.";
    return `Python ${version} ran a program in a container, on ${settings.pythonImage}.${lack}`;
  } finally {
    await sandbox.close();
  }
}

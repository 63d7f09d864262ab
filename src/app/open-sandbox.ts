import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import type { Logger } from "pino";
import type { Spares } from "../sandbox/docker/demand.js";
import { DockerSandbox } from "../sandbox/docker/docker-sandbox.js";
import {
  type Engine,
  EngineError,
  engineCandidates,
  findEngine,
  NoEngineError,
} from "../sandbox/docker/engine.js";
import { EmbeddedSandbox } from "../sandbox/embedded/embedded-sandbox.js";
import type { Sandbox } from "../sandbox/sandbox.js";
import { noEngineRemedy } from "./compose.js";
import { SetupError } from "./exit.js";
import type { Settings } from "./settings.js";

/**
 * "bot" runs members' code, and must hold the data folder's lock first, since it removes that folder's old
 * containers. "preview" and "command" (`grade`, `check` and the like) run the operator's own.
 */
export type Purpose = "bot" | "preview" | "command";

const SPARE_CONTAINERS: Record<Purpose, Spares> = {
  bot: { quiet: 1, busy: 4 },
  preview: { quiet: 1, busy: 2 },
  command: { quiet: 0, busy: 0 },
};

/** The value of the `dunder.installation` label on this data folder's containers. */
export function installationId(dataDir: string, purpose: Purpose): string {
  const hash = (...parts: unknown[]) => createHash("sha256").update(parts.join()).digest("hex").slice(0, 16);
  if (purpose !== "bot") return `${hash(dataDir)}-operator`;
  // In containers every bot's folder is /data, and two on one engine must not remove each other's jobs.
  const folder = statSync(dataDir, { throwIfNoEntry: false });
  return hash(dataDir, folder?.dev, folder?.ino);
}

function openEmbedded(why: string): Sandbox {
  console.error(
    `${why}, so Python runs in the embedded sandbox. It is no security boundary: run only code you trust.`,
  );
  return new EmbeddedSandbox();
}

export const EMBEDDED_REFUSED =
  "The embedded sandbox is no security boundary, so the bot will not run members' code in it; " +
  "remove DUNDER_SANDBOX=embedded and start Docker.";

export function openOnEngine(
  engine: Engine,
  settings: Settings,
  logger: Logger,
  purpose: Purpose,
): Promise<DockerSandbox> {
  return DockerSandbox.open(engine, {
    pythonImage: settings.pythonImage,
    buildNetwork: settings.buildNetwork,
    runtime: settings.runtime,
    installation: { id: installationId(settings.dataDir, purpose), exclusive: purpose === "bot" },
    spares: SPARE_CONTAINERS[purpose],
    jobs: settings.jobs,
    maxWaiting: settings.maxWaiting,
    logger,
  });
}

export async function openSandbox(settings: Settings, logger: Logger, purpose: Purpose): Promise<Sandbox> {
  if (settings.sandbox === "embedded") {
    if (purpose !== "bot") return openEmbedded("DUNDER_SANDBOX is embedded");
    throw new SetupError(EMBEDDED_REFUSED);
  }
  try {
    return await openOnEngine(
      await findEngine(engineCandidates(settings.dockerHost)),
      settings,
      logger,
      purpose,
    );
  } catch (error) {
    if (error instanceof NoEngineError && purpose !== "bot" && settings.sandbox !== "docker")
      return openEmbedded("No Docker engine answered");
    if (error instanceof NoEngineError)
      throw new SetupError(error.message.replace(error.remedy, noEngineRemedy(error)), { cause: error });
    throw error instanceof EngineError ? new SetupError(error.message, { cause: error }) : error;
  }
}

import { randomUUID } from "node:crypto";
import { pino } from "pino";
import { readSettings } from "../../src/app/settings.js";
import { DockerSandbox, type DockerSandboxOptions } from "../../src/sandbox/docker/docker-sandbox.js";
import { type Engine, engineCandidates, findEngine } from "../../src/sandbox/docker/engine.js";
import { INSTALLATION_LABEL } from "../../src/sandbox/docker/orphans.js";
import type { JobResult, Sandbox } from "../../src/sandbox/sandbox.js";
import { sharedEmbedded } from "./embedded.js";

// Read from this folder, which has no .env, so that a developer's own bot does not colour the tests.
const settings = readSettings(process.env, import.meta.dirname);

async function findTestEngine(): Promise<Engine | undefined> {
  if (settings.sandbox === "embedded" && !process.env.CI) return undefined;
  try {
    return await findEngine(engineCandidates(settings.dockerHost));
  } catch (error) {
    if (process.env.CI) throw error;
    return undefined;
  }
}

/** Undefined where no engine answers. With CI set, that fails the test file instead. */
export const engine = await findTestEngine();

export const { pythonImage, runtime } = settings;

/** The environment that gives a `dunder` process the same sandbox as `openTestSandbox`. */
export const sandboxEnvironment: Record<string, string> = engine
  ? { DOCKER_HOST: engine.candidate.address, DUNDER_PYTHON_IMAGE: pythonImage, DUNDER_BUILD_NETWORK: "none" }
  : { DUNDER_SANDBOX: "embedded" };

/** For `describe.skipIf(lacksDocker("the bot's restart"))`. Says what is skipped. */
export function lacksDocker(tests: string): boolean {
  if (!engine) process.stderr.write(`No Docker engine answered. Skipping the tests of ${tests}.\n`);
  return !engine;
}

/** The tests download nothing, so a container has pytest only if its base has. With CI set, it must. */
export async function lacksPytest(sandbox: Sandbox): Promise<boolean> {
  if (process.env.CI || (await runProgram(sandbox, "import pytest\nprint(1)")).output === "1\n") return false;
  process.stderr.write(`${pythonImage} has no pytest. Skipping the tests that need it.\n`);
  return true;
}

export function requireEngine(): Engine {
  if (!engine) throw new Error("This test needs Docker: guard it with lacksDocker().");
  return engine;
}

export function openDockerSandbox(options: Partial<DockerSandboxOptions> = {}, on = requireEngine()) {
  return DockerSandbox.open(on, {
    pythonImage,
    installation: { id: `test-${randomUUID()}`, exclusive: true },
    // A spare container warms itself up, and the last ones are never used. Both cost more than they save here.
    spares: { quiet: 0, busy: 0 },
    jobs: 4,
    logger: pino({ level: "silent" }),
    ...options,
  });
}

/** Docker when an engine answers, else embedded. Share one across a file, and close it in `afterAll`. */
export async function openTestSandbox(): Promise<Sandbox> {
  return engine ? openDockerSandbox() : sharedEmbedded;
}

export const runProgram = (sandbox: Sandbox, code: string): Promise<JobResult> =>
  sandbox.run({ kind: "run", code });

/** A bot's id is `installationId(dataDir, "bot")`, from src/app/open-sandbox.ts. */
export function containersOf(installationId: string) {
  const filters = { label: [`${INSTALLATION_LABEL}=${installationId}`] };
  return requireEngine().docker.listContainers({ all: true, filters });
}

/** For `expect.poll`, when waiting on the engine of a machine that may be busy. */
export const PATIENTLY = { timeout: 60_000, interval: 100 };

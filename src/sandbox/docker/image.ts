import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type Docker from "dockerode";
import type { Logger } from "pino";
import { HARNESS_FOLDER, harnessModules } from "../harness-folder.js";
import { withDeadline } from "./deadline.js";
import { describeError, EngineError, inspectImage, statusOf } from "./engine.js";

const BASE_LABEL = "dunder.base";
const BUILD_TIMEOUT_MS = 30 * 60_000;
const PROGRESS_EVERY_MS = 15_000;

interface Progress {
  id?: string;
  progressDetail?: { current?: number };
  stream?: string;
  status?: string;
  error?: string;
  errorDetail?: { message?: string };
}

/** dockerode's types lack this method, which also decodes the progress of BuildKit. */
interface ProgressFollower {
  followProgress(
    stream: NodeJS.ReadableStream,
    onFinished: (error: Error | null) => void,
    onProgress: (progress: Progress) => void,
  ): void;
}

/** The lines that the three builders (Docker's legacy one, BuildKit and Podman's) write about themselves. */
const STEP_LINE = /^(?:Step |\[sha256:\w+\] \[)(\d+)\/(\d+)/i;
const BUILDER_LINE = /^( ?-+>|Removing|CACHED:|ERROR:|\[sha256:)/;

const sourceFiles = (): string[] => ["Dockerfile", ...harnessModules()];

/** The network on which the build downloads pytest, if its base lacks it. */
export type BuildNetwork = "default" | "host" | "none";

/** Named after all that goes into it, so that several versions of Dunder can share an engine. */
export function imageName(base: string, network: BuildNetwork = "none"): string {
  const sources = sourceFiles().map((file) => [file, readFileSync(join(HARNESS_FOLDER, file), "utf8")]);
  const hash = createHash("sha256").update(JSON.stringify([base, network, sources]));
  return `dunder-sandbox:${hash.digest("hex").slice(0, 16)}`;
}

async function inspect(docker: Docker, name: string): Promise<Docker.ImageInspectInfo | undefined> {
  try {
    return await inspectImage(docker, name);
  } catch (error) {
    if (statusOf(error) === 404) return undefined;
    throw error;
  }
}

/**
 * A pull or a build answers 200 at once, and reports a failure as one of its lines. `describe` says how far
 * it has come, which is logged only if it takes long.
 */
async function follow(
  docker: Docker,
  begin: (abortSignal: AbortSignal) => Promise<NodeJS.ReadableStream>,
  describe: (progress: Progress) => string | undefined,
  logger: Logger,
): Promise<void> {
  let state = "Waiting for the engine.";
  const timer = setInterval(() => logger.info(state), PROGRESS_EVERY_MS);
  await withDeadline(async (abortSignal) => {
    const stream = await begin(abortSignal);
    await new Promise<void>((resolve, reject) =>
      (docker as Docker & ProgressFollower).followProgress(
        stream,
        (error) => (error ? reject(error) : resolve()),
        (progress) => {
          const failure = progress.errorDetail?.message ?? progress.error;
          if (failure) reject(new Error(failure));
          state = describe(progress) ?? state;
        },
      ),
    );
  }, BUILD_TIMEOUT_MS).finally(() => clearInterval(timer));
}

async function pull(docker: Docker, base: string, logger: Logger): Promise<Docker.ImageInspectInfo> {
  logger.info(`Downloading ${base}. This happens once and can take a few minutes.`);
  const layers = new Map<string | undefined, number>();
  const describe = ({ id, status, progressDetail }: Progress): string => {
    if (status === "Downloading") layers.set(id, progressDetail?.current ?? 0);
    const bytes = [...layers.values()].reduce((sum, each) => sum + each, 0);
    return `Still downloading: ${Math.round(bytes / 1e6)} MB so far.`;
  };
  try {
    await follow(docker, (abortSignal) => docker.pull(base, { abortSignal }), describe, logger);
    return await inspectImage(docker, base);
  } catch (cause) {
    throw new EngineError(
      `The base image ${base} could not be downloaded (${describeError(cause)}); ` +
        "check the engine's connection, or set DUNDER_PYTHON_IMAGE to an image that it has.",
      { cause },
    );
  }
}

interface Build {
  name: string;
  base: string;
  baseId: string;
  network: BuildNetwork;
}

async function build(docker: Docker, { name, base, baseId, network }: Build, logger: Logger) {
  const options = {
    t: name,
    buildargs: { BASE: base, NETWORK: network },
    labels: { [BASE_LABEL]: baseId },
    networkmode: network,
    forcerm: true,
  };
  let printedByStep = "";
  const describe = ({ stream: text = "" }: Progress): string | undefined => {
    const step = STEP_LINE.exec(text);
    if (step) {
      printedByStep = "";
      return `Still building: step ${step[1]} of ${step[2]}.`;
    }
    if (!BUILDER_LINE.test(text)) printedByStep += text;
    return undefined;
  };
  const request = (
    abortSignal: AbortSignal,
    builder: { version?: "2" } = {},
  ): Promise<NodeJS.ReadableStream> =>
    docker.buildImage(
      { context: HARNESS_FOLDER, src: sourceFiles() },
      { ...options, ...builder, abortSignal },
    );
  // Docker plans to remove its legacy builder. BuildKit is not the first choice, because Podman lacks it.
  const begin = (abortSignal: AbortSignal): Promise<NodeJS.ReadableStream> =>
    request(abortSignal).catch((refusal: unknown) => {
      if (statusOf(refusal) === undefined) throw refusal;
      return request(abortSignal, { version: "2" }).catch(() => Promise.reject(refusal));
    });
  try {
    await follow(docker, begin, describe, logger);
  } catch (cause) {
    // What the failing step printed says more than the engine's "returned a non-zero code".
    const isFailedStep = /non-zero code|exit (code|status)/.test((cause as Error).message);
    const said = isFailedStep && stripVTControlCharacters(printedByStep).trim().split("\n").at(-1);
    throw new EngineError(
      `The sandbox image could not be built on ${base} ` +
        `(${describeError(said ? new Error(said) : cause)}); ` +
        "DUNDER_PYTHON_IMAGE must name an image with a shell and python3, 3.11 or later.",
      { cause },
    );
  }
}

/** Builds the sandbox image if it is missing or its base has changed, and returns its name. */
export async function ensureImage(
  docker: Docker,
  base: string,
  logger: Logger,
  network: BuildNetwork = "none",
): Promise<string> {
  const name = imageName(base, network);
  const [built, localBase] = await Promise.all([inspect(docker, name), inspect(docker, base)]);
  if (built && (!localBase || built.Config.Labels?.[BASE_LABEL] === localBase.Id)) return name;
  const wanted = { name, base, baseId: (localBase ?? (await pull(docker, base, logger))).Id, network };
  logger.info(`Building the sandbox image on ${base}. This happens once for each version of Dunder.`);
  await build(docker, wanted, logger).catch((error: unknown) => {
    // An engine that cannot set up a network fails every step, and only pytest needs one.
    if (network === "none") throw error;
    return build(docker, { ...wanted, network: "none" }, logger);
  });
  return name;
}

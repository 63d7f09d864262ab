import type { Logger } from "pino";
import type { Interpreter } from "../interpreter.js";
import {
  type Extras,
  extrasToTry,
  type LimitsInForce,
  limitsClaimedBy,
  limitsInForce,
  requireEssentialLimits,
  requireSuitableEngine,
} from "./confinement.js";
import { Container } from "./container.js";
import type { ContainerSpec } from "./container-options.js";
import { describeError, type Engine, EngineError, type EngineInfo, findEngine, readInfo } from "./engine.js";
import { type BuildNetwork, ensureImage } from "./image.js";
import { INSTALLATION_LABEL, type Installation, sweepOrphans } from "./orphans.js";

const SWEEP_EVERY_MS = 60_000;

export interface SourceOptions {
  pythonImage: string;
  buildNetwork?: BuildNetwork;
  runtime?: string;
  installation: Installation;
  logger: Logger;
}

export interface ReadyContainer {
  container: Container;
  interpreter: Interpreter;
}

export interface PreparedEngine extends Engine {
  info: EngineInfo;
  image: string;
}

export async function prepare(engine: Engine, options: SourceOptions): Promise<PreparedEngine> {
  const info = await readInfo(engine.docker);
  requireSuitableEngine(info, options.runtime);
  const { pythonImage, logger, buildNetwork } = options;
  return { ...engine, info, image: await ensureImage(engine.docker, pythonImage, logger, buildNetwork) };
}

/** Starts and removes one installation's containers. */
export class ContainerSource {
  /** As the first container read them back. */
  limits: LimitsInForce;
  private extras: Extras = { limitsCpu: true, usesAllowList: true };
  /** From before their creation until their removal: what the sweep must leave alone. */
  private readonly ours = new Set<string>();
  private readonly removals = new Set<Promise<void>>();
  private readonly sweepTimer = setInterval(() => this.sweep(), SWEEP_EVERY_MS).unref();

  constructor(
    private engine: PreparedEngine,
    private readonly options: SourceOptions,
  ) {
    this.limits = limitsClaimedBy(engine.info);
  }

  /** The engine may have come back as another version, or without the image. */
  async reconnect(): Promise<void> {
    this.engine = await prepare(await findEngine([this.engine.candidate]), this.options);
  }

  /** Finds the strictest options with which this engine starts a working container, and reads its limits back. */
  async startFirst(): Promise<ReadyContainer> {
    const { logger, runtime } = this.options;
    await this.sweep();
    let lastError: unknown;
    for (const extras of extrasToTry(this.engine.info)) {
      let first: ReadyContainer | undefined;
      try {
        first = await this.startWith({ ...extras, checksItself: true });
        this.limits = limitsInForce(this.engine.info, first.interpreter.greeting, runtime);
        requireEssentialLimits(this.limits);
        this.extras = extras;
        if (!this.limits.swap) logger.warn("The Docker engine cannot keep a job from using swap.");
        if (!extras.usesAllowList)
          logger.info("No container started with Dunder's seccomp profile, so jobs use the engine's own.");
        return first;
      } catch (error) {
        if (first) void this.remove(first.container);
        if (error instanceof EngineError) throw error;
        logger.debug(extras, `No container started with these options: ${describeError(error)}.`);
        lastError = error;
      }
    }
    throw lastError;
  }

  start(isBusy: boolean): Promise<ReadyContainer> {
    return this.startWith({ ...this.extras, isBusy });
  }

  /** A container that cannot be removed now is left to the sweep. */
  remove(container: Container): Promise<void> {
    const removal = container
      .remove()
      .catch((error) =>
        this.options.logger.debug({ container: container.name }, `Not removed: ${describeError(error)}.`),
      )
      .finally(() => {
        this.ours.delete(container.name);
        this.removals.delete(removal);
      });
    this.removals.add(removal);
    return removal;
  }

  get removing(): number {
    return this.removals.size;
  }

  async close(): Promise<void> {
    clearInterval(this.sweepTimer);
    await Promise.all(this.removals);
  }

  private async startWith(choices: Omit<ContainerSpec, "image" | "labels">): Promise<ReadyContainer> {
    const { installation, runtime } = this.options;
    const labels = { [INSTALLATION_LABEL]: installation.id };
    const container = new Container(this.engine.docker);
    this.ours.add(container.name);
    try {
      const interpreter = await container.start({ image: this.engine.image, labels, runtime, ...choices });
      return { container, interpreter };
    } catch (error) {
      void this.remove(container);
      throw error;
    }
  }

  private async sweep(): Promise<void> {
    const { installation, logger } = this.options;
    try {
      const count = await sweepOrphans(this.engine.docker, installation, this.ours);
      if (count > 0) logger.info({ count }, "Removed containers that were left behind.");
    } catch (error) {
      logger.debug(`Could not look for containers left behind: ${describeError(error)}.`);
    }
  }
}

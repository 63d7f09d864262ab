import { setTimeout as sleep } from "node:timers/promises";
import {
  type Client,
  Events,
  GatewayCloseCodes,
  type IShardingStrategy,
  SimpleShardingStrategy,
  type WebSocketOptions,
  WebSocketShardStatus,
} from "discord.js";
import pTimeout from "p-timeout";
import type { Logger } from "pino";
import { MINUTE } from "../../time/clock.js";
import { createClient, destroyClient } from "../framework/client.js";
import { Backoff } from "./backoff.js";
import { asLoginError, type Login, LoginError, WrongTokenError } from "./login.js";

/** An attempt normally succeeds or fails within two minutes. discord.js has no timeout for a resume. */
const ATTEMPT_TIMEOUT_MS = 10 * MINUTE;
/** Closing waits for Discord's answer, which does not come in an outage. */
const CLOSE_TIMEOUT_MS = 2000;

type Manager = Parameters<NonNullable<WebSocketOptions["buildStrategy"]>>[0];

const never = (): Promise<never> => new Promise(() => {});

/**
 * Keeps the client connected. discord.js reconnects by itself, but twice a second and without a word, and it
 * goes on doing so after it was destroyed. This adds the backoff, the log lines and a way to stop it.
 */
export class GatewayConnection {
  readonly client: Client;
  /** Resolves if the connection cannot come back, as when the token is reset. The process should then exit. */
  readonly lost: Promise<LoginError>;
  readonly #backoff = new Backoff();
  readonly #closing = new AbortController();
  #reportLost: (error: LoginError) => void = () => {};
  #state: "connected" | "waiting" | "connecting" = "connected";
  #isReady = false;
  #downSince?: number;
  #lastError?: Error;
  #attemptTimer?: NodeJS.Timeout;

  constructor(
    private readonly login: Login,
    private readonly logger: Logger,
  ) {
    this.lost = new Promise((resolve) => {
      this.#reportLost = resolve;
    });
    this.client = createClient(login.apiUrl, { buildStrategy: (manager) => this.#buildStrategy(manager) })
      .on(Events.ShardReady, () => {
        this.#backoff.loggedIn(performance.now());
        this.#onConnected();
      })
      .on(Events.ShardResume, () => {
        this.#backoff.resumed();
        this.#onConnected();
      })
      .on(Events.ShardError, (error) => {
        this.#lastError = error;
      })
      .on(Events.ShardDisconnect, ({ code }) => this.#onRefused(code))
      .on(Events.Error, (error) => logger.warn({ err: error }, "The Discord client reported an error"));
  }

  get isConnected(): boolean {
    return this.#isReady && this.#state === "connected";
  }

  /** Tries until the client is ready. Rejects with a `LoginError`, or with the signal's reason. */
  open(signal?: AbortSignal): Promise<Client<true>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", () => reject(signal.reason));
      void this.lost.then(reject);
      this.client.once(Events.ClientReady, resolve);
      this.client.login(this.login.token).catch((error) => reject(asLoginError(error, this.login.apiUrl)));
    });
  }

  async close(): Promise<void> {
    this.#isReady = false;
    this.#closing.abort();
    clearTimeout(this.#attemptTimer);
    await pTimeout(destroyClient(this.client), { milliseconds: CLOSE_TIMEOUT_MS, message: false });
  }

  #buildStrategy(manager: Manager): IShardingStrategy {
    const strategy = new SimpleShardingStrategy(manager);
    // The first failure would reject `login`, which destroys the client while its shard goes on trying.
    const connect = strategy.connect.bind(strategy);
    strategy.connect = () => connect().catch(() => {});
    // An idle shard asks for its session just before each attempt, so that is where it can be made to wait.
    const { retrieveSessionInfo } = manager.options;
    manager.options.retrieveSessionInfo = async (shardId) => {
      const status = (await strategy.fetchStatus()).get(shardId);
      if (status === WebSocketShardStatus.Idle || status === undefined) await this.#waitForNextAttempt();
      return retrieveSessionInfo(shardId);
    };
    return strategy;
  }

  /** Never resolves after `close`, or for a second caller, so that there is at most one connection. */
  async #waitForNextAttempt(): Promise<void> {
    const { signal } = this.#closing;
    if (signal.aborted || this.#state === "waiting") return never();
    // Discord asks every bot to reconnect now and then. Only a failed attempt is worth a line in the log.
    if (this.#state === "connecting" && this.#downSince === undefined) {
      this.#downSince = performance.now();
      const cause = this.#lastError?.message ?? "Discord ended the session or did not answer";
      this.logger.warn({ cause }, "Cannot connect to Discord. Trying again until it works");
    }
    this.#state = "waiting";
    clearTimeout(this.#attemptTimer);
    await sleep(this.#backoff.nextDelay(performance.now()), undefined, { signal }).catch(never);
    this.#state = "connecting";
    const stuck = "The connection to Discord is stuck, so Dunder stops: start it again.";
    this.#attemptTimer = setTimeout(() => this.#reportLost(new LoginError(stuck)), ATTEMPT_TIMEOUT_MS);
  }

  #onConnected(): void {
    // discord.js can report a session as ready late, when it has already ended.
    if (this.#state === "waiting") return;
    clearTimeout(this.#attemptTimer);
    if (this.#downSince !== undefined) {
      const afterSeconds = Math.round((performance.now() - this.#downSince) / 1000);
      this.logger.info({ afterSeconds }, "Connected to Discord");
    }
    this.#state = "connected";
    this.#isReady = true;
    this.#downSince = undefined;
    this.#lastError = undefined;
  }

  #onRefused(code: number): void {
    this.#isReady = false;
    this.#reportLost(
      code === GatewayCloseCodes.AuthenticationFailed
        ? new WrongTokenError()
        : new LoginError(`Discord closed the connection for good (code ${code}): update Dunder.`),
    );
  }
}

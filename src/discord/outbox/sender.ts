import {
  type APIChannel,
  DiscordAPIError,
  type Guild,
  RateLimitError,
  RESTJSONErrorCodes,
  Routes,
} from "discord.js";
import type { Logger } from "pino";
import type { MemberStudy } from "../../practice/member-study.js";
import type { Member } from "../../study/study.js";
import { DAY, HOUR, MINUTE } from "../../time/clock.js";
import { Refusal } from "../framework/errors.js";
import { openChannel, type PostChannel } from "../framework/permissions.js";
import { isDiscordError, unlessRefused } from "../framework/replies.js";
import type { View } from "../ui/message.js";
import { CHANNEL_UNUSABLE, POSTS, type Post, refusalText, saveProblem, type Task } from "./problems.js";

/** Discord bans an address that keeps making requests which it refuses, so each refusal doubles the wait. */
const FIRST_WAIT = 5 * MINUTE;
const LONGEST_WAIT = HOUR;
const DMS_CLOSED = [
  RESTJSONErrorCodes.CannotSendMessagesToThisUser,
  RESTJSONErrorCodes.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
];

/**
 * A task, or one part of it, such as one role or one channel. A refusal makes only that part wait, or only the
 * message within it. A rate limit is on the whole part.
 */
export type Scope = Task | [task: Task, part: string, messageKey?: string];

const waitKeys = (serverId: string, scope: Scope): { refusal: string; rateLimit: string } => ({
  refusal: `${serverId} ${scope}`,
  rateLimit: `${serverId} ${[scope].flat().slice(0, 2)}`,
});

interface Wait {
  serverId: string;
  task: Task;
  since: number;
  duration: number;
  isRateLimit: boolean;
}

/** `later`: nothing was sent, and the caller may try again. `failed`: it may have arrived, so do not. */
export type DmOutcome = "sent" | "closed" | "later" | "failed";

/** Whether Discord answered, and so is known not to have done what was asked. */
export const wasRefused = (error: unknown): error is DiscordAPIError | RateLimitError =>
  error instanceof DiscordAPIError || error instanceof RateLimitError;

/** Everything that the bot sends unasked goes through here. It backs off when Discord refuses, and saves why. */
export class Sender {
  /** A wait that has ended stays here until its part succeeds, and keeps the problem of its task saved. */
  readonly #waits = new Map<string, Wait>();
  readonly #startedAt: number;

  constructor(
    private readonly study: MemberStudy,
    private readonly logger: Logger,
  ) {
    this.#startedAt = study.clock.now();
  }

  /** Runs `work` unless its scope is backing off. True if it succeeded. A failure is logged, and not thrown. */
  async attempt(serverId: string, scope: Scope, work: () => Promise<unknown>): Promise<boolean> {
    if (this.isWaiting(serverId, scope)) return false;
    try {
      await this.insist(serverId, scope, work);
      return true;
    } catch (error) {
      this.logger.warn({ err: error, serverId, scope }, "Could not send something to Discord");
      return false;
    }
  }

  /** Like `attempt`, for what someone has just asked for. It never holds back, and it throws what fails. */
  async insist<T>(serverId: string, scope: Scope, work: () => Promise<T>): Promise<T> {
    const [keys, task] = [waitKeys(serverId, scope), typeof scope === "string" ? scope : scope[0]];
    try {
      const result = await work();
      for (const key of Object.values(keys)) this.#waits.delete(key);
      if (!this.#hasWait(serverId, task)) saveProblem(this.study, serverId, task, null);
      return result;
    } catch (error) {
      if (!wasRefused(error) && !(error instanceof Refusal)) throw error;
      const isRateLimit = error instanceof RateLimitError;
      const key = isRateLimit ? keys.rateLimit : keys.refusal;
      const [now, last] = [this.study.clock.now(), this.#waits.get(key)];
      const isInARow = last !== undefined && now < last.since + last.duration + LONGEST_WAIT;
      const doubled = isInARow ? Math.min(LONGEST_WAIT, 2 * last.duration) || FIRST_WAIT : FIRST_WAIT;
      const duration = isRateLimit ? error.retryAfter : doubled;
      this.#waits.set(key, { serverId, task, since: now, duration, isRateLimit });
      saveProblem(this.study, serverId, task, wasRefused(error) ? refusalText(error) : error.message);
      throw error;
    }
  }

  isWaiting(serverId: string, scope: Scope): boolean {
    const waits = Object.values(waitKeys(serverId, scope)).flatMap((key) => this.#waits.get(key) ?? []);
    return waits.some((wait) => this.#isRunning(wait));
  }

  /**
   * Lets what was refused be tried again at once, since a moderator may have removed the cause. A rate limit stays.
   * So does each saved problem, because only the next try shows whether it is gone.
   */
  retryNow(serverId: string): void {
    for (const wait of this.#waits.values())
      if (wait.serverId === serverId && !wait.isRateLimit) wait.duration = 0;
  }

  /** What is still due is refused again within hours. The rest, such as a role that is no longer given, never is. */
  forgetOldProblems(serverId: string): void {
    const longAgo = this.study.clock.now() - DAY;
    if (this.#startedAt > longAgo) return;
    for (const [key, wait] of this.#waits) if (wait.since + wait.duration <= longAgo) this.#waits.delete(key);
    for (const task of Object.keys(this.study.servers.settings(serverId).otherProblems ?? {}) as Task[])
      if (!this.#hasWait(serverId, task)) saveProblem(this.study, serverId, task, null);
  }

  /** `attempt` in the daily channel or the board's. That the bot cannot post there is saved as a problem too. */
  async inChannel(
    guild: Guild,
    post: Post,
    work: (channel: PostChannel) => Promise<unknown>,
  ): Promise<boolean> {
    const channel = openChannel(guild, this.study.servers.settings(guild.id)[POSTS[post].channel]);
    if (channel) return this.attempt(guild.id, post, () => work(channel));
    saveProblem(this.study, guild.id, post, CHANNEL_UNUSABLE);
    return false;
  }

  /**
   * Sends a DM at most once. `record(true)` is called before the message leaves, and nothing is sent if it throws.
   * `record(false)` follows if Discord asks the bot to try later.
   */
  async dm(guild: Guild, who: Member, view: View, record?: (isSent: boolean) => void): Promise<DmOutcome> {
    let outcome: DmOutcome = "later";
    await this.attempt(guild.id, "dms", async () => {
      record?.(true);
      try {
        await this.#sendDm(guild, who, view, () => {
          outcome = "failed";
        });
        outcome = "sent";
      } catch (error) {
        const isTooFast =
          error instanceof RateLimitError ||
          isDiscordError(error, RESTJSONErrorCodes.OpeningDirectMessagesTooFast);
        if (isTooFast) outcome = "later";
        else if (wasRefused(error)) outcome = isDiscordError(error, ...DMS_CLOSED) ? "closed" : "failed";
        if (outcome === "later") record?.(false);
        if (outcome !== "closed") throw error;
      }
    });
    return outcome;
  }

  async #sendDm(
    { client: { rest } }: Guild,
    who: Member,
    { embeds }: View,
    onSending: () => void,
  ): Promise<void> {
    // With a nonce, the retries that discord.js makes by itself arrive once.
    const nonce = crypto.randomUUID().slice(0, 25);
    const body = { embeds, nonce, enforce_nonce: true, allowed_mentions: { parse: [] } };
    const send = (channelId: string): Promise<unknown> => {
      onSending();
      return rest.post(Routes.channelMessages(channelId), { body });
    };
    const knownId = this.study.reminders.dmChannelId(who);
    // The stored channel belongs to another application if the operator has changed the bot's account.
    const { UnknownChannel, MissingAccess } = RESTJSONErrorCodes;
    if (knownId && (await unlessRefused(send(knownId), UnknownChannel, MissingAccess))) return;
    const { id } = (await rest.post(Routes.userChannels(), {
      body: { recipient_id: who.userId },
    })) as APIChannel;
    this.study.reminders.saveDmChannelId(who, id);
    await send(id);
  }

  #hasWait(serverId: string, task: Task): boolean {
    return [...this.#waits.values()].some((wait) => wait.serverId === serverId && wait.task === task);
  }

  /** A wait ends if the clock is set back to before its start. */
  #isRunning({ since, duration }: Wait): boolean {
    const now = this.study.clock.now();
    return since <= now && now < since + duration;
  }
}

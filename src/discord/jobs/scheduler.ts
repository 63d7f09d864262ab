import { type Client, Events, type Guild } from "discord.js";
import type { Listing } from "../../practice/member-study.js";
import type { DailyPost } from "../../store/queries/daily.js";
import { MINUTE } from "../../time/clock.js";
import { greet, welcomeKind } from "../commands/help/welcome.js";
import type { Feature } from "../framework/feature.js";
import type { Services } from "../framework/services.js";
import { Outbox } from "../outbox/outbox.js";
import type { Sender } from "../outbox/sender.js";
import { boardKind, ChannelBoard } from "./board.js";
import { checkSomeMembers } from "./check-membership.js";
import { postNow, sendDailyMessages } from "./daily-channel.js";
import { dailyPostKinds } from "./daily-post.js";
import { JobQueues } from "./job-queues.js";
import { pingButtonKind } from "./ping-button.js";
import type { Posting } from "./posting.js";
import { closeAbandonedQuestions, postQuestions, questionKinds } from "./questions.js";
import { sendReminders } from "./reminders.js";
import { shareKind } from "./share.js";
import { warningKind, warnModerators } from "./warnings.js";
import { weekKinds } from "./week-messages.js";
import { announceWinners } from "./weekly-winners.js";

/** An edit waits this long after a change, so that it can include the changes that follow. */
const EDIT_DELAY_MS = 2_000;
const GAP_BETWEEN_PASSES_MS = 10_000;
/** Looking for deleted threads takes a request for each archived one that has an open question. */
const CHECK_QUESTIONS_EVERY = 30 * MINUTE;

/** Everything that the bot sends unasked. Each job looks at what is due, so running it again is harmless. */
export class Publisher implements Feature, Posting {
  readonly study;
  readonly outbox: Outbox;
  readonly #queues: JobQueues;
  readonly #board = new ChannelBoard(this);
  readonly #waiting = new Map<string, NodeJS.Timeout>();
  readonly #refreshedAt = new Map<string, number>();
  readonly #questionsCheckedAt = new Map<string, number>();
  #unsubscribe?: () => void;

  constructor(
    services: Services,
    readonly sender: Sender,
  ) {
    const { study, logger } = services;
    this.study = study;
    this.#queues = new JobQueues(logger);
    this.outbox = new Outbox(study, sender, {
      ...dailyPostKinds(services),
      ...weekKinds(services),
      ...questionKinds(services),
      leaderboard: boardKind(study),
      warning: warningKind(study),
      welcome: welcomeKind,
      share: shareKind(study),
      "ping-button": pingButtonKind(study),
      // These were sent while the clock was ahead. They render as nothing, so the outbox deletes them.
      "too-early": { render: () => undefined },
    });
  }

  listen(client: Client): void {
    this.#unsubscribe = this.study.outbox.onStale((serverId, keyStart) => {
      this.outbox.stale.mark(serverId, keyStart);
      const guild = client.guilds.cache.get(serverId);
      if (guild) this.#refreshSoon(guild);
    });
    client.on(Events.GuildCreate, (guild) => {
      this.#start(guild, "joined", async () => this.study.retention.recordJoin(guild.id));
      this.#startJobs(guild);
    });
    client.on(Events.ThreadDelete, ({ guildId }) => this.#questionsCheckedAt.delete(guildId));
  }

  async sendWhatIsDue(client: Client<true>): Promise<void> {
    for (const guild of client.guilds.cache.values()) this.#startJobs(guild);
    await this.#queues.waitUntilIdle();
  }

  async stop(): Promise<void> {
    this.#unsubscribe?.();
    for (const timer of this.#waiting.values()) clearTimeout(timer);
    await this.#queues.waitUntilIdle();
  }

  /** Acts on new settings without waiting for the next tick. */
  applySettings(guild: Guild): void {
    this.sender.retryNow(guild.id);
    this.#board.checkAgain(guild.id);
    this.#startJobs(guild);
  }

  /** A burst of changes leads to one edit of each message. */
  #refreshSoon(guild: Guild): void {
    if (this.#waiting.has(guild.id)) return;
    const earliest = (this.#refreshedAt.get(guild.id) ?? -Infinity) + GAP_BETWEEN_PASSES_MS;
    const refresh = (): void => {
      this.#waiting.delete(guild.id);
      this.#refreshedAt.set(guild.id, performance.now());
      this.#start(guild, "questions", () => postQuestions(this, guild));
      this.#startEdits(guild);
    };
    this.#waiting.set(guild.id, setTimeout(refresh, Math.max(EDIT_DELAY_MS, earliest - performance.now())));
  }

  postNow(guild: Guild, exercise: Listing, channelId: string): Promise<DailyPost> {
    return this.#queues.run(guild.id, "daily", () => postNow(this, guild, exercise, channelId));
  }

  /** Posts the stored questions and thanks now. What fails is tried again at a later tick. */
  postQuestions(guild: Guild): Promise<void> {
    return this.#queues.run(guild.id, "questions", () => postQuestions(this, guild));
  }

  /** In an outage a server can come without its channels, which would look like their deletion. */
  #start(guild: Guild, job: string, work: () => Promise<void>): void {
    if (guild.available) this.#queues.start(guild.id, job, work);
  }

  #startJobs(guild: Guild): void {
    const { study } = this;
    // After a new message the board may show a new week, and may no longer be last in its channel.
    const refreshBoard = (): void => {
      this.#board.checkAgain(guild.id);
      this.#startEdits(guild);
    };
    this.#start(guild, "daily", async () => {
      await greet(this, guild);
      const hasSent = await sendDailyMessages(this, guild);
      await warnModerators(this, guild, "daily");
      if (!hasSent) return;
      refreshBoard();
      this.#start(guild, "reminders", () => sendReminders(this, guild));
    });
    this.#start(guild, "winners", async () => {
      if (await announceWinners(this, guild)) refreshBoard();
    });
    this.#start(guild, "questions", () => postQuestions(this, guild));
    this.#start(guild, "reminders", () => sendReminders(this, guild));
    this.#start(guild, "streaks", () => study.servers.updateStreaks(guild.id));
    this.#start(guild, "members", async () => {
      this.sender.forgetOldProblems(guild.id);
      const hasChanged = await checkSomeMembers(study, guild);
      const [now, checkedAt] = [study.clock.now(), this.#questionsCheckedAt.get(guild.id) ?? -Infinity];
      if (!hasChanged && Math.abs(now - checkedAt) < CHECK_QUESTIONS_EVERY) return;
      this.#questionsCheckedAt.set(guild.id, now);
      await closeAbandonedQuestions(study, guild);
      this.#startEdits(guild);
    });
    this.#startEdits(guild);
  }

  #startEdits(guild: Guild): void {
    this.#start(guild, "edits", async () => {
      await this.#board.refresh(guild);
      await warnModerators(this, guild, "board");
      await this.outbox.update(guild);
    });
  }
}

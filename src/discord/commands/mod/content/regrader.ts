import { type Client, channelLink, type Guild } from "discord.js";
import type { LatePass, RegradeResult } from "../../../../study/regrades.js";
import type { Action, Feature } from "../../../framework/feature.js";
import { addNote } from "../../../framework/replies.js";
import { type ModServices, memberOf } from "../../../framework/services.js";
import type { Sender } from "../../../outbox/sender.js";
import { notice, type View } from "../../../ui/message.js";
import { boldTitle, escapeText, lines, plural } from "../../../ui/text.js";

function latePassView(guild: Guild, { exercise, points, bonus }: LatePass, channelId: string | null): View {
  return notice(
    lines(
      `✅ Your answer to ${boldTitle(exercise)} in **${escapeText(guild.name)}** was graded again, and it passes. It counts for the day on which you sent it.`,
      points + bonus > 0 && `⭐ **+${plural(points + bonus, "point")}**.`,
      channelId !== null && `[Go to the group](${channelLink(channelId, guild.id)})`,
    ),
  );
}

/** `untold` counts the members who now pass and whom no DM reached. */
export type RegradeOutcome = RegradeResult & { untold: number };

/** Starts regrades, and tells the members who now pass. */
export class Regrader implements Feature {
  readonly #stopping = new AbortController();

  constructor(
    private readonly services: ModServices,
    private readonly sender: Sender,
  ) {}

  /** Resolves with undefined if the regrade was interrupted. A later tick then runs it again. */
  start(guild: Guild, exerciseId: string): Promise<RegradeOutcome | undefined> {
    this.services.study.regrades.request(guild.id, exerciseId);
    return this.#run(guild, exerciseId);
  }

  /** Runs the regrades that were interrupted, without waiting for them. */
  resume(client: Client<true>): void {
    for (const { serverId, exerciseId } of this.services.study.regrades.waiting()) {
      const guild = client.guilds.cache.get(serverId);
      if (guild?.available) void this.#run(guild, exerciseId);
    }
  }

  /** A member whom no DM reached learns of their pass above their next reply. */
  beforeAction(action: Action): void {
    const { study } = this.services;
    const who = memberOf(action);
    const ids = study.regrades.untold(who).slice(0, 3);
    if (ids.length === 0) return;
    const titles = ids.flatMap((id) => study.courseOf(who.serverId).exercise(id) ?? []).map(boldTitle);
    const text = `-# Good news: your earlier answer to ${titles.join(", ") || "an exercise"} was graded again, and it passes.`;
    addNote(action, text, () => study.regrades.markTold(who, ids));
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.services.study.regrades.whenIdle();
  }

  async #run(guild: Guild, exerciseId: string): Promise<RegradeOutcome | undefined> {
    const { study, grader, logger } = this.services;
    const { signal } = this.#stopping;
    const untold = new Set<string>();
    const onPass = async (pass: LatePass): Promise<void> => {
      if (!(await this.#tell(guild, pass))) untold.add(pass.attempt.userId);
    };
    try {
      const result = await study.regrades.run(guild.id, exerciseId, { grader, signal, onPass });
      return { ...result, untold: untold.size };
    } catch (error) {
      if (!signal.aborted) logger.warn({ err: error }, "A regrade was interrupted, and will run again");
      return undefined;
    }
  }

  async #tell(guild: Guild, pass: LatePass): Promise<boolean> {
    const { study } = this.services;
    const { attempt, exercise } = pass;
    if (study.members.profile(attempt).departed) return false;
    const view = latePassView(guild, pass, study.servers.settings(guild.id).dailyChannelId);
    const isTold = (await this.sender.dm(guild, attempt, view)) === "sent";
    if (isTold) study.regrades.markTold(attempt, [exercise.id]);
    return isTold;
  }
}

import type { Client, Guild } from "discord.js";
import pTimeout from "p-timeout";
import type { Logger } from "pino";
import { MemberError } from "../member-error.js";
import type { MemberStudy } from "../practice/member-study.js";
import type { Member } from "../study/study.js";
import { MINUTE } from "../time/clock.js";
import { questionChannel, requireMayAskIn } from "./commands/submit/help/question-thread.js";
import type { Feature } from "./framework/feature.js";
import { checkListedMembers, fetchMember } from "./jobs/check-membership.js";

const ASK_EVERY = 5 * MINUTE;
const LONGEST_WAIT_MS = 2000;

/** What only Discord knows about a member who acts outside it. */
export class Membership implements Feature {
  #client?: Client;
  /** A check that failed stays here for a while, so that an outage does not delay each request. */
  readonly #checks = new Map<string, Promise<unknown>>();

  constructor(
    private readonly study: MemberStudy,
    private readonly logger: Logger,
  ) {}

  listen(client: Client): void {
    this.#client = client;
  }

  /** While Discord does not answer, what it said last counts. */
  async isMember(who: Member): Promise<boolean> {
    const { members } = this.study;
    const guild = this.#client?.guilds.cache.get(who.serverId);
    if (this.#client?.isReady() && !guild) return false;
    if (guild && members.unchecked(who.serverId, ASK_EVERY, [who.userId]).length > 0)
      await this.#check(guild, who);
    return !members.profile(who).departed;
  }

  /** Rejects with a `MemberError` if a question of theirs about this exercise could not be posted. */
  async requireMayAsk(who: Member, exerciseId: string): Promise<void> {
    const guild = this.#client?.guilds.cache.get(who.serverId);
    const member = guild && (await fetchMember(guild, who.userId).catch(() => undefined));
    if (!guild || !member) throw new MemberError("I can't reach Discord right now. Try again in a minute.");
    requireMayAskIn(questionChannel(this.study, guild, exerciseId, ""), member);
  }

  #check(guild: Guild, who: Member): Promise<unknown> {
    const key = `${who.serverId}/${who.userId}`;
    const forget = () => this.#checks.delete(key);
    const ask = () =>
      checkListedMembers(this.study, guild, ASK_EVERY, () => [who]).then(forget, (error: unknown) => {
        this.logger.debug({ err: error }, "Could not ask Discord about a member");
        setTimeout(forget, ASK_EVERY).unref();
      });
    const check = this.#checks.get(key) ?? pTimeout(ask(), { milliseconds: LONGEST_WAIT_MS, message: false });
    this.#checks.set(key, check);
    return check;
  }
}

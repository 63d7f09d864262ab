import type { Client } from "discord.js";
import pTimeout from "p-timeout";
import type { Logger } from "pino";
import type { Member, Study } from "../study/study.js";
import { MINUTE } from "../time/clock.js";
import type { Feature } from "./framework/feature.js";
import { checkListedMembers } from "./jobs/check-membership.js";

const ASK_EVERY = 5 * MINUTE;
const LONGEST_WAIT_MS = 2000;

/**
 * Says whether someone who acts outside Discord is still in their server. While Discord does not answer,
 * what it said last counts.
 */
export function membership(
  study: Study,
  logger: Logger,
): Feature & { isMember(who: Member): Promise<boolean> } {
  let client: Client | undefined;
  return {
    listen(given) {
      client = given;
    },
    async isMember(who) {
      const guild = client?.guilds.cache.get(who.serverId);
      if (client?.isReady() && !guild) return false;
      if (guild && study.members.unchecked(who.serverId, ASK_EVERY, [who.userId]).length > 0) {
        const checking = checkListedMembers(study, guild, ASK_EVERY, () => [who]).catch((error: unknown) =>
          logger.debug({ err: error }, "Could not ask Discord about a member"),
        );
        await pTimeout(checking, { milliseconds: LONGEST_WAIT_MS, message: false });
      }
      return !study.members.profile(who).departed;
    },
  };
}

// Without a privileged intent Discord does not say who leaves or returns, so the bot asks now and then.

import { type Guild, type GuildMember, RESTJSONErrorCodes } from "discord.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { Member } from "../../study/study.js";
import { HOUR } from "../../time/clock.js";
import { unlessRefused } from "../framework/replies.js";

const ROUTINE_CHECK = { age: 6 * HOUR, limit: 5 };
/** When a member has left, another moves up onto the board and needs checking too. */
const MOST_ROUNDS = 3;

/** Undefined if they are not in the server. */
export function fetchMember(guild: Guild, userId: string): Promise<GuildMember | undefined> {
  const request = guild.members.fetch({ user: userId, force: true, cache: false });
  return unlessRefused(request, RESTJSONErrorCodes.UnknownMember, RESTJSONErrorCodes.UnknownUser);
}

/** Asks Discord about each member. True if one of them has left, returned or changed their name. */
async function checkMembers(study: MemberStudy, guild: Guild, members: Member[]): Promise<boolean> {
  let hasChanged = false;
  for (const who of members) {
    const found = await fetchMember(guild, who.userId);
    if (study.members.checked(who, found?.displayName)) hasChanged = true;
  }
  return hasChanged;
}

/** Checks the members on a board who were not checked within `age`. True if a row changed. */
export async function checkListedMembers(
  study: MemberStudy,
  guild: Guild,
  age: number,
  rows: () => { userId: string }[],
): Promise<boolean> {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const userIds = rows().map(({ userId }) => userId);
    if (!(await checkMembers(study, guild, study.members.unchecked(guild.id, age, userIds))))
      return round > 0;
  }
  return true;
}

/** Checks the few members whose last check is oldest, including those who left. True if anything changed. */
export function checkSomeMembers(study: MemberStudy, guild: Guild): Promise<boolean> {
  return checkMembers(study, guild, study.members.unchecked(guild.id, ROUTINE_CHECK.age, ROUTINE_CHECK));
}

import { type GuildMember, RESTJSONErrorCodes, roleMention } from "discord.js";
import { selfServiceRoleOf } from "../../../../study/settings.js";
import { Refusal } from "../../../framework/errors.js";
import type { Feature } from "../../../framework/feature.js";
import { defer, ignorePress, isDiscordError, respond } from "../../../framework/replies.js";
import { memberOf, type Services } from "../../../framework/services.js";
import { refusalText } from "../../../outbox/problems.js";
import { type Sender, wasRefused } from "../../../outbox/sender.js";
import { notice } from "../../../ui/message.js";
import { roleOrderText, roleProblem } from "./role-rules.js";

/** Rejects with a `Refusal` that names the role if Discord does not allow the change. */
async function setRole(
  { guild, id }: GuildMember,
  role: string,
  has: boolean,
  reason: string,
): Promise<void> {
  const change = { user: id, role, reason };
  await (has ? guild.members.addRole(change) : guild.members.removeRole(change)).catch((error: unknown) => {
    if (isDiscordError(error, RESTJSONErrorCodes.MissingPermissions)) throw new Refusal(roleOrderText(role));
    throw error;
  });
}

/** Gives members the ping role when they press its button, and the roles that their lessons have earned. */
export function giveRolesFeature({ study }: Services, sender: Sender): Feature {
  /** The changes of the ping role that are under way, so that a double press makes one. */
  const changing = new Set<string>();
  return {
    buttons: {
      async "ping-role"(press) {
        const { guild, member } = press;
        const settings = study.servers.settings(guild.id);
        const roleId = selfServiceRoleOf(settings);
        if (!roleId)
          throw new Refusal("The moderators have turned this button off. `/me reminder` still works.");
        const cannot = (why: string) =>
          new Refusal(`I can't change that role. Please show this to a moderator.\n\n${why}`);
        const problem = roleProblem(guild, roleId, settings.moderatorRoleId);
        if (problem) throw cannot(problem);
        const key = `${guild.id}/${member.id}`;
        if (changing.has(key)) return ignorePress(press);
        changing.add(key);
        const hadRole = member.roles.cache.has(roleId);
        try {
          await defer(press);
          await sender.insist(guild.id, ["roles", roleId], () =>
            setRole(member, roleId, !hadRole, "The member pressed the button"),
          );
        } catch (error) {
          if (error instanceof Refusal) throw cannot(error.message);
          throw wasRefused(error) ? cannot(refusalText(error)) : error;
        } finally {
          changing.delete(key);
        }
        const text = hadRole
          ? "🔕 I no longer ping you with the daily exercise."
          : `🔔 You have the role ${roleMention(roleId)}, so I ping you with each daily exercise.`;
        await respond(press, notice(`${text} Press the button again to undo this.`));
      },
    },

    // An action brings the member's roles with it, so this also reaches those who finished before a role was set.
    async afterAction(action) {
      const { guild, member } = action;
      const [who, joinedAt] = [memberOf(action), member.joinedTimestamp];
      const given = study.lessonRoles.given(who, joinedAt);
      const notGiven = study.lessonRoles.of(guild.id).filter(({ roleId }) => !given.includes(roleId));
      if (notGiven.length === 0) return;
      const finished = study.progress.finishedLessons(who).length;
      const { moderatorRoleId } = study.servers.settings(guild.id);
      for (const { roleId, lessons } of notGiven) {
        if (finished < lessons || roleProblem(guild, roleId, moderatorRoleId)) continue;
        const give = () => setRole(member, roleId, true, `Finished ${lessons} lessons`);
        if (member.roles.cache.has(roleId) || (await sender.attempt(guild.id, ["roles", roleId], give)))
          study.lessonRoles.markGiven(who, joinedAt, roleId);
      }
    },
  };
}

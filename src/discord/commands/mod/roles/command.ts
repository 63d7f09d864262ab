import { type Guild, type Role, roleMention } from "discord.js";
import { selfServiceRoleOf } from "../../../../study/settings.js";
import type { Study } from "../../../../study/study.js";
import { Refusal } from "../../../framework/errors.js";
import type { Action } from "../../../framework/feature.js";
import { deferReplace, replace } from "../../../framework/replies.js";
import { option, type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { type Posting, postFor } from "../../../jobs/posting.js";
import { buttonId, selectId } from "../../../routes.js";
import { button, buttonRows, COLOUR, card, notice, selectRow, type View } from "../../../ui/message.js";
import { lines, paragraphs, plural } from "../../../ui/text.js";
import { countHiddenChannels, roleProblem, whyBeyondModerator, whyUnsafe } from "./role-rules.js";

const MOST_LESSON_ROLES = 10;

function rolesView(study: Study, guild: Guild): View {
  const settings = study.servers.settings(guild.id);
  const [lessonRoles, pingRoleId] = [study.lessonRoles.of(guild.id), selfServiceRoleOf(settings)];
  const givenIds = [...lessonRoles.map(({ roleId }) => roleId), ...(pingRoleId ? [pingRoleId] : [])];
  const problems = new Set(givenIds.flatMap((id) => roleProblem(guild, id, settings.moderatorRoleId) ?? []));
  const rules = lessonRoles.map(
    ({ roleId, lessons }) => `${roleMention(roleId)} for ${plural(lessons, "lesson")}`,
  );
  const removable = lessonRoles.map(({ roleId }) => ({
    label: guild.roles.cache.get(roleId)?.name ?? "A deleted role",
    value: roleId,
  }));
  return card({
    color: problems.size > 0 ? COLOUR.notice : COLOUR.info,
    title: "🎖️ Roles",
    description: paragraphs(...[...problems].map((problem) => `⚠️ ${problem}`)),
    fields: [
      {
        name: "For finishing lessons",
        value: lines(...rules, "To add one, give `/mod roles` a `role` and a number of `lessons`."),
      },
      {
        name: "The ping role",
        value: pingRoleId
          ? `Members can take ${roleMention(pingRoleId)} with a button under each week's opener.`
          : "Only moderators give it out.",
      },
    ],
    components: [
      ...buttonRows(
        pingRoleId
          ? [
              button("Post the button here", buttonId("mod-ping-post")),
              button("Turn the button off", buttonId("mod-ping-role", { state: "off" })),
            ]
          : [button("Let members take the ping role", buttonId("mod-ping-role", { state: "on" }))],
      ),
      ...(removable.length > 0
        ? [selectRow(selectId("mod-role-remove"), "Stop giving a role…", removable)]
        : []),
    ],
  });
}

function uncheckedView(roleId: string, lessons: number | undefined, hiddenChannels: number): View {
  return notice(
    paragraphs(
      `⚠️ I can't see ${plural(hiddenChannels, "channel")} of this server, so I could not check what ${roleMention(roleId)} may do there.`,
      "Make sure that it opens no staff channel, and has no permission such as **Manage Messages** in one. Nothing is changed until you confirm.",
    ),
    button("I have checked: give it out", buttonId("mod-role-confirm", { roleId, lessons })),
  );
}

export function rolesSubcommand(study: Study, posting: Posting): Subcommand {
  const show = (action: Action): Promise<void> => replace(action, rolesView(study, action.guild));

  function requireRoom(serverId: string, role: Role, lessons: number): void {
    const inCourse = study.content.libraryOf(serverId).lessons.length;
    if (lessons > inCourse)
      throw new Refusal(`The course has ${plural(inCourse, "lesson")}. Give a lower number.`);
    if (study.lessonRoles.of(serverId).filter(({ roleId }) => roleId !== role.id).length >= MOST_LESSON_ROLES)
      throw new Refusal(`I give at most ${MOST_LESSON_ROLES} roles. Remove one in \`/mod roles\` first.`);
  }

  /** Starts to give out the role: for `lessons` lessons, or without that as the ping role. */
  function giveOut(action: Action, role: Role, lessons?: number, isConfirmed = false): Promise<void> {
    const serverId = action.guildId;
    const { moderatorRoleId } = study.servers.settings(serverId);
    const reason = whyUnsafe(role, moderatorRoleId) ?? whyBeyondModerator(action.member, role);
    if (reason) throw new Refusal(`${reason}\n\nNothing was changed.`);
    if (lessons !== undefined) requireRoom(serverId, role, lessons);
    const hidden = countHiddenChannels(action.guild);
    if (hidden > 0 && !isConfirmed) return replace(action, uncheckedView(role.id, lessons, hidden));
    if (lessons === undefined) study.servers.configure(serverId, { selfServiceRoleId: role.id });
    else study.lessonRoles.save({ serverId, roleId: role.id, lessons });
    return show(action);
  }

  return {
    definition: subcommand(
      "roles",
      "Give roles for finishing lessons, or let members take the ping role",
      option("Role", "role", "The role to give"),
      option("Integer", "lessons", "How many lessons a member must finish for it", { min_value: 1 }),
    ),
    run(call) {
      const [role, lessons] = [call.options.getRole("role"), call.options.getInteger("lessons")];
      if (!role && lessons === null) return show(call);
      if (!role || lessons === null) throw new Refusal("Give both a `role` and a number of `lessons`.");
      return giveOut(call, role, lessons);
    },
    buttons: {
      "mod-ping-role"(press, { state }) {
        if (state === "off") {
          study.servers.configure(press.guildId, { selfServiceRoleId: null });
          return show(press);
        }
        const role = press.guild.roles.cache.get(study.servers.settings(press.guildId).pingRoleId ?? "");
        if (!role) throw new Refusal("There is no ping role yet. Give `/mod setup` a `ping_role` first.");
        return giveOut(press, role);
      },
      "mod-role-confirm"(press, { roleId, lessons }) {
        const role = press.guild.roles.cache.get(roleId);
        if (!role) throw new Refusal("That role was deleted. Choose another in `/mod roles`.");
        return giveOut(press, role, lessons, true);
      },
      async "mod-ping-post"(press) {
        if (!selfServiceRoleOf(study.servers.settings(press.guildId))) return show(press);
        await deferReplace(press);
        // The key names the pressed message, so that a double press posts one.
        await postFor(posting, press, `ping-button:${press.message.id}`);
      },
    },
    selects: {
      "mod-role-remove"(selection) {
        for (const roleId of selection.values) study.lessonRoles.remove(selection.guildId, roleId);
        return show(selection);
      },
    },
  };
}

import { PermissionFlagsBits, roleMention } from "discord.js";
import type { MemberStudy } from "../../../practice/member-study.js";
import type { Action, Autocomplete, Feature } from "../../framework/feature.js";
import { type Subcommand, withSubcommands } from "../../framework/subcommands.js";

export const managesServer = (interaction: Action | Autocomplete): boolean =>
  interaction.memberPermissions.has(PermissionFlagsBits.ManageGuild);

const moderatorRoleOf = (study: MemberStudy, { guild }: Action | Autocomplete) =>
  guild.roles.cache.get(study.servers.settings(guild.id).moderatorRoleId ?? "");

export function isModerator(study: MemberStudy, interaction: Action | Autocomplete): boolean {
  const role = moderatorRoleOf(study, interaction);
  return managesServer(interaction) || (role !== undefined && interaction.member.roles.cache.has(role.id));
}

/**
 * Every command, suggestion, button, menu and form of `subcommands` is for moderators only. /mod has no
 * default permissions, because Discord would then hide it from the moderator role.
 */
export function modFeature(study: MemberStudy, subcommands: Subcommand[]): Feature {
  return withSubcommands("mod", "For moderators: run the study group", subcommands, (interaction) => {
    if (isModerator(study, interaction)) return undefined;
    const role = moderatorRoleOf(study, interaction);
    return `That is for moderators: it needs the **Manage Server** permission${role ? ` or the ${roleMention(role.id)} role` : ""}.`;
  });
}

import { type Guild, type GuildMember, PermissionsBitField, type Role, roleMention } from "discord.js";

const MODERATING = new PermissionsBitField([
  "Administrator",
  "ManageGuild",
  "ManageRoles",
  "ManageChannels",
  "ManageMessages",
  "ManageThreads",
  "ManageWebhooks",
  "ManageNicknames",
  "ManageEvents",
  "ManageGuildExpressions",
  "PinMessages",
  "MentionEveryone",
  "KickMembers",
  "BanMembers",
  "ModerateMembers",
  "MuteMembers",
  "DeafenMembers",
  "MoveMembers",
  "ViewAuditLog",
]);

/** What the role allows beyond what everyone may do, in the server or in any one channel. */
function moderatingPermissions({ id, guild, permissions }: Role): string[] {
  const inChannels = guild.channels.cache.map((channel) =>
    channel.isThread() ? 0n : (channel.permissionOverwrites.cache.get(id)?.allow.bitfield ?? 0n),
  );
  const extra = permissions.bitfield & ~guild.roles.everyone.permissions.bitfield;
  const granted = inChannels.reduce((all, each) => all | each, extra);
  return new PermissionsBitField(granted & MODERATING.bitfield)
    .toArray()
    .map((name) => `**${name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").replace("Guild", "Server")}**`);
}

/** Why members must not get this role from the bot. It is asked again each time, because roles change. */
export function whyUnsafe(role: Role, moderatorRoleId: string | null): string | undefined {
  const name = roleMention(role.id);
  if (role.id === role.guild.id) return "Everyone has @everyone already. Choose another role.";
  if (role.managed)
    return `${name} belongs to an app or to Discord, so nobody can give it. Choose another role.`;
  if (role.id === moderatorRoleId) return `${name} is Dunder's moderator role. Choose another role.`;
  const permissions = moderatingPermissions(role);
  if (permissions.length === 0) return undefined;
  return `${name} carries moderating permissions: ${permissions.join(", ")}. Choose a role without them.`;
}

/** Discord does not show the bot what a role may do in these channels. */
export const countHiddenChannels = (guild: Guild): number =>
  guild.channels.cache.filter((channel) => !channel.isThread() && !channel.viewable).size;

/** A moderator must not use the bot to give out a role that they could not give themselves. */
export function whyBeyondModerator(moderator: GuildMember, role: Role): string | undefined {
  if (moderator.id === role.guild.ownerId) return undefined;
  if (!moderator.permissions.has("ManageRoles"))
    return "You need the **Manage Roles** permission yourself to have me give out a role.";
  if (moderator.roles.highest.comparePositionTo(role) > 0) return undefined;
  return `${roleMention(role.id)} is not below your own highest role, so you could not give it yourself.`;
}

export const roleOrderText = (roleId: string): string =>
  `Discord lets me give only the roles below my own. In Server Settings → Roles, drag my role above ${roleMention(roleId)}.`;

/** Why the bot cannot give this role now, and what a moderator can do about it, in Markdown. */
export function roleProblem(
  guild: Guild,
  roleId: string,
  moderatorRoleId: string | null,
): string | undefined {
  const role = guild.roles.cache.get(roleId);
  const { me } = guild.members;
  if (!role) return "The role was deleted.";
  const unsafe = whyUnsafe(role, moderatorRoleId);
  if (unsafe) return unsafe;
  if (!me?.permissions.has("ManageRoles"))
    return "I need the **Manage Roles** permission, which my invite does not ask for. In Server Settings → Roles, turn it on for my role.";
  return me.roles.highest.comparePositionTo(role) > 0 ? undefined : roleOrderText(roleId);
}

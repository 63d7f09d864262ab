import { z } from "zod";
import type { Role } from "../guild.js";
import { includes } from "../permissions.js";
import { Refused, refuse } from "../refusal.js";
import { text, validate } from "../rules/validate.js";
import type { Server } from "../server.js";
import type { World } from "../world.js";
import type { Request, Routes } from "./route.js";

const newRole = z.object({
  name: text(100),
  permissions: z.string().regex(/^\d+$/).optional(),
  mentionable: z.boolean().optional(),
});

/** Creating roles and giving them to members. */
export function roleRoutes(world: World): Routes {
  function managedServer(serverId: string): Server {
    const server = world.serverWithBot(serverId);
    const { permissions } = server.bot;
    if (!includes(permissions, "ManageRoles") && !includes(permissions, "Administrator"))
      throw new Refused("missingPermissions", "ManageRoles");
    return server;
  }

  function assignableRole(server: Server, roleId: string): Role {
    const role = server.roles.get(roleId);
    if (!role || role === server.everyone) throw new Refused("unknownRole");
    const highest = Math.max(...server.bot.roles.map(({ position }) => position));
    if (role.managed || role.position >= highest)
      throw new Refused("missingPermissions", `${role.name} is not below the bot's highest role`);
    return role;
  }

  const assign = (has: boolean) => (_: Request, serverId: string, userId: string, roleId: string) => {
    const server = managedServer(serverId);
    const role = assignableRole(server, roleId);
    const member = server.members.get(userId) ?? refuse("unknownMember");
    member.roles = [...member.roles.filter((each) => each !== role), ...(has ? [role] : [])];
    return undefined;
  };

  return {
    "POST /guilds/:guild/roles": ({ body }, serverId) => {
      const server = managedServer(serverId);
      const { name, permissions = server.everyone.permissions, mentionable } = validate(newRole, body);
      return server.addRole(name, { permissions: BigInt(permissions), mentionable, belowBot: true });
    },
    "PUT /guilds/:guild/members/:user/roles/:role": assign(true),
    "DELETE /guilds/:guild/members/:user/roles/:role": assign(false),
  };
}

import { expect, it } from "vitest";
import type { Message } from "../../../../src/fake-discord/index.js";
import { startGroup, whoIs } from "../../../support/group.js";
import { submit as record, testCourse } from "../../../support/study.js";
import { press } from "../../../support/study-room.js";
import { wholeText } from "../../../support/whole-text.js";

async function startWithRoles() {
  const group = await startGroup({ course: testCourse(1) });
  const { server } = group;
  const role = server.addRole("Graduate", { belowBot: true, mentionable: true });
  const admins = server.addRole("Role managers", { permissions: ["ManageGuild", "ManageRoles"] });
  return { ...group, role, admins, manager: server.join("max", { roles: [admins] }) };
}

it("gives a role for finished lessons once the bot may, also to those who finished before", async () => {
  const { ada, server, bot, role, manager } = await startWithRoles();
  const ben = server.join("ben");
  record(bot.study, whoIs(ada), "e1");
  expect(wholeText(await manager.command("mod roles", { role, lessons: 1 }).reply())).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    🎖️ Roles
    ⚠️ I need the **Manage Roles** permission, which my invite does not ask for. In Server Settings → Roles, turn it on for my role.
    For finishing lessons
    <@&ID> for 1 lesson
    To add one, give /mod roles a \`role\` and a number of \`lessons\`.
    The ping role
    Only moderators give it out.
    [Let members take the ping role]
    [Stop giving a role…]"
  `);
  server.grantBot("ManageRoles");
  await Promise.all([ben.command("progress").reply(), ada.command("progress").reply()]);
  await expect.poll(() => ada.roles).toEqual([role]);
  expect(ben.roles).toEqual([]);

  const list = await manager.command("mod roles").reply();
  expect(wholeText(list)).toMatchInlineSnapshot(`
    "🎖️ Roles
    For finishing lessons
    <@&ID> for 1 lesson
    To add one, give /mod roles a \`role\` and a number of \`lessons\`.
    The ping role
    Only moderators give it out.
    [Let members take the ping role]
    [Stop giving a role…]"
  `);
  expect(list.text).toContain(`<@&${role.id}>`);
  expect((await manager.select(list, role.id).reply()).text).not.toContain(role.id);
});

it("refuses a role with moderating permissions, or one that the moderator could not give", async () => {
  const { server, general, bot, role, manager, moderator } = await startWithRoles();
  const kickers = server.addRole("Kickers", { belowBot: true, permissions: ["KickMembers"] });
  const cleaners = server.addRole("Cleaners", { belowBot: true });
  general.allow(cleaners, "ManageMessages");
  const high = server.addRole("High");
  const offer = async (member = manager, offered = role) =>
    wholeText(await member.command("mod roles", { role: offered, lessons: 1 }).reply());
  expect(await offer(manager, kickers)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    <@&ID> carries moderating permissions: **Kick Members**. Choose a role without them.

    Nothing was changed."
  `);
  expect(await offer(manager, cleaners)).toMatchInlineSnapshot(`
    "<@&ID> carries moderating permissions: **Manage Messages**. Choose a role without them.

    Nothing was changed."
  `);
  expect(await offer(manager, server.everyone)).toMatchInlineSnapshot(`
    "Everyone has @everyone already. Choose another role.

    Nothing was changed."
  `);
  expect(await offer(manager, high)).toMatchInlineSnapshot(`
    "<@&ID> is not below your own highest role, so you could not give it yourself.

    Nothing was changed."
  `);
  expect(await offer(moderator)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    You need the **Manage Roles** permission yourself to have me give out a role.

    Nothing was changed."
  `);
  expect(bot.study.lessonRoles.of(server.id)).toEqual([]);
});

it("explains the role order when the role is above the bot's", async () => {
  const { server } = await startWithRoles();
  server.grantBot("ManageRoles");
  const above = server.addRole("Above");
  const owner = server.join("owner", { moderator: true });
  expect(
    wholeText(await owner.command("mod roles", { role: above, lessons: 1 }).reply()),
  ).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    🎖️ Roles
    ⚠️ Discord lets me give only the roles below my own. In Server Settings → Roles, drag my role above <@&ID>.
    For finishing lessons
    <@&ID> for 1 lesson
    To add one, give /mod roles a \`role\` and a number of \`lessons\`.
    The ping role
    Only moderators give it out.
    [Let members take the ping role]
    [Stop giving a role…]"
  `);
});

it("says whose account needs two-factor authentication when the server requires it", async () => {
  const { ada, server, daily, discord, role, manager, setUp, tickAt } = await startWithRoles();
  server.grantBot("ManageRoles");
  await setUp({ daily_channel: daily, ping_role: role });
  await press(manager, await manager.command("mod roles").reply(), "Let members take the ping role");
  await tickAt("2027-01-11 09:00");
  discord.faults.refuse(`/roles/${role.id}`, "twoFactorRequired");
  const refused = await press(ada, daily.messages[0] as Message, "Ping me daily");
  expect(wholeText(refused)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    I can't change that role. Please show this to a moderator.

    Discord refused it: Two factor is required for this operation (60003). This server requires two-factor authentication for moderation, so the person who created this bot must turn it on for their own Discord account."
  `);
  expect(ada.roles).toEqual([]);
});

it("lets members take and drop the ping role, but not another role that replaces it", async () => {
  const { ada, server, daily, role, admins, manager, setUp, tickAt } = await startWithRoles();
  server.grantBot("ManageRoles");
  await setUp({ daily_channel: daily, ping_role: role });
  await press(manager, await manager.command("mod roles").reply(), "Let members take the ping role");
  await tickAt("2027-01-11 09:00");
  const opener = daily.messages[0] as Message;
  await press(ada, opener, "Ping me daily");
  expect(ada.roles).toEqual([role]);
  await press(ada, opener, "Ping me daily");
  expect(ada.roles).toEqual([]);
  await setUp({ ping_role: admins });
  expect(wholeText(await press(ada, opener, "Ping me daily"))).toMatchInlineSnapshot(
    `"The moderators have turned this button off. /me reminder still works."`,
  );
});

it("asks first about a role whose permissions in a hidden channel it cannot check", async () => {
  const { server, bot, role, manager } = await startWithRoles();
  const staff = server.addChannel("staff");
  staff.allow(role, "ViewChannel", "ManageMessages");
  staff.deny(server.everyone, "ViewChannel");
  const question = await manager.command("mod roles", { role, lessons: 1 }).reply();
  expect(wholeText(question)).toMatchInlineSnapshot(`
    "-# If my messages show no text, turn on **link previews** (embeds) in your Discord settings.
    ⚠️ I can't see 1 channel of this server, so I could not check what <@&ID> may do there.

    Make sure that it opens no staff channel, and has no permission such as **Manage Messages** in one. Nothing is changed until you confirm.
    [I have checked: give it out]"
  `);
  expect(bot.study.lessonRoles.of(server.id)).toEqual([]);
  await press(manager, question, "I have checked: give it out");
  expect(bot.study.lessonRoles.of(server.id)).toMatchObject([{ roleId: role.id, lessons: 1 }]);
});

it("goes on after a refused role, waits before it tries again, and leaves off a role that was removed", async () => {
  const { ada, server, bot, discord, clock, role, manager } = await startWithRoles();
  server.grantBot("ManageRoles");
  const second = server.addRole("Second", { belowBot: true });
  for (const each of [role, second]) await manager.command("mod roles", { role: each, lessons: 1 }).reply();
  record(bot.study, whoIs(ada), "e1");
  discord.faults.refuse(`/roles/${role.id}`, "missingPermissions");
  const act = () => ada.command("progress").reply();
  await act();
  await expect.poll(() => ada.roles).toEqual([second]);
  await act();
  expect(wholeText(await manager.command("mod setup").reply()).split("\n")[1]).toMatchInlineSnapshot(
    `"⚠️ **Roles:** Discord lets me give only the roles below my own. In Server Settings → Roles, drag my role above <@&ID>."`,
  );
  expect(discord.requests(`/roles/${role.id}`)).toHaveLength(1);

  ada.roles = [];
  clock.set("2027-01-11 08:05");
  await act();
  await bot.restart();
  expect(ada.roles).toEqual([role]);
  expect((await manager.command("mod setup").reply()).text).not.toContain("⚠️");
});

it("shows a refused role at every look, until nothing has been refused for a day", async () => {
  const { ada, server, bot, discord, role, manager, tickAt } = await startWithRoles();
  server.grantBot("ManageRoles");
  await manager.command("mod roles", { role, lessons: 1 }).reply();
  record(bot.study, whoIs(ada), "e1");
  discord.faults.refuse(`/roles/${role.id}`, "missingPermissions");
  await ada.command("progress").reply();
  const look = () => manager.command("mod setup").reply();
  const hasWarning = async (message: Promise<Message>) => (await message).text.includes("⚠️ **Roles:**");
  await expect.poll(() => hasWarning(look())).toBe(true);
  expect(await hasWarning(press(manager, await look(), "Check again"))).toBe(true);
  await bot.restart();
  await tickAt("2027-01-12 07:59");
  expect(await hasWarning(look())).toBe(true);
  await tickAt("2027-01-12 08:01");
  expect(await hasWarning(look())).toBe(false);
});

it("changes the ping role once for a double press", async () => {
  const { ada, server, daily, bot, discord, role, manager, setUp, tickAt } = await startWithRoles();
  server.grantBot("ManageRoles");
  await setUp({ daily_channel: daily, ping_role: role });
  await press(manager, await manager.command("mod roles").reply(), "Let members take the ping role");
  await tickAt("2027-01-11 09:00");
  const presses = [1, 2].map(() => ada.click(daily.messages[0] as Message, "Ping me daily"));
  await Promise.all(presses.map((each) => each.acknowledged()));
  await bot.restart();
  expect([ada.roles, discord.requests(`/roles/${role.id}`).length]).toEqual([[role], 1]);
});

it("posts the ping role's button once for a double press, and deletes it when it is turned off", async () => {
  const { server, general, bot, role, manager, setUp } = await startWithRoles();
  server.grantBot("ManageRoles");
  await setUp({ ping_role: role });
  const list = await press(
    manager,
    await manager.command("mod roles").reply(),
    "Let members take the ping role",
  );
  await Promise.all([1, 2].map(() => manager.click(list, "Post the button here").acknowledged()));
  await bot.restart();
  expect(general.messages.map(wholeText)).toMatchInlineSnapshot(`
    [
      "Would you like a ping with each daily exercise? This button turns it on and off.
    [Ping me daily]",
    ]
  `);
  await press(manager, list, "Turn the button off");
  await bot.tick();
  expect(general.messages).toEqual([]);
});

it.each(["a lesson role", "the ping role"])(
  "%s that members get cannot become the moderator role",
  async (use) => {
    const { server, bot, role, manager, setUp } = await startWithRoles();
    await setUp({ ping_role: role });
    const roles = await manager
      .command("mod roles", use === "a lesson role" ? { role, lessons: 1 } : {})
      .reply();
    if (use === "the ping role") await press(manager, roles, "Let members take the ping role");
    expect(wholeText(await manager.command("mod setup", { moderator_role: role }).reply())).toBe(
      "I give that role to members, so they would become moderators. Choose a role that only moderators have.\n\nNothing was changed: send the whole command again.",
    );
    expect(bot.study.servers.settings(server.id).moderatorRoleId).toBeNull();
  },
);

import { ChannelType } from "discord.js";
import type { SettingsChange } from "../../../study/servers.js";
import { selfServiceRoleOf } from "../../../study/settings.js";
import type { Study } from "../../../study/study.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, CommandCall } from "../../framework/feature.js";
import { POST_CHANNEL_TYPES } from "../../framework/permissions.js";
import { replace, whileWaiting } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import type { Publisher } from "../../jobs/scheduler.js";
import { buttonId } from "../../routes.js";
import { mainButton } from "../../ui/message.js";
import { readTime, readZone, suggestZones } from "../../ui/time-options.js";
import { managesServer } from "./command.js";
import { contentView } from "./content/content-view.js";
import { readPicks, readTyped, setupForm } from "./setup-form.js";
import { SWITCHES, setupView } from "./setup-view.js";

const FOR_POSTS = { channel_types: [...POST_CHANNEL_TYPES] };

const DEFINITION = subcommand(
  "setup",
  "Choose channels, time and roles; without options, see the settings",
  option("Channel", "daily_channel", "Where the daily exercise is posted", FOR_POSTS),
  option("Channel", "leaderboard_channel", "Where the leaderboard stands", FOR_POSTS),
  option("String", "time", "When to post, such as 9am or 18:30"),
  option("String", "timezone", "The group's time zone: type a city", { autocomplete: true }),
  option("Role", "ping_role", "Who is notified of each post"),
  option("Role", "moderator_role", "Who may use /mod without Manage Server"),
  option("Channel", "help_channel", "Where questions go that have no daily thread", {
    channel_types: [ChannelType.GuildText],
  }),
  option("Boolean", "sharing", "Whether members may post their results with the Share button"),
  option("Boolean", "course", "Whether to use Dunder's course. False leaves only your own content"),
);

/** Refuses before anything is saved, so that a command takes effect whole or not at all. */
function readOptions({ options }: CommandCall, now: number): SettingsChange {
  const [time, zone] = [options.getString("time"), options.getString("timezone")];
  const sharing = options.getBoolean("sharing");
  const given = {
    dailyChannelId: options.getChannel("daily_channel")?.id,
    boardChannelId: options.getChannel("leaderboard_channel")?.id,
    postMinute: time === null ? undefined : readTime(time),
    zone: zone === null ? undefined : readZone(zone, now),
    pingRoleId: options.getRole("ping_role")?.id,
    moderatorRoleId: options.getRole("moderator_role")?.id,
    helpChannelId: options.getChannel("help_channel")?.id,
    sharingOff: sharing === null ? undefined : !sharing,
  };
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
}

export function setupSubcommand(study: Study, publisher: Publisher): Subcommand {
  async function apply(
    action: Action,
    change: SettingsChange,
    usesCourse: boolean | null = null,
  ): Promise<void> {
    if ("moderatorRoleId" in change && !managesServer(action))
      throw new Refusal("Only someone with **Manage Server** can change the moderator role.");
    if (change.moderatorRoleId === action.guildId)
      throw new Refusal("That would make everyone a moderator. Choose a role that only moderators have.");
    const givenRoleIds = [
      selfServiceRoleOf(study.servers.settings(action.guildId)),
      ...study.lessonRoles.of(action.guildId).map(({ roleId }) => roleId),
    ];
    if (change.moderatorRoleId && givenRoleIds.includes(change.moderatorRoleId))
      throw new Refusal(
        "I give that role to members, so they would become moderators. Choose a role that only moderators have.",
      );
    const saved = Object.keys(change).length > 0 || usesCourse !== null;
    if (usesCourse !== null) study.content.useBundled(action.guildId, usesCourse);
    if (saved) study.servers.configure(action.guildId, change);
    await whileWaiting(action, () => study.servers.updateStreaks(action.guildId));
    const view = setupView(study, action.guild, saved);
    publisher.applySettings(action.guild);
    await replace(action, view);
  }
  return {
    definition: DEFINITION,
    async run(call) {
      try {
        await apply(call, readOptions(call, study.clock.now()), call.options.getBoolean("course"));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        throw new Refusal(`${error.message}\n\nNothing was changed: send the whole command again.`);
      }
    },
    autocomplete: (interaction) => suggestZones(interaction.options.getFocused(), study.clock.now()),
    buttons: {
      "mod-setup": (press) => apply(press, {}),
      "mod-content": (press) => replace(press, contentView(study, press.guildId)),
      "mod-course"(press, { state }) {
        study.content.useBundled(press.guildId, state === "on");
        publisher.applySettings(press.guild);
        return replace(press, contentView(study, press.guildId));
      },
      "mod-setup-form"(press, picks) {
        const settings = study.servers.settings(press.guildId);
        const { dailyChannelId, boardChannelId = null, pingRoleId = null, draftId = "" } = picks;
        const shown = dailyChannelId ? { ...settings, dailyChannelId, boardChannelId, pingRoleId } : settings;
        return press.showModal(
          setupForm(press.guild, shown, study.contentDrafts.setup(press.guildId, draftId)),
        );
      },
    },
    modals: {
      async "mod-setup"(submission) {
        const [picked, typed] = [readPicks(submission), readTyped(submission)];
        try {
          const zone = readZone(typed.timezone, study.clock.now());
          await apply(submission, { ...picked, zone, postMinute: readTime(typed.time) });
        } catch (error) {
          if (!(error instanceof Refusal)) throw error;
          const picks = Object.entries(picked).filter(([, id]) => id !== null);
          const draftId = study.contentDrafts.save(memberOf(submission), typed);
          const again = mainButton(
            "Open the form again",
            buttonId("mod-setup-form", { ...Object.fromEntries(picks), draftId }),
          );
          throw new Refusal(`${error.message}\n\nNothing was changed.`, again);
        }
      },
    },
    selects: {
      "mod-off"(selection) {
        const chosen = Object.entries(SWITCHES).filter(([name]) => selection.values.includes(name));
        return apply(selection, Object.fromEntries(chosen.map(([, { setting }]) => [setting, null])));
      },
    },
  };
}

import {
  type APILabelComponent,
  ComponentType,
  type Guild,
  SelectMenuDefaultValueType,
  TextInputStyle,
} from "discord.js";
import type { TypedSetup } from "../../../study/content-drafts.js";
import type { ServerSettings } from "../../../study/settings.js";
import { formatTimeOfDay } from "../../../time/time-of-day.js";
import { zoneName } from "../../../time/zones.js";
import type { FormSubmission } from "../../framework/feature.js";
import { POST_CHANNEL_TYPES } from "../../framework/permissions.js";
import { modalId } from "../../routes.js";
import { type Form, form, labelled, textInput } from "../../ui/form.js";

const SHORT = { style: TextInputStyle.Short, max_length: 60, required: true };

/** /mod setup as one form. Its fields have the names of the command's options. */
export function setupForm(guild: Guild, settings: ServerSettings, typed?: TypedSetup): Form {
  const channel = (
    id: string,
    chosenId: string | null,
    required: boolean,
  ): APILabelComponent["component"] => ({
    type: ComponentType.ChannelSelect,
    custom_id: id,
    channel_types: [...POST_CHANNEL_TYPES],
    required,
    min_values: required ? 1 : 0,
    default_values:
      chosenId && guild.channels.cache.has(chosenId)
        ? [{ id: chosenId, type: SelectMenuDefaultValueType.Channel }]
        : undefined,
  });
  const { dailyChannelId, boardChannelId, pingRoleId, postMinute, zone } = settings;
  // Until the server is set up, its zone is only the default, and an empty box makes the moderator choose.
  const chosenZone = dailyChannelId || zone !== "UTC" ? zoneName(zone) : undefined;
  return form(modalId("mod-setup"), "Set up Dunder", [
    labelled(
      "Daily channel",
      "Each week's lesson and each day's exercise go here.",
      channel("daily_channel", dailyChannelId, true),
    ),
    labelled(
      "Leaderboard channel",
      "For the week's goal and the board.",
      channel("leaderboard_channel", boardChannelId, false),
    ),
    textInput("Time zone", "A large city near the group.", {
      ...SHORT,
      custom_id: "timezone",
      value: typed?.timezone ?? chosenZone,
      placeholder: "Berlin",
    }),
    textInput("Time of the daily post", "Such as 9am or 18:30.", {
      ...SHORT,
      custom_id: "time",
      value: typed?.time ?? formatTimeOfDay(postMinute),
      placeholder: "9am",
    }),
    labelled("Role to ping", "Notified of each daily exercise.", {
      type: ComponentType.RoleSelect,
      custom_id: "ping_role",
      required: false,
      min_values: 0,
      default_values:
        pingRoleId && guild.roles.cache.has(pingRoleId)
          ? [{ id: pingRoleId, type: SelectMenuDefaultValueType.Role }]
          : undefined,
    }),
  ]);
}

/** The channels and the role, which need no parsing. */
export function readPicks({ fields }: FormSubmission) {
  return {
    dailyChannelId: fields.getSelectedChannels("daily_channel")?.firstKey() ?? null,
    boardChannelId: fields.getSelectedChannels("leaderboard_channel")?.firstKey() ?? null,
    pingRoleId: fields.getSelectedRoles("ping_role")?.firstKey() ?? null,
  };
}

export function readTyped({ fields }: FormSubmission): TypedSetup {
  return { timezone: fields.getTextInputValue("timezone"), time: fields.getTextInputValue("time") };
}

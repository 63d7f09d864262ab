import type { MemberStudy } from "../../../practice/member-study.js";
import type { Streak } from "../../../study/streaks/streaks.js";
import { zoneName } from "../../../time/zones.js";
import type { Action } from "../../framework/feature.js";
import { replace, respond } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { button, notice, type View } from "../../ui/message.js";
import { paragraphs } from "../../ui/text.js";
import { readZone, suggestZones } from "../../ui/time-options.js";
import { fromNow, zoneWithTime } from "../../ui/time-text.js";

function zoneView({ zone, ownZone, todayEndsAt }: Streak, now: number): View {
  return notice(
    paragraphs(
      `🌍 Your days follow ${ownZone ? "" : "the server's time zone, "}**${zoneWithTime(zone, now)}**.`,
      `For your streak, today ends ${fromNow(todayEndsAt)}.`,
      !ownZone && "Somewhere else? Run `/me timezone` again, and type your city as the `zone`.",
    ),
  );
}

export function timezoneSubcommand(study: MemberStudy): Subcommand {
  const choice = (zone: string) => button(zoneName(zone), buttonId("me-zone", { zone }));
  const currentView = (action: Action) => zoneView(study.streaks.of(memberOf(action)), study.clock.now());
  function setZone(action: Action, typed: string): Promise<void> {
    study.members.setZone(memberOf(action), readZone(typed, study.clock.now(), choice));
    return replace(action, currentView(action));
  }
  return {
    definition: subcommand(
      "timezone",
      "Count your streak's days in your own time zone",
      option("String", "zone", "Type a city, such as Berlin", { autocomplete: true }),
    ),
    run(call) {
      const typed = call.options.getString("zone");
      return typed === null ? respond(call, currentView(call)) : setZone(call, typed);
    },
    autocomplete: (interaction) => suggestZones(interaction.options.getFocused(), study.clock.now()),
    buttons: { "me-zone": (press, { zone }) => setZone(press, zone) },
  };
}

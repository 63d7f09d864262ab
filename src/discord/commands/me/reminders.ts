import type { MemberStudy } from "../../../practice/member-study.js";
import type { Streak } from "../../../study/streaks/streaks.js";
import type { Member } from "../../../study/study.js";
import { formatTimeOfDay } from "../../../time/time-of-day.js";
import { zoneName } from "../../../time/zones.js";
import { Refusal } from "../../framework/errors.js";
import type { Action } from "../../framework/feature.js";
import { replace, respond, whileWaiting } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import type { DmOutcome, Sender } from "../../outbox/sender.js";
import { buttonId } from "../../routes.js";
import { button, mainButton, notice, type View } from "../../ui/message.js";
import { escapeText, paragraphs } from "../../ui/text.js";
import { readTime } from "../../ui/time-options.js";

/** The time of a reminder that is turned on with a button. */
export const USUAL_TIME = "19:00";
/** Leaves time to act, and keeps the reminder from falling between two ticks of the day's last minute. */
const LATEST_MINUTE = 23 * 60 + 45;

function reminderView(reminderMinute: number | undefined, { zone, ownZone }: Streak): View {
  if (reminderMinute === undefined)
    return notice(
      "🔕 Your reminder is **off**. I can send you a DM on days when your streak still needs a solve. To choose when, give `/me reminder` a `time`.",
      mainButton(`Remind me at ${USUAL_TIME}`, buttonId("me-reminder", { state: "on" }), "🔔"),
    );
  return notice(
    paragraphs(
      `🔔 I'll send you a DM at **${formatTimeOfDay(reminderMinute)}** (${zoneName(zone)}), only on days when your streak still needs a solve.`,
      !ownZone && "That is the server's time zone. `/me timezone` sets your own.",
    ),
    button("Turn off", buttonId("me-reminder", { state: "off" }), { emoji: "🔕" }),
  );
}

export function reminderSubcommand(study: MemberStudy, sender: Sender): Subcommand {
  /** The members whose first DM is on its way, so that a double press sends one. */
  const greeting = new Map<string, Promise<DmOutcome>>();
  const currentView = (who: Member) =>
    reminderView(study.members.profile(who).reminderMinute, study.streaks.of(who));

  async function set(action: Action, typed: string, send = replace): Promise<void> {
    const who = memberOf(action);
    const word = typed.trim().toLowerCase();
    const minute = /^(off|no|none|never|stop)$/.test(word)
      ? undefined
      : readTime(word === "on" ? USUAL_TIME : typed);
    if (minute !== undefined && minute > LATEST_MINUTE)
      throw new Refusal(`That leaves no time to act. Choose ${formatTimeOfDay(LATEST_MINUTE)} or earlier.`);
    if (minute !== undefined && study.members.profile(who).reminderMinute === undefined) {
      // A first DM shows at once whether the member's DMs are closed.
      const hello = notice(`🔔 Streak reminders for **${escapeText(action.guild.name)}** will arrive here.`);
      const key = `${who.serverId}/${who.userId}`;
      const sending = greeting.get(key) ?? sender.dm(action.guild, who, hello);
      greeting.set(key, sending);
      // If it cannot be sent now, the reminder is turned on, and turns itself off if its first DM is refused.
      if ((await whileWaiting(action, () => sending).finally(() => greeting.delete(key))) === "closed")
        throw new Refusal(
          "I can't send you a DM, so the reminder stays off. Allow direct messages in this server's Privacy Settings, then try again.",
        );
    }
    study.members.setReminder(who, minute);
    await send(action, currentView(who));
  }
  return {
    definition: subcommand(
      "reminder",
      "Get a DM before your streak ends",
      option("String", "time", "Such as 7pm or 19:30, or off"),
    ),
    run(call) {
      const typed = call.options.getString("time");
      return typed === null ? respond(call, currentView(memberOf(call))) : set(call, typed);
    },
    buttons: {
      "me-reminder": (press, { state }) => set(press, state),
      reminder: (press, { state }) =>
        state ? set(press, state, respond) : respond(press, currentView(memberOf(press))),
    },
  };
}

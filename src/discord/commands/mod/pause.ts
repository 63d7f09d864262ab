import type { Study } from "../../../study/study.js";
import { clearDate, parseDate } from "../../../time/dates.js";
import { type Day, isoDate } from "../../../time/days.js";
import { Refusal } from "../../framework/errors.js";
import type { Action } from "../../framework/feature.js";
import { replace, respond, whileWaiting } from "../../framework/replies.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { button, MAX, mainButton, notice, type View } from "../../ui/message.js";
import { paragraphs, plural } from "../../ui/text.js";
import { readComingDate, suggestComingDates } from "../../ui/time-options.js";
import { dateRange } from "../../ui/time-text.js";

/** A longer break is more often a mistyped date. */
const LONGEST_WITHOUT_ASKING = 28;
const ABOUT_BREAKS =
  "In a break no exercise is posted and nobody's streak ends. A week without a posting day moves the later lessons back.";

function longBreakView(firstDay: Day, lastDay: Day): View {
  return notice(
    `That is a break of **${plural(lastDay - firstDay + 1, "day")}**, from ${isoDate(firstDay)} to ${isoDate(lastDay)}. Is that right?`,
    mainButton("Yes, take this break", buttonId("mod-pause", { firstDay, lastDay })),
    button("Cancel", buttonId("mod-pauses")),
  );
}

function pausesView(study: Study, serverId: string): View {
  const today = study.servers.today(serverId);
  const pauses = study.servers.comingPauses(serverId).slice(0, MAX.rows * MAX.buttonsInRow);
  if (pauses.length === 0)
    return notice(
      paragraphs(
        "▶️ No break is planned. To declare one, give `/mod pause` its last day as `until`.",
        ABOUT_BREAKS,
      ),
    );
  const lines = pauses.map(
    ({ firstDay, lastDay }) =>
      `⏸️ **${dateRange(firstDay, lastDay, today)}** (${plural(lastDay - firstDay + 1, "day")})`,
  );
  const buttons = pauses.map(({ id, firstDay }) => {
    const label = firstDay <= today ? "Resume now" : `Cancel the break from ${clearDate(firstDay, today)}`;
    return button(label, buttonId("mod-resume", { pauseId: id }));
  });
  return notice(paragraphs(lines.join("\n"), ABOUT_BREAKS), ...buttons);
}

export function pauseSubcommand(study: Study): Subcommand {
  async function showChange(action: Action): Promise<void> {
    await whileWaiting(action, () => study.servers.updateStreaks(action.guildId));
    await replace(action, pausesView(study, action.guildId));
  }

  function pause(action: Action, firstDay: Day, lastDay: Day): Promise<void> {
    study.servers.pause(action.guildId, firstDay, lastDay);
    return showChange(action);
  }

  return {
    definition: subcommand(
      "pause",
      "Declare a break that ends nobody's streak; without options, see or end it",
      option("String", "until", "The break's last day, such as sunday or 3 Jan", { autocomplete: true }),
      option("String", "from", "Its first day; without it, today", { autocomplete: true }),
    ),
    run(call) {
      const today = study.servers.today(call.guildId);
      const from = call.options.getString("from");
      const until = call.options.getString("until");
      if (until === null && from !== null) throw new Refusal("Add the break's last day as `until`.");
      if (until === null) return respond(call, pausesView(study, call.guildId));
      const firstDay = readComingDate(from ?? "today", today);
      const lastDay = readComingDate(until, today, firstDay);
      return lastDay - firstDay + 1 > LONGEST_WITHOUT_ASKING
        ? respond(call, longBreakView(firstDay, lastDay))
        : pause(call, firstDay, lastDay);
    },
    autocomplete({ options, guildId }) {
      const today = study.servers.today(guildId);
      const { name, value } = options.getFocused(true);
      const from = name === "until" ? parseDate(options.getString("from") ?? "", today, "ahead") : undefined;
      return suggestComingDates(value, today, Math.max(today, from ?? today));
    },
    buttons: {
      "mod-pauses": (press) => replace(press, pausesView(study, press.guildId)),
      "mod-pause": (press, { firstDay, lastDay }) => pause(press, firstDay, lastDay),
      "mod-resume"(press, { pauseId }) {
        if (study.servers.resume(press.guildId, pauseId)) return showChange(press);
        const content = "That break has changed or ended since, so I did nothing.";
        return replace(press, { ...pausesView(study, press.guildId), content });
      },
    },
  };
}

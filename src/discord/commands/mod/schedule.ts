import type { Study } from "../../../study/study.js";
import { shortDate } from "../../../time/dates.js";
import type { Action } from "../../framework/feature.js";
import { replace, whileWaiting } from "../../framework/replies.js";
import { type Subcommand, subcommand } from "../../framework/subcommands.js";
import { enqueue } from "./queue.js";
import { dayView, scheduleView } from "./schedule-view.js";

export function scheduleSubcommand(study: Study): Subcommand {
  const show = (action: Action, done?: string) => replace(action, scheduleView(study, action.guild, done));
  return {
    definition: subcommand("schedule", "See and change the next two weeks, and pick the weekdays"),
    run: (call) => show(call),
    buttons: {
      "mod-schedule": (press) => show(press),
      async "mod-skip-day"(press, { day }) {
        study.servers.pause(press.guildId, day, day);
        await whileWaiting(press, () => study.servers.updateStreaks(press.guildId));
        return show(press, `⏸️ **${shortDate(day)}** is a break: no post, and nobody's streak ends.`);
      },
    },
    selects: {
      "mod-day": (selection) =>
        replace(selection, dayView(study, selection.guildId, Number(selection.values[0]))),
      "mod-set-day": (selection, { day }) =>
        show(selection, enqueue(study, selection.guildId, selection.values[0], day)),
      "mod-dequeue"(selection) {
        for (const id of selection.values) study.daily.dequeue(selection.guildId, id);
        return show(selection, "It is out of the queue.");
      },
      async "mod-weekdays"(selection) {
        study.servers.configure(selection.guildId, { weekdays: selection.values.map(Number).sort() });
        await whileWaiting(selection, () => study.servers.updateStreaks(selection.guildId));
        return show(selection, "The weekdays are saved. From today, a day that is off ends nobody's streak.");
      },
    },
  };
}

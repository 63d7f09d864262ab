import type { Exercise } from "../../../course/model.js";
import type { Study } from "../../../study/study.js";
import { FURTHEST_PLAN } from "../../../study/term/term.js";
import { clearDate } from "../../../time/dates.js";
import type { Day } from "../../../time/days.js";
import type { Action } from "../../framework/feature.js";
import { replace } from "../../framework/replies.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import { boldTitle, lines } from "../../ui/text.js";
import { readComingDate, suggestComingDates } from "../../ui/time-options.js";
import { EXERCISE_OPTION, findInLibrary, suggestFromLibrary } from "./library.js";
import { scheduleView } from "./schedule-view.js";

/** Queues an exercise, and says in Markdown when it will be posted. */
export function enqueue(study: Study, serverId: string, typed: string | undefined, day?: Day): string {
  const exercise = findInLibrary(study, serverId, typed, "Queue", day);
  const displaced = study.daily.enqueue(serverId, exercise.id, day);
  const days = study.term.days(serverId, FURTHEST_PLAN + 1);
  const queued = (wanted: Exercise): string => {
    const planned = days.find((each) => each.exercise === wanted);
    return `queued${planned ? ` for **${clearDate(planned.day, study.servers.today(serverId))}**` : ""}`;
  };
  return lines(
    `📌 ${boldTitle(exercise)} is ${queued(exercise)}.`,
    displaced &&
      displaced !== exercise &&
      `${boldTitle(displaced)} had that date. It is now ${queued(displaced)}.`,
  );
}

export function queueSubcommand(study: Study): Subcommand {
  function queue(action: Action, typed: string, day?: Day): Promise<void> {
    const done = enqueue(study, action.guildId, typed, day);
    return replace(action, scheduleView(study, action.guild, done));
  }
  return {
    definition: subcommand(
      "queue",
      "Put an exercise next, or on a date",
      EXERCISE_OPTION,
      option("String", "date", "Such as friday or 11 Jan; without it, the next free day", {
        autocomplete: true,
      }),
    ),
    run(call) {
      const date = call.options.getString("date");
      const day = date === null ? undefined : readComingDate(date, study.servers.today(call.guildId));
      return queue(call, call.options.getString("exercise", true), day);
    },
    buttons: { "mod-queue": (press, { exerciseId, day }) => queue(press, exerciseId, day) },
    autocomplete(interaction) {
      const { options, guildId } = interaction;
      const { name, value } = options.getFocused(true);
      return name === "date"
        ? suggestComingDates(value, study.servers.today(guildId), study.term.firstFreeDay(guildId))
        : suggestFromLibrary(study, interaction, study.daily.postedIds(guildId));
    },
  };
}

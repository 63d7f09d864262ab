import type { Exercise } from "../../../../course/model.js";
import type { Study } from "../../../../study/study.js";
import { DAY } from "../../../../time/clock.js";
import type { Action } from "../../../framework/feature.js";
import { followUp, isTooLate, respond } from "../../../framework/replies.js";
import { type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { notice, type View } from "../../../ui/message.js";
import { boldTitle, plural } from "../../../ui/text.js";
import { EXERCISE_OPTION, findInLibrary, shortTitle, suggestFromLibrary } from "../library.js";
import type { RegradeOutcome, Regrader } from "./regrader.js";

const MOST_LISTED = 3;

const passText = (passed: number): string => `${passed} now ${passed === 1 ? "passes" : "pass"}`;

function resultText(exercise: Exercise, result: RegradeOutcome | undefined): string {
  if (!result)
    return `The regrade of ${boldTitle(exercise)} was interrupted. I'll run it again by myself, and \`/mod insights\` will show the result.`;
  if (result.graded === 0) return `${boldTitle(exercise)} has no failed answers to grade again.`;
  const given =
    result.untold === 0
      ? " I have given the points, and sent a DM to each member who got them."
      : ` I have given them their points. I could not send a DM to ${plural(result.untold, "member")}, so I will tell them when they next use me.`;
  const told = result.passed > 0 ? given : "";
  return `🔁 I graded ${plural(result.graded, "failed answer")} to ${boldTitle(exercise)} again: **${passText(result.passed)}**.${told}`;
}

/**
 * Answers with `view`, and follows it with the regrade's count. The regrade starts first, so that it happens even
 * if the answer cannot be sent.
 */
export async function respondAndRegrade(
  regrader: Regrader,
  action: Action,
  exercise: Exercise,
  view: View,
): Promise<void> {
  const result = regrader.start(action.guild, exercise.id);
  await respond(action, view);
  await followUp(action, notice(resultText(exercise, await result))).catch((error: unknown) => {
    // Discord takes follow-ups for fifteen minutes. After that, /mod insights has the count.
    if (!isTooLate(error)) throw error;
  });
}

/** The regrades of the last week, for `/mod insights`. */
export const regradeLines = (study: Study, serverId: string): string[] =>
  study.regrades
    .of(serverId)
    .filter(({ finishedAt }) => finishedAt === null || finishedAt > study.clock.now() - 7 * DAY)
    .slice(-MOST_LISTED)
    .map(({ exerciseId, finishedAt, passed }) => {
      const title = shortTitle(study, serverId, exerciseId);
      return `🔁 ${finishedAt === null ? "Regrading" : "Regraded"} ${title}: ${passText(passed)}`;
    });

export function regradeSubcommand(study: Study, regrader: Regrader): Subcommand {
  function regrade(action: Action, typed: string): Promise<void> {
    const exercise = findInLibrary(study, action.guildId, typed, "Regrade");
    const view = notice(
      `I'm grading the failed answers to ${boldTitle(exercise)} again. Members' own code goes first, and nobody can lose a pass. The count will follow here and in \`/mod insights\`.`,
    );
    return respondAndRegrade(regrader, action, exercise, view);
  }
  return {
    definition: subcommand("regrade", "Grade the failed answers to an exercise again", EXERCISE_OPTION),
    run: (call) => regrade(call, call.options.getString("exercise", true)),
    buttons: { "mod-regrade": (press, { exerciseId }) => regrade(press, exerciseId) },
    autocomplete: (interaction) => suggestFromLibrary(study, interaction),
  };
}

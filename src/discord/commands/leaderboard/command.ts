import type { Logger } from "pino";
import type { MemberStudy } from "../../../practice/member-study.js";
import type { Board } from "../../../study/leaderboard.js";
import { MINUTE } from "../../../time/clock.js";
import type { Action, Feature } from "../../framework/feature.js";
import { LateEdits } from "../../framework/late-edits.js";
import { replace } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { option, slashCommand } from "../../framework/subcommands.js";
import { checkListedMembers } from "../../jobs/check-membership.js";
import { BOARDS, boardPageView } from "./views.js";

const asBoard = (name: string | null | undefined): Board =>
  name && Object.hasOwn(BOARDS, name) ? (name as Board) : "week";

const definition = slashCommand(
  "leaderboard",
  "The group's standings, and your place",
  option("String", "period", "This week, unless you choose another", {
    choices: Object.entries(BOARDS).map(([value, { title }]) => ({ name: title, value })),
  }),
);

export function leaderboardFeature(study: MemberStudy, logger: Logger): Feature {
  const lateEdits = new LateEdits(logger, "Could not check who on a board is still in the server");

  /** Answers from the database at once, and corrects the page if someone on it has left. */
  function show(action: Action, board: Board, wanted: number): Promise<void> {
    const page = () => study.leaderboard.page(memberOf(action), board, wanted);
    const hasTermBoard = (study.term.current(action.guildId)?.number ?? 1) > 1;
    const view = () => boardPageView(board, page(), action.user.id, hasTermBoard);
    const shown = replace(action, view());
    const check = async () =>
      (await checkListedMembers(study, action.guild, MINUTE, () => page().rows)) ? view() : undefined;
    return lateEdits.add(action, shown, shown.then(check));
  }

  return {
    commands: [{ definition, run: (call) => show(call, asBoard(call.options.getString("period")), 0) }],
    buttons: { board: (press, { board, page }) => show(press, asBoard(board), page) },
  };
}

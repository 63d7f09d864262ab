import { SlashCommandBuilder } from "discord.js";
import type { Logger } from "pino";
import type { MemberStudy } from "../../../practice/member-study.js";
import type { Board } from "../../../study/leaderboard.js";
import { MINUTE } from "../../../time/clock.js";
import type { Action, Feature } from "../../framework/feature.js";
import { editAnswer, replace } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { checkListedMembers } from "../../jobs/check-membership.js";
import { BOARDS, boardPageView } from "./views.js";

const asBoard = (name: string | null | undefined): Board =>
  name && Object.hasOwn(BOARDS, name) ? (name as Board) : "week";

export function leaderboardFeature(study: MemberStudy, logger: Logger): Feature {
  /** For each member, the action whose page is still being checked. */
  const checking = new Map<string, Action>();

  /** Answers from the database at once. If someone on it has left, corrects it unless the page has turned. */
  async function show(action: Action, board: Board, wanted: number): Promise<void> {
    const page = () => study.leaderboard.page(memberOf(action), board, wanted);
    const hasTermBoard = (study.term.current(action.guildId)?.number ?? 1) > 1;
    const view = () => boardPageView(board, page(), action.user.id, hasTermBoard);
    const isLatest = (): boolean => checking.get(action.user.id) === action;
    // This comes first, because Discord turns the page before it confirms that it has.
    checking.set(action.user.id, action);
    await replace(action, view());
    try {
      if ((await checkListedMembers(study, action.guild, MINUTE, () => page().rows)) && isLatest())
        await editAnswer(action, view());
    } catch (error) {
      logger.warn({ err: error }, "Could not check who on a board is still in the server");
    } finally {
      if (isLatest()) checking.delete(action.user.id);
    }
  }

  const definition = new SlashCommandBuilder()
    .setName("leaderboard")
    .setDescription("The group's standings, and your place")
    .addStringOption((option) =>
      option
        .setName("period")
        .setDescription("This week, unless you choose another")
        .addChoices(Object.entries(BOARDS).map(([value, { title }]) => ({ name: title, value }))),
    );
  return {
    commands: [{ definition, run: (call) => show(call, asBoard(call.options.getString("period")), 0) }],
    buttons: { board: (press, { board, page }) => show(press, asBoard(board), page) },
  };
}

import { Painter } from "../../../../diagram/painter.js";
import type { Study } from "../../../../study/study.js";
import type { Action } from "../../../framework/feature.js";
import { defer, deferReplace, followUp, replace, respond } from "../../../framework/replies.js";
import { memberOf } from "../../../framework/services.js";
import { type Subcommand, subcommand } from "../../../framework/subcommands.js";
import { clampIndex } from "../../../ui/buttons.js";
import { LARGEST_FILE, notice } from "../../../ui/message.js";
import { lines } from "../../../ui/text.js";
import { csvFiles, hasAllExercises } from "./csv.js";
import { hiddenText, MEMBERS_A_PAGE, membersView } from "./members-view.js";
import { membersSvg } from "./picture.js";

/** `/mod members`: who is where, as a picture and a CSV file. */
export function membersSubcommand(study: Study): Subcommand {
  const painter = new Painter();

  /** With `wanted`, it turns the page of the picture. Otherwise it sends a new message. */
  async function show(action: Action, wanted?: number): Promise<void> {
    const [wait, send] = wanted === undefined ? [defer, respond] : [deferReplace, replace];
    await wait(action);
    const asker = memberOf(action);
    const overview = await study.roster.overview(asker);
    const { standings, hidden } = overview;
    if (standings.length === 0)
      return send(
        action,
        notice(
          lines("👥 There is nobody to show yet. Members appear here once they use me.", hiddenText(hidden)),
        ),
      );
    const pages = Math.ceil(standings.length / MEMBERS_A_PAGE);
    const page = clampIndex(wanted, pages);
    const first = page * MEMBERS_A_PAGE;
    const png = await painter.paintSvg(
      membersSvg(overview, standings.slice(first, first + MEMBERS_A_PAGE), first + 1),
    );
    const course = study.courseOf(asker.serverId);
    const withUnopened = hasAllExercises(standings.length, course);
    const view = membersView({ overview, page, pages, png, withUnopened });
    const { zone } = study.servers.settings(asker.serverId);
    const largestBytes = Math.min(action.attachmentSizeLimit, LARGEST_FILE) - png.length;
    let count = 0;
    for await (const attachment of csvFiles(study.roster.members(asker), {
      course,
      zone,
      withUnopened,
      largestBytes,
    })) {
      if (++count > 1) await followUp(action, { files: [{ name: `members-${count}.csv`, attachment }] });
      else
        await send(action, { ...view, files: [...(view.files ?? []), { name: "members.csv", attachment }] });
      // Turning the page replaces only this message, and the further files are still below it.
      if (wanted !== undefined) break;
    }
  }

  return {
    definition: subcommand("members", "Who is where, who is behind and who is stuck, with a CSV file"),
    run: (call) => show(call),
    buttons: { "mod-members": (press, { page }) => show(press, page) },
  };
}

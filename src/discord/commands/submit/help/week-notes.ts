import type { MemberStudy } from "../../../../practice/member-study.js";
import type { HelpRequest } from "../../../../store/queries/help.js";
import type { WeekNotes } from "../../../jobs/week-notes.js";
import { namesText } from "../../../ui/group-text.js";
import { fit, plural, sentence } from "../../../ui/text.js";
import { questionLink } from "./question-views.js";

const MOST_LINKS = 3;

/** Who helped, for the recap, and the questions that wait, for moderators. */
export function helpNotes(study: MemberStudy): WeekNotes {
  function listed(requests: HelpRequest[], noun: string): string[] {
    const links = requests.slice(0, MOST_LINKS).map((request) => {
      const title =
        study.courseOf(request.serverId).exercise(request.exerciseId)?.title ?? request.exerciseId;
      return `- ${questionLink(request, fit(title, 40, sentence))}`;
    });
    return [`**${plural(requests.length, noun)}**`, ...links];
  }
  return {
    recap(serverId, { from, to }) {
      const helpers = study.help.thankedBetween(serverId, from, to);
      return helpers.count > 0 ? [{ name: "🤝 Thanked for helping", value: namesText(helpers) }] : [];
    },
    insights(serverId) {
      const waiting = study.help.waiting(serverId);
      const open = waiting.filter(({ status }) => status === "open");
      const disputed = waiting.filter((request) => request.disputed);
      return [...listed(open, "open question"), ...listed(disputed, "disputed check")];
    },
  };
}

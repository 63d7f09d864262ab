import { messageLink } from "discord.js";
import type { DailyPost } from "../../../store/queries/daily.js";
import { clearDate } from "../../../time/dates.js";
import type { Day } from "../../../time/days.js";
import { buttonId } from "../../routes.js";
import { reviewButton } from "../../ui/buttons.js";
import { mainButton, notice, type View } from "../../ui/message.js";
import { paragraphs, plural } from "../../ui/text.js";
import { fromNow } from "../../ui/time-text.js";

export interface NoDaily {
  today: Day;
  isSetUp: boolean;
  isTermOver: boolean;
  /** The last day of the break that the group is on. */
  breakUntil?: Day;
  nextPostAt?: number;
}

function reason({ today, isSetUp, isTermOver, breakUntil }: NoDaily): string {
  if (breakUntil !== undefined)
    return `⏸️ The group is on a break until ${clearDate(breakUntil, today)}, and nobody's streak ends meanwhile.`;
  if (!isSetUp) return "This server has no daily exercise yet. A moderator can start it with `/mod setup`.";
  return `There is no daily exercise right now.${isTermOver ? " The term is over." : ""}`;
}

export function noDailyView(facts: NoDaily): View {
  return notice(
    paragraphs(
      reason(facts),
      facts.nextPostAt !== undefined && `The next one comes ${fromNow(facts.nextPostAt)}.`,
      facts.breakUntil === undefined && "Any new exercise or a review counts for your streak.",
    ),
    mainButton("Try an exercise", buttonId("next"), "🧩"),
    reviewButton(),
  );
}

function solversText(count: number, includesMember: boolean): string {
  if (includesMember) return `Solved by you${count > 1 ? ` and ${plural(count - 1, "other")}` : ""} ✅`;
  return count > 0 ? `Solved by ${plural(count, "member")}` : "Nobody has solved it yet";
}

/** The lines above the statement of the day's exercise. */
export function dailyHeading(
  post: DailyPost,
  { endsAt, solvers, isSolved }: { endsAt: number; solvers: number; isSolved: boolean },
): string {
  const link = messageLink(post.channelId, post.messageId ?? "", post.serverId);
  return `📅 **[Daily exercise #${post.number}](<${link}>)** · ends ${fromNow(endsAt)}\n-# ${solversText(solvers, isSolved)}`;
}

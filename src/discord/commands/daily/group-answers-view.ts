import type { APIEmbed } from "discord.js";
import type { GroupAnswers } from "../../../study/daily.js";
import { COLOUR } from "../../ui/message.js";
import { lines, plural } from "../../ui/text.js";

const BAR_LENGTH = 8;

/** Counts only: neither names nor what anyone typed. */
export function groupAnswersEmbed({ members, right, options }: GroupAnswers): APIEmbed {
  const rows = options.map(({ letter, correct, count }) => {
    return `\`${letter}\` ${(correct ? "🟩" : "🟥").repeat(Math.ceil((BAR_LENGTH * count) / members))} ${count}`;
  });
  return {
    color: COLOUR.info,
    title: "👥 How the group answered",
    description: lines(
      `**${right} of ${plural(members, "member")}** got it right on the first try.`,
      ...rows,
    ),
  };
}

import { REPAIRABLE_DAYS } from "../../../study/streaks/streaks.js";
import type { Member, Study } from "../../../study/study.js";
import { shortDate } from "../../../time/dates.js";
import { type Day, type DayRange, isoDate } from "../../../time/days.js";
import { Refusal } from "../../framework/errors.js";
import { replace, respond, whileWaiting } from "../../framework/replies.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { mainButton, notice, type View } from "../../ui/message.js";
import { escapeText, paragraphs, plural } from "../../ui/text.js";
import { readDate, suggestDates } from "../../ui/time-options.js";
import { dateRange } from "../../ui/time-text.js";

/** Says, in Markdown, whose days were repaired. Undefined if nobody had lost one. */
async function repairAll(study: Study, serverId: string, days: DayRange): Promise<string | undefined> {
  const repaired = await study.streakRepairs.repairAll(serverId, days);
  const dates = dateRange(days.firstDay, days.lastDay);
  if (repaired === 0) return undefined;
  return `🩹 **${dates}** now counts for the ${plural(repaired, "member")} who had lost a streak or a freeze then.`;
}

function gapOffer(text: string, gap: DayRange, userId?: string): View {
  const days = gap.lastDay - gap.firstDay + 1;
  const label = days === 2 ? "Repair both days" : `Repair all ${days} days`;
  return notice(text, mainButton(label, buttonId("mod-repair", { ...gap, userId }), "🩹"));
}

const isLong = (gap: DayRange): boolean => gap.lastDay > gap.firstDay;
const gapDates = ({ firstDay, lastDay }: DayRange): string =>
  `every day from **${dateRange(firstDay, lastDay)}**`;

function repairForMember(study: Study, who: Member, displayName: string, day: Day): View {
  // Not a mention, which in an embed a phone may show as a raw id.
  const [name, date] = [escapeText(displayName), shortDate(day)];
  const before = study.streaks.of(who);
  if (before.best === 0)
    throw new Refusal(`${name} has never had a streak here, so there is nothing to repair.`);
  const gap = study.streaks.gapAround(who, day);
  const result = study.streaks.repair(who, day);
  if (result === "not-over") throw new Refusal(`${date} is not over yet for ${name}, who can still earn it.`);
  if (result === "not-missed") throw new Refusal(`${date} already counts for ${name}.`);
  const after = study.streaks.of(who);
  const refund = after.freezes > before.freezes ? `, with ${plural(after.freezes, "freeze")}` : "";
  const was = plural(before.length, "day");
  const change =
    after.length === before.length ? `is still **${was}**` : `was ${was} and is now **${after.length}**`;
  const done = `🩹 **${date}** now counts for ${name}. Their streak ${change}${refund}.`;
  return gap && isLong(gap)
    ? gapOffer(paragraphs(done, `They missed ${gapDates(gap)}.`), gap, who.userId)
    : notice(done);
}

async function repairForAll(study: Study, serverId: string, day: Day): Promise<View> {
  const commonest = await study.streakRepairs.commonestGap(serverId, day);
  const done = await repairAll(study, serverId, { firstDay: day, lastDay: day });
  if (!commonest || !isLong(commonest.gap))
    return notice(done ?? `Nobody has lost a streak or a freeze on ${shortDate(day)}.`);
  const { gap, members } = commonest;
  const missed = `${plural(members, "member")} missed ${gapDates(gap)}, and lost a streak or a freeze.`;
  return gapOffer(paragraphs(done, missed), gap);
}

export function repairSubcommand(study: Study): Subcommand {
  return {
    definition: subcommand(
      "repair",
      "Restore a missed streak day",
      option("String", "date", "The missed day, such as yesterday or 11 Jan", {
        autocomplete: true,
        required: true,
      }),
      option("User", "member", "For whom; without it, everyone who lost a streak or freeze that day"),
    ),
    async run(call) {
      const serverId = call.guildId;
      const user = call.options.getUser("member");
      const who = user && { serverId, userId: user.id };
      const today = who ? study.streaks.of(who).today : study.servers.today(serverId);
      const day = readDate(call.options.getString("date", true), today, "back");
      if (day < today - REPAIRABLE_DAYS)
        throw new Refusal(
          `I can repair the last ${REPAIRABLE_DAYS / 7} weeks, and ${isoDate(day)} is further back.`,
        );
      const view =
        user && who
          ? repairForMember(study, who, (call.options.getMember("member") ?? user).displayName, day)
          : await whileWaiting(call, () => repairForAll(study, serverId, day));
      await respond(call, view);
    },
    buttons: {
      async "mod-repair"(press, { userId, ...gap }) {
        const serverId = press.guildId;
        const who = userId === undefined ? undefined : { serverId, userId };
        const done = who
          ? study.streakRepairs.repairLostDays(who, gap) &&
            `🩹 **${dateRange(gap.firstDay, gap.lastDay)}** now counts. Their streak is **${plural(study.streaks.of(who).length, "day")}**.`
          : await whileWaiting(press, () => repairAll(study, serverId, gap));
        await replace(press, notice(done || "Those days count already."));
      },
    },
    autocomplete({ options, guildId }) {
      const today = study.servers.today(guildId);
      const userId = options.get("member")?.value;
      const lost = userId ? study.streaks.lostDays({ serverId: guildId, userId: String(userId) }) : [];
      const recent = Array.from({ length: REPAIRABLE_DAYS }, (_, back) => today - 1 - back);
      return suggestDates(options.getFocused(), today, "back", lost.length > 0 ? lost : recent);
    },
  };
}

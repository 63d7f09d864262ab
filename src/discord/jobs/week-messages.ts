// How the messages about a week or a term follow from stored state.

import { setImmediate } from "node:timers/promises";
import pTimeout from "p-timeout";
import { pagesOf } from "../../course/course.js";
import type { MemberStudy } from "../../practice/member-study.js";
import type { OpenedWeek, TermRow } from "../../store/plain-tables.js";
import type { FinalResult } from "../../study/leaderboard.js";
import { selfServiceRoleOf } from "../../study/settings.js";
import type { Recap } from "../../study/term/week-reports.js";
import { DAY } from "../../time/clock.js";
import { type Day, isoDate, mondayOf } from "../../time/days.js";
import { winnersEmbed } from "../commands/leaderboard/views.js";
import { pictureProblem } from "../framework/permissions.js";
import type { Services } from "../framework/services.js";
import type { MessageKind, MessageKinds, StoredMessage } from "../outbox/message-kind.js";
import { PICTURE_IMAGE, pictureFile } from "../ui/code/picture-view.js";
import { breakView, finaleView, type LastWeek, openerView, recapEmbed, reviewDayView } from "./week-views.js";
import { hasWinners, winnersKey } from "./weekly-winners.js";

/** The opener goes without its picture rather than be late. */
const PICTURE_WAIT_MS = 10_000;

/** What a message remembers of the week before it. */
interface LookBack {
  recap?: Recap;
  /** Set if it names that week's winners. */
  winners?: { monday: Day; result: FinalResult };
}

const dayOf = (date = ""): Day => Date.parse(date) / DAY;

/** A term goes on if lessons are added after its finale, and then ends a second time. */
export const finaleKey = ({ term, monday }: OpenedWeek): string => `finale:${term}:${isoDate(monday)}`;

/** The term and the Monday of a subject such as `2:2027-01-11`, and that week if it has opened. */
function weekOf(study: MemberStudy, { guild, subject }: StoredMessage) {
  const [number, date] = subject.split(":");
  const [term, monday] = [study.reports.termNumbered(guild.id, Number(number)), dayOf(date)];
  return {
    term,
    monday,
    opened: term && study.term.openedWeeks(term).find((week) => week.monday === monday),
  };
}

/** The week's figures. Its winners go along if the board has no channel of its own for them. */
async function lookBack(
  study: MemberStudy,
  message: StoredMessage,
  week: OpenedWeek | undefined,
): Promise<LookBack> {
  const { guild, channelId, createdAt } = message;
  const recap = week && study.reports.recap(week, createdAt);
  if (!week || !recap) return {};
  const namesWinners =
    study.servers.settings(guild.id).boardChannelId === channelId &&
    study.leaderboard.weekEndsAt(guild.id, week.monday) <= createdAt &&
    !study.outbox.get(guild.id, winnersKey(week.monday))?.messageId &&
    (await hasWinners(study, guild, week.monday));
  if (!namesWinners) return { recap };
  const { monday } = week;
  return { recap, winners: { monday, result: study.leaderboard.weekResult(guild.id, monday) } };
}

export function weekKinds({ study, practice, logger }: Services): MessageKinds {
  async function lastWeek(serverId: string, { recap, winners }: LookBack): Promise<LastWeek> {
    if (!recap) return { embeds: [] };
    // In a large server each of these reads takes a while, so members' commands get a turn in between.
    await setImmediate();
    const everyDay = study.reports.solversOfEveryDay(serverId, recap);
    await setImmediate();
    const mistakePage = recap.mistake && study.courseOf(serverId).pageTeaching(recap.mistake.id);
    const helpers = study.help.thankedBetween(serverId, recap.from, recap.to);
    const embeds = [recapEmbed({ ...recap, everyDay, helpers }, mistakePage)];
    if (winners) embeds.push(winnersEmbed(winners.monday, study.leaderboard.withNames(winners.result)));
    return { embeds, mistakePage };
  }

  /** Winners whom this message names get no message of their own, even if the board moves. */
  function claimWinners({ guild }: StoredMessage, facts: LookBack): void {
    const key = facts.winners && winnersKey(facts.winners.monday);
    if (key && !study.outbox.get(guild.id, key)) study.outbox.skip(guild.id, key);
  }

  const openerFacts = (message: StoredMessage, term: TermRow, monday: Day) =>
    message.remember(async () => {
      const weeks = study.term.weeks(term);
      const lessonId = weeks.find((week) => week.monday === monday)?.lessonId ?? null;
      const ofLesson = weeks.filter((week) => week.lessonId === lessonId);
      const before = study.reports.weekBefore(term, monday);
      const hadFinale =
        before && before.term !== term.number && study.outbox.get(term.serverId, finaleKey(before));
      return {
        lessonId,
        weekOfLesson: ofLesson.findIndex((week) => week.monday === monday) + 1,
        weeksOfLesson: ofLesson.length,
        isFirstOfTerm: weeks[0]?.monday === monday,
        isLastOfTerm: weeks.at(-1)?.monday === monday,
        ...(await lookBack(study, message, hadFinale ? undefined : before)),
      };
    });

  const week: MessageKind = {
    async render(message) {
      const { term, monday, opened } = weekOf(study, message);
      if (!term) return undefined;
      const { serverId } = term;
      const facts = await openerFacts(message, term, monday);
      claimWinners(message, facts);
      const activeMembers = opened?.activeMembers ?? study.reports.activeLastWeek(term);
      return openerView({
        ...facts,
        days: { firstDay: Math.max(monday, term.startDay), lastDay: monday + 6 },
        lesson: study.courseOf(serverId).lesson(facts.lessonId ?? ""),
        goal: study.reports.goal(term, { monday, activeMembers }),
        lastWeek: await lastWeek(serverId, facts),
        offersPingRole: selfServiceRoleOf(study.servers.settings(serverId)) !== undefined,
      });
    },
    async addPicture(view, message) {
      const { term, monday } = weekOf(study, message);
      const facts = term && (await openerFacts(message, term, monday));
      const lesson = study.courseOf(message.guild.id).lesson(facts?.lessonId ?? "");
      const page = lesson && pagesOf(lesson).find(({ draw }) => draw);
      if (!page?.code || facts?.weekOfLesson !== 1 || pictureProblem(message.guild, message.channelId))
        return view;
      const drawing = practice.pagePictures
        .draw(page)
        .catch((error: unknown) => void logger.warn({ err: error }, "Could not draw a lesson's picture"));
      const picture = await pTimeout(drawing, { milliseconds: PICTURE_WAIT_MS, message: false });
      if (!picture) return view;
      const embeds = view.embeds?.map((embed, index, all) =>
        index === all.length - 1 ? { ...embed, image: PICTURE_IMAGE } : embed,
      );
      return { ...view, embeds, files: [pictureFile(picture)] };
    },
  };

  const finale: MessageKind = {
    async render(message) {
      const { term, monday, opened } = weekOf(study, message);
      if (!term) return undefined;
      const facts = await message.remember(async () => ({
        summary: study.reports.summary(term),
        result: study.leaderboard.termResult(term, message.createdAt),
        ...(await lookBack(study, message, opened)),
      }));
      claimWinners(message, facts);
      return finaleView({
        days: { firstDay: term.startDay, lastDay: monday + 6 },
        summary: facts.summary,
        winners: study.leaderboard.withNames(facts.result),
        lastWeek: await lastWeek(term.serverId, facts),
        nextTermStart: study.term.after(term)?.startDay,
      });
    },
  };

  return {
    week,
    finale,
    winners: {
      async render({ guild, subject, remember }) {
        const result = await remember(() => study.leaderboard.weekResult(guild.id, dayOf(subject)));
        return { embeds: [winnersEmbed(dayOf(subject), study.leaderboard.withNames(result))] };
      },
    },
    "review-day": {
      render({ guild, subject }) {
        const week = study.reports
          .openedWeeks(guild.id)
          .findLast(({ monday }) => monday === mondayOf(dayOf(subject)));
        return reviewDayView(dayOf(subject), study.courseOf(guild.id).lesson(week?.lessonId ?? ""));
      },
    },
    break: {
      render({ guild, subject }) {
        const [firstDay = 0, lastDay = 0] = subject.split(":").map(dayOf);
        const next = study.daily.firstPostAfter(guild.id, firstDay) ?? study.term.nextPost(guild.id);
        return breakView({ firstDay, lastDay }, next?.day);
      },
    },
  };
}

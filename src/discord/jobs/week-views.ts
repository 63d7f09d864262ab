import type { APIEmbed, APIEmbedField } from "discord.js";
import type { PageInLesson } from "../../course/course.js";
import { isMistakeId, mistakeTitle } from "../../course/mistakes.js";
import type { Lesson } from "../../course/model.js";
import type { NamedMembers } from "../../store/queries/activity.js";
import type { Winners } from "../../study/leaderboard.js";
import type { Goal, Recap, TermSummary } from "../../study/term/week-reports.js";
import { clearDate, shortDate } from "../../time/dates.js";
import type { Day, DayRange } from "../../time/days.js";
import { winnersText } from "../commands/leaderboard/views.js";
import { lessonName } from "../commands/lesson/page-view.js";
import { buttonId } from "../routes.js";
import { lessonButton, pingRoleButton, reviewButton } from "../ui/buttons.js";
import { goalText, namesText } from "../ui/group-text.js";
import { button, buttonRows, COLOUR, card, mainButton, type View } from "../ui/message.js";
import { dotted, lines, paragraphs, plural, sentence } from "../ui/text.js";
import { dateRange } from "../ui/time-text.js";

/** What a message says about the week before. */
export interface LastWeek {
  embeds: APIEmbed[];
  mistakePage?: PageInLesson;
}

const mistakeButton = ({ mistakePage }: LastWeek) =>
  mistakePage && lessonButton(mistakePage, "Last week's mistake");

export function recapEmbed(
  recap: Recap & { everyDay: NamedMembers; helpers: NamedMembers },
  mistakePage: PageInLesson | undefined,
): APIEmbed {
  const { goal, everyDay, helpers, mistake } = recap;
  const isReached = goal.solved >= goal.target;
  const effort = goal.solved > 0 ? "👏 What we did together" : "🌙 A quiet week";
  const fields: APIEmbedField[] = [];
  if (everyDay.count > 0) fields.push({ name: "⭐ Did every day", value: namesText(everyDay) });
  if (mistake && isMistakeId(mistake.id))
    fields.push({
      name: "🔍 The commonest mistake",
      value: lines(
        `${sentence(mistakeTitle(mistake.id))} (${plural(mistake.members, "member")})`,
        mistakePage && `📖 ${sentence(mistakePage.title)}`,
      ),
    });
  if (helpers.count > 0) fields.push({ name: "🤝 Thanked for helping", value: namesText(helpers) });
  return {
    color: isReached ? COLOUR.passed : COLOUR.info,
    author: { name: `Looking back: ${dateRange(recap.firstDay, recap.lastDay)}` },
    title: isReached ? "🎉 We reached our goal" : effort,
    description: goalText(goal),
    fields,
  };
}

interface Opener {
  days: DayRange;
  /** Unset for a week of exercises that belong to no lesson. */
  lesson?: Lesson;
  weekOfLesson: number;
  weeksOfLesson: number;
  isFirstOfTerm: boolean;
  isLastOfTerm: boolean;
  goal: Goal;
  offersPingRole: boolean;
  lastWeek: LastWeek;
}

export function openerView(opener: Opener): View {
  const { days, lesson, weekOfLesson, weeksOfLesson, goal, lastWeek } = opener;
  const read = weekOfLesson > 1 ? "Read on" : "Start reading";
  const abilities = lesson?.goals.map((each) => `- ${sentence(each)}`) ?? [];
  const when = dotted(
    dateRange(days.firstDay, days.lastDay),
    weeksOfLesson > 1 && lesson && `week ${weekOfLesson} of ${weeksOfLesson}`,
    opener.isLastOfTerm && "the term's last week",
  );
  const embed: APIEmbed = {
    color: COLOUR.notice,
    author: { name: `This week: ${when}` },
    title: `📖 ${lesson ? sentence(lessonName(lesson)) : "More practice"}`,
    description: paragraphs(
      lesson ? sentence(lesson.summary) : "There is no new lesson this week, only exercises.",
      abilities.length > 0 && lines("**You will be able to:**", ...abilities),
      goal.isGrowing
        ? "🎯 **We share one goal.** Solve the day's exercise to add one to it. The goal grows as members join."
        : `🎯 **Our goal: ${plural(goal.target, "solve")} together.** Solve the day's exercise to add one.`,
    ),
  };
  return {
    content: opener.isFirstOfTerm
      ? "👋 **A new term starts today.** Read a little, then try the day's exercise. Only you see your answers."
      : undefined,
    embeds: [...lastWeek.embeds, embed],
    components: buttonRows([
      lesson && mainButton(read, buttonId("read", { lessonId: lesson.id }), "📖"),
      mistakeButton(lastWeek),
      opener.offersPingRole && pingRoleButton(),
    ]),
  };
}

export function reviewDayView(day: Day, lesson: Lesson | undefined): View {
  return card({
    author: `Review day · ${shortDate(day)}`,
    title: "🔁 Time to catch up",
    description: paragraphs(
      lesson && `-# ${sentence(lessonName(lesson))}`,
      "There is no new exercise today. Finish one that you missed, or answer a few review questions. Both keep your streak going.",
    ),
    components: buttonRows([
      mainButton("Review", buttonId("review"), "🔁"),
      button("My next exercise", buttonId("next"), { emoji: "🧩" }),
      button("New here?", buttonId("new-here"), { emoji: "👋" }),
    ]),
  });
}

export function breakView({ firstDay, lastDay }: DayRange, nextPostDay: Day | undefined): View {
  return card({
    color: COLOUR.notice,
    author: `Break: ${dateRange(firstDay, lastDay)}`,
    title: "⏸️ We are taking a break",
    description: paragraphs(
      `Nobody's streak ends in a break.${nextPostDay === undefined ? "" : ` The next exercise comes on **${clearDate(nextPostDay, firstDay)}**.`}`,
      "All lessons and exercises stay open, so it is a good time to catch up.",
    ),
    components: buttonRows([button("My progress", buttonId("progress"), { emoji: "📈" }), reviewButton()]),
  });
}

interface Finale {
  days: DayRange;
  summary: TermSummary;
  winners: Winners;
  lastWeek: LastWeek;
  nextTermStart?: Day;
}

export function finaleView(finale: Finale): View {
  const { days, summary, winners, lastWeek, nextTermStart } = finale;
  const embed: APIEmbed = {
    color: COLOUR.passed,
    author: { name: `The term: ${dateRange(days.firstDay, days.lastDay)}` },
    title: "🎓 We have finished the term",
    description: paragraphs(
      summary.members > 0 &&
        `In ${plural(summary.weeks, "week")}, **${plural(summary.members, "member")}** studied **${plural(summary.lessons, "lesson")}** and solved the day's exercise **${plural(summary.dailySolves, "time")}**. Well done, everyone!`,
      "All lessons and exercises stay open, and you keep your points. Any new exercise or a review keeps your streak going.",
      winners.winners.length > 0 && lines("🏆 **Most points this term**", winnersText(winners)),
      nextTermStart === undefined
        ? "**Moderators:** to start the next term, give `/mod term` a `start` or a `first_lesson`."
        : `The next term starts on **${shortDate(nextTermStart)}**.`,
    ),
  };
  return {
    embeds: [...lastWeek.embeds, embed],
    components: buttonRows([
      mainButton("My progress", buttonId("progress"), "📈"),
      reviewButton(),
      mistakeButton(lastWeek),
    ]),
  };
}

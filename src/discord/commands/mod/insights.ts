import { setImmediate } from "node:timers/promises";
import type { APIEmbed, APIEmbedField } from "discord.js";
import type { PageInLesson } from "../../../course/course.js";
import { isNoteId, noteTitle } from "../../../course/design-notes.js";
import { isMistakeId, mistakeTitle } from "../../../course/mistakes.js";
import type { HelpRequest } from "../../../store/queries/help.js";
import type { ExerciseInsight, Insights, MistakeInsight, NoteInsight } from "../../../study/insights.js";
import type { Study } from "../../../study/study.js";
import type { Action } from "../../framework/feature.js";
import { replace } from "../../framework/replies.js";
import { type Subcommand, subcommand } from "../../framework/subcommands.js";
import { buttonId } from "../../routes.js";
import { clampIndex, lessonButton, pageButtons } from "../../ui/buttons.js";
import { goalText } from "../../ui/group-text.js";
import { buttonRows, COLOUR, card, MAX, notice, type View } from "../../ui/message.js";
import { cut, fit, lines, paragraphs, plural, sentence } from "../../ui/text.js";
import { lessonName } from "../lesson/page-view.js";
import { questionLink } from "../submit/help/question-views.js";
import { regradeLines } from "./content/regrade.js";
import { shortTitle } from "./library.js";

const EXERCISES_A_PAGE = 5;
const MISTAKES_SHOWN = 5;
const NOTES_SHOWN = 3;
const QUESTIONS_SHOWN = 3;
const LONGEST_NAME = 120;

const short = (text: string): string => fit(text, LONGEST_NAME, sentence);
const mistakeName = (id: string): string => short(isMistakeId(id) ? mistakeTitle(id) : id);
const revisitLine = (page: PageInLesson | undefined) => page && `📖 ${short(page.title)}`;

const listField = (name: string, entries: string[]): APIEmbedField[] =>
  entries.length > 0 ? [{ name, value: cut(entries.join("\n"), MAX.fieldValue) }] : [];

function exerciseField(insight: ExerciseInsight): APIEmbedField {
  const { exercise, tried, solved, attempts, hardestCheck, commonestMistake, revisit } = insight;
  return {
    name: `${solved < tried ? "🧗" : "✅"} ${short(exercise.title)}`,
    value: lines(
      `**${solved} of ${tried}** solved it, in ${plural(attempts, "attempt")}`,
      hardestCheck && `Fails most: ${short(hardestCheck.name)} (${hardestCheck.failures}×)`,
      commonestMistake && `Mistake: ${mistakeName(commonestMistake)}`,
      attempts > solved && revisitLine(revisit),
    ),
  };
}

const mistakeEntry = ({ id, members, times, revisit }: MistakeInsight): string =>
  lines(
    `**${mistakeName(id)}**`,
    `${plural(members, "member")}, ${plural(times, "time")}`,
    revisitLine(revisit),
  );

const noteEntry = ({ id, members, answers, improved, revisit }: NoteInsight): string =>
  lines(
    `**${short(isNoteId(id) ? noteTitle(id) : id)}**`,
    `${plural(members, "member")}, ${plural(answers, "answer")}, ${improved} improved since`,
    revisitLine(revisit),
  );

function insightsView(insights: Insights, wanted?: number): View {
  if (insights.exercises.length === 0)
    return notice("📊 Nobody has submitted anything yet. Once they do, this shows where the group is stuck.");
  const pages = Math.ceil(insights.exercises.length / EXERCISES_A_PAGE);
  const page = clampIndex(wanted, pages);
  const exercises = insights.exercises.slice(page * EXERCISES_A_PAGE, (page + 1) * EXERCISES_A_PAGE);
  const mistakes = page === 0 ? insights.mistakes.slice(0, MISTAKES_SHOWN) : [];
  const notes = page === 0 ? insights.notes.slice(0, NOTES_SHOWN) : [];
  const toRevisit = [...mistakes, ...exercises.filter(({ attempts, solved }) => attempts > solved), ...notes];
  const lessonPages = [...new Set(toRevisit.flatMap(({ revisit }) => revisit ?? []))].slice(0, 3);
  return card({
    title: "📊 Where the group is stuck",
    description: `From ${insights.isPartial ? "the latest " : ""}${plural(insights.attempts, "attempt")} by ${plural(insights.members, "member")}, hardest exercise first.`,
    fields: [
      ...exercises.map(exerciseField),
      ...listField("🔍 Commonest mistakes", mistakes.map(mistakeEntry)),
      ...listField("📐 Commonest design notes", notes.map(noteEntry)),
    ],
    footer: pages > 1 && `Page ${page + 1} of ${pages}`,
    components: buttonRows(
      lessonPages.map((each) => lessonButton(each, each.title)),
      pageButtons(page, pages, (to) => buttonId("mod-insights", { page: to })),
    ),
  });
}

function questionLines(study: Study, requests: HelpRequest[], noun: string): string[] {
  const links = requests
    .slice(0, QUESTIONS_SHOWN)
    .map((request) => `- ${questionLink(request, shortTitle(study, request.serverId, request.exerciseId))}`);
  return [`**${plural(requests.length, noun)}**`, ...links];
}

function thisWeekEmbed(study: Study, serverId: string): APIEmbed {
  const { active, lapsed } = study.reports.attendance(serverId);
  const waiting = study.help.waiting(serverId);
  const open = waiting.filter(({ status }) => status === "open");
  const disputed = waiting.filter((request) => request.disputed);
  const current = study.reports.currentWeek(serverId);
  const lesson = study.courseOf(serverId).lesson(current?.week.lessonId ?? "");
  return {
    color: COLOUR.info,
    title: "📈 This week",
    description: paragraphs(
      lines(lesson && `📖 ${sentence(lessonName(lesson))}`, current && goalText(current.goal)),
      lines(
        `**${active.toLocaleString("en")} active:** studied in the last 7 days`,
        `**${lapsed.toLocaleString("en")} lapsed:** studied before, but not since`,
        ...questionLines(study, open, "open question"),
        ...questionLines(study, disputed, "disputed check"),
        ...regradeLines(study, serverId),
      ),
    ),
  };
}

export function insightsSubcommand(study: Study): Subcommand {
  async function show(action: Action, page: number): Promise<void> {
    const thisWeek = page === 0 ? [thisWeekEmbed(study, action.guildId)] : [];
    // Both halves read much of a large server's data, so other members' commands get a turn in between.
    await setImmediate();
    const view = insightsView(study.insights(action.guildId), page);
    await replace(action, { ...view, embeds: [...thisWeek, ...(view.embeds ?? [])] });
  }
  return {
    definition: subcommand("insights", "How many are active, and where the group is stuck, without names"),
    run: (call) => show(call, 0),
    buttons: { "mod-insights": (press, { page }) => show(press, page) },
  };
}

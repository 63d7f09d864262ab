import type { ApplicationCommandOptionChoiceData as Choice } from "discord.js";
import type { Course } from "../../../course/course.js";
import type { Lesson } from "../../../course/model.js";
import type { TermRow } from "../../../store/plain-tables.js";
import type { Study } from "../../../study/study.js";
import { formatLessonList } from "../../../study/term/lesson-list.js";
import { readyPlans } from "../../../study/term/lesson-plans.js";
import type { TermRequest } from "../../../study/term/term.js";
import { clearDate, shortDate } from "../../../time/dates.js";
import { Refusal } from "../../framework/errors.js";
import type { Action, CommandCall } from "../../framework/feature.js";
import { replace, respond } from "../../framework/replies.js";
import { memberOf } from "../../framework/services.js";
import { option, type Subcommand, subcommand } from "../../framework/subcommands.js";
import type { Publisher } from "../../jobs/scheduler.js";
import { buttonId } from "../../routes.js";
import { button, buttonRows, COLOUR, card, mainButton, notice, type View } from "../../ui/message.js";
import { cut, inlineCode, lines, paragraphs, sentence } from "../../ui/text.js";
import { readComingDate, suggestComingDates } from "../../ui/time-options.js";
import { lessonNamed } from "../lesson/find-page.js";
import { lessonName } from "../lesson/page-view.js";
import { readLessonList, suggestLessonLists, WHOLE_COURSE } from "./term-lessons.js";
import { calendarText, needsText } from "./term-view.js";

const NO_CHANNEL =
  "A term needs a channel to post in. Give `/mod setup` a `daily_channel`, which also starts one.";

const LONGEST_LIST = 150;

const DEFINITION = subcommand(
  "term",
  "See the calendar of lessons, or plan a term",
  option("String", "lessons", "The lessons to teach, in your order, such as 1-3, 10, 6", {
    autocomplete: true,
    max_length: 1000,
  }),
  option("String", "start", "Its first day, such as monday or 11 Jan", { autocomplete: true }),
  option("String", "first_lesson", "The lesson to start with", { autocomplete: true }),
  option("String", "last_lesson", "The lesson to end with", { autocomplete: true }),
  option("Integer", "weeks_per_lesson", "One week, or two for a slower pace", { min_value: 1, max_value: 2 }),
);

function lessonsMatching(course: Course, typed: string): Lesson[] {
  const named = lessonNamed(course, typed);
  const wanted = typed.trim().toLowerCase();
  return named
    ? [named]
    : course.lessons.filter((lesson) => lessonName(lesson).toLowerCase().includes(wanted));
}

function readLesson(course: Course, typed: string | null): Lesson | undefined {
  if (typed === null) return undefined;
  const found = lessonsMatching(course, typed);
  if (found.length === 1) return found[0];
  const quoted = inlineCode(cut(typed, 60));
  const problem = found.length === 0 ? `There is no lesson ${quoted}.` : `Several lessons match ${quoted}.`;
  throw new Refusal(`${problem} Type a word of its title, and pick it from the list.`);
}

function readRequest(study: Study, { options, guildId }: CommandCall): TermRequest {
  const course = study.content.libraryOf(guildId);
  const [start, lessons] = [options.getString("start"), options.getString("lessons")];
  if (lessons !== null && (options.get("first_lesson") || options.get("last_lesson")))
    throw new Refusal(
      "`lessons` already says where the term starts and ends. Leave out `first_lesson` and `last_lesson`.",
    );
  return {
    lessonIds: lessons === null ? undefined : readLessonList(course, lessons),
    startDay: start === null ? undefined : readComingDate(start, study.servers.today(guildId)),
    firstLesson: readLesson(course, options.getString("first_lesson")),
    lastLesson: readLesson(course, options.getString("last_lesson")),
    weeksPerLesson: options.getInteger("weeks_per_lesson") ?? undefined,
  };
}

export function termSubcommand(study: Study, publisher: Publisher): Subcommand {
  function termText(term: TermRow): string {
    const weeks = study.term.weeks(term);
    const last = weeks.at(-1);
    if (!last) return "It has no lessons.";
    const today = study.servers.today(term.serverId);
    const lastDay = last.monday + 6;
    const isCutShort = (study.term.after(term)?.startDay ?? Infinity) <= lastDay;
    const ends = isCutShort ? "By itself it would end" : lastDay < today ? "It ended" : "It ends";
    const end = `${ends} on **${shortDate(lastDay)}**.`;
    const library = study.content.libraryOf(term.serverId);
    const chosen = study.content.chosenIdsOf(term)?.flatMap((id) => library.lesson(id) ?? []);
    const list = chosen && inlineCode(cut(formatLessonList(chosen, library.lessons), LONGEST_LIST));
    const theseAre = chosen?.length === 1 ? "this is lesson" : "these are lessons";
    return paragraphs(
      calendarText(study.content.courseOfTerm(term), weeks, term.startDay, today),
      lines(end, list && `In the whole course, ${theseAre} ${list}.`),
    );
  }

  /** It shows the term that is under way, unless that is over or `wanted` is the number of the planned one. */
  function calendarView(serverId: string, wanted?: number): View {
    const term = study.term.current(serverId);
    if (!term) return notice(NO_CHANNEL);
    const next = study.term.after(term);
    const isOver = study.term.isOver(term);
    const shown = next && (isOver || wanted === next.number) ? next : term;
    const other = !isOver && (shown === term ? next : term);
    const plans = readyPlans(study.content.libraryOf(serverId)).map(({ name }) => name);
    const planNames = plans.length > 0 || shown.lessonIds ? [...plans, WHOLE_COURSE] : [];
    return card({
      title: `🗓️ Term ${shown.number}`,
      description: paragraphs(
        !study.servers.settings(serverId).dailyChannelId && `⚠️ ${NO_CHANNEL}`,
        termText(shown),
        other &&
          (other === next
            ? `**Term ${other.number}** takes over on **${shortDate(other.startDay)}**.`
            : `**Term ${other.number}** goes on until this one starts.`),
        "To choose and order its lessons, give `/mod term` a list of `lessons`, such as `1-3, 10, 6`. To plan a new term, add a `start`.",
      ),
      components: buttonRows(
        planNames.map((name) => button(name, buttonId("mod-term-plan", { lessons: name }))),
        [
          button("Next two weeks", buttonId("mod-schedule"), { emoji: "📅" }),
          other && button(`See term ${other.number}`, buttonId("mod-term", { number: other.number })),
          next && button(`Cancel term ${next.number}`, buttonId("mod-term-cancel")),
        ],
      ),
    });
  }

  function draftOf(serverId: string, request: TermRequest): TermRow {
    if (!study.servers.settings(serverId).dailyChannelId) throw new Refusal(NO_CHANNEL);
    const draft = study.term.draft(serverId, request);
    const { lessons } = study.content.libraryOf(serverId);
    const first = lessons.find(({ id }) => id === draft.firstLessonId);
    const last = lessons.find(({ id }) => id === draft.lastLessonId);
    if (first && last && lessons.indexOf(last) < lessons.indexOf(first))
      throw new Refusal(
        `**${sentence(last.title)}** comes before **${sentence(first.title)}**. Choose a later \`last_lesson\`.`,
      );
    if (study.term.weeks(draft).length === 0)
      throw new Refusal(
        "That term would have no lessons. Choose a `first_lesson`, or a later `last_lesson`.",
      );
    return draft;
  }

  function confirmationView(action: Action, request: TermRequest): View {
    const { guildId: serverId } = action;
    const { lessonIds } = request;
    const draft = draftOf(serverId, request);
    const before = study.term.before(draft);
    const library = study.content.libraryOf(serverId);
    const { lessons } = library;
    const isUnderWay = study.term.openedWeeks(draft).length > 0;
    const planned = before && study.term.after(before);
    const id = buttonId("mod-term-save", {
      number: draft.number,
      startDay: request.startDay,
      firstLesson: request.firstLesson && lessons.indexOf(request.firstLesson),
      lastLesson: request.lastLesson && lessons.indexOf(request.lastLesson),
      weeksPerLesson: request.weeksPerLesson,
      draftId:
        lessonIds === undefined ? undefined : study.contentDrafts.save(memberOf(action), { lessonIds }),
    });
    return card({
      color: COLOUR.notice,
      title: isUnderWay
        ? "🗓️ Change this term?"
        : `🗓️ Start term ${draft.number} on ${clearDate(draft.startDay, study.servers.today(serverId))}?`,
      description: paragraphs(
        termText(draft),
        needsText(draft.lessonIds ?? [], library),
        !isUnderWay && planned && `This replaces the earlier plan for term ${planned.number}.`,
        !isUnderWay &&
          before &&
          !study.term.isOver(before) &&
          `Term ${before.number} goes on until that day at most.`,
        !isUnderWay &&
          before &&
          "The new term has its own board and may post exercises again. Members keep their solves, points and streaks.",
      ),
      components: buttonRows([mainButton("Confirm", id), button("Cancel", buttonId("mod-term"))]),
    });
  }

  return {
    definition: DEFINITION,
    run(call) {
      const request = readRequest(study, call);
      const isEmpty = Object.values(request).every((value) => value === undefined);
      return respond(call, isEmpty ? calendarView(call.guildId) : confirmationView(call, request));
    },
    autocomplete({ options, guildId }): Choice[] {
      const { name, value } = options.getFocused(true);
      if (name === "start")
        return suggestComingDates(value, study.servers.today(guildId), study.term.firstFreeDay(guildId));
      const library = study.content.libraryOf(guildId);
      if (name === "lessons") return suggestLessonLists(library, value);
      return lessonsMatching(library, value).map((lesson) => ({
        name: lessonName(lesson),
        value: lesson.id,
      }));
    },
    buttons: {
      "mod-term": (press, { number }) => replace(press, calendarView(press.guildId, number)),
      "mod-term-plan"(press, { lessons }) {
        const lessonIds = readLessonList(study.content.libraryOf(press.guildId), lessons);
        return replace(press, confirmationView(press, { lessonIds }));
      },
      "mod-term-save"(press, { number, startDay, firstLesson, lastLesson, weeksPerLesson, draftId }) {
        const { lessons } = study.content.libraryOf(press.guildId);
        const plan = study.contentDrafts.plan(press.guildId, draftId ?? "");
        if (draftId && !plan) throw new Refusal("I no longer have that list. Send `/mod term` again.");
        const draft = draftOf(press.guildId, {
          ...plan,
          startDay,
          firstLesson: lessons[firstLesson ?? -1],
          lastLesson: lessons[lastLesson ?? -1],
          weeksPerLesson,
        });
        // Without this, a second press would start yet another term once the first had opened.
        if (draft.number !== number)
          throw new Refusal("The term has changed since you asked. Send `/mod term` again.");
        study.term.save(draft);
        publisher.applySettings(press.guild);
        return replace(press, {
          ...calendarView(press.guildId, number),
          content: `Term ${number} is saved.`,
        });
      },
      "mod-term-cancel"(press) {
        study.term.cancelPlanned(press.guildId);
        return replace(press, calendarView(press.guildId));
      },
    },
  };
}

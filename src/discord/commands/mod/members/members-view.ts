import type { APIEmbedField } from "discord.js";
import { ATTEMPTS_WHEN_STUCK, type Overview, type Standing } from "../../../../study/roster.js";
import { buttonId } from "../../../routes.js";
import { pageButtons } from "../../../ui/buttons.js";
import { button, buttonRows, card, type View } from "../../../ui/message.js";
import { escapeText, fit, lines, plural, sentence } from "../../../ui/text.js";
import { fromNow } from "../../../ui/time-text.js";
import { lessonName } from "../../lesson/page-view.js";
import { canDraw } from "./picture.js";

export const MEMBERS_A_PAGE = 20;
const MOST_LISTED = 5;
const PICTURE_NAME = "members.png";

export interface MembersPage {
  overview: Overview;
  page: number;
  pages: number;
  png: Buffer;
  /** Whether the CSV file also has the exercises that a member never opened. */
  withUnopened: boolean;
}

const nameOf = ({ name }: Standing): string => `**${fit(name, 64, escapeText)}**`;

export const hiddenText = (hidden: number): string | false =>
  hidden > 0 && `${plural(hidden, "member")} ${hidden === 1 ? "hides, and is" : "hide, and are"} not shown.`;

function behindField({ standings }: Overview): APIEmbedField {
  const entries = standings.slice(0, MOST_LISTED).map((standing, at) => {
    const { lessonsBehind, solved, lastAttemptAt } = standing;
    const facts = [
      lessonsBehind > 0 && `${plural(lessonsBehind, "lesson")} behind`,
      `${solved} solved`,
      lastAttemptAt === undefined ? "no answer yet" : `last answer ${fromNow(lastAttemptAt)}`,
    ];
    return `${at + 1}. ${nameOf(standing)}: ${facts.filter(Boolean).join(", ")}`;
  });
  return {
    name: standings[0]?.lessonsBehind ? "Furthest behind" : "Fewest solved",
    value: entries.join("\n"),
  };
}

function stuckFields({ standings }: Overview): APIEmbedField[] {
  const stuck = standings
    .flatMap((standing) => standing.stuckOn.slice(0, 1).map((latest) => ({ standing, ...latest })))
    .sort((a, b) => b.attempts - a.attempts);
  const entries = stuck
    .slice(0, MOST_LISTED)
    .map(
      ({ standing, exercise, attempts }) =>
        `${nameOf(standing)}: ${fit(exercise.title, 80, sentence)}, ${attempts} attempts`,
    );
  const rest = stuck.length - entries.length;
  const value = lines(...entries, rest > 0 && `And ${rest.toLocaleString("en")} more.`);
  return stuck.length > 0 ? [{ name: "Stuck", value }] : [];
}

function undrawnNameFields({ standings }: Overview, page: number): APIEmbedField[] {
  const first = page * MEMBERS_A_PAGE;
  const entries = standings
    .slice(first, first + MEMBERS_A_PAGE)
    .flatMap(({ name }, at) => (canDraw(name) ? [] : `Row ${first + at + 1}: ${fit(name, 36, escapeText)}`));
  return entries.length > 0
    ? [{ name: "Names that the picture cannot show", value: entries.join("\n") }]
    : [];
}

export function membersView({ overview, page, pages, png, withUnopened }: MembersPage): View {
  const { standings, groupLesson, hidden, columns } = overview;
  const behind = standings.filter(({ lessonsBehind }) => lessonsBehind > 0).length;
  const legend = `A darker cell means more exercises solved in that lesson${columns.some(({ lesson }) => !lesson) ? ", or in none (+)" : ""}. Yellow: the group's lesson. Red name: behind. Orange frame: stuck after ${ATTEMPTS_WHEN_STUCK} attempts or more.`;
  return card({
    title: "👥 Who is where",
    description: lines(
      groupLesson && `The group is at **${sentence(lessonName(groupLesson))}**.`,
      `${plural(standings.length, "member")}${groupLesson ? `, ${behind.toLocaleString("en")} behind the group` : ""}.`,
      hiddenText(hidden),
      !withUnopened &&
        "The group is large, so the CSV has only the exercises that each member has worked on.",
    ),
    fields: [behindField(overview), ...stuckFields(overview), ...undrawnNameFields(overview, page)],
    image: { url: `attachment://${PICTURE_NAME}` },
    footer: lines(legend, pages > 1 && `Page ${page + 1} of ${pages}`),
    components: buttonRows([
      ...pageButtons(page, pages, (to) => buttonId("mod-members", { page: to })),
      button("Common mistakes", buttonId("mod-insights", { page: 0 }), { emoji: "📊" }),
    ]),
    files: [
      {
        name: PICTURE_NAME,
        attachment: png,
        description: "A table of members by lessons, furthest behind first. The CSV file has the same data.",
      },
    ],
  });
}

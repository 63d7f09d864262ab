// The picture of members by lessons. Its units are pixels on a phone.
import type { Column, Overview, Standing } from "../../../../study/roster.js";

const WIDTH = 340;
const MARGIN = 8;
const NAME_WIDTH = 116;
const NAME_LENGTH = 13;
const ROW_HEIGHT = 20;
const HEADER_HEIGHT = 28;
/** Lessons that the group has not reached are shown only while there is room for them. */
const ROOMY_COLUMNS = 10;
const WIDEST_CELL = 36;
const NARROWEST_CELL_WITH_TEXT = 16;

const INK = "#1f2328";
const BEHIND = "#b3261e";
const STUCK = "#e8590c";
/** From nothing solved to everything. */
const SHADES = ["#eceff1", "#cfe3f5", "#8fbde6", "#2f6fab", "#17436d"];

/** A name may hold anything, and XML forbids control characters even when they are escaped. */
const escapeXml = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);

function text(x: number, y: number, content: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${escapeXml(content)}</text>`;
}

/** The font has no emoji, and no fancy letters such as 𝓐, which NFKC turns into plain ones. */
const simplified = (name: string): string =>
  name
    .normalize("NFKC")
    .replace(/\p{Extended_Pictographic}|\p{Emoji_Modifier}|\p{RI}|\u200d|\ufe0f/gu, "")
    .trim();

/** Whether the font has the script of this name. The message spells out the others. */
export const canDraw = (name: string): boolean =>
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Common}\p{sc=Inherited}]+$/u.test(
    simplified(name),
  );

function shortName(name: string): string {
  const letters = [...(canDraw(name) ? simplified(name) : "(see above)")];
  return letters.length > NAME_LENGTH ? `${letters.slice(0, NAME_LENGTH - 1).join("")}…` : letters.join("");
}

function shownColumns({ columns, groupLesson }: Overview, standings: Standing[]): [number, Column][] {
  const reached = columns.findLastIndex(
    ({ lesson }, at) =>
      lesson && (lesson === groupLesson || standings.some((each) => each.solvedByColumn[at])),
  );
  return [...columns.entries()].filter(([at, { lesson }]) => !lesson || at <= reached || at < ROOMY_COLUMNS);
}

function cell(x: number, y: number, width: number, solved: number, total: number, isStuck: boolean): string {
  const shade = solved > 0 && solved === total ? 4 : Math.ceil((3 * solved) / Math.max(1, total));
  const outline = isStuck ? `stroke="${STUCK}" stroke-width="2"` : "";
  const ink = `text-anchor="middle" fill="${shade >= 3 ? "white" : INK}"`;
  return [
    `<rect x="${x + 1}" y="${y + 1}" width="${width - 2}" height="${ROW_HEIGHT - 2}" rx="2" fill="${SHADES[shade]}" ${outline}/>`,
    solved > 0 && width >= NARROWEST_CELL_WITH_TEXT ? text(x + width / 2, y + 14, String(solved), ink) : "",
  ].join("");
}

/** `firstRank` is the number of the first row. */
export function membersSvg(overview: Overview, standings: Standing[], firstRank: number): string {
  const columns = shownColumns(overview, standings);
  const width = Math.min(WIDEST_CELL, (WIDTH - NAME_WIDTH - 2 * MARGIN) / Math.max(1, columns.length));
  const left = (place: number): number => MARGIN + NAME_WIDTH + place * width;
  const height = HEADER_HEIGHT + standings.length * ROW_HEIGHT + MARGIN;
  const headings = columns.map(([, { lesson }], place) => {
    const isNow = lesson !== undefined && lesson === overview.groupLesson;
    const isNarrow = width < NARROWEST_CELL_WITH_TEXT;
    const label = lesson ? String(lesson.week ?? lesson.title.slice(0, 2)) : "+";
    // Narrow columns take turns on two lines, so that their numbers do not touch.
    const y = isNarrow && place % 2 === 1 ? 13 : 23;
    const band = `<rect x="${left(place)}" y="2" width="${width}" height="${height - 6}" rx="3" fill="#ffe08a"/>`;
    const style = `text-anchor="middle" font-weight="bold" font-size="${isNarrow ? 9 : 11}"`;
    return `${isNow ? band : ""}${text(left(place) + width / 2, y, label, style)}`;
  });
  const rows = standings.map(({ name, solvedByColumn, lessonsBehind, stuckOn }, row) => {
    const y = HEADER_HEIGHT + row * ROW_HEIGHT;
    const cells = columns.map(([at, { exercises }], place) => {
      const isStuck = stuckOn.some(({ exercise }) => exercises.includes(exercise));
      return cell(left(place), y, width, solvedByColumn[at] ?? 0, exercises.length, isStuck);
    });
    return [
      text(MARGIN + 18, y + 14, String(firstRank + row), 'text-anchor="end" font-size="9" fill="#57606a"'),
      text(
        MARGIN + 24,
        y + 14,
        shortName(name),
        lessonsBehind > 0 ? `fill="${BEHIND}" font-weight="bold"` : "",
      ),
      ...cells,
    ].join("");
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" font-size="11" fill="${INK}">`,
    `<rect width="${WIDTH}" height="${height}" fill="white"/>`,
    text(MARGIN + NAME_WIDTH - 6, 23, "Lesson", 'text-anchor="end" fill="#57606a"'),
    ...headings,
    ...rows,
    "</svg>",
  ].join("");
}

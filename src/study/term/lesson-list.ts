// Reads a list of lessons as people type it, such as `1-3, 10, 6` or `lessons 1 to 3 and composition`.

import type { Lesson } from "../../course/model.js";
import { nameAdvice } from "../../course/name-advice.js";
import { MemberError } from "../../member-error.js";

/** The positions of the first and the last lesson that a part of the list stands for. */
interface Span {
  first: number;
  last: number;
  typed: string;
}

const RANGE = /^(?:-+>?|\.{2,}|~|(?:up to|to|through|thru|until|till)\b)/;
const FILLER = /^(?:[\s,;.:+&/|#·、"'“”‘’()[\]{}]|(?:lessons?|weeks?|and|then|from)(?!\p{L}))/u;
const EXAMPLE = "Write the list like `1-3, 10, 6`.";

/** Phones and word processors change digits, spaces and dashes as people type. */
const normal = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/[`\p{Cf}]/gu, "")
    .replace(/\s+/g, " ");

const quoted = (text: string): string => `\`${text.slice(0, 60)}\``;

/** A title may hold a comma, a dash or a number, so names are looked for first, and the longest wins. */
function namedAtStart(text: string, lessons: readonly Lesson[]): Span | undefined {
  return lessons
    .flatMap(({ id, title, week }, at) =>
      [
        id,
        id.replaceAll("-", " "),
        title,
        `${week} · ${title}`,
        `${week}. ${title}`,
        `optional · ${title}`,
      ].map((name) => ({ first: at, last: at, typed: normal(name) })),
    )
    .filter(({ typed }) => /\p{L}/u.test(typed) && text.startsWith(typed))
    .filter(({ typed }) => !/^[\p{L}\p{N}]/u.test(text.slice(typed.length)))
    .sort((a, b) => b.typed.length - a.typed.length)[0];
}

function numberedAtStart(text: string, lessons: readonly Lesson[]): Span {
  const [typed] = /^\d+/.exec(text) ?? [];
  if (typed === undefined) {
    const [word = text] = text.split(/[,;]/, 1);
    const ids = lessons.map(({ id }) => id);
    throw new MemberError(
      `There is no lesson ${quoted(word.trim())}. ${nameAdvice(word.trim(), ids)} ${EXAMPLE}`,
    );
  }
  const hasNumber = ({ week }: Lesson): boolean => week === Number(typed);
  if (lessons.some(hasNumber))
    return { first: lessons.findIndex(hasNumber), last: lessons.findLastIndex(hasNumber), typed };
  const numbers = lessons.flatMap(({ week }) => week ?? []);
  const known = numbers.length > 0 ? `The numbers go from ${numbers[0]} to ${numbers.at(-1)}. ` : "";
  throw new MemberError(
    `There is no lesson ${quoted(typed)}. ${known}A lesson without a number is named by its title or id.`,
  );
}

function tokensOf(typed: string, lessons: readonly Lesson[]): (Span | "to")[] {
  const tokens: (Span | "to")[] = [];
  for (let rest = normal(typed); rest !== ""; ) {
    const named = namedAtStart(rest, lessons);
    const range = named ? undefined : RANGE.exec(rest)?.[0];
    let taken = named ? undefined : (range ?? FILLER.exec(rest)?.[0]);
    if (range) tokens.push("to");
    if (taken === undefined) {
      const span = named ?? numberedAtStart(rest, lessons);
      tokens.push(span);
      taken = span.typed;
    }
    rest = rest.slice(taken.length);
  }
  return tokens;
}

/** `lessons` are those to choose from, in their order. Throws a `MemberError` that names the wrong part. */
export function parseLessonList(typed: string, lessons: readonly Lesson[]): Lesson[] {
  const tokens = tokensOf(typed, lessons);
  const chosen: Lesson[] = [];
  while (tokens.length > 0) {
    const [from, , to] = tokens[1] === "to" ? tokens.splice(0, 3) : [tokens[0], "to", tokens.shift()];
    if (typeof from !== "object" || typeof to !== "object")
      throw new MemberError(`A range needs one lesson at each end. ${EXAMPLE}`);
    if (to.last < from.first)
      throw new MemberError(
        `The range ${quoted(`${from.typed}-${to.typed}`)} goes backwards. For that order, list its lessons one by one.`,
      );
    chosen.push(...lessons.slice(from.first, to.last + 1));
  }
  const repeated = chosen.find((lesson, at) => chosen.indexOf(lesson) < at);
  if (repeated)
    throw new MemberError(
      `Lesson \`${repeated.week ?? repeated.id}\` is in the list twice. Keep it only where you want to teach it.`,
    );
  if (chosen.length === 0) throw new MemberError(`The list has no lessons. ${EXAMPLE}`);
  return chosen;
}

/** The shortest way to type `chosen`, which `parseLessonList` reads back. */
export function formatLessonList(chosen: readonly Lesson[], lessons: readonly Lesson[]): string {
  const runs: Lesson[][] = [];
  for (const lesson of chosen) {
    const run = runs.at(-1);
    if (run && lessons[lessons.indexOf(lesson) - 1] === run.at(-1)) run.push(lesson);
    else runs.push([lesson]);
  }
  const nameOf = ({ id, week }: Lesson): string =>
    week !== undefined && lessons.filter((each) => each.week === week).length === 1 ? String(week) : id;
  return runs
    .map((run) => run.map(nameOf))
    .map((names) => (names.length > 2 ? `${names[0]}-${names.at(-1)}` : names.join(", ")))
    .join(", ");
}

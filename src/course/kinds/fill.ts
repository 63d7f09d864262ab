// The kind `fill`: the member chooses what goes in each gap of a program.
import type { ListItem } from "mdast";
import { ExerciseSections } from "../exercise-sections.js";
import { lineOf, type MarkdownFile, type Section } from "../markdown.js";
import type { FillExercise, GapOption } from "../model.js";
import { nonBlankLines } from "../python-text.js";
import { shuffled } from "../shuffle.js";
import type { GapsBoard } from "../task.js";
import type { ExerciseSource } from "./parser.js";
import { CHECK_SECTIONS, parseCheckSet, requireChecks } from "./shared-sections.js";

const GAP = /___(\d+)___/g;
/** A message has five rows: a menu for each gap, and one row of buttons. */
const MOST_GAPS = 4;
const MOST_OPTIONS = 6;
const LONGEST_OPTION = 60;

/** For each gap, the index of the chosen option. A gap that is still open has `undefined`. */
export type GapPicks = (number | undefined)[];

type Gaps = Pick<GapsBoard, "template" | "gaps">;

export function parseFill(source: ExerciseSource): FillExercise | undefined {
  const { head, nodes, file } = source;
  const sections = new ExerciseSections(nodes, ["Code", "Gaps", ...CHECK_SECTIONS, "Explanation"], file);
  const program = sections.program(sections.require("Code"));
  const gapsSection = sections.require("Gaps");
  const checkSet = parseCheckSet(sections, source);
  requireChecks(checkSet, sections, file);
  if (!program || !gapsSection) return undefined;

  const template = program.code;
  const parts = sections.parts("Gaps");
  if (parts.length === 0 || parts.length > MOST_GAPS)
    file.problem(
      gapsSection.line,
      `Give 1 to ${MOST_GAPS} gaps, under the headings \`### 1\`, \`### 2\` and so on.`,
    );
  const marked = new Set([...template.matchAll(GAP)].map(([, number]) => Number(number)));
  for (const number of marked) {
    if (!parts[number - 1])
      file.problem(
        program.line,
        `Gap ${number} has no options. Add them under \`### ${number}\` in \`## Gaps\`.`,
      );
  }
  const gaps = parts.map((part, index) => {
    const number = index + 1;
    if (/\d+/.exec(part.title)?.[0] !== String(number))
      file.problem(part.line, `The gaps are numbered in order, so this heading must be \`### ${number}\`.`);
    else if (!marked.has(number))
      file.problem(part.line, `The code has no gap ${number}. Write \`___${number}___\` where it belongs.`);
    return parseOptions(part, file);
  });
  return {
    ...head,
    ...checkSet,
    kind: "fill",
    ...sections.texts(),
    explanation: file.prose(sections.get("Explanation")?.nodes ?? []),
    template,
    gaps: gaps.map((options, index) => shuffled(options, `${head.id}:${index}`)),
    solution: { code: filledProgram({ template, gaps }, rightPicks({ gaps })), line: program.line },
  };
}

function parseOptions({ nodes, line }: Section, file: MarkdownFile): GapOption[] {
  const items = nodes.flatMap((node) => (node.type === "list" ? node.children : []));
  const options = items.flatMap((item) => parseOption(item, file) ?? []);
  if (options.length < items.length) return options;
  if (options.length < 2 || options.length > MOST_OPTIONS)
    file.problem(line, `Give 2 to ${MOST_OPTIONS} options; there are ${options.length}.`);
  else if (new Set(options.map(({ correct }) => correct)).size < 2)
    file.problem(line, "A gap needs a right option, marked `- [x]`, and a wrong one, marked `- [ ]`.");
  else if (new Set(options.map(({ text }) => text)).size < options.length)
    file.problem(line, "Two options of this gap are the same. Remove one.");
  return options;
}

function parseOption(item: ListItem, file: MarkdownFile): GapOption | undefined {
  const line = lineOf(item);
  const [paragraph] = item.children;
  const [box, code, extra] = paragraph?.type === "paragraph" ? paragraph.children : [];
  const mark = box?.type === "text" ? /^\[([ xX]?)\]\s*$/.exec(box.value)?.[1] : undefined;
  if (mark === undefined || code?.type !== "inlineCode" || code.value.trim() === "" || extra)
    return file.problem(
      line,
      "Write an option as `- [ ]`, or `- [x]` for a right one, and then its code in backticks.",
    );
  if (code.value.length > LONGEST_OPTION || code.value.includes("\n"))
    return file.problem(line, `An option is one line of ${LONGEST_OPTION} characters at most. Shorten it.`);
  return { text: code.value, correct: mark.toLowerCase() === "x", line };
}

export function rightPicks({ gaps }: Pick<FillExercise, "gaps">): number[] {
  return gaps.map((options) => options.findIndex(({ correct }) => correct));
}

/** A gap that is still open keeps its mark. */
export function filledProgram({ template, gaps }: Gaps, picks: GapPicks): string {
  return template.replace(GAP, (mark, number: string) => {
    const gap = Number(number) - 1;
    return gaps[gap]?.[picks[gap] ?? -1]?.text ?? mark;
  });
}

/** Reads an answer: one option a line, or the whole program. Undefined if it is not made of the options. */
export function readFillAnswer(exercise: Gaps, answer: string): number[] | undefined {
  const { gaps } = exercise;
  const lines = nonBlankLines(answer);
  const listed = gaps.map((options, gap) =>
    options.findIndex(({ text }) => text.trim() === lines[gap]?.trim()),
  );
  if (lines.length === gaps.length && !listed.includes(-1)) return listed;
  let combinations: number[][] = [[]];
  for (const options of gaps)
    combinations = combinations.flatMap((picks) => options.map((_, index) => [...picks, index]));
  const program = lines.join("\n");
  return combinations.find((picks) => nonBlankLines(filledProgram(exercise, picks)).join("\n") === program);
}

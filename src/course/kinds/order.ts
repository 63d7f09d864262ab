// The kind `order`: the member puts shuffled lines in order.
import { ExerciseSections } from "../exercise-sections.js";
import type { OrderExercise } from "../model.js";
import { nonBlankLines } from "../python-text.js";
import { shuffled } from "../shuffle.js";
import type { ExerciseSource } from "./parser.js";
import {
  CHECK_SECTIONS,
  parseCheckSet,
  parseSolution,
  parseWrongVersions,
  requireChecks,
} from "./shared-sections.js";

/** A member knows each piece by the letter at its index. */
export const PIECE_LETTERS = "ABCDEFGHIJKL";
const FEWEST_PIECES = 3;

type Lines = Pick<OrderExercise, "given" | "pieces">;

export function parseOrder(source: ExerciseSource): OrderExercise | undefined {
  const { head, nodes, file } = source;
  const sections = new ExerciseSections(
    nodes,
    ["Starter", ...CHECK_SECTIONS, "Solution", "Wrong versions"],
    file,
  );
  const starter = sections.program(sections.get("Starter"));
  const solved = parseSolution(sections, file);
  const checkSet = parseCheckSet(sections, source);
  requireChecks(checkSet, sections, file);
  if (!solved) return undefined;

  const { solution } = solved;
  const given = starter?.code.trimEnd() ?? "";
  const rightLines = linesAfter(given, solution.code);
  if (!rightLines)
    return file.problem(
      starter?.line ?? 1,
      "The starter must be the first lines of the solution. Copy them exactly.",
    );
  const wrongVersions = parseWrongVersions(sections, solution.code, file);
  const wrongLines = new Set<string>();
  for (const version of wrongVersions) {
    const lines = linesAfter(given, version.code);
    if (!lines)
      file.problem(
        version.line,
        "This version changes a line of the starter, which a member cannot do. Shorten the starter.",
      );
    for (const line of lines ?? []) if (!rightLines.includes(line)) wrongLines.add(line);
  }
  const count = rightLines.length + wrongLines.size;
  if (wrongLines.size === 0 && file.problems.length === 0)
    file.problem(
      sections.get("Wrong versions")?.line ?? 1,
      "There is no wrong line to mix in. Under `## Wrong versions`, add a diff that changes a line of the solution.",
    );
  else if (count < FEWEST_PIECES || count > PIECE_LETTERS.length)
    file.problem(
      solution.line,
      `There are ${count} lines to choose from, wrong ones included. Give ${FEWEST_PIECES} to ${PIECE_LETTERS.length}. The lines under \`## Starter\` do not count.`,
    );
  return {
    ...head,
    ...solved,
    ...checkSet,
    kind: "order",
    ...sections.texts(),
    given,
    pieces: mixed(rightLines, [...wrongLines], head.id),
    wrongVersions,
  };
}

/** Undefined if `code` does not start with the given lines. */
export function linesAfter(given: string, code: string): string[] | undefined {
  const [first, lines] = [nonBlankLines(given), nonBlankLines(code)];
  return first.every((line, index) => line === lines[index]) ? lines.slice(first.length) : undefined;
}

/** Shuffles again while the right lines stand in the right order, which would give the answer away. */
function mixed(rightLines: string[], wrongLines: string[], seed: string): string[] {
  const hasOneOrder = new Set(rightLines).size < 2;
  for (let round = 0; ; round++) {
    const pieces = shuffled([...rightLines, ...wrongLines], `${seed}:${round}`);
    const right = pieces.filter((piece) => !wrongLines.includes(piece));
    if (hasOneOrder || right.some((line, index) => line !== rightLines[index])) return pieces;
  }
}

/** The pieces that have not been picked, each after its letter. */
export function letteredPieces({ pieces }: Lines, picks: number[] = []): string {
  return pieces
    .flatMap((piece, index) => (picks.includes(index) ? [] : `${PIECE_LETTERS[index]}│${piece}`))
    .join("\n");
}

/** The program that these pieces make. `picks` holds indexes into `pieces`. */
export function orderedProgram({ given, pieces }: Lines, picks: number[]): string {
  return [given, ...picks.map((index) => pieces[index])].filter(Boolean).join("\n");
}

/**
 * Reads an answer: the letters of the pieces, or the program that they make. Undefined if it uses a line
 * that is no piece, or uses a piece twice.
 */
export function readOrderAnswer({ given, pieces }: Lines, answer: string): number[] | undefined {
  if (/^[a-l\s,]+$/i.test(answer)) {
    const letters = answer.toUpperCase().match(/[A-L]/g) ?? [];
    const picks = letters.map((letter) => PIECE_LETTERS.indexOf(letter));
    const areDistinct = new Set(picks).size === picks.length;
    return areDistinct && picks.every((index) => index < pieces.length) ? picks : undefined;
  }
  const picks: number[] = [];
  for (const line of linesAfter(given, answer) ?? nonBlankLines(answer)) {
    const pick = pieces.findIndex((piece, index) => piece === line && !picks.includes(index));
    if (pick === -1) return undefined;
    picks.push(pick);
  }
  return picks;
}

// The kinds `order` and `fill`. An answer is turned into a program, and the checks then run on that.
import { filledProgram, readFillAnswer } from "../../course/kinds/fill.js";
import { orderedProgram, readOrderAnswer } from "../../course/kinds/order.js";
import type { Puzzle } from "../../course/model.js";
import { codeSpan } from "../failures.js";
import type { Sentence, Verdict } from "../results.js";

export function puzzleProgram(puzzle: Puzzle, answer: string): { program: string } | { error: Sentence } {
  if (puzzle.kind === "order") {
    const picks = readOrderAnswer(puzzle, answer);
    return picks
      ? { program: orderedProgram(puzzle, picks) }
      : {
          error:
            "Use only the lines of this exercise, each at most once and with its indentation. You can also give their letters, such as `C A B`.",
        };
  }
  const picks = readFillAnswer(puzzle, answer);
  return picks
    ? { program: filledProgram(puzzle, picks) }
    : { error: "Fill each gap with one of its options. Give the whole program, or one option on each line." };
}

/** Repairs are for typing and pasting. In a puzzle, a line that needs one is a wrong choice, and must not pass. */
export function withoutRepairs(verdict: Verdict, program: string): Verdict {
  if (verdict.repairs.length === 0) return verdict;
  const summary = "Python cannot read this program. Look at the indentation and the spelling of each line.";
  const checks = verdict.checks.map(({ name }) => ({ name, status: "skipped" as const }));
  return { verdict: "error", checks, failure: { summary }, repairs: [], diagnoses: [], code: program };
}

const indentOf = (line: string): number => line.length - line.trimStart().length;

/** The lines that follow a `return` or the like in its block. */
function unreachableLines(program: string): { number: number; text: string }[] {
  let endedAt = Number.POSITIVE_INFINITY;
  return program.split("\n").flatMap((text, index) => {
    if (/^\s*(#|$)/.test(text)) return [];
    if (indentOf(text) >= endedAt) return { number: index + 1, text };
    const isWhole = text.split(/[([{]/).length === text.split(/[)\]}]/).length;
    const endsBlock = isWhole && /^\s*(return|raise|break|continue)\b/.test(text);
    endedAt = endsBlock ? indentOf(text) : Number.POSITIVE_INFINITY;
    return [];
  });
}

/** A wrong line that stands where it can never run passes the checks, but the task is to leave it out. */
export function withoutUnreachableLines(verdict: Verdict, { solution }: Puzzle): Verdict {
  const meant = unreachableLines(solution.code).map(({ text }) => text);
  const lines = unreachableLines(verdict.code).filter(({ text }) => !meant.includes(text));
  if (verdict.verdict !== "passed" || lines.length === 0) return verdict;
  const named = lines.map(({ number, text }) => `line ${number} (${codeSpan(text.trim())})`);
  const summary = `The results are right, but ${new Intl.ListFormat("en").format(named)} can never run. Python leaves a block at \`return\`, \`raise\`, \`break\` or \`continue\`. Leave out every line that does not belong.`;
  const checks = [...verdict.checks, { name: "Every line can run", status: "failed" as const }];
  return { ...verdict, verdict: "failed", checks, failure: { summary } };
}

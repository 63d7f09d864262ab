// Compares what a whole program printed with what a check expects.
import type { Observation } from "./report.js";

export interface Difference {
  /** The line of the output, from 1. */
  line: number;
  /** Each is absent if that output has ended before the line. */
  expected?: string;
  got?: string;
}

/** Space at the end of a line cannot be seen, so it never decides anything. */
export const tidyText = (text: string): string =>
  text
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();

const linesOf = (text: string): string[] => (text.trim() === "" ? [] : tidyText(text).split("\n"));

export function firstDifference(expected: string, got: string): Difference | undefined {
  const [wanted, printed] = [linesOf(expected), linesOf(got)];
  const longer = wanted.length > printed.length ? wanted : printed;
  const at = longer.findIndex((_, index) => wanted[index] !== printed[index]);
  return at === -1 ? undefined : { line: at + 1, expected: wanted[at], got: printed[at] };
}

/** The harness drops the text that is passed to `input`. This also drops a question that was printed just before. */
export function withoutPrintedPrompts({ printed, reads = [] }: Observation): string {
  const lines: (string | undefined)[] = printed.split("\n");
  const isPrompt = (text = ""): boolean => /[:?>]\s*$/.test(text);
  for (const [line, column] of reads.toReversed()) {
    if (column > 0 && isPrompt(lines[line]?.slice(0, column))) lines[line] = lines[line]?.slice(column);
    else if (column === 0 && isPrompt(lines[line - 1])) lines[line - 1] = undefined;
  }
  return lines.filter((line) => line !== undefined).join("\n");
}

/** A printed question may be a prompt or part of the output, so the reading that gets further counts. */
export function outputDifference(
  expected: string,
  observed: Observation,
): (Difference & { printed: string }) | undefined {
  const [whole, shorter] = [observed.printed, withoutPrintedPrompts(observed)].map((printed) => {
    const difference = firstDifference(expected, printed);
    return difference && { ...difference, printed };
  });
  return whole && shorter && (whole.line > shorter.line ? whole : shorter);
}

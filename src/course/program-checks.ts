// The check that runs the member's whole program on lines of input, and compares what it prints.
import type { Code } from "mdast";
import { fenceOption, isPython, lineOf, type MarkdownFile } from "./markdown.js";
import type { Check, Step } from "./model.js";
import { fenced } from "./write.js";

/** The harness reports 4,000 characters of a step's output. The rest leaves room for spaces and prompts. */
const LONGEST_OUTPUT = 3_000;
/** Forms and editors drop an empty first or last line, so it can be written in this way. */
export const EMPTY_LINE = "<empty>";

export interface ProgramCheck {
  input: string[];
  output: string;
}

export const inputLines = (text: string): string[] =>
  text === "" ? [] : text.split("\n").map((line) => (line === EMPTY_LINE ? "" : line));

export const inputText = (lines: string[]): string => lines.map((line) => line || EMPTY_LINE).join("\n");

/** Undefined for a check that is a transcript. */
export function programCheckOf({ steps: [step] }: Pick<Check, "steps">): ProgramCheck | undefined {
  if (step?.expected.kind !== "output") return undefined;
  return { input: step.source.split("\n").slice(0, -1), output: step.expected.text };
}

export const asTyped = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");

export function programCheckBlocks({ input, output }: ProgramCheck): string[] {
  const shown = output.replace(/^\n+/, (blank) => `${EMPTY_LINE}\n`.repeat(blank.length));
  return [input.length > 0 ? fenced(inputText(input), "input") : "", fenced(shown, "output")];
}

export const isProgramBlock = (block: Code, name = block.lang?.toLowerCase()): boolean =>
  (name === "input" || name === "output") &&
  block.lang?.toLowerCase() === name &&
  !block.value.startsWith(">>>");

/** Spaces at the end of a line cannot be seen, so they are no part of it. */
const blockLines = (block?: Code): string[] =>
  inputLines(
    block?.value
      .split("\n")
      .map((line) => line.trimEnd())
      .join("\n") ?? "",
  );

export function parseProgramCheck(blocks: Code[], file: MarkdownFile): Step[] {
  const [input, output, extra] =
    blocks[0] && isProgramBlock(blocks[0], "input") ? blocks : [undefined, ...blocks];
  const misplaced = output && !isProgramBlock(output, "output") ? output : extra;
  if (misplaced || !output) {
    file.problem(
      lineOf(misplaced ?? (input as Code)),
      "This check takes one `input` block and then one `output` block, which holds what the program prints. Give each further run a `###` heading of its own.",
    );
    return [];
  }
  const typed = blockLines(input);
  const shown = blockLines(output);
  const printed =
    fenceOption(output, "prompts") === undefined ? shown : withoutPrompts(shown, typed, promptsIn(file));
  if (typeof printed === "string") {
    file.problem(
      lineOf(output),
      `With \`prompts\`, each line of input ends a line of this block, in the same order. I found none for \`${printed}\`. Add it, or remove \`prompts\`.`,
    );
    return [];
  }
  const text = printed.join("\n");
  if (text.length > LONGEST_OUTPUT)
    file.problem(lineOf(output), `An output has ${LONGEST_OUTPUT} characters at most. Use a smaller input.`);
  return [{ source: asTyped(typed), expected: { kind: "output", text }, line: lineOf(output) }];
}

/** How the prompts in the file's code begin. Only the last line of a prompt stands before the answer. */
function promptsIn({ nodes }: MarkdownFile): string[] {
  const code = nodes.filter(isPython).map(({ value }) => value);
  return [...code.join("\n").matchAll(/\binput\(\s*f?(["'])(.*?)(?:\1|\{)/g)].flatMap(
    ([, , text = ""]) => text.split("\\n").at(-1)?.trim() || [],
  );
}

/** For a run as a terminal shows it. Gives the first line of input that is not there, if there is one. */
function withoutPrompts(shown: string[], typed: string[], prompts?: string[]): string[] | string {
  let next = 0;
  const printed = shown.filter((line) => {
    const answer = typed[next]?.trim();
    // A line of output, such as "Due: 25", can end in the answer too.
    const canBePrompt =
      !prompts || line.trim() === answer || prompts.some((each) => line.trim().startsWith(each));
    const isPrompt = answer !== undefined && canBePrompt && endsInAnswer(line.trimEnd(), answer);
    if (isPrompt) next++;
    return !isPrompt;
  });
  if (next === typed.length) return printed;
  return prompts ? withoutPrompts(shown, typed) : typed[next] || EMPTY_LINE;
}

/** "Age: 15" does not end in the answer 5. */
function endsInAnswer(line: string, answer: string): boolean {
  if (answer === "") return /[:?>]$/.test(line);
  return line.endsWith(answer) && /(^|[\s:?>])$/.test(line.slice(0, -answer.length));
}

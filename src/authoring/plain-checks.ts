import { EMPTY_LINE } from "../course/program-checks.js";
import { STRING_OR_COMMENT } from "../course/python-text.js";

/** One check as it was typed into the form. Lines count from the top of the form's field. */
export interface PlainCheck {
  name: string;
  steps: PlainStep[];
}

export interface PlainStep {
  source: string;
  line: number;
  /** What the moderator wrote under a `>>>` line. */
  shown?: string;
}

function isUnfinished(source: string): boolean {
  if ([...source.matchAll(STRING_OR_COMMENT)].some(([, double, single]) => (double ?? single) !== undefined))
    return true;
  const code = source.replace(STRING_OR_COMMENT, "");
  return code.split(/[([{]/).length > code.split(/[)\]}]/).length || /\\$|(^|\n)@[^\n]*$/.test(code);
}

const PHONE_MARKS: Record<string, string> = { "“": '"', "”": '"', "‘": "'", "’": "'", "\u00a0": " " };

/** Undoes what a phone's keyboard does to code, and leaves valid strings and comments alone. */
const withPlainQuotes = (text: string): string =>
  text.replace(
    new RegExp(`${STRING_OR_COMMENT.source}|[“”‘’\u00a0]`, "gs"),
    (match) => PHONE_MARKS[match] ?? match,
  );

const continuesBlock = (line: string): boolean => /^(\s+\S|(else|elif|except|finally)\b)/.test(line);

/**
 * Reads plain lines of Python, or a `>>>` transcript whose results may be missing. A comment on a line
 * of its own starts a check and names it.
 */
export function readPlainChecks(text: string): PlainCheck[] {
  const isTranscript = /^>>>/m.test(text);
  const checks: PlainCheck[] = [{ name: "", steps: [] }];
  for (const [index, line] of (isTranscript ? text : withPlainQuotes(text)).split("\n").entries()) {
    if (/^```\w*\s*$/.test(line)) continue;
    const steps = checks.at(-1)?.steps ?? [];
    const step = steps.at(-1);
    if (step && !isTranscript && (isUnfinished(step.source) || continuesBlock(line))) {
      step.source += `\n${line}`;
    } else if (step && isTranscript && step.shown === undefined && /^\.\.\.( |$)/.test(line)) {
      step.source += `\n${line.slice(4)}`;
    } else if (/^#+ *[^#\s]/.test(line)) {
      checks.push({ name: line.replace(/^#+/, "").trim(), steps: [] });
    } else if (step && isTranscript && !line.startsWith(">>>")) {
      if (line.trim() !== "") step.shown = step.shown === undefined ? line : `${step.shown}\n${line}`;
    } else if (line.trim() !== "") {
      steps.push({
        source: isTranscript ? withPlainQuotes(line.replace(/^>>>/, "")).trim() : line.trim(),
        line: index + 1,
      });
    }
  }
  return checks.filter(({ steps }) => steps.length > 0);
}

/** One run of the whole program, as it was typed into the form. */
export interface PlainRun {
  name: string;
  input: string[];
}

/** A blank line starts a new run. So does a comment, which names it. */
export function readPlainRuns(text: string): PlainRun[] {
  const runs: PlainRun[] = [];
  let current: PlainRun | undefined;
  for (const line of text.split("\n")) {
    const name = /^# +(\S.*)/.exec(line)?.[1]?.trim();
    if (line.trim() === "") {
      if (current?.input.length) current = undefined;
      continue;
    }
    if (name || !current) {
      current = { name: name ?? "", input: [] };
      runs.push(current);
    }
    if (!name) current.input.push(line === EMPTY_LINE ? "" : line);
  }
  return runs;
}

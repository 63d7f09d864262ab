import type { Check, Step } from "../course/model.js";
import { inputText, type ProgramCheck, programCheckOf } from "../course/program-checks.js";
import { LIMITS } from "../sandbox/limits.js";
import type { Ending } from "../sandbox/sandbox.js";
import type { Mismatch } from "./compare.js";
import { outputDifference } from "./compare-output.js";
import type { Observation, ObservedError, Report } from "./report.js";
import type { Failure, Origin, PythonError, Sentence } from "./results.js";

const ENDINGS: Record<Exclude<Ending, "finished">, Sentence> = {
  timeout: `Your code took too long, and was stopped after ${LIMITS.seconds} seconds. Look for a loop that never ends.`,
  memory: `Your code used too much memory (the limit is ${LIMITS.memoryBytes / 2 ** 20} MiB). Look for a list or a string that keeps growing.`,
  output: "Your code printed too much, and was stopped. Look for a `print` in a loop that never ends.",
  crashed:
    "Python ended before your code was through. Remove anything that shuts Python down, such as `os._exit()`.",
};

const DAMAGES: Record<NonNullable<Report["damage"]>, Sentence> = {
  "line-breaks-lost":
    "Your code arrived on one line: its line breaks were lost on the way. Paste it into the form, or send it as a `.py` file.",
  "indentation-lost":
    "Your code arrived without any indentation, so Python cannot tell what belongs to what. Paste it into the form with its indentation, or send it as a `.py` file.",
};

/** Marks a member's own name as code, whatever it holds. */
export const codeSpan = (name: string): string => `\`${name.replace(/[`\n]/g, "'")}\``;

export const publicError = ({ bases: _, ...error }: ObservedError): PythonError => error;

export const errorLine = ({ type, message }: PythonError): string =>
  message === "" ? type : `${type}: ${message}`;

function atLine({ frames }: ObservedError): string {
  const line = frames.at(-1)?.line;
  return line === undefined ? "" : ` at line ${line}`;
}

const ORIGINS: Record<Origin["how"], (name: string, lines: string) => Sentence> = {
  returned: (name, lines) => `${name} returned the value that failed the check. See ${lines}.`,
  set: (name, lines) => `${name} was the last to set the value that failed the check, on ${lines}.`,
  ended: (name, lines) => `${name} ended after ${lines}.`,
  raised: (name, lines) => `${name} raised this exception on ${lines}.`,
};

export function describeOrigin({ function: name, lines, how }: Origin): Sentence {
  const numbers = new Intl.ListFormat("en-GB").format(lines.map(String));
  return ORIGINS[how](codeSpan(name), `${lines.length > 1 ? "lines" : "line"} ${numbers}`);
}

/** A stopped container cannot say which of a check's lines it reached, so those of a hidden check stay hidden. */
export function endingFailure(ending: Exclude<Ending, "finished">, running?: Check): Failure {
  const program = running && programCheckOf(running);
  const shown = program
    ? { input: inputText(program.input) }
    : { ran: running && !running.hidden ? transcriptOf(running.steps) : undefined };
  return { summary: ENDINGS[ending], check: running?.name, ...shown };
}

/** For code that did not compile, and for a program or a definition that raised. */
export function errorFailure(error: ObservedError, damage?: Report["damage"]): Failure {
  const advice = damage ? DAMAGES[damage] : adviceFor(error);
  if (advice) return { summary: advice, error: publicError(error) };
  const what = error.bases.includes("SyntaxError")
    ? "Python cannot read your code"
    : `Your code raised ${codeSpan(error.type)}`;
  return { summary: `${what}${atLine(error)}.`, isSummaryRedundant: true, error: publicError(error) };
}

/** Where `tkinter` is installed, it fails on its missing C library or on the missing screen. */
const needsOtherModule = ({ type, message }: ObservedError): boolean =>
  type === "ModuleNotFoundError" ||
  type === "TclError" ||
  (type === "ImportError" && /lib(tk|tcl|X)|tkinter/.test(message));

export const isPytestMissing = ({ message }: PythonError): boolean => message === "No module named 'pytest'";

function adviceFor(error: ObservedError): Sentence | undefined {
  if (isPytestMissing(error))
    return `This code needs pytest${atLine(error)}, and my Python here does not have it. That is no mistake of yours.`;
  if (error.type === "TabError")
    return `Tabs and spaces are mixed${atLine(error)}. Indent every line with spaces.`;
  if (needsOtherModule(error)) {
    return `Your code needs a module that is not here${atLine(error)}. I have only Python's standard library, and no windows. If the module is your own, put its code in the same file.`;
  }
  if (error.type === "EOFError") {
    return `Your code called \`input()\`${atLine(error)}, but there was no input left. Type one line of input for each call.`;
  }
  return undefined;
}

function transcriptOf(steps: Step[]): string {
  return steps.map(({ source }) => `>>> ${source.replaceAll("\n", "\n... ")}`).join("\n");
}

function programFailure({ input, output }: ProgramCheck, observed: Observation): Failure {
  const { error } = observed;
  const shown = { input: inputText(input), printed: observed.printed || undefined };
  if (error?.type === "EOFError") {
    const lines = `${input.length} line${input.length === 1 ? "" : "s"}`;
    const summary = `Your program asked for more input${atLine(error)}, but this check types ${lines}.`;
    return { ...shown, summary, error: publicError(error) };
  }
  const difference = error ? undefined : outputDifference(output, observed);
  if (!difference) return { ...shown, ...errorFailure(error as ObservedError) };
  const { line, expected, got, printed } = difference;
  const quote = (text?: string): string =>
    text === undefined ? "(no more output)" : text || "(an empty line)";
  let summary = `Line ${line} of the output is not the one expected.`;
  if (expected === undefined)
    summary = `Your program printed more than expected, from line ${line} of its output.`;
  else if (got === undefined) summary = `Line ${line} of the output is missing.`;
  else if (expected.toLowerCase() === got.toLowerCase()) summary += " Look at the capital letters.";
  else if (expected.replace(/\s/g, "") === got.replace(/\s/g, "")) summary += " Look at the spaces.";
  const isAllShown = printed.trimEnd() === (got ?? "");
  return {
    ...shown,
    summary,
    expected: quote(expected),
    got: quote(got),
    printed: isAllShown ? undefined : printed,
  };
}

/** `steps` ends with the one that failed. */
export function stepFailure(steps: Step[], step: Step, observed: Observation, mismatch: Mismatch): Failure {
  const program = programCheckOf({ steps });
  if (program) return programFailure(program, observed);
  const { error, value, printed } = observed;
  const { expected } = step;
  const wanted = expected.kind === "raises" ? codeSpan(expected.type) : "";
  const raised = error ? `${codeSpan(error.type)}${atLine(error)}` : "";
  const summaries: Record<Mismatch, Sentence> = {
    raised:
      error?.type === "EOFError"
        ? `Your code called \`input()\`${atLine(error)}, and nobody types during a check. Use the arguments instead.`
        : `The check stopped with ${raised}.`,
    "did-not-raise": `This should raise ${wanted}, but it raised nothing.`,
    "other-exception": `This should raise ${wanted}, but it raised ${raised}.`,
    "other-wording": `It raised ${wanted}, but not with the message that the exercise gives.`,
    "printed-instead": "Your code printed the value and returned `None`. The check needs it returned.",
    "returned-none": "The check needed a value, and got `None`.",
    "other-value": "The value that came back is not the one expected.",
    "other-print": "What was printed is not what was expected.",
  };
  const showsPrint = mismatch === "other-print";
  const result = showsPrint ? printed.trimEnd() || "(nothing printed)" : (value?.repr ?? "(no exception)");
  return {
    summary: summaries[mismatch],
    isSummaryRedundant: mismatch === "other-value" || (mismatch === "raised" && error?.type !== "EOFError"),
    ran: transcriptOf(steps),
    expected:
      expected.kind === "raises"
        ? errorLine({ type: expected.type, message: expected.message ?? "", frames: [] })
        : expected.kind === "shows"
          ? expected.text
          : undefined,
    ...(expected.kind === "nothing" && { onlyHadToRun: true }),
    got: error ? errorLine(error) : result,
    printed: showsPrint || printed === "" ? undefined : printed,
    error: error && publicError(error),
  };
}

import { asTyped, programCheckBlocks } from "../course/program-checks.js";
import { contentFile, fenced } from "../course/write.js";
import { tidyText, withoutPrintedPrompts } from "../grading/compare-output.js";
import { codeSpan, endingFailure, errorFailure, errorLine } from "../grading/failures.js";
import type { Grader } from "../grading/grader.js";
import { parseLiteral } from "../grading/literal.js";
import type { Observation, ObservedError } from "../grading/report.js";
import type { Sentence } from "../grading/results.js";
import {
  type PlainCheck,
  type PlainRun,
  type PlainStep,
  readPlainChecks,
  readPlainRuns,
} from "./plain-checks.js";

/** What a moderator typed into the form. */
export interface Draft {
  title: string;
  statement: string;
  solution: string;
  checks: string;
  /** The lines that are typed at the whole program. Forms of earlier releases have none. */
  input?: string;
}

type Run = PlainRun & { output?: string };

export interface CompletedDraft {
  /** The exercise as a content file. With problems, it lacks the results that could not be worked out. */
  text: string;
  problems: Sentence[];
}

const MEANT_TO_RAISE = /#\s*raises\b[^\n]*$/i;

const showsAddress = (text: string): boolean => / at 0x[\da-f]+/i.test(text);

function isIntended({ source }: PlainStep, error: ObservedError): boolean {
  // Any other exception is more often a typing mistake, and would become the answer that members must match.
  return MEANT_TO_RAISE.test(source) || /(^|: *)raise\b/.test(error.frames.at(-1)?.source ?? "");
}

/** The step with what the interactive prompt would show under it, as far as another solution must match that. */
function withResult(step: PlainStep, { error, value, printed }: Observation): PlainStep {
  if (error) return { ...step, shown: `Traceback (most recent call last):\n${errorLine(error)}` };
  if (value && value.literal !== "None")
    return showsAddress(value.repr) ? step : { ...step, shown: value.repr };
  const output = printed.trimEnd();
  if (output === "") {
    const isCall = /\)\s*(#[^\n]*)?$/.test(step.source);
    return value && !isCall ? { ...step, shown: "None" } : step;
  }
  // Under a bare call, a printed 5 would be read as a returned 5. An assignment removes the doubt.
  const isAmbiguous = value && !step.source.startsWith("print(") && parseLiteral(output);
  return {
    ...step,
    source: isAmbiguous ? `_ = ${step.source}` : step.source,
    shown: output.replace(/(?<= at )0x[\da-f]+/gi, "...").replace(/^[ \t]*$/gm, "<BLANKLINE>"),
  };
}

/** A heading of the first two levels would start a section of the file. */
export const asStatement = (typed: string): string =>
  typed.replace(/^(`{3,}).*?^\1|^#{1,2}(?= )/gms, (match, fence) => (fence ? match : "###"));

function draftFile(
  id: string,
  { title, statement, solution }: Draft,
  checks: PlainCheck[],
  runs: Run[],
): string {
  const transcript = ({ source, shown }: PlainStep): string =>
    `>>> ${source.replaceAll("\n", "\n... ")}${shown === undefined ? "" : `\n${shown}`}`;
  return contentFile({ id, title, difficulty: 1 }, [
    asStatement(statement),
    "## Checks",
    ...checks.flatMap(({ name, steps }, index) => [
      `### ${name || `Check ${index + 1}`}`,
      fenced(steps.map(transcript).join("\n"), "pycon"),
    ]),
    ...runs.flatMap(({ name, input, output = "" }, index) => [
      `### ${name || `Run ${index + 1}`}`,
      ...programCheckBlocks({ input, output }),
    ]),
    "## Solution",
    fenced(solution, "python"),
  ]);
}

/** Runs the draft's checks on its solution, and writes the exercise with their results. */
export async function completeDraft(
  id: string,
  draft: Draft,
  grader: Pick<Grader, "observe">,
): Promise<CompletedDraft> {
  const typed = readPlainChecks(draft.checks);
  const typedRuns = readPlainRuns(draft.input ?? "");
  // With neither checks nor input, the exercise is a program that only prints.
  if (draft.checks.trim() === "" && typedRuns.length === 0) typedRuns.push({ name: "", input: [] });
  const unfinished = (...problems: Sentence[]): CompletedDraft => ({
    text: draftFile(id, draft, typed, typedRuns),
    problems,
  });
  const sources = typed.map(({ steps }) => steps.map(({ source }) => source));
  const report = await grader.observe(
    draft.solution,
    [...sources, ...typedRuns.map(({ input }) => [asTyped(input)])],
    {
      programChecks: typedRuns.map((_, index) => typed.length + index),
    },
  );
  const solutionError = report.error ?? report.checks[0]?.definitionError;
  if (solutionError)
    return unfinished(
      `Solution: ${errorFailure(solutionError, report.damage).summary} ${codeSpan(errorLine(solutionError))}`,
    );
  if (report.ending !== "finished") return unfinished(`Solution: ${endingFailure(report.ending).summary}`);

  const problems: Sentence[] = [];
  const checks = typed.map(({ name, steps }, index) => {
    const observed = (at: number): Observation => report.checks[index]?.steps[at] ?? { printed: "" };
    const unintended = steps.flatMap((step, at) => {
      const { error } = observed(at);
      return error && step.shown === undefined && !isIntended(step, error)
        ? describeUnintended(step, error, index)
        : [];
    });
    // Only the first is reported, because the later ones usually follow from it.
    problems.push(...unintended.slice(0, 1));
    return { name, steps: steps.map((step, at) => (step.shown ? step : withResult(step, observed(at)))) };
  });
  const runs = typedRuns.map((run, index): Run => {
    const observed = report.checks[typed.length + index]?.steps[0] ?? { printed: "" };
    if (observed.error) problems.push(describeFailedRun(run, observed.error, index));
    return { ...run, output: tidyText(withoutPrintedPrompts(observed)) };
  });
  if (problems.length > 0) return unfinished(...problems);
  if (runs.length > 0 && !runs.some(({ output }) => output))
    return unfinished(
      "The solution prints nothing when it runs, so nearly any code would pass. Make it print its result, or test its classes and functions under Checks.",
    );
  if (runs.length === 0 && !checks.some(({ steps }) => steps.some(({ shown }) => shown)))
    return unfinished(
      "Checks: no line gives a value, prints or raises, so nearly any code would pass. Add a line such as `bank.total()`.",
    );
  return { text: draftFile(id, { ...draft, solution: report.code }, checks, runs), problems };
}

function describeFailedRun({ name, input }: PlainRun, error: ObservedError, index: number): Sentence {
  const line = error.frames.at(-1)?.line ?? 1;
  const what =
    error.type === "EOFError"
      ? `asks for line ${input.length + 1} of the input, and there is none. Add it under Input. A blank line starts a new run, so write \`<empty>\` for an empty line.`
      : `raises ${codeSpan(errorLine(error))}. Correct the solution or the input.`;
  return `Input, ${name ? codeSpan(name) : `run ${index + 1}`}: line ${line} of the solution ${what}`;
}

function describeUnintended({ line, source }: PlainStep, error: ObservedError, checkIndex: number): Sentence {
  const advice = error.bases.includes("SyntaxError")
    ? "Correct it."
    : error.type === "NameError" && checkIndex > 0
      ? "A comment on a line of its own starts a new check, which has to make its objects again."
      : "Correct it, or end the line with `# raises` if it should.";
  return `Checks, line ${line}: ${codeSpan(source)} raises ${codeSpan(errorLine(error))}. ${advice}`;
}

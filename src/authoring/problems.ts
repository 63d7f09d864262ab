// What the validation of lessons and of every kind of exercise has in common.
import type { Course } from "../course/course.js";
import type { Check, Exercise, Problem, Program, TestSuite, WrongVersion } from "../course/model.js";
import { firstDifference } from "../grading/compare-output.js";
import { errorLine } from "../grading/failures.js";
import type { Grader } from "../grading/grader.js";
import type { Failure, Repair, Verdict } from "../grading/results.js";

export type ContentRunner = Pick<Grader, "run" | "grade" | "draw" | "observe">;

/** A problem in the file that is being validated. */
export type LineProblem = Omit<Problem, "file">;

export const withLine = ({ line, message }: LineProblem): string => `Line ${line}: ${message}`;

export type Validator<Validated extends Exercise> = (
  exercise: Validated,
  grader: ContentRunner,
  course: Course,
) => Promise<LineProblem[]>;

type Grade = (code: string) => Promise<Verdict>;

const PROMPTS_ADVICE =
  "Correct one of them. If the block also shows the prompts and what was typed, write `output prompts` at its top.";

function testsAdvice({ error }: Failure, module: string): string {
  return error?.type === "ModuleNotFoundError"
    ? `Tests can import only \`${module}\`, the other files under \`## Tests\`, pytest and the standard library.`
    : "Correct the test or the solution.";
}

/** Each solution must pass as it is written. */
export async function solutionProblems(
  {
    solution,
    secondSolution,
    checks = [],
    tests,
  }: { solution: Program; secondSolution?: Program; checks?: Check[]; tests?: TestSuite },
  grade: Grade,
): Promise<LineProblem[]> {
  const problems: LineProblem[] = [];
  for (const [name, program] of Object.entries({
    "The solution": solution,
    "The second solution": secondSolution,
  })) {
    if (!program) continue;
    const { failure, repairs } = await grade(program.code);
    problems.push(...repairProblems(repairs, program.line));
    if (!failure) continue;
    const check = checks.find((each) => each.name === failure.check);
    const what = failure.check ? `fails the check "${failure.check}"` : "does not pass";
    const file = tests?.files.find((each) => each.name === failure.testLine?.file);
    const testLine = file && failure.testLine && file.line + failure.testLine.line - 1;
    const ownLine = failure.error?.frames.at(-1)?.line;
    const hasPrompts = failure.input && failure.expected !== undefined;
    const advice = hasPrompts ? PROMPTS_ADVICE : tests && testsAdvice(failure, tests.module);
    problems.push({
      line:
        check?.line ??
        (ownLine && tests && failure.expected === undefined
          ? program.line + ownLine - 1
          : (testLine ?? program.line)),
      message: `${name} ${what}. ${describeFailure(failure)}${advice ? ` ${advice}` : ""}`,
    });
  }
  return problems;
}

/** Each wrong version must fail, and compile if it is to test a check. */
export async function wrongVersionProblems(
  versions: WrongVersion[],
  grade: Grade,
  { mustCompile = true } = {},
): Promise<LineProblem[]> {
  const problems: LineProblem[] = [];
  for (const { code, line, name } of versions) {
    const { failure } = await grade(code);
    if (!failure) {
      problems.push({ line, message: `The wrong version "${name}" passes. Add a check that catches it.` });
    } else if (mustCompile && /^(Syntax|Indentation|Tab)Error$/.test(failure.error?.type ?? "")) {
      problems.push({
        line,
        message: `The wrong version "${name}" tests no check, as it does not compile. ${describeFailure(failure)}`,
      });
    }
  }
  return problems;
}

export function describeFailure({ summary, ran, expected, got, error }: Failure): string {
  const step = ran?.includes(">>> ") ? ran.split(">>> ").at(-1) : ran?.split("\n").at(-1)?.trim();
  if (expected !== undefined)
    return step === undefined
      ? `${summary} It expects \`${expected}\` and gets \`${got}\`.`
      : `For \`${step}\` it expects \`${expected}\` and gets \`${got}\`. ${summary}`;
  const detail = error ? errorLine(error) : got;
  return detail ? `${summary} \`${detail}\`` : summary;
}

export function repairProblems(repairs: Repair[], line: number): LineProblem[] {
  return repairs.map(({ message }) => ({
    line,
    message: `This code runs only after a repair; make it in the file. ${message}`,
  }));
}

export function outputProblems(shown: string, real: string, line: number): LineProblem[] {
  const difference = firstDifference(shown, real);
  if (!difference) return [];
  const quote = (text?: string): string => (text ? `\`${text}\`` : "nothing");
  return [
    {
      line,
      message: `Line ${difference.line} of the output should be ${quote(difference.expected)}, but the program prints ${quote(difference.got)}. Correct one of them.`,
    },
  ];
}

// What the validation of lessons and of every kind of exercise has in common.
import type { Course } from "../course/course.js";
import type { Check, Problem, Program, TestSuite, WrongVersion } from "../course/model.js";
import { firstDifference } from "../grading/compare-output.js";
import { errorLine } from "../grading/failures.js";
import type { Grader } from "../grading/grader.js";
import type { Failure, Repair, Verdict } from "../grading/results.js";

export type ContentRunner = Pick<Grader, "run" | "grade" | "draw" | "observe">;

export const withLine = ({ line, message }: Omit<Problem, "file">): string => `Line ${line}: ${message}`;

type Grade = (code: string) => Promise<Verdict>;
type Solved = { solution: Program; secondSolution?: Program; checks?: Check[]; tests?: TestSuite };

const PROMPTS_ADVICE =
  "Correct one of them. If the block also shows the prompts and what was typed, write `output prompts` at its top.";

function testsAdvice({ error }: Failure, module: string): string {
  return error?.type === "ModuleNotFoundError"
    ? `Tests can import only \`${module}\`, the other files under \`## Tests\`, pytest and the standard library.`
    : "Correct the test or the solution.";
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

/** The validation of one lesson or exercise, and the problems that it has found so far. */
export class Validation {
  readonly problems: Problem[] = [];

  constructor(
    private readonly file: string,
    readonly course: Course,
    readonly grader: ContentRunner,
  ) {}

  problem(line: number, message: string): void {
    this.problems.push({ file: this.file, line, message });
  }

  /** Each solution must pass as it is written. */
  async checkSolutions(
    { solution, secondSolution, checks = [], tests }: Solved,
    grade: Grade,
  ): Promise<void> {
    const programs = { "The solution": solution, "The second solution": secondSolution };
    for (const [name, program] of Object.entries(programs)) {
      if (!program) continue;
      const { failure, repairs } = await grade(program.code);
      this.checkRepairs(program.line, repairs);
      if (!failure) continue;
      const check = checks.find((each) => each.name === failure.check);
      const what = failure.check ? `fails the check "${failure.check}"` : "does not pass";
      const file = tests?.files.find((each) => each.name === failure.testLine?.file);
      const testLine = file && failure.testLine && file.line + failure.testLine.line - 1;
      const ownLine = tests && failure.expected === undefined && failure.error?.frames.at(-1)?.line;
      const line = check?.line ?? (ownLine ? program.line + ownLine - 1 : (testLine ?? program.line));
      const hasPrompts = failure.input && failure.expected !== undefined;
      const advice = hasPrompts ? PROMPTS_ADVICE : tests && testsAdvice(failure, tests.module);
      this.problem(line, `${name} ${what}. ${describeFailure(failure)}${advice ? ` ${advice}` : ""}`);
    }
  }

  /** Each wrong version must fail, and compile if it is to test a check. */
  async checkWrongVersions(
    versions: WrongVersion[],
    grade: Grade,
    { mustCompile = true } = {},
  ): Promise<void> {
    for (const { code, line, name } of versions) {
      const { failure } = await grade(code);
      const version = `The wrong version "${name}"`;
      if (!failure) this.problem(line, `${version} passes. Add a check that catches it.`);
      else if (mustCompile && /^(Syntax|Indentation|Tab)Error$/.test(failure.error?.type ?? ""))
        this.problem(line, `${version} tests no check, as it does not compile. ${describeFailure(failure)}`);
    }
  }

  checkRepairs(line: number, repairs: Repair[]): void {
    for (const { message } of repairs)
      this.problem(line, `This code runs only after a repair; make it in the file. ${message}`);
  }

  checkOutput(line: number, shown: string, real: string): void {
    const difference = firstDifference(shown, real);
    const quote = (text?: string): string => (text ? `\`${text}\`` : "nothing");
    if (difference)
      this.problem(
        line,
        `Line ${difference.line} of the output should be ${quote(difference.expected)}, but the program prints ${quote(difference.got)}. Correct one of them.`,
      );
  }
}

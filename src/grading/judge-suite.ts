import { z } from "zod";
import type { CodeExercise, TestSuite } from "../course/model.js";
import { MemberError } from "../member-error.js";
import type { Job, JobResult } from "../sandbox/sandbox.js";
import { codeSpan, endingFailure, errorFailure, errorLine } from "./failures.js";
import { errorSchema, eventsOf, lacksPytest, type Report } from "./report.js";
import type { CheckResult, Failure, Judgement, Sentence } from "./results.js";

const text = z.string().max(8_000);

const failureSchema = z.object({
  error: errorSchema,
  /** The test objected, as opposed to code that raised. */
  isAssertion: z.boolean(),
  case: text,
  printed: text,
  ran: text.optional(),
  expected: text.optional(),
  got: text.optional(),
  advice: text.optional(),
  missing: text.optional(),
  found: text.optional(),
  place: z.object({ file: text, line: z.int().positive() }).optional(),
});

/** `whole` marks the second round, which runs the try-out code that the first left out. */
const listSchema = z.object({
  event: z.literal("tests"),
  whole: z.boolean(),
  names: z.array(z.string().max(400)),
  /** The tests take no name from the member's module, so they are about what it does when it runs. */
  isScript: z.boolean().optional(),
  failure: failureSchema.optional(),
});

const testSchema = z.object({
  event: z.literal("test"),
  whole: z.boolean(),
  index: z.int(),
  status: z.enum(["passed", "failed", "skipped"]),
  failure: failureSchema.optional(),
});

type TestFailure = z.infer<typeof failureSchema>;

const NO_TESTS: Sentence =
  "No test ran, so nothing could pass. The exercise needs functions or methods whose names start with `test_`: tell a moderator.";

/** Nothing was graded, so it costs the member nothing. */
export class NeedsPytestError extends MemberError {}

/** Unlike checks, tests go into the container with their answers. */
export function testsJob(
  { module, files }: TestSuite,
  { fakeTime, givenCode }: Pick<CodeExercise, "fakeTime" | "givenCode">,
  code: string,
): Extract<Job, { kind: "tests" }> {
  const sources = Object.fromEntries(files.map((file) => [file.name, file.code]));
  return { kind: "tests", code, module, files: sources, fakeTime, given: givenCode?.code };
}

export function judgeTests(result: JobResult, report: Report): Judgement {
  if (report.error)
    return { verdict: "error", checks: [], failure: errorFailure(report.error, report.damage) };
  if (lacksPytest(result))
    throw new NeedsPytestError(
      "This exercise needs pytest, and my Python here does not have it. Whoever runs Dunder can see why with `dunder doctor`.",
    );
  const second = judgeRound(result, report, true);
  const isScript = eventsOf(result, listSchema).some((list) => list.whole && list.isScript);
  return second.verdict === "passed" || isScript ? second : judgeRound(result, report, false);
}

function judgeRound(result: JobResult, report: Report, whole: boolean): Judgement {
  const list = eventsOf(result, listSchema).find((event) => event.whole === whole);
  if (list?.failure) {
    const failure = { ...importFailure(list.failure), testLine: list.failure.place };
    return { verdict: "error", checks: [], failure };
  }
  const names = list?.names ?? [];
  const reported = eventsOf(result, testSchema).filter((event) => event.whole === whole);
  // The harness reports each test once and in order; whatever does not fit that is not its report.
  const tests = reported.every(({ index }, at) => index === at && at < names.length) ? reported : [];
  const checks = names.flatMap((name, at): CheckResult[] => {
    const status = tests[at]?.status ?? (at === tests.length ? "failed" : undefined);
    // A test that skipped itself is no check. Those that were never reached are.
    return status === "skipped" ? [] : [{ name, status: status ?? "skipped" }];
  });
  const failed = tests.find(({ status }) => status === "failed");
  if (!list || tests.length < names.length) {
    const ending = report.ending === "finished" ? "crashed" : report.ending;
    const failure = { ...endingFailure(ending), check: names[tests.length] };
    return { verdict: ending === "crashed" ? "error" : ending, checks, failure };
  }
  if (failed) {
    const failure = failed.failure ? testFailure(failed.failure) : { summary: "This test failed." };
    return {
      verdict: "failed",
      checks,
      failure: { ...failure, check: names[failed.index], testLine: failed.failure?.place },
    };
  }
  if (checks.length === 0) return { verdict: "error", checks, failure: { summary: NO_TESTS } };
  return { verdict: "passed", checks };
}

function missingName({ missing, found }: TestFailure): Failure | undefined {
  if (found && missing)
    return { summary: `I found ${codeSpan(found)}, but the tests expect ${codeSpan(missing)}. Rename it.` };
  return missing
    ? { summary: `The tests need ${codeSpan(missing)}, and your code does not define it.` }
    : undefined;
}

function importFailure(failure: TestFailure): Failure {
  const raised = errorFailure(failure.error);
  const isInTests = failure.error.frames.length === 0;
  return (
    missingName(failure) ??
    (isInTests ? { error: raised.error, summary: "The tests could not be loaded." } : raised)
  );
}

const NOT_RAISED =
  /^DID NOT RAISE (?:<class '(?:\w+\.)*)?(?<pytest>\w+)(?:'>)?$|^(?<unittest>\w+) not raised/;

function testFailure(failure: TestFailure): Failure {
  const { error, isAssertion, expected, got, advice } = failure;
  const shown = { ran: failure.ran || undefined, printed: failure.printed || undefined };
  const summary = (what: Sentence): Sentence =>
    [what, failure.case && `The case was ${codeSpan(failure.case)}.`, advice].filter(Boolean).join(" ");
  const notRaised = NOT_RAISED.exec(error.message)?.groups;
  if (isAssertion && notRaised)
    return {
      ...shown,
      summary: summary(
        `This should raise ${codeSpan(notRaised.pytest ?? notRaised.unittest ?? "")}, but it raised nothing.`,
      ),
    };
  if (isAssertion && expected === undefined)
    return { ...shown, summary: summary("The test's assertion does not hold."), got: errorLine(error) };
  if (isAssertion) return { ...shown, summary: summary(wrongValue(failure)), expected, got };
  const missing = missingName(failure);
  if (missing) return { ...shown, ...missing };
  const raised = errorFailure(error);
  const what = error.frames.length > 0 ? raised.summary : `The test stopped with ${codeSpan(error.type)}.`;
  return { error: raised.error, ...shown, summary: summary(what) };
}

function wrongValue({ expected = "", got, printed }: TestFailure): Sentence {
  if (got !== "None") return "The value that came back is not the one expected.";
  return printed.trim() !== "" && printed.trimEnd().endsWith(expected.replace(/^(['"])(.+)\1$/, "$2"))
    ? "Your code printed the value and returned `None`. The test needs it returned."
    : "The test needed a value, and got `None`.";
}

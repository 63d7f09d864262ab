import { z } from "zod";
import type { TestSuite } from "../course/model.js";
import type { Job, JobResult } from "../sandbox/sandbox.js";
import { codeSpan, endingFailure, errorFailure, errorLine } from "./failures.js";
import { errorSchema, eventsOf, type Report } from "./report.js";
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
});

/** `whole` marks the second round, which runs the try-out code that the first left out. */
const listSchema = z.object({
  event: z.literal("tests"),
  whole: z.boolean(),
  names: z.array(z.string().max(400)),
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
  "No test ran, so nothing could pass. The exercise needs a `unittest.TestCase` with `test_` methods: tell a moderator.";

/** Unlike checks, tests go into the container with their answers. */
export function testsJob(
  { module, files }: TestSuite,
  fakeTime: boolean,
  code: string,
): Extract<Job, { kind: "tests" }> {
  const sources = Object.fromEntries(files.map((file) => [file.name, file.code]));
  return { kind: "tests", code, module, files: sources, fakeTime };
}

export function judgeTests(result: JobResult, report: Report): Judgement {
  if (report.error)
    return { verdict: "error", checks: [], failure: errorFailure(report.error, report.damage) };
  const second = judgeRound(result, report, true);
  return second.verdict === "passed" ? second : judgeRound(result, report, false);
}

function judgeRound(result: JobResult, report: Report, whole: boolean): Judgement {
  const list = eventsOf(result, listSchema).find((event) => event.whole === whole);
  if (list?.failure) return { verdict: "error", checks: [], failure: importFailure(list.failure) };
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
    return { verdict: "failed", checks, failure: { ...failure, check: names[failed.index] } };
  }
  if (checks.length === 0) return { verdict: "error", checks, failure: { summary: NO_TESTS } };
  return { verdict: "passed", checks };
}

function importFailure({ error, missing, found }: TestFailure): Failure {
  if (found && missing)
    return { summary: `I found ${codeSpan(found)}, but the tests expect ${codeSpan(missing)}. Rename it.` };
  if (missing) return { summary: `The tests need ${codeSpan(missing)}, and your code does not define it.` };
  const failure = errorFailure(error);
  return error.frames.length > 0
    ? failure
    : { error: failure.error, summary: "The tests could not be loaded." };
}

function testFailure(failure: TestFailure): Failure {
  const { error, isAssertion, expected, got, advice } = failure;
  const shown = { ran: failure.ran || undefined, printed: failure.printed || undefined };
  const summary = (what: Sentence): Sentence =>
    [what, failure.case && `The case was ${codeSpan(failure.case)}.`, advice].filter(Boolean).join(" ");
  if (isAssertion && expected === undefined)
    return { ...shown, summary: summary("The test's assertion does not hold."), got: errorLine(error) };
  if (isAssertion) return { ...shown, summary: summary(wrongValue(failure)), expected, got };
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

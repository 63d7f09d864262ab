// The kind `test`. Each version runs in a container of its own, which is not told whether it is a right one.
import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Program, TestExercise } from "../../course/model.js";
import { shuffled } from "../../course/shuffle.js";
import type { JobResult, RunOptions, Sandbox } from "../../sandbox/sandbox.js";
import { diagnoseRun } from "../diagnoses/diagnose.js";
import { codeSpan, endingFailure, errorFailure, publicError } from "../failures.js";
import { NeedsPytestError } from "../judge-suite.js";
import { describeRepairs } from "../repairs.js";
import { errorSchema, eventsOf, lacksPytest, readReport } from "../report.js";
import type { CheckResult, Failure, Judgement, Verdict } from "../results.js";

const ACCEPTS = "Pass on a correct class";
const catches = (index: number): string => `Catch wrong version ${index + 1}`;

const testRunSchema = z.object({
  event: z.literal("member-tests"),
  /** How many test functions and methods were found. */
  count: z.int(),
  /** A class of the version that the member's code defines again. */
  redefined: z.string().max(200).optional(),
  failure: z
    .object({
      /** Empty when the failure is outside every test. */
      test: z.string().max(400),
      error: errorSchema,
      printed: z.string().max(8_000),
      operands: z.tuple([z.string().max(4_000), z.string().max(4_000)]).optional(),
    })
    .optional(),
});

type TestRun = z.infer<typeof testRunSchema>;
type Rejection = Required<Pick<Judgement, "verdict" | "failure">>;

export async function gradeMemberTests(
  sandbox: Sandbox,
  exercise: TestExercise,
  paste: string,
  options?: RunOptions,
): Promise<Verdict> {
  const { rightVersions, wrongVersions, module = "subject", fakeTime } = exercise;
  const runOn = ({ code }: Program) =>
    sandbox.run({ kind: "member-tests", code: paste, version: code, module, fakeTime }, options);

  // Most wrong tests fail here, and then cost only one container.
  const first = await runOn(rightVersions[0]);
  if (lacksPytest(first))
    throw new NeedsPytestError(
      "These tests need pytest, and my Python here does not have it. Write them without `import pytest` and without parameters, or use `unittest`.",
    );
  const report = readReport(first, paste);
  const found = diagnoseRun(first, report);
  const verdict = (judgement: Judgement): Verdict => ({
    ...judgement,
    repairs: describeRepairs(report.repairs),
    diagnoses: judgement.failure ? found : [],
    code: report.code,
  });
  const rejected = (rejection: Rejection): Verdict => {
    const skipped = wrongVersions.map(
      (_, index): CheckResult => ({ name: catches(index), status: "skipped" }),
    );
    return verdict({ ...rejection, checks: [{ name: ACCEPTS, status: "failed" }, ...skipped] });
  };
  const early = rejectionOf(first, paste);
  if (early) return rejected(early);

  // The right versions are mixed in again, or a test could tell by the clock that the first run is over.
  const missed = new Set<Program>();
  for (const version of shuffled([...rightVersions, ...wrongVersions], randomUUID())) {
    const rejection = rejectionOf(await runOn(version), paste);
    if (rejection && rightVersions.includes(version)) return rejected(asUnfair(rejection));
    if (!rejection) missed.add(version);
  }
  const count = eventsOf(first, testRunSchema)[0]?.count ?? 0;
  const advice = found.length > 0 ? "Not all of your tests ran." : "Add a test that fails on it.";
  return verdict(judgeCatches(exercise, missed, count, advice));
}

/** Why the tests did not accept a version, worded for a right one. Undefined if they accepted it. */
function rejectionOf(result: JobResult, paste: string): Rejection | undefined {
  const { error, damage, ending } = readReport(result, paste);
  if (error) return { verdict: "error", failure: errorFailure(error, damage) };
  const [run] = eventsOf(result, testRunSchema);
  if (!run) {
    const cause = ending === "finished" ? "crashed" : ending;
    return { verdict: cause === "crashed" ? "error" : cause, failure: endingFailure(cause) };
  }
  if (run.redefined) {
    const summary = `Your code defines its own ${codeSpan(run.redefined)}, so your tests never see mine. Remove that class, and keep only the tests.`;
    return { verdict: "failed", failure: { summary } };
  }
  return run.failure && { verdict: "failed", failure: { ...testFailure(run.failure), check: ACCEPTS } };
}

function testFailure({ test, error, printed, operands }: NonNullable<TestRun["failure"]>): Failure {
  const subject = test === "" ? "Your code" : codeSpan(test);
  const shown = { error: publicError(error), printed: printed || undefined };
  // `pytest.raises` and `pytest.fail` raise `Failed`.
  if (!error.bases.includes("AssertionError") && error.type !== "Failed")
    return {
      ...shown,
      summary: `${subject} stopped with ${codeSpan(error.type)} on a correct class, so the mistake is in the test.`,
    };
  const values = operands
    ? ` The left side was ${codeSpan(operands[0])}, and the right side was ${codeSpan(operands[1])}.`
    : "";
  return {
    ...shown,
    summary: `${subject} fails on a correct class, so it expects the wrong result.${values}`,
  };
}

/** For tests that passed on one right version, and then failed on a right version. */
function asUnfair({ verdict, failure }: Rejection): Rejection {
  const summary =
    "Your tests pass on one correct class, but fail on another. Test only what the task describes, and no private attributes.";
  return { verdict, failure: { ...failure, summary } };
}

function judgeCatches(
  { wrongVersions }: TestExercise,
  missed: Set<Program>,
  testCount: number,
  advice: string,
): Judgement {
  const checks: CheckResult[] = [
    { name: ACCEPTS, status: "passed" },
    ...wrongVersions.map(
      (version, index): CheckResult => ({
        name: catches(index),
        status: missed.has(version) ? "failed" : "passed",
      }),
    ),
  ];
  const index = wrongVersions.findIndex((version) => missed.has(version));
  const version = wrongVersions[index];
  if (!version) return { verdict: "passed", checks };
  if (testCount === 0 && wrongVersions.every((each) => missed.has(each))) {
    const summary =
      "I found no test. Write a function whose name starts with `test_`, and put an `assert` in it.";
    return { verdict: "failed", checks, failure: { summary } };
  }
  const summary = `Your tests also pass on a wrong class. Its mistake: ${version.name.replace(/\.$/, "")}. ${advice}`;
  return { verdict: "failed", checks, failure: { summary, check: catches(index) } };
}

import type { Check, Step } from "../course/model.js";
import { compareStep } from "./compare.js";
import { endingFailure, errorFailure, stepFailure } from "./failures.js";
import type { Observation, ObservedCheck, Report } from "./report.js";
import type { CheckResult, Failure, Judgement } from "./results.js";

interface FailedCheck {
  verdict: "failed" | "error";
  failure: Failure;
}

type FailedStep = NonNullable<ReturnType<typeof firstMismatch>>;

/** A report of checks, compared with what they expect. */
export interface ComparedReport extends Report {
  /** For each check, its first step that fails. */
  failures: (FailedStep | undefined)[];
}

export function compareReport(checks: Check[], report: Report): ComparedReport {
  const failures = checks.map(({ steps }, index) => firstMismatch(steps, report.checks[index]?.steps ?? []));
  return { ...report, failures };
}

export function judgeChecks(checks: Check[], report: ComparedReport): Judgement {
  // The harness reports each check once and in order. Any other report was written by the member's code.
  const firstOutOfPlace = report.checks.findIndex(
    (each, at) => each.index !== at || each.steps.length !== checks[at]?.steps.length,
  );
  const observed = firstOutOfPlace === -1 ? report.checks : [];
  const failures = checks.map((check, at) => {
    const failed = report.failures[at];
    return observed[at] && failed && checkFailure(check, observed[at], failed);
  });
  const results = checks.map(({ name }, at): CheckResult => {
    return { name, status: !observed[at] ? "skipped" : failures[at] ? "failed" : "passed" };
  });

  if (report.error)
    return { verdict: "error", checks: results, failure: errorFailure(report.error, report.damage) };
  if (report.ending !== "finished" || observed.length < checks.length) {
    const ending = report.ending === "finished" ? "crashed" : report.ending;
    const running = results[observed.length];
    if (running) running.status = "failed";
    const failure = endingFailure(ending, checks[observed.length]);
    return { verdict: ending === "crashed" ? "error" : ending, checks: results, failure };
  }
  const first = failures.find((each) => each !== undefined);
  return { verdict: first?.verdict ?? "passed", checks: results, failure: first?.failure };
}

/** The step at which a check fails, if it does. */
export function firstMismatch(steps: Step[], observations: Observation[]) {
  for (const [at, step] of steps.entries()) {
    const observation = observations[at] ?? { printed: "" };
    const mismatch = compareStep(step, observation);
    if (mismatch) return { at, step, observation, mismatch };
  }
  return undefined;
}

function checkFailure(check: Check, observed: ObservedCheck, failed: FailedStep): FailedCheck {
  const { at, step, observation, mismatch } = failed;
  // A missing name is only the symptom when its definition, or the checks' own set-up, raised.
  const cause = observation.error?.type === "NameError" && (observed.definitionError ?? observed.setupError);
  if (cause) return { verdict: "error", failure: { ...errorFailure(cause), check: check.name } };
  const failure = stepFailure(check.steps.slice(0, at + 1), step, observation, mismatch);
  return { verdict: "failed", failure: { ...failure, check: check.name } };
}

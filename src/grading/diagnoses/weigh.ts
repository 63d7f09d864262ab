// Turns findings into candidates for the ranker, by holding them against the checks that failed.
import { mistakeTraits } from "../../course/mistakes.js";
import type { Check, Step } from "../../course/model.js";
import { compareStep, type Mismatch } from "../compare.js";
import { firstMismatch } from "../judge-checks.js";
import type { Observation, Report } from "../report.js";
import type { Finding } from "./findings.js";
import type { Candidate, Evidence } from "./rank.js";

/** The failures that an exception, or a None, is the whole reason for. */
const EXPLAINABLE: readonly Mismatch[] = ["raised", "other-exception", "printed-instead", "returned-none"];

/** For each check, its first step that fails. */
type Failures = ReturnType<typeof firstMismatch>[];

export interface CheckCandidate extends Candidate {
  /** The indexes of the failed checks that it accounts for. */
  explains: Set<number>;
  checksFixed: number;
}

export const failuresOf = (checks: Check[], report: Report): Failures =>
  checks.map((check, index) => firstMismatch(check.steps, report.checks[index]?.steps ?? []));

/** For a program or a file of tests. There the harness reports a tried fix only if it removes every failure. */
export function evidenceOf({ evidence, certainty }: Finding): Evidence {
  if (certainty === "doubtful") return "could be meant";
  if (evidence === "tried") return "fixes every check";
  if (evidence === "noticed") return "only noticed";
  return certainty === "general" ? "fits any error of its kind" : "explains the error";
}

/** One candidate for each mistake and line that bears on a failed check. */
export function weighAgainstChecks(findings: Finding[], checks: Check[], report: Report): CheckCandidate[] {
  const failures = failuresOf(checks, report);
  if (report.checks.length !== checks.length || !failures.some(Boolean)) return [];
  const merged = new Map<string, CheckCandidate>();
  for (const finding of findings) {
    if (finding.certainty === "doubtful" || breaksAStep(finding, checks, report)) continue;
    const found = finding.trial ? weighTrial(finding, checks, failures) : weighSighting(finding, failures);
    if (found.explains.size === 0) continue;
    const key = `${found.diagnosis.id} ${found.diagnosis.line}`;
    const known = merged.get(key) ?? found;
    merged.set(key, {
      diagnosis: found.checksFixed > known.checksFixed ? found.diagnosis : known.diagnosis,
      evidence: [...known.evidence, ...found.evidence],
      explains: new Set([...known.explains, ...found.explains]),
      checksFixed: Math.max(known.checksFixed, found.checksFixed),
    });
  }
  return [...merged.values()];
}

/** An edit that breaks what worked has taken away something that was meant, such as a registry. */
function breaksAStep({ diagnosis, trial = [] }: Finding, checks: Check[], report: Report): boolean {
  if (mistakeTraits(diagnosis.id).isAlwaysAMistake) return false;
  const holds = (step: Step, observed?: Observation): boolean => !!observed && !compareStep(step, observed);
  return trial.some(({ index, steps }) =>
    checks[index]?.steps.some(
      (step, at) => holds(step, report.checks[index]?.steps[at]) && !holds(step, steps[at]),
    ),
  );
}

/** For a finding that was seen at a step, or while some checks ran. */
function weighSighting(finding: Finding, failures: Failures): CheckCandidate {
  const { diagnosis, at, during = [] } = finding;
  const explains = at && explainsStep(finding, failures[at.check]) ? [at.check] : during;
  return {
    diagnosis,
    evidence: [evidenceOf(finding)],
    explains: new Set(explains.filter((index) => failures[index])),
    checksFixed: 0,
  };
}

function explainsStep({ diagnosis, at }: Finding, failure: Failures[number]): boolean {
  if (!failure || failure.at !== at?.step || !EXPLAINABLE.includes(failure.mismatch)) return false;
  return !(mistakeTraits(diagnosis.id).needsPrintedAnswer && printsSomethingElse(failure));
}

/** A method may be meant to print, and lack its return value as well. */
function printsSomethingElse({ step, observation, mismatch }: NonNullable<Failures[number]>): boolean {
  if (mismatch !== "returned-none" || step.expected.kind !== "shows") return false;
  const answer = step.expected.text.replace(/^['"]|['"]$|\.0$/g, "");
  return !observation.printed.toLowerCase().includes(answer.toLowerCase());
}

function weighTrial(
  { diagnosis, form, trial, without }: Finding,
  checks: Check[],
  failures: Failures,
): CheckCandidate {
  const stepsPassed = (failure: Failures[number]): number => failure?.at ?? Number.MAX_SAFE_INTEGER;
  const failuresWith = (changes: Finding["trial"]): Failures =>
    checks.map((check, index) => {
      const changed = changes?.find((each) => each.index === index);
      return changed ? firstMismatch(check.steps, changed.steps) : failures[index];
    });
  const [before, after] = [failuresWith(without), failuresWith(trial)];
  const isTooWeak = after.some(Boolean) && mistakeTraits(diagnosis.id).formsThatMustFixAll?.includes(form);
  const explains = [...checks.keys()].filter(
    (index) =>
      !isTooWeak &&
      stepsPassed(after[index]) > Math.max(stepsPassed(failures[index]), stepsPassed(before[index])),
  );
  const checksFixed = explains.filter((index) => !after[index]).length;
  let evidence: Evidence = checksFixed > 0 ? "fixes some checks" : "gets a check further";
  if (checksFixed === failures.filter(Boolean).length) evidence = "fixes every check";
  return { diagnosis, evidence: [evidence], explains: new Set(explains), checksFixed };
}

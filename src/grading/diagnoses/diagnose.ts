// Chooses which diagnoses a member sees. rank.ts puts them in order.
import { mistakeTraits } from "../../course/mistakes.js";
import type { Check } from "../../course/model.js";
import type { JobResult } from "../../sandbox/sandbox.js";
import type { ComparedReport } from "../judge-checks.js";
import type { Report } from "../report.js";
import type { Diagnosis } from "../results.js";
import { type Finding, readFindings } from "./findings.js";
import { type Candidate, isAtLeast, rank } from "./rank.js";
import { type CheckCandidate, evidenceOf, weighAgainstChecks } from "./weigh.js";

const MOST_DIAGNOSES = 2;

const rankedForRun = (result: JobResult, report: Report): Candidate[] =>
  rank(
    readFindings(result, report).map((each) => ({ diagnosis: each.diagnosis, evidence: [evidenceOf(each)] })),
  );

const isShown = (candidate: Candidate): boolean => isAtLeast(candidate, "only noticed");

/** For anything but failed checks: one error, or one run, gets one diagnosis. */
export function diagnoseRun(result: JobResult, report: Report): Diagnosis[] {
  const likeliest = rankedForRun(result, report).find(isShown);
  return likeliest ? [likeliest.diagnosis] : [];
}

/** What was also seen in a run, and is shown only to a member who says that the result is not what they expected. */
export function possibleCauses(result: JobResult, report: Report): Diagnosis[] {
  // An error has one cause, so the other accounts of it are left out.
  if (report.error && !report.error.bases.includes("AssertionError")) return [];
  const ranked = rankedForRun(result, report);
  const others = withoutRepeats(ranked.map(({ diagnosis }) => diagnosis)).slice(ranked.some(isShown) ? 1 : 0);
  return others.slice(0, MOST_DIAGNOSES);
}

/** For checks that were stopped: a confirmed repair that names its cause comes before the loop that it would end. */
export function diagnoseStoppedChecks(loop: Diagnosis[], slips: CheckCandidate[]): Diagnosis[] {
  const symptoms = loop.map((diagnosis): Candidate => ({ diagnosis, evidence: ["describes the symptom"] }));
  // For the same mistake, the rule's wording says more: it names the variable that stays the same.
  const worded = (found: Diagnosis): Diagnosis =>
    loop.find(({ id, line }) => id === found.id && line === found.line) ?? found;
  // A vague repair, such as adding the solution's `return`, can end any loop without naming why it goes on.
  const causes = slips.filter(
    (slip) => loop.length === 0 || slip.isExact || isAtLeast(slip, "fixes some checks"),
  );
  return rank([...symptoms, ...causes])
    .map(({ diagnosis }) => worded(diagnosis))
    .slice(0, 1);
}

/** The best account of the first failed check that has one, then of a failure which that leaves open. */
export function diagnoseChecks(
  checks: Check[],
  findings: Finding[],
  report: ComparedReport,
  slips: CheckCandidate[],
): Diagnosis[] {
  const ranked = rank(weighAgainstChecks(findings, report, slips));
  const shownFailure = report.failures.findIndex(Boolean);
  const chosen: CheckCandidate[] = [];
  const diagnoses: Diagnosis[] = [];
  for (const [index, { name }] of checks.entries()) {
    if (chosen.some(({ explains }) => explains.has(index))) continue;
    const best = (lacksMethod(report, index) ? ranked.filter(isShown) : ranked).find(
      (each) => each.explains.has(index) && (index === shownFailure || isWorthShowingAlone(each)),
    );
    if (!best) continue;
    chosen.push(best);
    diagnoses.push(index === shownFailure ? best.diagnosis : { ...best.diagnosis, check: name });
  }
  return withoutRepeats(diagnoses).slice(0, MOST_DIAGNOSES);
}

/** Whether the check calls a method that the member's class does not have. No other function is to blame for that. */
function lacksMethod({ failures, code }: ComparedReport, index: number): boolean {
  const { step, observation } = failures[index] ?? {};
  const [, owner, name] =
    /'(\w+)'(?: object)? has no attribute '(\w+)'/.exec(observation?.error?.message ?? "") ?? [];
  return Boolean(name && step?.source.includes(`.${name}(`) && code.includes(`class ${owner}`));
}

/** Whether rules name the cause of every failure, so that only a rule's own fix could still come before them. */
export function isEveryFailureExplained(findings: Finding[], report: ComparedReport): boolean {
  const causes = weighAgainstChecks(findings, report, []).filter((each) =>
    isAtLeast(each, "explains the error"),
  );
  return report.failures.every(
    (failure, index) => !failure || causes.some(({ explains }) => explains.has(index)),
  );
}

/** Whether the evidence is strong enough for a check whose failure the member does not see. */
const isWorthShowingAlone = (candidate: Candidate): boolean =>
  isAtLeast(candidate, "a small change helps") && !mistakeTraits(candidate.diagnosis.id).fixMayHideFaults;

const withoutRepeats = (diagnoses: Diagnosis[]): Diagnosis[] =>
  diagnoses.filter(
    ({ id, line }, at) => diagnoses.findIndex((each) => each.id === id || each.line === line) === at,
  );

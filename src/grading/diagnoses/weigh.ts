// Turns findings into candidates for the ranker, by holding them against the checks that failed.
import { isSlip, mistakeTier, mistakeTraits, TIERS } from "../../course/mistakes.js";
import type { Mismatch } from "../compare.js";
import type { ComparedReport } from "../judge-checks.js";
import type { Diagnosis } from "../results.js";
import type { Finding } from "./findings.js";
import { type Candidate, type Evidence, isAtLeast } from "./rank.js";

/** The failures that an exception, or a None, is the whole reason for. */
const EXPLAINABLE: readonly Mismatch[] = ["raised", "other-exception", "printed-instead", "returned-none"];

type Failures = ComparedReport["failures"];

export interface CheckCandidate extends Candidate {
  /** The indexes of the failed checks that it accounts for. */
  explains: Set<number>;
  checksFixed: number;
  /** For a slip: its repair is confirmed, and its wording names the cause. */
  isExact?: boolean;
  /** For a slip: the lines that the search found not to be the cause of these failures. */
  cleared?: number[];
}

/** For a program or a file of tests. There the harness reports a tried fix only if it removes every failure. */
export function evidenceOf({ evidence, certainty }: Finding): Evidence {
  if (certainty === "doubtful") return "could be meant";
  if (evidence === "tried") return "fixes every check";
  if (evidence === "noticed") return "only noticed";
  return certainty === "general" ? "fits any error of its kind" : "explains the error";
}

/** Whether a rule is at least as near to a cause as those of this tier. */
const reaches = ({ id }: Diagnosis, tier: string): boolean => mistakeTier(id) <= TIERS.indexOf(tier);

/** One candidate for each mistake and line that bears on a failed check. `slips` are what the search found. */
export function weighAgainstChecks(
  findings: Finding[],
  { checks, failures }: ComparedReport,
  slips: CheckCandidate[],
): CheckCandidate[] {
  if (checks.length !== failures.length || !failures.some(Boolean)) return [];
  const seen = findings
    .filter(({ certainty, proposal }) => certainty !== "doubtful" && !proposal)
    .map((finding) => ({ finding, candidate: weighSighting(finding, failures) }))
    .filter(({ candidate }) => candidate.explains.size > 0 && !isCleared(candidate, slips));
  const named = slips.map((slip) => {
    const rule = seen.find(({ finding }) => saysMore(finding, slip));
    return rule ? { ...slip, diagnosis: rule.finding.diagnosis } : slip;
  });
  const merged = new Map<string, CheckCandidate>();
  for (const found of [...named, ...seen.map(({ candidate }) => candidate)]) {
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

/** Whether a rule names the cause on the line of a repair, and its advice does not lead away from that repair. */
function saysMore(
  { diagnosis: rule, certainty }: Finding,
  { diagnosis: slip, isExact }: CheckCandidate,
): boolean {
  if (rule.line !== slip.line || certainty !== "specific" || !isSlip(slip.id)) return false;
  const { agreeingRules = [] } = mistakeTraits(slip.id);
  return reaches(rule, isExact ? "name" : "usage") || agreeingRules.includes(rule.id);
}

/** Whether it is only about an error in a sound function, to which a faulty one gave a wrong value. */
const isCleared = (candidate: CheckCandidate, slips: CheckCandidate[]): boolean =>
  !isAtLeast(candidate, "describes the symptom") &&
  [...candidate.explains].every((check) =>
    slips.some(({ explains, cleared }) => explains.has(check) && cleared?.includes(candidate.diagnosis.line)),
  );

/** For a finding that was seen at a step, or while some checks ran. */
function weighSighting(finding: Finding, failures: Failures): CheckCandidate {
  const { diagnosis, at, during = [] } = finding;
  const explains = at && explainsStep(finding, failures[at.check]) ? [at.check] : during;
  const evidence = evidenceOf(finding);
  // A wrong value may come from an earlier slip, which a confirmed repair on another line would show.
  return {
    diagnosis,
    evidence: [
      evidence === "explains the error" && !reaches(diagnosis, "name") ? "describes the symptom" : evidence,
    ],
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

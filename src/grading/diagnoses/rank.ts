import { mistakeTier } from "../../course/mistakes.js";
import type { Diagnosis } from "../results.js";

/** What speaks for a diagnosis, the strongest first. */
const EVIDENCE = [
  "fixes every check",
  "fixes some checks",
  "explains the error",
  "part of a confirmed repair",
  "describes the symptom",
  "gets a check further",
  "a small change helps",
  "fits any error of its kind",
  "only noticed",
  "lies in this function",
  "could be meant",
] as const;

export type Evidence = (typeof EVIDENCE)[number];

export interface Candidate {
  diagnosis: Diagnosis;
  /** One mistake is often both seen at a step and tried, so there may be several. */
  evidence: Evidence[];
  /** How many more checks pass once the mistake is fixed. */
  checksFixed?: number;
}

const strongest = ({ evidence }: Candidate): number =>
  Math.min(...evidence.map((each) => EVIDENCE.indexOf(each)));

export const isAtLeast = (candidate: Candidate, evidence: Evidence): boolean =>
  strongest(candidate) <= EVIDENCE.indexOf(evidence);

/** Each question is asked only if those before it leave a tie. The lower number wins. */
const QUESTIONS: ((candidate: Candidate) => number)[] = [
  strongest,
  ({ checksFixed = 0 }) => -checksFixed,
  ({ evidence }) => (evidence.includes("explains the error") ? 0 : 1),
  ({ diagnosis }) => mistakeTier(diagnosis.id),
];

/** The one order of diagnoses, the likeliest first. Candidates that tie stay in the order in which they were found. */
export const rank = <Ranked extends Candidate>(candidates: Ranked[]): Ranked[] =>
  candidates.toSorted((a, b) => QUESTIONS.map((ask) => ask(a) - ask(b)).find(Boolean) ?? 0);

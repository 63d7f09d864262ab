// The search for a repair: what its job is given, and the little that the bot takes from it.
import { z } from "zod";
import type { Course } from "../../course/course.js";
import { hasForm, isMistakeId, isSlip, mistakeTraits } from "../../course/mistakes.js";
import { type CheckedExercise, isCodeExercise } from "../../course/model.js";
import { wholeProgram } from "../../course/stages.js";
import type { CheckFields, Job } from "../../sandbox/job.js";
import type { JobResult } from "../../sandbox/sandbox.js";
import type { Finding } from "../diagnoses/findings.js";
import type { Evidence } from "../diagnoses/rank.js";
import type { CheckCandidate } from "../diagnoses/weigh.js";
import { wordFinding } from "../diagnoses/wording.js";
import { eventsOf, type Report } from "../report.js";
import type { Diagnosis, Judgement } from "../results.js";
import { type CheckValues, describeValues, namesIn, readValues } from "./values.js";

const name = z.string().max(80);

const slipSchema = z.object({
  kind: name,
  line: z.int().positive(),
  /** The checks that get further once it is repaired, and how many of them then pass. */
  helps: z.array(z.int()).min(1),
  fixes: z.int().nonnegative(),
  support: z.enum(["confirmed", "likely", "located"]),
  /** For a rule's proposal: its place in the job's list. */
  proposal: z.int().optional(),
  /** The function or class around the line, and the name that the repair is about. */
  scope: name,
  name: name.optional(),
  /** The names whose values matter, and the time that the line ran when they first did. */
  names: z.array(name).optional(),
  visit: z.int().optional(),
  /** The lines of other functions that these checks run, and that are not to blame. */
  cleared: z.array(z.int()).optional(),
});

const repairSchema = z.object({ event: z.literal("repair"), slips: z.array(slipSchema).max(20) });

type Slip = z.infer<typeof slipSchema>;

/** What the job that gave the verdict reported. The words and values of a diagnosis come only from here. */
export interface Known {
  code: string;
  proposed: Finding[];
  failedChecks: number[];
  /** Those of the first failed check, which is the one that the member sees. */
  values?: CheckValues;
}

export function knownFrom(
  result: JobResult,
  report: Report,
  { checks }: Judgement,
  findings: Finding[],
): Known {
  const failedChecks = checks.flatMap(({ status }, index) => (status === "passed" ? [] : index));
  return {
    code: report.code,
    proposed: findings.filter(({ proposal }) => proposal),
    failedChecks,
    values: readValues(result, failedChecks[0] ?? 0),
  };
}

export function searchJob(course: Course, exercise: CheckedExercise, fields: CheckFields, known: Known): Job {
  const solutions = isCodeExercise(exercise)
    ? [exercise.solution, exercise.secondSolution ?? []]
        .flat()
        .map(({ code }) => wholeProgram(course, exercise, code))
    : [exercise.solution.code];
  return {
    ...fields,
    kind: "repair",
    code: known.code,
    expected: exercise.checks.map(({ steps }) =>
      steps.map(({ expected }) => (expected.kind === "output" ? { ...expected, kind: "shows" } : expected)),
    ),
    solutions,
    proposals: known.proposed.flatMap(({ proposal }) => proposal ?? []),
  };
}

export const hasSearchEnded = (events: unknown[]): boolean => repairSchema.safeParse(events.at(-1)).success;

export function readSlips(result: JobResult, known: Known): CheckCandidate[] {
  return (eventsOf(result, repairSchema)[0]?.slips ?? []).flatMap((slip) => {
    const diagnosis =
      slip.proposal === undefined ? wordSlip(slip, known) : known.proposed[slip.proposal]?.diagnosis;
    const explains = new Set(slip.helps.filter((check) => known.failedChecks.includes(check)));
    const evidence = [evidenceOf(slip, known.failedChecks.length)];
    if (!diagnosis || explains.size === 0) return [];
    const [id = "", form = ""] = slip.kind.split("/");
    const isExact = slip.support === "confirmed" && isSlip(id) && !hasForm(mistakeTraits(id).vague, form);
    return { diagnosis, evidence, explains, checksFixed: slip.fixes, isExact, cleared: slip.cleared };
  });
}

const SUPPORT: Record<Slip["support"], Evidence> = {
  confirmed: "part of a confirmed repair",
  likely: "a small change helps",
  located: "lies in this function",
};

function evidenceOf({ proposal, fixes, support }: Slip, failedChecks: number): Evidence {
  if (proposal === undefined) return SUPPORT[support];
  if (fixes >= failedChecks) return "fixes every check";
  return fixes > 0 ? "fixes some checks" : "gets a check further";
}

function wordSlip(slip: Slip, { code, failedChecks, values }: Known): Diagnosis | undefined {
  const { kind, line, scope, name = "" } = slip;
  const [id = "", form = ""] = kind.split("/");
  if (!isSlip(id) || line > code.split("\n").length) return undefined;
  const own = namesIn(code);
  const ifOwn = (word: string): string => (own.has(word) ? word : "");
  const message = wordFinding(id, form, line, { scope: ifOwn(scope), name: ifOwn(name) });
  if (!message) return undefined;
  const traits = mistakeTraits(id);
  const given =
    hasForm(traits.withValues, form) && slip.helps[0] === failedChecks[0] && describeValues(values, slip);
  const lowered = message.charAt(0).toLowerCase() + message.slice(1);
  const ruleId = traits.sameAsRule?.[form] ?? "";
  return {
    id: isMistakeId(ruleId) ? ruleId : id,
    line,
    message: given ? `With ${given}, ${lowered}` : message,
  };
}

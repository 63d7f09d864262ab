import { z } from "zod";
import { MISTAKE_IDS } from "../../course/mistakes.js";
import type { JobResult } from "../../sandbox/sandbox.js";
import { eventsOf, type Report } from "../report.js";
import type { Diagnosis } from "../results.js";
import { wordFinding } from "./wording.js";

const MOST_FINDINGS = 150;

const NAME = String.raw`[\p{ID_Start}_]\p{ID_Continue}*(\(\))?`;

/** Identifiers joined by dots, as in `self.engine.start()`, or nothing. */
const nameChain = z
  .string()
  .max(80)
  .regex(new RegExp(`^(${NAME}(\\.${NAME})*)?$`, "u"));

/** What fills the gaps of a wording. */
export const gapsSchema = z.record(z.string().max(40), z.union([nameChain, z.int().nonnegative()]));

const proposalSchema = z.object({
  kind: z.string().max(80),
  line: z.int(),
  patches: z
    .array(z.object({ node: z.int(), source: z.string(), where: z.enum(["instead", "before", "after"]) }))
    .max(50),
  isAlwaysAMistake: z.boolean(),
  mayHideFaults: z.boolean(),
  mustFixAll: z.boolean(),
});

const findingSchema = z.object({
  event: z.literal("finding"),
  id: z.enum(MISTAKE_IDS),
  form: z.string().max(40),
  line: z.int().positive(),
  names: gapsSchema,
  /** "general" fits a whole family of errors, and "doubtful" is code that could well be meant. */
  certainty: z.enum(["specific", "general", "doubtful"]).default("specific"),
  /** Whether the finding accounts for an error, had its fix tried, or was only noticed. */
  evidence: z.enum(["explains", "tried", "noticed"]).default("explains"),
  /** The step whose exception, or whose None, the mistake accounts for. */
  at: z.object({ check: z.int(), step: z.int() }).optional(),
  /** A fix that the search has yet to try. Until then the finding counts for nothing. */
  proposal: proposalSchema.optional(),
  /** The checks in which the code ran, for something that was only noticed. */
  during: z.array(z.int()).optional(),
});

export type Finding = Omit<z.infer<typeof findingSchema>, "event" | "id" | "line" | "names"> & {
  diagnosis: Diagnosis;
};

/** A container can put only identifiers and numbers into a message. */
export function readFindings(result: JobResult, { code }: Report): Finding[] {
  const lines = code.split("\n").length;
  return eventsOf(result, findingSchema)
    .slice(0, MOST_FINDINGS)
    .flatMap(({ event, id, line, names, ...evidence }) => {
      const message = line <= lines && wordFinding(id, evidence.form, line, names);
      return message ? { ...evidence, diagnosis: { id, line, message } } : [];
    });
}

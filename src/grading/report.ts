import { z } from "zod";
import type { Ending, JobResult } from "../sandbox/sandbox.js";
import type { Evaluation } from "./results.js";
import { asTerminalShows } from "./terminal-output.js";

const text = (longest: number) => z.string().max(longest);

export const errorSchema = z.object({
  type: text(200),
  bases: z.array(text(200)).max(20),
  message: text(1_000),
  suggestion: text(400).optional(),
  frames: z.array(z.object({ line: z.int().positive(), function: text(200), source: text(400) })).max(10),
});

export const observationSchema = z.object({
  printed: text(8_000),
  /** Absent after a statement or an exception. */
  value: z.object({ repr: text(4_000), literal: text(40_000).optional() }).optional(),
  error: errorSchema.optional(),
  /** In a whole program: the line and the column, from 0, that its output had reached at each `input()`. */
  reads: z
    .array(z.tuple([z.int().nonnegative(), z.int().nonnegative()]))
    .max(200)
    .optional(),
});

const checkSchema = z.object({
  event: z.literal("check"),
  index: z.int(),
  definitionError: errorSchema.optional(),
  setupError: errorSchema.optional(),
  steps: z.array(observationSchema),
});

const sourceSchema = z.object({
  event: z.literal("source"),
  code: z.string(),
  repairs: z.array(z.string()),
  damage: z.enum(["line-breaks-lost", "indentation-lost"]).nullable(),
});

const errorEventSchema = z.object({ event: z.literal("error"), error: errorSchema });

const evaluationSchema = z.object({
  event: z.literal("evaluation"),
  printed: text(8_000),
  value: text(4_000).optional(),
  error: errorSchema.omit({ bases: true }).optional(),
});

export type ObservedError = z.infer<typeof errorSchema>;
export type Observation = z.infer<typeof observationSchema>;
export type ObservedCheck = z.infer<typeof checkSchema>;

export interface Report {
  ending: Ending;
  code: string;
  repairs: string[];
  damage?: NonNullable<z.infer<typeof sourceSchema>["damage"]>;
  /** Why the code did not compile, or what stopped a whole program. */
  error?: ObservedError;
  checks: ObservedCheck[];
}

type EventSchema<T> = z.ZodType<T> & { shape: { event: z.ZodLiteral<string> } };

const nameOf = (event: unknown): unknown => (event as { event?: unknown } | null)?.event;

/** The events of one shape. Anything else that a container wrote is ignored. */
export function eventsOf<T>(result: JobResult, schema: EventSchema<T>): T[] {
  // Events are filtered by name first, because a failed parse is many times slower than a successful one.
  const named = result.events.filter((event) => nameOf(event) === schema.shape.event.value);
  return named.flatMap((event) => schema.safeParse(event).data ?? []);
}

/** What follows this event is the search for diagnoses, which decides nothing. */
const endsObservations = (event: unknown): boolean => nameOf(event) === "observed";

export function readReport(whole: JobResult, submitted: string): Report {
  const end = whole.events.findIndex(endsObservations);
  const result: JobResult =
    end === -1 ? whole : { ...whole, ending: "finished", events: whole.events.slice(0, end) };
  // Only the first event is written before any of the member's code has run.
  const source = sourceSchema.safeParse(result.events[0]).data;
  return {
    ending: result.ending,
    code: source?.code ?? submitted,
    repairs: source?.repairs ?? [],
    damage: source?.damage ?? undefined,
    error: eventsOf(result, errorEventSchema)[0]?.error,
    checks: eventsOf(result, checkSchema),
  };
}

export const waitsForInput = ({ events }: JobResult): boolean =>
  events.some((event) => nameOf(event) === "waiting");

export const lacksPytest = ({ events }: JobResult): boolean =>
  events.some((event) => nameOf(event) === "needs-pytest");

export const readEvaluations = (result: JobResult): Evaluation[] =>
  eventsOf(result, evaluationSchema).map(({ event: _, printed, ...rest }) => ({
    printed: asTerminalShows(printed),
    ...rest,
  }));

/** The report of a job that is still running, once it holds all that a verdict rests on. */
export const observedSoFar = (events: unknown[], submitted: string): Report | undefined =>
  events.some(endsObservations)
    ? readReport({ ending: "finished", events, output: "", outputCut: false }, submitted)
    : undefined;

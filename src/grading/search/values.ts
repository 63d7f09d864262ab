// What the member's code did in each check. It comes from the job that gave the verdict, which had no answers.
import { z } from "zod";
import type { Check } from "../../course/model.js";
import type { JobResult } from "../../sandbox/sandbox.js";
import { codeSpan } from "../failures.js";
import type { ComparedReport } from "../judge-checks.js";
import { parseLiteral, sameLiteral } from "../literal.js";
import { eventsOf } from "../report.js";
import type { Failure, Origin } from "../results.js";

const MOST_VALUES_SHOWN = 3;

const originSchema = z.object({
  function: z.string().max(80),
  lines: z.array(z.int().positive()).min(1).max(3),
  how: z.enum(["returned", "set", "ended"]),
});

const valuesSchema = z.object({
  event: z.literal("values"),
  check: z.int(),
  /** Each line that ran, with the values of the names in it. */
  visits: z.array(z.tuple([z.int(), z.record(z.string().max(80), z.string().max(120))])),
  steps: z.array(
    z.object({
      /** One for each part of a step such as `a.x, b.y`. */
      origins: z.array(originSchema.nullable()),
      compared: z.object({ source: z.string().max(160), value: z.string().max(400) }).optional(),
    }),
  ),
});

export type CheckValues = z.infer<typeof valuesSchema>;

export function readValues(result: JobResult, check: number): CheckValues | undefined {
  const events = result.events.filter((event) => (event as { check?: unknown } | null)?.check === check);
  return eventsOf({ ...result, events }, valuesSchema)[0];
}

export const namesIn = (code: string): Set<string> =>
  new Set(code.normalize("NFKC").match(/[\p{ID_Start}_]\p{ID_Continue}*/gu));

/** Where the first wrong value came from, and what it was if the step only compared it with something. */
export function traceFailure(
  checks: Check[],
  result: JobResult,
  report: ComparedReport,
  failure: Failure,
): Pick<Failure, "origin" | "compared"> {
  const index = checks.findIndex(({ name }) => name === failure.check);
  const failed = report.failures[index];
  if (!failed) return {};
  const raisedAt = failure.error?.frames.findLast((frame) => !frame.function.startsWith("<"));
  if (raisedAt) return { origin: { function: raisedAt.function, lines: [raisedAt.line], how: "raised" } };
  const step =
    failure.error || failure.input !== undefined ? undefined : readValues(result, index)?.steps[failed.at];
  const part = firstWrongPart(failure.expected, failed.observation.value?.literal);
  const origin = step?.origins[step.origins.length > 1 ? part : 0];
  return {
    ...(origin && isInCode(origin, report.code) && { origin }),
    ...(step?.compared && { compared: step.compared }),
  };
}

const isInCode = (origin: Origin, code: string): boolean =>
  namesIn(code).has(origin.function) && Math.max(...origin.lines) <= code.split("\n").length;

function firstWrongPart(expected = "", got = ""): number {
  const [wanted, actual] = [parseLiteral(expected), parseLiteral(got)];
  if (wanted?.type !== "tuple" || actual?.type !== "tuple") return 0;
  const wrong = wanted.items.findIndex(
    (item, at) => !actual.items[at] || !sameLiteral(item, actual.items[at]),
  );
  return Math.max(0, wrong);
}

/** Such as "`h` at `24` and `m` at `0`". `visit` counts from 1. Undefined if none of the values is known. */
export function describeValues(
  values: CheckValues | undefined,
  { line, visit = 0, names = [] }: { line: number; visit?: number; names?: string[] },
): string | undefined {
  const known = new Map(Object.entries(values?.visits.filter(([at]) => at === line)[visit - 1]?.[1] ?? {}));
  const shown = names.flatMap((name) => {
    const value = known.get(name);
    return value === undefined ? [] : `${codeSpan(name)} at ${codeSpan(value)}`;
  });
  return new Intl.ListFormat("en-GB").format(shown.slice(0, MOST_VALUES_SHOWN)) || undefined;
}

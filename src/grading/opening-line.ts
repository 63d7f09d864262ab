import type { Verdict } from "./results.js";

/** The line at which Step through opens: the one that the verdict tells the member to look at, if it is a step. */
export function openingLine({ failure, diagnoses, code }: Verdict): number | undefined {
  const origin = failure?.origin?.lines[0];
  const diagnosed = diagnoses.find(({ check }) => check === undefined)?.line;
  // After an error, the fix often belongs on a line that never ran.
  if (diagnosed === undefined || failure?.error) return origin;
  const isHeader = /^\s*(?:(?:def|async def|class)\s|@)/.test(code.split("\n")[diagnosed - 1] ?? "");
  return isHeader ? origin : diagnosed;
}

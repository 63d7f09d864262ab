import type { Judgement, Sentence, Verdict } from "./results.js";

export const withoutRun = (judgement: Judgement, code: string): Verdict => ({
  ...judgement,
  repairs: [],
  diagnoses: [],
  code,
});

/** For a submission that holds nothing to grade. */
export const unusableVerdict = (summary: Sentence): Verdict =>
  withoutRun({ verdict: "error", checks: [], failure: { summary } }, "");

const MARKS = { fine: "✅", failed: "❌", advice: "💡", skipped: "➖" };

export interface CheckReport {
  subject: string;
  /** With "advice", Dunder works, but something should be changed. */
  status: keyof typeof MARKS;
  /** For a failure, the cause and the remedy. */
  text: string;
}

/** A check returns a sentence if all is well. It may report a failure by throwing. */
export type CheckResult = string | Omit<CheckReport, "subject">;

export const advice = (text: string): CheckResult => ({ status: "advice", text });

export const formatCheckReport = ({ subject, status, text }: CheckReport): string =>
  `${MARKS[status]} ${subject.padEnd(10)}${text.replaceAll("\n", `\n${" ".repeat(13)}`)}`;

export const reportOf = (subject: string, result: CheckResult): CheckReport =>
  typeof result === "string" ? { subject, status: "fine", text: result } : { subject, ...result };

export async function runCheck(
  subject: string,
  check: () => CheckResult | Promise<CheckResult>,
): Promise<CheckReport> {
  try {
    return reportOf(subject, await check());
  } catch (error) {
    return { subject, status: "failed", text: (error as Error).message };
  }
}

export const skipped = (subject: string, until: string): CheckReport => ({
  subject,
  status: "skipped",
  text: `Not checked until the line "${until}" passes.`,
});

import type { DesignNote } from "../grading/design-notes.js";
import { describeOrigin, errorLine } from "../grading/failures.js";
import type { Diagnosis, Failure, Repair } from "../grading/results.js";

export const describeRepair = ({ message }: Repair): string => `Repaired: ${message}`;

export const describeDiagnosis = ({ id, line, message }: Diagnosis | DesignNote): string =>
  `Line ${line} (${id}): ${message}`;

export function describeFailure(failure: Failure): string {
  const { summary, check, ran, expected, got, printed, error, origin, compared } = failure;
  const frames = error?.frames.map(({ line, source }) => `line ${line}: ${source}`) ?? [];
  const details = {
    Ran: ran,
    Typed: failure.input,
    Expected: expected,
    Got: got ?? (error && errorLine(error)),
    Compared: compared && `${compared.source} was ${compared.value}`,
    From: origin && !error ? describeOrigin(origin) : undefined,
    Hint: error?.suggestion,
    Printed: printed?.trimEnd(),
    Where: frames.join("\n"),
  };
  const rows = Object.entries(details).flatMap(([label, text]) =>
    text ? `  ${label.padEnd(10)}${text.replaceAll("\n", `\n${" ".repeat(12)}`)}` : [],
  );
  return [check ? `${check}: ${summary}` : summary, ...rows].join("\n");
}

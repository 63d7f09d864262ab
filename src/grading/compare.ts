import type { Step } from "../course/model.js";
import { outputDifference, tidyText } from "./compare-output.js";
import { parseLiteral, sameLiteral } from "./literal.js";
import type { Observation } from "./report.js";

export type Mismatch =
  | "raised"
  | "did-not-raise"
  | "other-exception"
  | "other-wording"
  | "printed-instead"
  | "returned-none"
  | "other-value"
  | "other-print";

/** How what the harness saw differs from what the step expects, if it does. */
export function compareStep({ source, expected }: Step, observed: Observation): Mismatch | undefined {
  const { error, value, printed } = observed;
  if (expected.kind === "raises") {
    if (!error) return "did-not-raise";
    if (!error.bases.includes(expected.type)) return "other-exception";
    return expected.message === undefined || expected.message === error.message ? undefined : "other-wording";
  }
  if (error) return "raised";
  if (expected.kind === "nothing") return undefined;
  if (expected.kind === "output") return outputDifference(expected.text, observed) && "other-print";
  if (!value || source.startsWith("print("))
    return textFits(expected.text, printed) ? undefined : "other-print";

  const isNone = value.literal === "None";
  const wanted = parseLiteral(expected.text);
  if (wanted) {
    const got = parseLiteral(value.literal ?? "");
    if (got && sameLiteral(wanted, got)) return undefined;
    if (!isNone) return "other-value";
    const printedValue = parseLiteral(printed) ?? { type: "str", text: printed.trim() };
    const isLastLine = wanted.type === "str" && wanted.text !== "" && printed.trimEnd().endsWith(wanted.text);
    return sameLiteral(wanted, printedValue) || isLastLine ? "printed-instead" : "returned-none";
  }
  // Not plain data: an object's repr, or text that the call prints.
  if (isNone)
    return textFits(expected.text, printed) ? undefined : printed === "" ? "returned-none" : "other-print";
  const fits =
    textFits(withoutPointZero(expected.text), withoutPointZero(value.repr)) ||
    textFits(expected.text, printed + value.repr) ||
    (printed !== "" && textFits(expected.text, printed));
  return fits ? undefined : "other-value";
}

const withoutPointZero = (text: string): string => text.replace(/(?<=\d)\.0\b/g, "");

/** `...` in the pattern stands for any text. */
export function textFits(pattern: string, actual: string): boolean {
  const text = tidyText(actual);
  const [head = "", ...rest] = tidyText(pattern).split("...");
  const tail = rest.pop();
  if (tail === undefined) return text === head;
  if (!text.startsWith(head)) return false;
  let position = head.length;
  for (const piece of rest) {
    const at = text.indexOf(piece, position);
    if (at === -1) return false;
    position = at + piece.length;
  }
  return text.length - tail.length >= position && text.endsWith(tail);
}

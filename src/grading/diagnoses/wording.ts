import { type MistakeId, mistakeWording } from "../../course/mistakes.js";
import type { Sentence } from "../results.js";

/** What a finding gives for a gap: a name from the member's code, a line or a count. */
export type GapValue = string | number;

const TYPES = new Map([
  ["str", "text"],
  ["int", "a number"],
  ["float", "a number"],
  ["bool", "`True` or `False`"],
  ["NoneType", "`None`"],
  ["list", "a list"],
  ["dict", "a dict"],
  ["tuple", "a tuple"],
  ["set", "a set"],
  ["type", "a class"],
  ["module", "a module"],
  ["function", "a function"],
  ["method", "a method"],
  ["builtin_function_or_method", "a method"],
]);

/** The operators have the names that Python's `ast` module gives them. */
const SYMBOLS = new Map(
  Object.entries({
    ...{ Parenthesis: "(", SquareBracket: "[", Brace: "{" },
    ...{ Add: "+", Sub: "-", Mult: "*", Div: "/", FloorDiv: "//", Mod: "%", Pow: "**", MatMult: "@" },
    ...{ BitAnd: "&", BitOr: "|", BitXor: "^", LShift: "<<", RShift: ">>" },
    ...{ Lt: "<", LtE: "<=", Gt: ">", GtE: ">=", Eq: "==", NotEq: "!=", In: "in", NotIn: "not in" },
  }),
);

const isName = (value: GapValue): value is string => typeof value === "string" && value !== "";

/** How `{gap}` and `{gap:style}` are written out. Undefined means that the value does not fit the gap. */
const STYLES: Record<string, (value: GapValue) => string | undefined> = {
  plain: (value) => (value === "" ? undefined : String(value)),
  /** A line of the member's code, or 0 for a step of a check. */
  line: (value) => (typeof value !== "number" ? undefined : value === 0 ? "the check" : `line ${value}`),
  /** A chain of names such as `self.items`, or nothing where the expression is a longer one. */
  value: (value) => (isName(value) ? `\`${value}\`` : "the value"),
  /** The name of a type. */
  type: (value) =>
    isName(value)
      ? (TYPES.get(value) ?? `${/^[AEIO]/i.test(value) ? "an" : "a"} \`${value}\` object`)
      : undefined,
  symbol: (value) => (isName(value) && SYMBOLS.has(value) ? `\`${SYMBOLS.get(value)}\`` : undefined),
  /** A number of arguments. */
  arguments: (value) =>
    typeof value !== "number" ? undefined : value === 1 ? "1 argument" : `${value || "no"} arguments`,
};

export const wordFinding = (
  id: MistakeId,
  form: string,
  line: number,
  names: Record<string, GapValue>,
): Sentence | undefined => fillWording(mistakeWording(id), form, line, names);

/** Undefined for a form that does not exist, or whose gaps the names do not fill. */
export function fillWording(
  wording: Record<string, string>,
  form: string,
  line: number,
  names: Record<string, GapValue>,
): Sentence | undefined {
  const template = new Map(Object.entries(wording)).get(form);
  const gaps = new Map(Object.entries({ ...names, line }));
  let isFilled = true;
  const message = template?.replace(/\{(\w+)(?::(\w+))?\}/g, (_, gap: string, style = "plain") => {
    const value = gaps.get(gap);
    const text = value === undefined ? undefined : STYLES[style]?.(value);
    isFilled &&= text !== undefined;
    return text ?? "";
  });
  return isFilled ? message : undefined;
}

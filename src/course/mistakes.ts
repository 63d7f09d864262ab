// The catalogue of mistakes. slips.json has those that the search in harness/repair names by the kind of change that
// repairs them. Each other file has the mistakes of one folder of harness/diagnoses/rules/.
import attributeErrors from "./mistakes/attribute-errors.json" with { type: "json" };
import common from "./mistakes/common.json" with { type: "json" };
import nameErrors from "./mistakes/name-errors.json" with { type: "json" };
import noError from "./mistakes/no-error.json" with { type: "json" };
import otherErrors from "./mistakes/other-errors.json" with { type: "json" };
import slips from "./mistakes/slips.json" with { type: "json" };
import syntaxErrors from "./mistakes/syntax-errors.json" with { type: "json" };
import timeouts from "./mistakes/timeouts.json" with { type: "json" };
import typeErrors from "./mistakes/type-errors.json" with { type: "json" };

const MISTAKES = {
  ...attributeErrors,
  ...common,
  ...nameErrors,
  ...noError,
  ...otherErrors,
  ...syntaxErrors,
  ...timeouts,
  ...typeErrors,
  ...slips,
};

/** How near to the cause a rule's findings are, the nearest first. harness/diagnoses/rule.py describes each. */
export const TIERS = ["definition", "setup", "name", "value", "usage", "symptom"];

/** The mistakes that Dunder can name. Each is a rule in harness/diagnoses/rules/ or a slip. An id never changes. */
export type MistakeId = keyof typeof MISTAKES;

export const MISTAKE_IDS = Object.keys(MISTAKES) as MistakeId[];

export const isMistakeId = (id: string): id is MistakeId => Object.hasOwn(MISTAKES, id);

export const isSlip = (id: string): id is MistakeId => Object.hasOwn(slips, id);

/** Some of a mistake's forms, or `true` for all of them. */
type Forms = boolean | string[];

export const hasForm = (forms: Forms | undefined, form: string): boolean =>
  Array.isArray(forms) ? forms.includes(form) : Boolean(forms);

/** How a mistake's findings are weighed and worded. */
interface MistakeTraits {
  tier: string;
  /** The fix, such as working on a copy, also cures faults that lie elsewhere. It explains only the failure shown. */
  fixMayHideFaults?: boolean;
  /** A None is explained only if the step printed the answer that it should have returned. */
  needsPrintedAnswer?: boolean;
  /** For a slip: the rules whose advice leads to the same repair. */
  agreeingRules?: string[];
  /** These forms of a slip say little more than the place, so any rule that names a cause on that line says more. */
  vague?: Forms;
  /** The wording of these forms of a slip can begin with "With `h` at `24`, ". */
  withValues?: Forms;
  /** These forms of a slip are a mistake that a rule also knows. They take its id, and with it its page. */
  sameAsRule?: Record<string, string>;
}

export const mistakeTraits = (id: MistakeId): MistakeTraits => MISTAKES[id];

/** 0 for the rules that are nearest to a cause, and the highest for those that only describe a symptom. */
export const mistakeTier = (id: MistakeId): number => TIERS.indexOf(MISTAKES[id].tier);

/** A few words in plain text. */
export const mistakeTitle = (id: MistakeId): string => MISTAKES[id].title;

/** For each form that the mistake takes, two sentences with gaps, which grading/diagnoses/wording.ts fills. */
export const mistakeWording = (id: MistakeId): Record<string, string> => MISTAKES[id].wording;

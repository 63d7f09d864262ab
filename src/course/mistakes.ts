import { MISTAKES as RULES, TIERS } from "./mistakes.generated.js";
import { SLIPS } from "./slips.js";

const MISTAKES = { ...RULES, ...SLIPS };

/** The mistakes that Dunder can name. Each is a rule in harness/diagnoses/rules/ or a slip. An id never changes. */
export type MistakeId = keyof typeof MISTAKES;

export const MISTAKE_IDS = Object.keys(MISTAKES) as MistakeId[];

export const isMistakeId = (id: string): id is MistakeId => Object.hasOwn(MISTAKES, id);

/** How a rule's findings are weighed. `Rule` in harness/diagnoses/rule.py explains each field. */
export interface MistakeTraits {
  tier: string;
  fixMayHideFaults?: boolean;
  needsPrintedAnswer?: boolean;
}

export const mistakeTraits = (id: MistakeId): MistakeTraits => MISTAKES[id];

/** 0 for the rules that are nearest to a cause, and the highest for those that only describe a symptom. */
export const mistakeTier = (id: MistakeId): number => TIERS.indexOf(MISTAKES[id].tier);

/** A few words in plain text. */
export const mistakeTitle = (id: MistakeId): string => MISTAKES[id].title;

/** For each form that the mistake takes, its two sentences, with gaps. */
export const mistakeWording = (id: MistakeId): Record<string, string> => MISTAKES[id].wording;

import { BUNDLED_CONTENT, loadFolders } from "../../src/course/load.js";
import type { CodeExercise } from "../../src/course/model.js";
import { RIGHT_STACK, SHARED_STACK_FROM_A_PHONE } from "../support/stack-attempts.js";
// Loading the course blocks the process. On a slow machine, the search for an engine would time out meanwhile.
import "../support/sandbox.js";

export const { course } = loadFolders([BUNDLED_CONTENT]);
export const exercise = course.exercise("stack") as CodeExercise;

export interface Answer {
  code: string;
  passes: boolean;
}

/** No two are alike, so no cache could answer. A wrong one needs its paste repaired and gets a diagnosis. */
export function newAnswer(passes: boolean): Answer {
  const code = passes ? RIGHT_STACK : SHARED_STACK_FROM_A_PHONE;
  return { code: `${code}\n    def label(self):\n        return "${crypto.randomUUID()}"\n`, passes };
}

/** Right and wrong in turn. */
export const mixedAnswers = (count: number): Answer[] =>
  Array.from({ length: count }, (_, at) => newAnswer(at % 2 === 0));

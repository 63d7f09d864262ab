// A draft has a version, and each write names the version that it began with.
import type { CodeExercise } from "../course/model.js";
import { joinStage } from "../course/stages.js";
import type { Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";

/** In a project, the code is the whole program. */
export interface Draft {
  code: string;
  version: number;
}

/**
 * The only place that changes a draft. Call it in a transaction, with `savedAt` if the member made the change.
 * Returns the new version, or undefined if the draft has changed since `version`.
 */
export function saveDraft(
  store: Store,
  who: Member,
  exerciseId: string,
  { code, version }: Draft,
  savedAt?: number,
): number | undefined {
  const { draft, draftVersion = 0 } = store.work.get(who, exerciseId) ?? {};
  if (draft === code && draftVersion > 0) return draftVersion;
  if (draftVersion !== version) return undefined;
  store.work.save(who, exerciseId, { draft: code, draftVersion: version + 1, draftSavedAt: savedAt });
  return version + 1;
}

/** A draft at version 0 may be only the stage's part, as release 1.1 stored it. */
export const wholeDraft = (stage: CodeExercise, earlierCode: string, { code, version }: Draft): string =>
  version === 0 ? joinStage(stage, earlierCode, code) : code;

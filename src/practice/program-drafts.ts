import { MemberError } from "../member-error.js";
import { keyOf } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { EditorTarget } from "../study/editor-links.js";
import type { Member } from "../study/study.js";
import type { Draft } from "./types.js";

const KEPT_PER_MEMBER = 20;

const idOf = ({ kind, id }: EditorTarget): string => `${kind}/${id}`;

/** What a member has typed into a lesson's program or a run. The program that they started from stays as it is. */
export class ProgramDrafts {
  constructor(private readonly store: Store) {}

  open(who: Member, target: EditorTarget): Draft | undefined {
    const row = this.store.programDrafts.get({ ...who, id: idOf(target) });
    return row && { code: row.code, version: row.version };
  }

  /** If the draft has changed since `edited.version`, nothing is saved, and `draft` is the newer one. */
  save(who: Member, target: EditorTarget, edited: Draft): Promise<{ isSaved: boolean; draft: Draft }> {
    return this.store.sharedTransaction(() => {
      if (!this.store.members.get(who))
        throw new MemberError("Your data has been erased, so this was not saved.");
      const stored = this.open(who, target);
      if (stored && stored.version !== edited.version) return { isSaved: false, draft: stored };
      const draft = { code: edited.code, version: edited.version + 1 };
      const row = { ...keyOf(who), id: idOf(target), ...draft };
      // It is added again, so that it counts as the newest.
      this.store.programDrafts.remove(row);
      this.store.programDrafts.addAndKeep(row, KEPT_PER_MEMBER);
      return { isSaved: true, draft };
    });
  }
}

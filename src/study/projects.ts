import { type CodeExercise, type Exercise, isCodeExercise } from "../course/model.js";
import { joinStage, withChangedEarlierCode } from "../course/stages.js";
import type { Member } from "../store/queries/scope.js";
import type { AttemptRow } from "../store/queries/submissions.js";
import type { WorkRow } from "../store/queries/work.js";
import type { Store } from "../store/store.js";
import { saveDraft, wholeDraft } from "./drafts.js";
import type { ServerContent } from "./server-content.js";

type EarlierCode = { code: string; unsolved?: never } | { code?: never; unsolved: CodeExercise };

/** A member's project is one program, which each stage hands to the next. */
export class Projects {
  constructor(
    private readonly store: Store,
    private readonly content: ServerContent,
  ) {}

  /**
   * The member's code of the stage before; empty outside a project. A model solution takes its place only for
   * a stage whose solution they have opened, so a later stage never gives an earlier one away.
   */
  earlierCode(who: Member, exercise: CodeExercise): EarlierCode {
    let earlier: EarlierCode = { code: "" };
    for (const stage of this.content.libraryOf(who.serverId).earlierStages(exercise)) {
      const work = this.store.work.get(who, stage.id);
      const own = work?.updatedCode ?? work?.passingCode;
      if (own != null) earlier = { code: own };
      else if (earlier.unsolved) continue;
      else if (work?.gaveUpAt == null) earlier = { unsolved: stage };
      else earlier = { code: joinStage(stage, earlier.code, stage.solution.code) };
    }
    return earlier;
  }

  /** Stores the member's latest passing code. */
  savePassingCode(who: Member, passed: Exercise, attempt: AttemptRow): void {
    this.saveStage(who, passed, {
      passingCode: attempt.code,
      updatedCode: this.#withLaterPasses(attempt, passed),
    });
  }

  /** Saves a change to what an exercise hands on, and brings it into the member's code of the later stages. */
  saveStage(who: Member, changed: Exercise, change: Partial<WorkRow>): void {
    const { work } = this.store;
    const course = this.content.libraryOf(who.serverId);
    const later = course.exercises
      .filter(isCodeExercise)
      .filter((stage) => course.earlierStages(stage).some(({ id }) => id === changed.id))
      .sort((a, b) => course.earlierStages(a).length - course.earlierStages(b).length)
      .map((stage) => ({ stage, before: this.earlierCode(who, stage).code }));
    work.save(who, changed.id, change);
    for (const { stage, before } of later) {
      const row = work.get(who, stage.id);
      const after = this.earlierCode(who, stage).code;
      if (!row || after === undefined) continue;
      const passing = row.updatedCode ?? row.passingCode;
      const version = row.draftVersion;
      if (before === undefined) {
        // The draft began without the earlier code, which would otherwise count as deleted.
        if (passing === null && row.draft !== null)
          saveDraft(this.store, who, stage.id, { code: joinStage(stage, after, row.draft), version });
        continue;
      }
      work.save(who, stage.id, { updatedCode: passing && withChangedEarlierCode(passing, before, after) });
      if (!row.draft) continue;
      const draft = wholeDraft(stage, before, { code: row.draft, version });
      const code = withChangedEarlierCode(draft, before, after);
      if (code !== draft) saveDraft(this.store, who, stage.id, { code, version });
    }
  }

  /** A regrade can pass an answer that was sent before the member improved an earlier stage. */
  #withLaterPasses(attempt: AttemptRow, exercise: Exercise): string | null {
    const { submissions, work } = this.store;
    const course = this.content.libraryOf(attempt.serverId);
    let { code } = attempt;
    for (const { id } of course.earlierStages(exercise)) {
      const then = submissions
        .history(attempt, id)
        .findLast(({ verdict, sentAt }) => verdict === "passed" && sentAt <= attempt.sentAt);
      const before = then && submissions.attempt(then.interactionId)?.code;
      if (before) code = withChangedEarlierCode(code, before, work.get(attempt, id)?.passingCode ?? before);
    }
    return code === attempt.code ? null : code;
  }
}

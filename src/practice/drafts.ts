import { type CodeExercise, type Exercise, isCodeExercise, takesTypedCode } from "../course/model.js";
import {
  earlierLines,
  joinStage,
  keptEarlierCode,
  stageStarter,
  withChangedEarlierCode,
} from "../course/stages.js";
import type { Grader } from "../grading/grader.js";
import { describeRepairs } from "../grading/repairs.js";
import type { Repair } from "../grading/results.js";
import type { Store } from "../store/store.js";
import type { Member, Study } from "../study/study.js";
import type { Draft, OpenExercise, Scope, Waiting } from "./types.js";

type EarlierCode = { code: string; unsolved?: never } | { code?: never; unsolved: CodeExercise };

/** Whether what the member sent is only a part of a project's program. */
export function isPart(
  exercise: Exercise,
  scope?: Scope | null,
): exercise is CodeExercise & { continues: string } {
  if (!isCodeExercise(exercise)) return false;
  return scope !== "whole" && exercise.continues !== undefined && exercise.changes !== "all";
}

/** The code that a member is working on. In a project that is one program, which each stage hands to the next. */
export class Drafts {
  constructor(
    private readonly store: Store,
    private readonly study: Study,
    private readonly grader: Grader,
  ) {}

  open(
    who: Member,
    exercise: Exercise,
  ): Pick<OpenExercise, "draft" | "starter" | "earlierLines" | "blockedBy"> {
    const { draft: saved, solved } = this.study.exercises.state(who, exercise);
    const version = this.version(who, exercise.id);
    if (!isCodeExercise(exercise)) {
      const starter = takesTypedCode(exercise) ? exercise.starter.code : "";
      // A right answer to a question or a puzzle is not handed back, because it could earn the day's bonus.
      const code = solved && !takesTypedCode(exercise) ? "" : (saved ?? starter);
      return { draft: { code, version }, starter, earlierLines: [] };
    }
    const { code: earlier = "", unsolved } = this.earlierCode(who, exercise);
    const starter = unsolved ? "" : joinStage(exercise, earlier, stageStarter(exercise, earlier));
    const code =
      saved !== undefined && version === 0 ? joinStage(exercise, earlier, saved) : (saved ?? starter);
    return {
      draft: { code, version },
      starter,
      earlierLines: earlierLines(exercise, earlier, code),
      blockedBy: unsolved && { id: unsolved.id, title: unsolved.title },
    };
  }

  version(who: Member, exerciseId: string): number {
    return this.store.work.get(who, exerciseId)?.draftVersion ?? 0;
  }

  /** Call it in a transaction. Returns the new version, or undefined if the draft has changed since `version`. */
  save(who: Member, exerciseId: string, { code, version }: Draft): number | undefined {
    const { draft, draftVersion = 0 } = this.store.work.get(who, exerciseId) ?? {};
    if (draft === code && draftVersion > 0) return draftVersion;
    if (draftVersion !== version) return undefined;
    this.store.work.save(who, exerciseId, {
      draft: code,
      draftVersion: version + 1,
      draftSavedAt: this.study.clock.now(),
    });
    return version + 1;
  }

  /**
   * The member's code of the stage before; empty outside a project. A model solution takes its place only for
   * a stage whose solution they have opened, so a later stage never gives an earlier one away.
   */
  earlierCode(who: Member, exercise: CodeExercise): EarlierCode {
    let earlier: EarlierCode = { code: "" };
    for (const stage of this.study.courseOf(who.serverId).earlierStages(exercise)) {
      const work = this.store.work.get(who, stage.id);
      const own = work?.updatedCode ?? work?.passingCode;
      if (own != null) earlier = { code: own };
      else if (earlier.unsolved) continue;
      else if (work?.gaveUpAt == null) earlier = { unsolved: stage };
      else earlier = { code: joinStage(stage, earlier.code, stage.solution.code) };
    }
    return earlier;
  }

  /** The whole program that a part makes. Even a part that does not compile is joined, so there is one numbering. */
  async join(
    who: Member,
    stage: CodeExercise,
    part: { code: string; scope?: Scope | null },
    waiting: Waiting,
  ): Promise<{ code: string; repairs: Repair[] }> {
    const earlier = this.earlierCode(who, stage).code ?? "";
    const { draft } = this.open(who, stage);
    // The paste is repaired on its own, because a code fence or a stray indentation would spoil the join.
    const { code, repairs } = await this.grader.observe(part.code, [], waiting);
    // A file was not edited from the draft, so what it lacks does not count as deleted.
    const edited = part.scope === "part" ? code : draft.code;
    const rest = part.scope === "starter" ? earlier : keptEarlierCode(stage, earlier, draft.code, edited);
    return { code: joinStage(stage, rest, code), repairs: describeRepairs(repairs) };
  }

  /** Runs `recordPass`, and brings what that pass changed into the member's code of the later stages. */
  carryForward<T>(who: Member, passed: Exercise, recordPass: () => T): T {
    const course = this.study.content.libraryOf(who.serverId);
    const later = course.exercises
      .filter(isCodeExercise)
      .map((stage) => ({ stage, earlier: course.earlierStages(stage) }))
      .filter(({ earlier }) => earlier.some(({ id }) => id === passed.id))
      .sort((a, b) => a.earlier.length - b.earlier.length)
      .map(({ stage }) => ({ stage, before: this.earlierCode(who, stage).code, ...this.open(who, stage) }));
    const result = recordPass();
    for (const { stage, before, draft } of later) {
      const work = this.store.work.get(who, stage.id);
      const after = this.earlierCode(who, stage).code;
      if (!work || before === undefined || after === undefined) continue;
      const update = (code: string): string => withChangedEarlierCode(code, before, after);
      const own = work.updatedCode ?? work.passingCode;
      if (own !== null) this.store.work.save(who, stage.id, { updatedCode: update(own) });
      if (work.draft !== null) this.save(who, stage.id, { ...draft, code: update(draft.code) });
    }
    return result;
  }
}

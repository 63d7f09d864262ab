import { type CodeExercise, type Exercise, isCodeExercise, takesTypedCode } from "../course/model.js";
import {
  earlierLines,
  earlierModelCode,
  isWholeProgram,
  joinStage,
  keptEarlierCode,
  stagePart,
  stageStarter,
} from "../course/stages.js";
import type { Grader } from "../grading/grader.js";
import { describeRepairs } from "../grading/repairs.js";
import type { Repair } from "../grading/results.js";
import type { Store } from "../store/store.js";
import { saveDraft, wholeDraft } from "../study/drafts.js";
import type { Member, Study } from "../study/study.js";
import type { Draft, OpenExercise, Scope, Waiting } from "./types.js";

/** Whether what the member sent is only a part of a project's program. */
export function isPart(
  exercise: Exercise,
  scope?: Scope | null,
): exercise is CodeExercise & { continues: string } {
  if (!isCodeExercise(exercise)) return false;
  return scope !== "whole" && exercise.continues !== undefined && exercise.changes !== "all";
}

/** The code that a member is working on. In a project that is the whole program. */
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
    const { code: earlier = "", unsolved } = this.study.projects.earlierCode(who, exercise);
    const starter = unsolved ? "" : joinStage(exercise, earlier, stageStarter(exercise, earlier));
    const code = saved === undefined ? starter : wholeDraft(exercise, earlier, { code: saved, version });
    return {
      draft: { code, version },
      starter,
      earlierLines: exercise.continues ? earlierLines(exercise, earlier, code) : [],
      blockedBy: unsolved && { id: unsolved.id, title: unsolved.title },
    };
  }

  version(who: Member, exerciseId: string): number {
    return this.store.work.get(who, exerciseId)?.draftVersion ?? 0;
  }

  /** Call it in a transaction. Returns the new version, or undefined if the draft has changed since `draft.version`. */
  save(who: Member, exerciseId: string, draft: Draft): number | undefined {
    return saveDraft(this.store, who, exerciseId, draft, this.study.clock.now());
  }

  /** The whole program that a part makes. Even a part that does not compile is joined, so there is one numbering. */
  async join(
    who: Member,
    stage: CodeExercise,
    part: { code: string; scope?: Scope | null },
    waiting: Waiting,
  ): Promise<{ code: string; repairs: Repair[] }> {
    const earlier = this.study.projects.earlierCode(who, stage).code ?? "";
    const { draft, starter } = this.open(who, stage);
    // The paste is repaired on its own, because a code fence or a stray indentation would spoil the join.
    const { code, repairs } = await this.grader.observe(part.code, [], waiting);
    const program = part.scope === "starter" ? starter : draft.code;
    // A file was not edited from the draft, so what it lacks does not count as deleted.
    const rest = keptEarlierCode(stage, earlier, program, part.scope === "part" ? code : program);
    const model = earlierModelCode(this.study.courseOf(who.serverId), stage);
    // If the form's own part could pass for a whole program, what comes back from it is still that part.
    const isWhole =
      isWholeProgram(code, rest, model) &&
      !(part.scope && isWholeProgram(stagePart(stage, earlier, program), rest, model));
    return { code: isWhole ? code : joinStage(stage, rest, code), repairs: describeRepairs(repairs) };
  }
}

import { noteTitle } from "../course/design-notes.js";
import type { CodeExercise } from "../course/model.js";
import { SandboxUnavailableError } from "../sandbox/sandbox.js";
import type { Member } from "../study/study.js";
import type { Parts } from "./parts.js";
import type { Graded } from "./types.js";

/** A pass, with what there is to say about its design. It never rejects, because the pass stands without that. */
export async function withDesignRemarks(
  { study, grader, logger }: Parts,
  who: Member,
  exercise: CodeExercise,
  passed: Graded,
): Promise<Graded> {
  try {
    const course = study.courseOf(who.serverId);
    const found = await grader.reviewDesign(course, exercise, passed.verdict.code, { isBackground: true });
    // The member may have erased their data meanwhile, and may have come back.
    if (!found || !study.submissions.attempt(who, passed.attemptId)) return passed;
    const { shown, improved } = study.designNotes.record(who, exercise, found);
    const notes = shown && [
      { ...shown.note, page: { lessonId: shown.page.lesson.id, id: shown.page.id, title: shown.page.title } },
    ];
    const improvements = improved.length > 0 ? improved.map(noteTitle) : undefined;
    return { ...passed, verdict: { ...passed.verdict, notes, improvements } };
  } catch (error) {
    if (!(error instanceof SandboxUnavailableError)) logger.warn({ err: error }, "Could not review a design");
    return passed;
  }
}

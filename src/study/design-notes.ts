import type { PageInLesson } from "../course/course.js";
import { firstTaught, type HasReached, isNoteId, type NoteId, reachedWith } from "../course/design-notes.js";
import { type Exercise, isOptional } from "../course/model.js";
import type { DesignNote } from "../grading/design-notes.js";
import { keyOf, type Member } from "../store/queries/scope.js";
import type { Store } from "../store/store.js";
import type { Reading } from "./reading.js";
import type { ServerContent } from "./server-content.js";
import type { Term } from "./term/term.js";

export interface Remarks {
  shown?: { note: DesignNote; page: PageInLesson };
  /** The notes on the member's earlier answers to this exercise that this answer has dealt with. */
  improved: NoteId[];
}

/** Which design note a member sees after a pass, and which ones they have acted on. None of it touches points. */
export class DesignNotes {
  constructor(
    private readonly store: Store,
    private readonly content: ServerContent,
    private readonly term: Term,
    private readonly reading: Reading,
  ) {}

  /** `found` has every note on the answer, the most important first. */
  record(who: Member, exercise: Exercise, found: DesignNote[]): Remarks {
    const course = this.content.courseOf(who.serverId);
    const shown = found.length > 0 ? firstTaught(found, course, this.#reachedBy(who, exercise)) : undefined;
    const improved = this.store.designNotes
      .list({ ...who, exerciseId: exercise.id })
      .flatMap(({ noteId, isImproved }) => (!isImproved && isNoteId(noteId) ? [noteId] : []))
      .filter((noteId) => !found.some(({ id }) => id === noteId));
    const save = (noteId: NoteId, isImproved: boolean) =>
      this.store.designNotes.save({ ...keyOf(who), exerciseId: exercise.id, noteId, isImproved });
    if (shown || improved.length > 0) {
      this.store.writeFor(who, () => {
        for (const id of improved) save(id, true);
        if (shown) save(shown.note.id, false);
      });
    }
    return { shown, improved };
  }

  #reachedBy(who: Member, exercise: Exercise): HasReached {
    const group = this.term.position(who.serverId);
    const taught = group ? [...group.earlierLessons, group.lesson].map((lesson) => lesson?.id) : [];
    // A term may take the lessons in its own order, so the course's order counts only for work outside the term.
    const isOnTheirOwn = !group || (exercise.lesson !== undefined && !taught.includes(exercise.lesson));
    const inCourseOrder = reachedWith(this.content.courseOf(who.serverId), exercise);
    const pagesRead = this.reading.pagesRead(who);
    return (page) =>
      isOptional(page.lesson) ||
      taught.includes(page.lesson.id) ||
      (isOnTheirOwn && inCourseOrder(page)) ||
      pagesRead(page.lesson).includes(page.id);
  }
}

import type { Course, PageInLesson } from "./course.js";
import NOTES from "./mistakes/design-notes.json" with { type: "json" };
import { type Exercise, isOptional } from "./model.js";

/** The flaws of design that Dunder remarks on. Each is one file in harness/design/kinds/, and its id never changes. */
export type NoteId = keyof typeof NOTES;

export const NOTE_IDS = Object.keys(NOTES) as NoteId[];

export const isNoteId = (id: string): id is NoteId => Object.hasOwn(NOTES, id);

/** A few words in plain text. */
export const noteTitle = (id: NoteId): string => NOTES[id].title;

/** For each form that the flaw takes, its two sentences, with gaps. */
export const noteWording = (id: NoteId): Record<string, string> => NOTES[id].wording;

/** Whether a member has got as far as a page. */
export type HasReached = (page: PageInLesson) => boolean;

/** For someone who follows the course in its order. An exercise outside the course comes after all of it. */
export function reachedWith(course: Course, exercise: Exercise): HasReached {
  const last = course.lessons.findIndex(({ id }) => id === exercise.lesson);
  return ({ lesson }) => last === -1 || isOptional(lesson) || course.lessons.indexOf(lesson) <= last;
}

/** The first of the notes that has been taught, with the latest page that teaches it. */
export function firstTaught<Note extends { id: NoteId }>(
  notes: Note[],
  course: Course,
  hasReached: HasReached,
): { note: Note; page: PageInLesson } | undefined {
  for (const note of notes) {
    const page = course.pagesTeaching(note.id).findLast(hasReached);
    if (page) return { note, page };
  }
  return undefined;
}

import { createHash } from "node:crypto";
import { distance } from "fastest-levenshtein";
import { Course } from "../course/course.js";
import { LONGEST_ID } from "../course/front-matter.js";
import { type ContentItem, type Exercise, isCodeExercise, isReviewQuestion } from "../course/model.js";
import { slugOf } from "../course/slug.js";

const LONGEST_QUERY = 100;

export function nounFor(item: ContentItem): "lesson" | "review question" | "exercise" {
  if (item.kind === "lesson") return "lesson";
  return isReviewQuestion(item) ? "review question" : "exercise";
}

/** A file that one of the server's moderators added. */
export interface OwnFile {
  id: string;
  text: string;
}

/** All the content of one server at one moment, retired or not. A server stores and retires items by id alone. */
export class Catalogue {
  constructor(
    readonly offered: readonly ContentItem[],
    readonly retired: readonly ContentItem[],
    readonly ownFiles: readonly OwnFile[],
  ) {}

  /** There is more than one only where the operator's folders give a lesson and an exercise the same id. */
  withId(id: string): ContentItem[] {
    return [...this.offered, ...this.retired].filter((item) => item.id === id);
  }

  exercise(id: string): Exercise | undefined {
    return this.withId(id).find((item) => item.kind !== "lesson");
  }

  ownFile(id: string): OwnFile | undefined {
    return this.ownFiles.find((file) => file.id === id);
  }

  /** The course as it would be with `item` in it. */
  courseWith(item: ContentItem): Course {
    return new Course([...this.offered.filter(({ id }) => id !== item.id), item]);
  }

  /**
   * The items whose id or title holds the query, with the server's own first. If there is none, all items,
   * sorted by how close their ids are to it.
   */
  search(query: string): ContentItem[] {
    const wanted = query.trim().toLowerCase().slice(0, LONGEST_QUERY);
    const all = [...this.offered.toReversed(), ...this.retired];
    const found = all.filter(({ id, title }) =>
      `${id} ${title.replaceAll("`", "").toLowerCase()}`.includes(wanted),
    );
    return found.length > 0 ? found : all.sort((a, b) => distance(wanted, a.id) - distance(wanted, b.id));
  }

  /** Whether exercises or review questions of this lesson are on offer. */
  hasExercisesOf(lessonId: string): boolean {
    return this.offered.some((item) => item.kind !== "lesson" && item.lesson === lessonId);
  }

  /** The project stage on offer that builds on this exercise. */
  stageAfter(exerciseId: string): ContentItem | undefined {
    return this.offered.find((item) => isCodeExercise(item) && item.continues === exerciseId);
  }

  /**
   * The form has no field for an id. This is the id of the server's own exercise with this title, or a free one.
   * The id of a deleted exercise is not free if it `wasUsed`, because members' progress is stored under it.
   */
  idFor(title: string, wasUsed: (id: string) => boolean): string {
    const own = [...this.offered, ...this.retired].find(
      (item) =>
        item.title.toLowerCase() === title.toLowerCase() &&
        nounFor(item) === "exercise" &&
        this.ownFile(item.id),
    );
    if (own) return own.id;
    const stem =
      slugOf(title, LONGEST_ID - 5) ||
      `exercise-${createHash("sha256").update(title).digest("hex").slice(0, 6)}`;
    for (let number = 1; ; number++) {
      const id = number === 1 ? stem : `${stem}-${number}`;
      if (this.withId(id).length === 0 && !wasUsed(id)) return id;
    }
  }
}

// The types through which a front end reads study/ for members. Whatever is not in them, it must ask practice/ for.
import type { Course } from "../course/course.js";
import type { Exercise } from "../course/model.js";
import type { Study } from "../study/study.js";

/** What a list or a button shows of an exercise. */
export type Listing = Pick<Exercise, "id" | "title" | "difficulty" | "lesson" | "pageId">;

/** `T`, with a `Listing` in place of each exercise that it holds or returns, at any depth. */
export type Listed<T> = T extends Exercise
  ? Listing
  : T extends (...args: infer Args) => infer Result
    ? (...args: Args) => Listed<Result>
    : T extends Promise<infer Value>
      ? Promise<Listed<Value>>
      : { [Key in keyof T]: Listed<T[Key]> };

/** A course's lessons, and the listings of its exercises. */
export type Outline = Listed<Course>;

/** These hold the content's files or other members' code. */
type Withheld =
  "content" | "contentDrafts" | "insights" | "programs" | "projects" | "regrades" | "roster" | "submissions";

export type MemberStudy = Listed<Omit<Study, Withheld | "daily" | "exercises">> & {
  /** How the group answered also says which option is right. */
  daily: Listed<Omit<Study["daily"], "groupAnswers">>;
  exercises: Pick<Study["exercises"], "solvedIds" | "share" | "unshare">;
};

import type { Course } from "../../course/course.js";
import type { Lesson } from "../../course/model.js";

const FIRST_FOUR = ["classes-and-objects", "instance-attributes", "instance-methods", "class-attributes"];

const READY_PLANS = [
  {
    name: "Essentials in six weeks",
    typedAs: /^((the )?essentials.*|(six|6)[ -]weeks)$/,
    lessonIds: [...FIRST_FOUR, "inheritance", "composition"],
  },
  {
    name: "Ten weeks",
    typedAs: /^(ten|(ten|10)[ -]weeks)$/,
    lessonIds: [
      ...FIRST_FOUR,
      "class-and-static-methods",
      "inheritance",
      "attribute-lookup",
      "showing-and-comparing",
      "composition",
      "dataclass-basics",
    ],
  },
];

export interface ReadyPlan {
  name: string;
  /** Matches the ways to ask for it, in lowercase. */
  typedAs: RegExp;
  lessons: Lesson[];
}

/** The plans for which the server has every lesson. */
export function readyPlans(library: Course): ReadyPlan[] {
  return READY_PLANS.flatMap(({ lessonIds, ...plan }) => {
    const lessons = lessonIds.flatMap((id) => library.lesson(id) ?? []);
    return lessons.length === lessonIds.length ? { ...plan, lessons } : [];
  });
}

export interface UnmetNeed {
  lesson: Lesson;
  needed: Lesson;
  /** Whether the plan has the needed lesson after the one that needs it. Otherwise it is left out. */
  comesLater: boolean;
}

/** Where a plan teaches a lesson before one that it builds on, or without it. */
export function unmetNeeds(lessonIds: readonly string[], library: Course): UnmetNeed[] {
  return lessonIds.flatMap((id, at) => {
    const lesson = library.lesson(id);
    if (!lesson) return [];
    return lesson.needs
      .filter((neededId) => !lessonIds.slice(0, at + 1).includes(neededId))
      .flatMap((neededId) => library.lesson(neededId) ?? [])
      .map((needed) => ({ lesson, needed, comesLater: lessonIds.includes(needed.id) }));
  });
}

import { distance } from "fastest-levenshtein";
import MiniSearch from "minisearch";
import {
  type ChoiceExercise,
  type CodeExercise,
  type ContentItem,
  type Exercise,
  hasOptions,
  isCodeExercise,
  isOptional,
  isReviewQuestion,
  type Lesson,
  type Page,
  previousStageId,
  type Question,
} from "./model.js";

export interface PageInLesson extends Page {
  lesson: Lesson;
  /** Position in the lesson, from 0. */
  index: number;
}

export const pagesOf = (lesson: Lesson): PageInLesson[] =>
  lesson.pages.map((page, index) => ({ ...page, lesson, index }));

const LAST = Number.MAX_SAFE_INTEGER;
const LONGEST_QUERY = 100;

/** The lessons in this order, numbered from 1. An optional lesson stays optional. */
export function numberedInOrder(lessons: readonly Lesson[]): Lesson[] {
  const required = lessons.filter((lesson) => !isOptional(lesson));
  return [...lessons.filter(isOptional), ...required.map((lesson, at) => ({ ...lesson, week: at + 1 }))];
}

/**
 * Lessons and exercises in teaching order, with look-up and search. Immutable.
 *
 * With `chosenIds`, the lists and the search hold only those lessons, in that order, and the optional ones.
 * Looking up an id still finds the rest, so that older posts and links keep working.
 */
export class Course {
  readonly lessons: readonly Lesson[];
  readonly exercises: readonly Exercise[];
  readonly reviewQuestions: readonly Question[];
  readonly #pages: readonly PageInLesson[];
  /** These also hold what is not chosen, after the rest. */
  readonly #allLessons: readonly Lesson[];
  readonly #allPages: readonly PageInLesson[];
  readonly #exerciseById: ReadonlyMap<string, Exercise>;
  readonly #exercisesByLesson = new Map<string | undefined, Exercise[]>();
  readonly #questionById: ReadonlyMap<string, Question>;
  #searchPages?: (query: string) => PageInLesson[];
  #searchExercises?: (query: string) => Exercise[];

  constructor(
    readonly items: readonly ContentItem[],
    chosenIds?: readonly string[],
  ) {
    const lessons = items
      .filter((item) => item.kind === "lesson")
      .sort((a, b) => (a.week ?? LAST) - (b.week ?? LAST));
    const chosen = chosenIds?.flatMap((id) => lessons.find((lesson) => lesson.id === id) ?? []);
    this.lessons = chosen
      ? numberedInOrder([...new Set([...lessons.filter(isOptional), ...chosen])])
      : lessons;
    const position = new Map(this.lessons.map((lesson, index) => [lesson.id, index]));
    const leftOut = lessons.filter(({ id }) => !position.has(id));
    this.#allLessons = [...this.lessons, ...leftOut.map((lesson) => ({ ...lesson, week: undefined }))];
    this.#allPages = this.#allLessons.flatMap(pagesOf);
    this.#pages = this.#allPages.filter(({ lesson }) => position.has(lesson.id));

    const lessonPosition = (exercise: Exercise): number => position.get(exercise.lesson ?? "") ?? LAST;
    const ordered = items
      .filter((item) => item.kind !== "lesson")
      .sort(
        (a, b) =>
          lessonPosition(a) - lessonPosition(b) ||
          (a.order ?? LAST) - (b.order ?? LAST) ||
          a.difficulty - b.difficulty ||
          a.id.localeCompare(b.id, "en"),
      );
    const questions = ordered.filter(isReviewQuestion);
    const isListed = ({ lesson }: Exercise): boolean =>
      !chosen || lesson === undefined || position.has(lesson);
    const allExercises = ordered.filter((item) => !isReviewQuestion(item));
    this.exercises = allExercises.filter(isListed);
    this.reviewQuestions = questions.filter(isListed);
    this.#exerciseById = new Map(allExercises.map((exercise) => [exercise.id, exercise]));
    for (const exercise of allExercises)
      this.#exercisesByLesson.set(exercise.lesson, [
        ...(this.#exercisesByLesson.get(exercise.lesson) ?? []),
        exercise,
      ]);
    this.#questionById = new Map(questions.map((question) => [question.id, question]));
  }

  /** Where a new member starts. */
  get firstLesson(): Lesson | undefined {
    return this.lessons.find((lesson) => !isOptional(lesson)) ?? this.lessons[0];
  }

  lesson(id: string | null | undefined): Lesson | undefined {
    return this.#allLessons.find((lesson) => lesson.id === id);
  }

  exercise(id: string): Exercise | undefined {
    return this.#exerciseById.get(id);
  }

  reviewQuestion(id: string): Question | undefined {
    return this.#questionById.get(id);
  }

  /** With null: those that belong to no lesson of the course. */
  exercisesOf(lessonId: string | null): Exercise[] {
    if (lessonId === null) return this.exercises.filter(({ lesson }) => !this.lesson(lesson));
    return this.#exercisesByLesson.get(lessonId)?.slice() ?? [];
  }

  /** Without `pageId`: the lesson's first page. */
  page(lessonId: string, pageId?: string): PageInLesson | undefined {
    return this.#allPages.find(
      (page) => page.lesson.id === lessonId && (pageId === undefined || page.id === pageId),
    );
  }

  /** That page, or the lesson's first page if the lesson no longer has it. */
  pageOrFirst(lessonId = "", pageId?: string): PageInLesson | undefined {
    return this.page(lessonId, pageId) ?? this.page(lessonId);
  }

  /** Undefined too when a moderator has retired the question. */
  questionAfter({ questionId = "" }: Page): ChoiceExercise | undefined {
    const question = this.reviewQuestion(questionId);
    return hasOptions(question) ? question : undefined;
  }

  lessonOfferedBy({ offeredLessonId }: Page): Lesson | undefined {
    return this.lesson(offeredLessonId);
  }

  /** A member who has made the mistake needs the page, even if its lesson is not chosen. */
  pageTeaching(mistakeId: string): PageInLesson | undefined {
    return this.#allPages.find((page) => page.teaches.includes(mistakeId));
  }

  /** For the id of a mistake or of a design note. */
  pagesTeaching(id: string): PageInLesson[] {
    return this.#pages.filter((page) => page.teaches.includes(id));
  }

  /** The stages that a project exercise builds on, first stage first. */
  earlierStages(exercise: Exercise): CodeExercise[] {
    const stages: CodeExercise[] = [];
    let stage = this.exercise(previousStageId(exercise) ?? "");
    while (stage && isCodeExercise(stage) && stage.id !== exercise.id && !stages.includes(stage)) {
      stages.unshift(stage);
      stage = this.exercise(stage.continues ?? "");
    }
    return stages;
  }

  /** Best match first; forgives typing mistakes and unfinished words. */
  searchPages(query: string): PageInLesson[] {
    this.#searchPages ??= searchOver(this.#pages, ({ lesson, index, ...page }) => ({
      title: [page.title, ...page.teaches, ...(index === 0 ? [lesson.id, lesson.title] : [])].join(" "),
      text: [lesson.title, page.before, page.code, page.after].join(" "),
    }));
    return this.#searchPages(query);
  }

  searchExercises(query: string): Exercise[] {
    this.#searchExercises ??= searchOver(this.exercises, (exercise) => ({
      title: `${exercise.id} ${exercise.title}`,
      text: `${exercise.lesson ?? ""} ${exercise.statement}`,
    }));
    return this.#searchExercises(query);
  }

  /** What someone who typed an unknown id may have meant. Never empty while there are exercises. */
  nearestExercises(typed: string, count = 3): Exercise[] {
    const wanted = typed.toLowerCase().slice(0, LONGEST_QUERY);
    const bySpelling = [...this.exercises].sort((a, b) => distance(wanted, a.id) - distance(wanted, b.id));
    const misspelled = bySpelling.filter((exercise) => distance(wanted, exercise.id) <= 2);
    return [...new Set([...misspelled, ...this.searchExercises(wanted), ...bySpelling])].slice(0, count);
  }
}

function searchOver<T>(
  entries: readonly T[],
  describe: (entry: T) => { title: string; text: string },
): (query: string) => T[] {
  const index = new MiniSearch({
    fields: ["title", "text"],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
    searchOptions: { boost: { title: 5 }, prefix: true, fuzzy: 0.2, combineWith: "AND" },
  });
  index.addAll(entries.map((entry, id) => ({ id, ...describe(entry) })));
  return (query) => index.search(query.slice(0, LONGEST_QUERY)).flatMap(({ id }) => entries[id] ?? []);
}

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { taskOf } from "../../src/course/kinds/index.js";
import { type Exercise, isCodeExercise, isOptional, type Lesson, type Page } from "../../src/course/model.js";
import { bundledCourse as course } from "../support/grader.js";

const MOST_LINES = 28;
const MOST_COLUMNS = 52;
const MOST_PAGES_PER_QUESTION = 4;

interface ReleasedIds {
  /** The ids of each lesson's pages, under the lesson's id. */
  pages: Record<string, string[]>;
  exercises: string[];
  reviewQuestions: string[];
}

const released: ReleasedIds = JSON.parse(
  readFileSync(new URL("../fixtures/course-ids-1.0.0.json", import.meta.url), "utf8"),
);

const idsOf = (items: readonly { id: string }[]) => items.map(({ id }) => id);
const missing = (ids: string[], items: readonly { id: string }[]) =>
  ids.filter((id) => !idsOf(items).includes(id));

/** The pages that a reader reaches after four or more pages in a row without a question. */
function pagesReachedWithoutQuestion(pages: Page[]): string[] {
  const late = pages.filter((_, index) => {
    if (index < MOST_PAGES_PER_QUESTION) return false;
    const before = pages.slice(index - MOST_PAGES_PER_QUESTION, index);
    return !before.some((page) => course.questionAfter(page));
  });
  return idsOf(late);
}

const needsTyping = (exercise: Exercise): boolean => ["code", "text"].includes(taskOf(exercise).input.type);

/** The characters of a prediction, or of the solution's lines that the starter lacks. */
function charactersToType(exercise: Exercise): number {
  if (!needsTyping(exercise)) return 0;
  if (exercise.kind === "predict") return exercise.output?.length ?? 0;
  if (!("solution" in exercise && "starter" in exercise)) return 0;
  const linesOf = (code: string) => code.split("\n").map((line) => line.trim());
  const given = linesOf(exercise.starter.code);
  return linesOf(exercise.solution.code)
    .filter((line) => !given.includes(line))
    .join("").length;
}

function typingOf(lesson: Lesson): number {
  return course.exercisesOf(lesson.id).reduce((sum, exercise) => sum + charactersToType(exercise), 0);
}

test("every released lesson, page, exercise and review question keeps its id", () => {
  expect(missing(Object.keys(released.pages), course.lessons)).toEqual([]);
  expect(course.lessons.flatMap(({ id, pages }) => missing(released.pages[id] ?? [], pages))).toEqual([]);
  expect(missing(released.exercises, course.exercises)).toEqual([]);
  expect(missing(released.reviewQuestions, course.reviewQuestions)).toEqual([]);
});

test("the course has a warm-up and 23 lessons over 25 weeks, with at least 190 exercises", () => {
  expect(course.lessons.map(({ week }) => week)).toEqual([...Array(24).keys()]);
  const scheduled = course.lessons.filter((lesson) => !isOptional(lesson));
  expect(scheduled.reduce((sum, { weeks }) => sum + weeks, 0)).toBe(25);
  expect(course.exercises.length).toBeGreaterThanOrEqual(190);
});

test("the first page of lesson 1 offers the warm-up", () => {
  expect(course.lessons[1]?.pages[0]?.offeredLessonId).toBe("python-warm-up");
});

test("no week outside the projects needs over twice the median typing", () => {
  const oneWeekLessons = course.lessons.filter(({ weeks }) => weeks === 1);
  const amounts = oneWeekLessons.map(typingOf).toSorted((a, b) => a - b);
  const median = amounts[Math.floor((amounts.length - 1) / 2)] ?? 0;
  expect(median).toBeGreaterThan(0);
  expect(idsOf(oneWeekLessons.filter((lesson) => typingOf(lesson) > 2 * median))).toEqual([]);
});

describe.each(course.lessons)("$id", ({ id, pages, goals }) => {
  const exercises = course.exercisesOf(id);

  test("opens with a picture and ends with takeaways, in 8 to 24 pages that fit a phone", () => {
    expect(pages[0]?.draw).toBe(true);
    expect(pages.at(-1)?.title).toBe("Takeaways");
    expect(pages.length).toBeGreaterThanOrEqual(8);
    expect(pages.length).toBeLessThanOrEqual(24);
    const programs = pages.map(({ code = "" }) => code.split("\n"));
    expect(programs.filter((lines) => lines.length > MOST_LINES)).toEqual([]);
    expect(programs.flat().filter((line) => line.length > MOST_COLUMNS)).toEqual([]);
  });

  test("lists what a member will be able to do", () => {
    expect(goals.length).toBeGreaterThanOrEqual(3);
  });

  test("asks a question at least every four pages, with or without the deep dives", () => {
    expect(pagesReachedWithoutQuestion(pages)).toEqual([]);
    expect(pagesReachedWithoutQuestion(pages.filter(({ deepDive }) => !deepDive))).toEqual([]);
  });

  test("prints no invented error message", () => {
    expect(idsOf(pages.filter(({ code = "" }) => /print\(f?["']\w+Error:/.test(code)))).toEqual([]);
  });

  test("has seven exercises of several kinds, rising in difficulty, and five review questions", () => {
    expect(exercises.length).toBeGreaterThanOrEqual(7);
    expect(new Set(exercises.map(({ kind }) => kind)).size).toBeGreaterThanOrEqual(3);
    const difficulties = exercises.map(({ difficulty }) => difficulty);
    expect(difficulties).toEqual(difficulties.toSorted());
    expect(course.reviewQuestions.filter(({ lesson }) => lesson === id).length).toBeGreaterThanOrEqual(5);
  });

  test("has two exercises that need no typing", () => {
    expect(exercises.filter((exercise) => !needsTyping(exercise)).length).toBeGreaterThanOrEqual(2);
  });

  test("gives each code exercise all its parts", () => {
    const lacking = exercises.filter(isCodeExercise).flatMap((exercise) => {
      const parts = {
        snippet: exercise.pageId,
        starter: exercise.starter.code,
        examples: exercise.checks.some(({ hidden }) => !hidden),
        "hidden checks": exercise.checks.some(({ hidden }) => hidden),
        "two or three hints": [2, 3].includes(exercise.hints.length),
        explanation: exercise.explanation,
        "second solution": exercise.secondSolution,
        "two wrong versions": exercise.wrongVersions.length >= 2,
      };
      return Object.entries(parts).flatMap(([part, has]) => (has ? [] : `${exercise.id}: ${part}`));
    });
    expect(lacking).toEqual([]);
  });
});

test("no two pages have the same title, except the takeaways", () => {
  const titles = course.lessons.flatMap(({ pages }) => pages.slice(0, -1).map(({ title }) => title));
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});

/** The mistakes that the course is built around. For any other, a page is optional. */
const CORE_MISTAKES = `abstract-not-implemented attribute-hides-method chained-none dataclass-field-order
  dataclass-missing-annotation dataclass-mutable-default method-not-called method-outside-class missing-return-self
  missing-self-parameter missing-self-prefix missing-super-init misspelled-init mutable-default mutates-original
  print-not-return property-recursion shadowed-class-attribute shared-mutable-class-attribute wrong-name`.split(
  /\s+/,
);

test.each(CORE_MISTAKES)("%s has a page that teaches it, and a review question", (id) => {
  expect(course.pageTeaching(id)).toBeDefined();
  expect(course.reviewQuestions.some(({ mistakes }) => mistakes.includes(id))).toBe(true);
});

test.each(["mutable default", "mutible defau"])("searching for %j finds its page first", (query) => {
  expect(course.searchPages(query)[0]).toBe(course.pageTeaching("mutable-default"));
});

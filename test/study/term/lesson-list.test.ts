import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Lesson } from "../../../src/course/model.js";
import { MemberError } from "../../../src/member-error.js";
import { formatLessonList, parseLessonList } from "../../../src/study/term/lesson-list.js";
import { courseFrom, lessonFile } from "../../support/study.js";

const titled = (id: string, week: number, title: string): string =>
  lessonFile(id, week, ["Page"]).replace(`About ${id}`, `"${title}"`);
const { lessons } = courseFrom([
  ...Array.from({ length: 11 }, (_, week) => lessonFile(`l${week}`, week, ["Page"])),
  titled("errors-and-clean-up", 11, "Errors and clean-up"),
  titled("errors", 12, "Errors"),
  titled("week-2-extras", 13, "From 1 to 10, again"),
  titled("ours", 0, "Our own").replace("week: 0\n", ""),
]);
const idsOf = (chosen: Lesson[]): string => chosen.map(({ id }) => id).join(" ");
const read = (typed: string): string => idsOf(parseLessonList(typed, lessons));
const anyChoice = fc.shuffledSubarray([...lessons], { minLength: 1 });
const SEEDED = { seed: 20, numRuns: 150 };

describe("a list of lessons", () => {
  it.each([
    "1-3, 10, 6",
    "1,2,3,10,6,",
    "1 2 3 10 6",
    " 1 – 3 ; 10 ; 6. ",
    "1..3 + 10 & 6",
    "Lessons 1 to 3, then 10 and 6",
    "week 1 through week 3, #10, #06",
    "[1—3, 10, 6]",
    "１－３，\u00a0１０、６",
    "l1-l3, About l10, L6",
    "1-3, Lesson 10 · About l10, 6. About l6",
  ])("reads %j", (typed) => {
    expect(read(typed)).toBe("l1 l2 l3 l10 l6");
  });

  it("keeps a title whole that holds a separator, a number or another title", () => {
    expect(read("errors and clean-up and errors, from 1 to 10, again, our own")).toBe(
      "errors-and-clean-up errors week-2-extras ours",
    );
  });

  it.each([
    [
      "1-30",
      "There is no lesson `30`. The numbers go from 0 to 13. A lesson without a number is named by its title or id.",
    ],
    ["1, erors, 2", "There is no lesson `erors`. Did you mean `errors`? Write the list like `1-3, 10, 6`."],
    ["6-4", "The range `6-4` goes backwards. For that order, list its lessons one by one."],
    ["1-5, 3", "Lesson `3` is in the list twice. Keep it only where you want to teach it."],
    ["5-", "A range needs one lesson at each end. Write the list like `1-3, 10, 6`."],
    ["-5", "A range needs one lesson at each end. Write the list like `1-3, 10, 6`."],
    ["1-3-5", "A range needs one lesson at each end. Write the list like `1-3, 10, 6`."],
    [" , ", "The list has no lessons. Write the list like `1-3, 10, 6`."],
  ])("says what is wrong with %j", (typed, message) => {
    expect(() => read(typed)).toThrow(new MemberError(message));
  });

  it("reads back any choice that it wrote", () => {
    const sorted = fc.subarray([...lessons], { minLength: 1 });
    fc.assert(
      fc.property(fc.oneof(anyChoice, sorted), (chosen) => {
        expect(read(formatLessonList(chosen, lessons))).toBe(idsOf(chosen));
      }),
      SEEDED,
    );
  });

  it("reads any order, however each lesson is named and separated", () => {
    const names = ({ id, title, week }: Lesson) => [
      id,
      title.toUpperCase(),
      week ?? id,
      `lesson ${week ?? id}`,
    ];
    const style = fc.tuple(fc.nat(3), fc.constantFrom(",", ", ", " ; ", " then ", ",\n", " / "));
    fc.assert(
      fc.property(anyChoice, fc.array(style, { minLength: lessons.length }), (chosen, styles) => {
        const parts = chosen.map((lesson, at) => `${names(lesson)[styles[at]?.[0] ?? 0]}${styles[at]?.[1]}`);
        expect(read(parts.join(""))).toBe(idsOf(chosen));
      }),
      SEEDED,
    );
  });

  it("gives distinct lessons or a message, whatever is typed", () => {
    const piece = fc.oneof(
      fc.constantFrom(..."0139-,. `", "to", "l2", "and"),
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
        let chosen: Lesson[];
        try {
          chosen = parseLessonList(pieces.join(""), lessons);
        } catch (error) {
          return error instanceof MemberError;
        }
        return chosen.length > 0 && new Set(chosen).size === chosen.length;
      }),
      { ...SEEDED, numRuns: 500 },
    );
  });
});

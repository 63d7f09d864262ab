import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Course } from "../../../src/course/course.js";
import type { Exercise } from "../../../src/course/model.js";
import { PostingCalendar } from "../../../src/study/term/calendar.js";
import { planTerm, type TermSettings, type Week } from "../../../src/study/term/plan.js";
import { shortDate } from "../../../src/time/dates.js";
import { type Day, daysOfWeek, mondayOf, weekdayOf } from "../../../src/time/days.js";
import { day, exerciseFile } from "../../support/study.js";
import { type LessonShape, plainLessons, termCourse } from "../../support/term-course.js";

const MONDAY = day("2027-01-11");
const EVERY_DAY = [1, 2, 3, 4, 5, 6, 7];

interface Setting extends Partial<TermSettings> {
  course: Course;
  weekdays?: number[];
  paused?: Day[];
  /** Days on which the bot does not run. */
  down?: Day[];
}

interface History {
  weeks: (Week & { opensOn: Day })[];
  posts: { day: Day; exercise?: Exercise }[];
}

function planFrom(setting: Setting, today: Day, { weeks, posts }: History = { weeks: [], posts: [] }) {
  const { course, weekdays = EVERY_DAY, paused = [], ...settings } = setting;
  const isPaused = (each: Day) => paused.includes(each);
  return planTerm({
    course,
    term: {
      startDay: MONDAY,
      firstLessonId: null,
      lastLessonId: null,
      skippedLessonIds: [],
      lessonIds: null,
      weeksPerLesson: 1,
      ...settings,
    },
    calendar: new PostingCalendar({ weekdays, isPaused, queue: [], firstFreeDay: today }),
    today,
    openedWeeks: weeks.map((week) => ({ ...week, firstDay: week.opensOn })),
    postedIds: posts.flatMap(({ exercise }) => exercise?.id ?? []),
  });
}

/** Plans anew each day, as the bot does, and does what that plan says for the day. */
function live(
  setting: Setting,
  from = MONDAY,
  history: History = { weeks: [], posts: [] },
  until = Infinity,
): History {
  for (let today = from; today < until; today++) {
    const [week] = planFrom(setting, today, history);
    if (!week) break;
    if (setting.down?.includes(today)) continue;
    if (week.opensOn === today)
      history.weeks.push({ monday: week.monday, lessonId: week.lessonId, opensOn: today });
    history.posts.push(...week.days.filter((each) => each.day === today));
  }
  return history;
}

const openings = ({ weeks }: History): string[] =>
  weeks.map(({ opensOn, lessonId }) => `${shortDate(opensOn)} ${lessonId}`);
const postedIds = ({ posts }: History): string[] => posts.map(({ exercise }) => exercise?.id ?? "review");
const range = (first: Day, count: number): Day[] =>
  Array.from({ length: count }, (_, offset) => first + offset);

describe("a term", () => {
  const course = termCourse([{ week: 0, exercises: 9 }, ...plainLessons(3)]);

  it("gives each lesson a calendar week, and leaves the optional one out unless it starts with it", () => {
    expect(openings(live({ course }))).toEqual(["Mon 11 Jan l1", "Mon 18 Jan l2", "Mon 25 Jan l3"]);
    expect(openings(live({ course, firstLessonId: "l0", lastLessonId: "l1" }))).toEqual([
      "Mon 11 Jan l0",
      "Mon 18 Jan l1",
    ]);
  });

  it.each([
    ["Thursday", 3, EVERY_DAY, ["Thu 14 Jan l1", "Mon 18 Jan l2"]],
    ["Friday", 4, EVERY_DAY, ["Fri 15 Jan l1", "Mon 18 Jan l1", "Mon 25 Jan l2"]],
    ["Wednesday", 2, [1, 2, 3, 4, 5], ["Wed 13 Jan l1", "Mon 18 Jan l1", "Mon 25 Jan l2"]],
    ["Saturday", 5, [2, 3, 4, 5], ["Tue 19 Jan l1", "Tue 26 Jan l2"]],
  ])(
    "that starts on a %s gives its first lesson the next week if under four posting days are left",
    (_, offset, weekdays, expected) => {
      expect(openings(live({ course, weekdays, startDay: MONDAY + offset, lastLessonId: "l2" }))).toEqual(
        expected,
      );
    },
  );

  it.each([
    [
      [2, 4, 6],
      ["l2-e1", "l2-e6", "l2-e7"],
    ],
    [
      [1, 2, 3, 4, 5],
      ["l2-e1", "l2-e3", "l2-e4", "l2-e9", "l2-e7"],
    ],
    [EVERY_DAY, ["l2-e1", "l2-e3", "l2-e4", "l2-e6", "l2-e5", "l2-e9", "l2-e7"]],
  ])("goes from easy to hard and mixes the kinds, on the weekdays %j", (weekdays, expected) => {
    expect(postedIds(live({ course, weekdays })).filter((id) => id.startsWith("l2"))).toEqual(expected);
  });

  it("is moved back by a break of a whole week, and only skips the days of a shorter one", () => {
    expect(openings(live({ course, paused: range(MONDAY + 5, 10) }))).toEqual([
      "Mon 11 Jan l1",
      "Tue 26 Jan l2",
      "Mon 1 Feb l3",
    ]);
  });

  it.each([
    ["a break from Monday to Saturday", { paused: range(MONDAY + 7, 6) }, "Sun 24 Jan l2"],
    ["a break from Wednesday to Sunday", { paused: range(MONDAY + 9, 5) }, "Mon 18 Jan l2"],
    ["an outage until Saturday", { down: range(MONDAY + 7, 5) }, "Sat 23 Jan l2"],
  ])("gives a lesson the next week too after %s", (_, setting, opening) => {
    expect(openings(live({ course, ...setting }))).toEqual([
      "Mon 11 Jan l1",
      opening,
      "Mon 25 Jan l2",
      "Mon 1 Feb l3",
    ]);
  });

  it("goes on with the first lesson that it has not had when the course's order changes", () => {
    const history = live({ course: termCourse(plainLessons(4)) }, MONDAY, undefined, MONDAY + 10);
    const order = ["l4", "l2", "l3", "l1"];
    const items = termCourse(plainLessons(4)).items.map((item) =>
      item.kind === "lesson" ? { ...item, week: order.indexOf(item.id) + 1 } : item,
    );
    live({ course: new Course(items) }, MONDAY + 10, history);
    expect(history.weeks.map(({ lessonId }) => lessonId)).toEqual(["l1", "l2", "l4", "l3"]);
    expect(new Set(postedIds(history)).size).toBe(28);
  });

  it("fills a lesson's spare days with extras of earlier lessons, and else with review days", () => {
    const short = termCourse([
      { week: 1, exercises: 9 },
      { week: 2, exercises: 3 },
    ]);
    expect(
      postedIds(live({ course: short }))
        .slice(7)
        .join(" "),
    ).toBe("l2-e1 l1-e2 l1-e8 l2-e2 review l2-e3 review");
  });

  it("posts the exercises that belong to no lesson after the course's last lesson", () => {
    const loose = range(1, 9).map((order) =>
      exerciseFile(`x${order}`, { order }).replace("lesson: basics\n", ""),
    );
    const withLoose = termCourse(plainLessons(1), ...loose);
    const history = live({ course: withLoose });
    expect(openings(history)).toEqual(["Mon 11 Jan l1", "Mon 18 Jan null", "Mon 25 Jan null"]);
    expect(postedIds(history).slice(7, 16)).toEqual(range(1, 9).map((order) => `x${order}`));
    expect(live({ course: withLoose, lastLessonId: "l1" }).weeks).toHaveLength(1);
  });
});

describe("any term", () => {
  const SHAPES: Omit<LessonShape, "week">[] = [
    { exercises: 9 },
    { exercises: 7 },
    { exercises: 15 },
    { exercises: 2 },
    { exercises: 0 },
    { exercises: 6, stages: 8, weeks: 2 },
    { exercises: 0, stages: 9 },
  ];
  const everyLesson = termCourse(SHAPES.map((shape, index) => ({ ...shape, week: index + 1 })));
  const anyDays = fc
    .array(fc.tuple(fc.nat(50), fc.nat(16)), { maxLength: 3 })
    .map((spans) => spans.flatMap(([first, count]) => range(MONDAY + first, count)));
  const anySetting = fc.record({
    course: fc.subarray([...everyLesson.lessons], { minLength: 1 }).map((lessons) => {
      const exercises = lessons.flatMap(({ id }) => everyLesson.exercisesOf(id));
      return new Course([...lessons, ...exercises]);
    }),
    weekdays: fc.subarray(EVERY_DAY, { minLength: 1 }),
    startDay: fc.integer({ min: MONDAY, max: MONDAY + 13 }),
    weeksPerLesson: fc.constantFrom(1, 2),
    paused: anyDays,
  });
  const seeded = { seed: 11, numRuns: 120 };
  const isStage = ({ id }: Exercise): boolean => id.includes("-s");

  it("does on each day what its first plan said", () => {
    fc.assert(
      fc.property(anySetting, (setting) => {
        const plan = [...planFrom(setting, MONDAY)];
        const history = live(setting);
        expect(history.weeks).toEqual(
          plan.map(({ monday, lessonId, opensOn }) => ({ monday, lessonId, opensOn })),
        );
        expect(history.posts).toEqual(plan.flatMap(({ days }) => days));
      }),
      seeded,
    );
  });

  it("opens each lesson on its day, and fills each posting day from it, easiest first", () => {
    fc.assert(
      fc.property(anySetting, (setting) => {
        const { weekdays, paused, startDay, weeksPerLesson } = setting;
        const postingDays = (monday: Day) =>
          daysOfWeek(monday).filter(
            (each) => each >= startDay && weekdays.includes(weekdayOf(each)) && !paused.includes(each),
          );
        const usableWeeks = range(0, 100)
          .map((week) => postingDays(mondayOf(startDay) + 7 * week))
          .filter((days) => days.length > 0);
        const { weeks, posts } = live(setting);
        const [firstDay] = postingDays(mondayOf(startDay));
        const daysAtStart = weekdays.filter((weekday) => firstDay && weekday >= weekdayOf(firstDay)).length;
        for (const [index, lesson] of setting.course.lessons.entries()) {
          const exercises = setting.course.exercisesOf(lesson.id);
          const isShort = (usableWeeks[0]?.length ?? 0) * 2 <= weekdays.length;
          const extraWeek = isShort || (index === 0 && daysAtStart > 0 && daysAtStart < 4) ? 1 : 0;
          const taken = usableWeeks.splice(0, Math.max(lesson.weeks, weeksPerLesson) + extraWeek);
          while (taken.flat().length < exercises.filter(isStage).length)
            taken.push(usableWeeks.shift() ?? []);
          expect(weeks.splice(0, taken.length)).toMatchObject(
            taken.map(([opensOn]) => ({ opensOn, lessonId: lesson.id })),
          );
          const days = posts.splice(0, taken.flat().length);
          expect(days.map((each) => each.day)).toEqual(taken.flat());
          const own = days.flatMap(({ exercise }) => (exercise?.lesson === lesson.id ? exercise : []));
          expect(own).toHaveLength(Math.min(exercises.length, days.length));
          const difficulties = own.map(({ difficulty }) => difficulty);
          expect(difficulties).toEqual(difficulties.toSorted());
          if (own.length >= 3 && !own.some(isStage)) {
            expect(new Set(difficulties).size).toBe(3);
            expect(new Set(own.map(({ kind }) => kind)).size).toBe(2);
          }
        }
        expect([weeks, posts]).toEqual([[], []]);
      }),
      seeded,
    );
  });

  it("has every lesson and every project stage in order, and nothing twice, whenever the bot is down", () => {
    fc.assert(
      fc.property(anySetting, anyDays, (setting, down) => {
        const { weeks, posts } = live({ ...setting, down });
        const posted = posts.flatMap(({ exercise }) => exercise ?? []);
        expect([...new Set(weeks.map(({ lessonId }) => lessonId))]).toEqual(
          setting.course.lessons.map(({ id }) => id),
        );
        expect(posted.filter(isStage)).toEqual(setting.course.exercises.filter(isStage));
        expect(new Set(posted).size).toBe(posted.length);
      }),
      seeded,
    );
  });
});

import { DateTime } from "luxon";
import { onTestFinished } from "vitest";
import { Course } from "../../src/course/course.js";
import type { ContentItem, Exercise } from "../../src/course/model.js";
import { type ParsedContent, parseContent } from "../../src/course/parse.js";
import type { Verdict } from "../../src/grading/results.js";
import { openStore, type Store } from "../../src/store/store.js";
import { NAMELESS } from "../../src/study/members.js";
import { type Member, openStudy, type Study } from "../../src/study/study.js";
import type { SubmissionResult } from "../../src/study/submissions.js";
import { type Clock, DAY } from "../../src/time/clock.js";
import type { Day } from "../../src/time/days.js";
import { addEmptyDatabase } from "./database.js";
import { folderWith } from "./dunder.js";

/** `at("2027-01-11 10:00", "Europe/Berlin")` */
export const at = (time: string, zone = "UTC"): number => DateTime.fromSQL(time, { zone }).toMillis();

export const day = (date: string): Day => at(date) / DAY;

export class TestClock implements Clock {
  constructor(public time = at("2027-01-11 08:00")) {}

  now(): number {
    return this.time;
  }

  set(time: string, zone?: string): void {
    this.time = at(time, zone);
  }
}

const fenced = (language: string, code: string): string => `\`\`\`${language}\n${code}\n\`\`\``;

/** Its solution is `answer = 42`. */
export function exerciseFile(
  id: string,
  { difficulty = 1, order = 1, statement = "Set `answer` to 42." } = {},
): string {
  return [
    `---\nid: ${id}\ntitle: Title of ${id}\nlesson: basics\ndifficulty: ${difficulty}\norder: ${order}\n---`,
    statement,
    `## Checks\n\n### It is 42\n\n${fenced("pycon", ">>> answer\n42")}`,
    "## Hints\n\n- Six times seven.",
    `## Solution\n\n${fenced("python", "answer = 42")}\n`,
  ].join("\n\n");
}

/** Option A is right. */
export function questionFile(id: string, frontMatter: string): string {
  return `---\nid: ${id}\ntitle: Title of ${id}\nkind: choice\nlesson: basics\n${frontMatter}\n---\n\nWhich?\n\n## Options\n\n- [x] This\n  - Yes.\n- [ ] That\n  - No.\n`;
}

/** Each page is a title, and optionally its options after a colon. */
export function lessonFile(id: string, week: number, pages: string[]): string {
  const sections = pages.map((page) => {
    const [title, options] = page.split(": ");
    return `## ${title}\n${options ? `<!-- page ${options} -->\n` : ""}\nText.\n`;
  });
  return `---\nid: ${id}\nkind: lesson\ntitle: About ${id}\nweek: ${week}\nsummary: Short.\n---\n\n${sections.join("\n")}`;
}

export const courseFrom = (files: string[]): Course => new Course(files.map(parsed));

const LESSON = `---\nid: basics\nkind: lesson\ntitle: Basics\nweek: 1\nsummary: The basics.\n---\n\n## First\n\nText.\n\n## Second\n\nMore.\n`;

/** Most tests build their course from the same files. */
const parsedFiles = new Map<string, ParsedContent>();

export function parsed(text: string): ContentItem {
  const file = parsedFiles.get(text) ?? parseContent(text, "test.md");
  parsedFiles.set(text, file);
  const { item, problems } = file;
  if (!item) throw new Error(JSON.stringify(problems));
  return structuredClone(item);
}

/** The lesson `basics` with exercises `e1`, `e2`, `e3`..., worth 10, 20, 40, 10... points, and these files. */
export function testCourse(exercises = 30, ...files: string[]): Course {
  const numbered = Array.from({ length: exercises }, (_, index) =>
    exerciseFile(`e${index + 1}`, { difficulty: (index % 3) + 1, order: index + 1 }),
  );
  return new Course([LESSON, ...numbered, ...files].map(parsed));
}

const stores = new WeakMap<Study, Store>();

/** The rules on a real database file, which is closed when the running test ends. */
export function openTestStudy(course = testCourse(), dataDir = addEmptyDatabase(folderWith())) {
  const [store, clock] = [openStore(dataDir), new TestClock()];
  onTestFinished(() => store.close());
  const study = openStudy(store, () => course, clock);
  stores.set(study, store);
  return { study, store, clock, dataDir };
}

export function storeOf(study: Study): Store {
  const store = stores.get(study);
  if (!store) throw new Error("That study does not come from openTestStudy.");
  return store;
}

export const exportOf = (study: Study, who: Member): Record<string, unknown[]> =>
  JSON.parse([...study.members.exportText(who)].join(""));

export function exerciseOf(study: Study, serverId: string, id: string): Exercise {
  const exercise = study.courseOf(serverId).exercise(id);
  if (!exercise) throw new Error(`The course has no exercise ${id}.`);
  return exercise;
}

/** Makes them members, as their first command would. Until then, nothing is stored about them. */
export function enrol(study: Study, ...members: Member[]): void {
  for (const who of members) if (!study.members.isKnown(who)) study.members.seen(who, NAMELESS);
}

/** Records a graded submission: a pass sent now, unless told otherwise. */
export function submit(
  study: Study,
  who: Member,
  exerciseId: string,
  options: Partial<Verdict> & { sentAt?: number; interactionId?: string } = {},
): SubmissionResult {
  const { sentAt = study.clock.now(), interactionId = crypto.randomUUID(), ...verdict } = options;
  enrol(study, who);
  const result = study.submissions.record(
    { ...who, sentAt, interactionId },
    exerciseOf(study, who.serverId, exerciseId),
    {
      verdict: "passed",
      checks: [],
      repairs: [],
      diagnoses: [],
      code: "answer = 42",
      ...verdict,
    },
  );
  if (!result) throw new Error("The submission was not recorded.");
  return result;
}

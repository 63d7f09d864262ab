import type { Course } from "../course/course.js";
import { type Exercise, isOptional, type Lesson } from "../course/model.js";
import { inPages } from "../store/queries/members.js";
import type { Member } from "../store/queries/scope.js";
import type { WorkSummary } from "../store/queries/work.js";
import type { Store } from "../store/store.js";
import { NAMELESS } from "./members.js";
import { lessonsBehind, outgrownBy, type Situation } from "./next-step.js";
import type { Reading } from "./reading.js";
import type { ServerContent } from "./server-content.js";
import type { Term } from "./term/term.js";

/** Each has a row for every exercise that they opened, so this many take a few milliseconds to read. */
const MEMBERS_AT_ONCE = 5;
/** A member is stuck on an exercise that they have not solved in this many attempts. */
export const ATTEMPTS_WHEN_STUCK = 3;

export interface MemberWork {
  userId: string;
  name: string;
  work: WorkSummary[];
}

/** A lesson's exercises, or those that belong to no lesson. */
export interface Column {
  lesson?: Lesson;
  exercises: Exercise[];
}

export interface Standing {
  name: string;
  /** How many exercises they have solved in each column, and in all of them. */
  solvedByColumn: number[];
  solved: number;
  /** How many lessons they must catch up on to reach the group's. */
  lessonsBehind: number;
  lastAttemptAt?: number;
  /** The latest first. */
  stuckOn: { exercise: Exercise; attempts: number }[];
}

export interface Overview {
  columns: Column[];
  /** The group's lesson, and those that it has had before. */
  groupLesson?: Lesson;
  earlierLessons: Lesson[];
  /** Furthest behind first. Members who hide are not among them. */
  standings: Standing[];
  hidden: number;
}

function columnsOf(course: Course, taught: Lesson[]): Column[] {
  const lessons = course.lessons.filter((lesson) => !isOptional(lesson) || taught.includes(lesson));
  const others = course.exercisesOf(null);
  return [
    ...lessons.map((lesson) => ({ lesson, exercises: course.exercisesOf(lesson.id) })),
    ...(others.length > 0 ? [{ exercises: others }] : []),
  ];
}

function standingOf(
  { name, work }: MemberWork,
  known: Pick<Situation, "course" | "group" | "pagesRead">,
  columns: Column[],
): Standing {
  const { course } = known;
  const solvedIds = new Set(work.filter(({ solvedAt }) => solvedAt !== null).map((row) => row.exerciseId));
  const solvedByColumn = columns.map(
    ({ exercises }) => exercises.filter(({ id }) => solvedIds.has(id)).length,
  );
  const latestFirst = work.toSorted((a, b) => (b.lastAttemptAt ?? 0) - (a.lastAttemptAt ?? 0));
  return {
    name,
    solvedByColumn,
    solved: solvedByColumn.reduce((sum, count) => sum + count, 0),
    lessonsBehind: lessonsBehind({ ...known, solvedIds, isOutgrown: outgrownBy(course, solvedIds) }).length,
    lastAttemptAt: latestFirst[0]?.lastAttemptAt ?? undefined,
    stuckOn: latestFirst.flatMap(({ exerciseId, solvedAt, attempts }) => {
      const exercise = course.exercise(exerciseId);
      return exercise && solvedAt === null && attempts >= ATTEMPTS_WHEN_STUCK ? { exercise, attempts } : [];
    }),
  };
}

const furthestBehindFirst = (a: Standing, b: Standing): number =>
  b.lessonsBehind - a.lessonsBehind || a.solved - b.solved || (a.lastAttemptAt ?? 0) - (b.lastAttemptAt ?? 0);

/** Who is where, for moderators. It gives no code, and nothing about a member who hides or has left. */
export class Roster {
  constructor(
    private readonly store: Store,
    private readonly content: ServerContent,
    private readonly term: Term,
    private readonly reading: Reading,
  ) {}

  /**
   * Reads a few members at a time, and lets other commands run in between. The moderator who asks is left out
   * unless they take part, because asking has made them a member.
   */
  async *members({ serverId, userId: askerId }: Member): AsyncGenerator<MemberWork> {
    const listed = inPages(MEMBERS_AT_ONCE, (page) => this.store.members.listed(serverId, page));
    for await (const { userId, name } of listed) {
      const work = this.store.work.details({ serverId, userId });
      if (userId !== askerId || work.length > 0) yield { userId, name: name ?? NAMELESS, work };
    }
  }

  async overview(asker: Member): Promise<Overview> {
    const { serverId } = asker;
    const course = this.content.courseOf(serverId);
    const group = this.term.position(serverId);
    const { lesson: groupLesson, earlierLessons = [] } = group ?? {};
    const columns = columnsOf(course, earlierLessons.concat(groupLesson ?? []));
    const standings: Standing[] = [];
    for await (const member of this.members(asker)) {
      const pagesRead = this.reading.pagesRead({ serverId, userId: member.userId });
      standings.push(standingOf(member, { course, group, pagesRead }, columns));
    }
    standings.sort(furthestBehindFirst);
    return {
      columns,
      groupLesson,
      earlierLessons,
      standings,
      hidden: this.store.activity.countHidden(serverId),
    };
  }
}

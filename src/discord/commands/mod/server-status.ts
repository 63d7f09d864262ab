import type { Guild } from "discord.js";
import type { Course } from "../../../course/course.js";
import type { Exercise, Lesson } from "../../../course/model.js";
import type { ServerSettings } from "../../../study/settings.js";
import type { Study } from "../../../study/study.js";
import { FURTHEST_PLAN, type PlannedDay } from "../../../study/term/term.js";
import type { Day } from "../../../time/days.js";
import {
  helpChannelProblem,
  pictureProblem,
  pingProblem,
  pinProblem,
  threadProblem,
} from "../../framework/permissions.js";
import { currentProblem, TASKS, type Task } from "../../outbox/problems.js";

const DAYS_IN_SCHEDULE = 14;

export interface Setup {
  serverId: string;
  settings: ServerSettings;
  warnings: string[];
  now: number;
  hasExercises: boolean;
  /** Unset when nothing more will be posted. */
  coming?: { at: number; lesson?: Lesson; posts: PlannedDay[] };
}

export interface Schedule {
  settings: ServerSettings;
  warnings: string[];
  course: Course;
  /** The group's lesson. */
  lesson?: Lesson;
  days: PlannedDay[];
  queue: { exercise: Exercise; day: Day | null }[];
  postedIds: ReadonlySet<string>;
}

/** Everything that keeps the bot from doing what it was set up to do, a line each. */
function findWarnings(study: Study, guild: Guild): string[] {
  const {
    dailyChannelId: daily,
    boardChannelId: board,
    helpChannelId,
    pingRoleId,
  } = study.servers.settings(guild.id);
  const refused = (task: Task): string | undefined => currentProblem(study, guild, task);
  const found = {
    [TASKS.daily]: refused("daily"),
    [TASKS.threads]: daily && (threadProblem(guild, daily) ?? refused("threads")),
    Pictures: daily && pictureProblem(guild, daily),
    "The ping": daily && pingRoleId && pingProblem(guild, daily, pingRoleId),
    [TASKS.board]: refused("board"),
    [TASKS.winners]: board && refused("winners"),
    [TASKS.questions]: (helpChannelId && helpChannelProblem(guild, helpChannelId)) ?? refused("questions"),
    [TASKS.pins]: board && (pinProblem(guild, board) ?? refused("pins")),
    [TASKS.shares]: refused("shares"),
    [TASKS.edits]: refused("edits"),
    [TASKS.notices]: refused("notices"),
    [TASKS.dms]: refused("dms"),
    [TASKS.roles]: refused("roles"),
  };
  return Object.entries(found).flatMap(([what, problem]) => (problem ? `⚠️ **${what}:** ${problem}` : []));
}

export function readSetup(study: Study, guild: Guild): Setup {
  const next = study.daily.next(guild.id);
  return {
    serverId: guild.id,
    settings: study.servers.settings(guild.id),
    warnings: findWarnings(study, guild),
    now: study.clock.now(),
    hasExercises: study.content.libraryOf(guild.id).exercises.length > 0,
    coming: next && {
      at: next.at,
      lesson: study.courseOf(guild.id).lesson(next.exercise.lesson ?? ""),
      posts: study.term.days(guild.id, FURTHEST_PLAN).filter(({ exercise }) => exercise),
    },
  };
}

export function readSchedule(study: Study, guild: Guild): Schedule {
  const course = study.courseOf(guild.id);
  return {
    settings: study.servers.settings(guild.id),
    warnings: findWarnings(study, guild),
    course,
    lesson: study.term.position(guild.id)?.lesson,
    days: study.term.days(guild.id, DAYS_IN_SCHEDULE),
    queue: study.daily.queue(guild.id).flatMap(({ exerciseId, day }) => {
      const exercise = course.exercise(exerciseId);
      return exercise ? { exercise, day } : [];
    }),
    postedIds: study.daily.postedIds(guild.id),
  };
}

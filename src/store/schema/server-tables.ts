import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { ZoneChange } from "../../time/day-counter.js";
import { counter, flag, json } from "./columns.js";

export const servers = sqliteTable("servers", {
  id: text().primaryKey(),
  zone: text().notNull(),
  zoneChange: json<ZoneChange>(),
  /** Minutes after local midnight. */
  postMinute: integer().notNull(),
  /** 1 is Monday. */
  weekdays: json<number[]>().notNull(),
  /** When each weekday was off. A day is free for streaks only from the day on which it was switched off. */
  daysOff: json<{ weekday: number; firstDay: number; lastDay?: number }[]>().notNull().default([]),
  dailyChannelId: text(),
  boardChannelId: text(),
  pingRoleId: text(),
  moderatorRoleId: text(),
  helpChannelId: text(),
  sharingOff: flag(),
  bundledCourseOff: flag(),
  /** The ping role, once a moderator has let members give it to themselves. */
  selfServiceRoleId: text(),
  /** Why the latest post failed, for moderators. */
  dailyProblem: text(),
  boardProblem: text(),
  /** Why anything else that the bot sends last failed, by task. */
  otherProblems: json<Record<string, string | undefined>>(),
  /**
   * Set while members' `streakEndsAt` is being recalculated after a change of zone or breaks: when the
   * change was made, and the last user id that is done.
   */
  streakUpdate: json<{ changedAt: number; afterUserId: string }>(),
});

export const terms = sqliteTable(
  "terms",
  {
    serverId: text().notNull(),
    /** Counts the server's terms from 1. */
    number: integer().notNull(),
    startDay: integer().notNull(),
    /** Unset: the course's first lesson that is not optional. */
    firstLessonId: text(),
    /** Unset: the term runs to the end of the course. */
    lastLessonId: text(),
    /** The lessons that get no further week, by id, so that they stay out when the course changes. */
    skippedLessonIds: json<string[]>().notNull(),
    weeksPerLesson: integer().notNull(),
    /** The lessons that a moderator chose for it, in their order. Unset: it follows the course. */
    lessonIds: json<string[]>(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.number] })],
);

/** The weeks that a term has begun. The weeks to come are calculated from these. */
export const termWeeks = sqliteTable(
  "term_weeks",
  {
    serverId: text().notNull(),
    term: integer().notNull(),
    monday: integer().notNull(),
    /** Unset for a week of exercises that belong to no lesson. */
    lessonId: text(),
    openedAt: integer().notNull(),
    /** How many members were active when it opened, which sizes its goal. */
    activeMembers: counter(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.term, t.monday] })],
);

export const dailyPosts = sqliteTable(
  "daily_posts",
  {
    serverId: text().notNull(),
    /** Counts the server's posts from 1. */
    number: integer().notNull(),
    day: integer().notNull(),
    exerciseId: text().notNull(),
    channelId: text().notNull(),
    /** Unset from the decision to post until Discord is known to have the message. */
    messageId: text(),
    startsAt: integer().notNull(),
    endsAt: integer().notNull(),
    /** The number of its term. Unset for a post from before Dunder had terms, which belongs to the first. */
    term: integer(),
    /** Whether its thread was opened, or never will be. */
    threadAttempted: integer("thread_settled", { mode: "boolean" }).notNull().default(false),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.number] })],
);

export const dailyQueue = sqliteTable(
  "daily_queue",
  {
    serverId: text().notNull(),
    exerciseId: text().notNull(),
    /** Unset: at the next free posting day. */
    day: integer(),
    position: integer().notNull(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.exerciseId] })],
);

export const pauses = sqliteTable(
  "pauses",
  {
    id: integer().primaryKey({ autoIncrement: true }),
    serverId: text().notNull(),
    firstDay: integer().notNull(),
    lastDay: integer().notNull(),
    /** Ended early on `lastDay`, which still protects streaks but no longer stops a post. */
    lifted: flag(),
  },
  (t) => [index("pauses_by_server").on(t.serverId)],
);

/** One row for each public message. It is written before the message is sent, and gets the message's id after. */
export const outbox = sqliteTable(
  "announcements",
  {
    serverId: text().notNull(),
    /** The kind of message and what it is about, such as `post:12` or `winners:2027-01-11`. */
    key: text().notNull(),
    channelId: text().notNull(),
    messageId: text(),
    createdAt: counter(),
    /** A hash of what the message shows. Unset if that is not known. */
    shown: text(),
    /** Figures that were fixed when it was first rendered. They name nobody. */
    facts: json<object>(),
    /** Nothing more is done about it: someone deleted the message, or it is not to be sent. */
    dropped: flag(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.key] })],
);

export const ownContent = sqliteTable(
  "own_content",
  {
    serverId: text().notNull(),
    id: text().notNull(),
    fileName: text().notNull(),
    updatedAt: integer().notNull(),
    text: text().notNull(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.id] })],
);

export const retiredContent = sqliteTable(
  "retired_content",
  { serverId: text().notNull(), id: text().notNull() },
  (t) => [primaryKey({ columns: [t.serverId, t.id] })],
);

/** Servers that have removed the bot, and when it noticed. Their data is erased 90 days later. */
export const serverRemovals = sqliteTable("server_removals", {
  serverId: text().primaryKey(),
  removedAt: integer().notNull(),
});

/** Roles that a member gets for finishing a number of lessons. */
export const lessonRoles = sqliteTable(
  "lesson_roles",
  { serverId: text().notNull(), roleId: text().notNull(), lessons: integer().notNull() },
  (t) => [primaryKey({ columns: [t.serverId, t.roleId] })],
);

/** The latest regrade of each exercise. One that a restart interrupts begins again. */
export const regrades = sqliteTable(
  "regrades",
  {
    serverId: text().notNull(),
    exerciseId: text().notNull(),
    finishedAt: integer(),
    /** How many members it has turned a failure into a pass for. */
    passed: counter(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.exerciseId] })],
);

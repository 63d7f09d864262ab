import { desc, sql } from "drizzle-orm";
import {
  type AnySQLiteColumn,
  foreignKey,
  index,
  integer,
  primaryKey,
  sqliteTable,
  text,
} from "drizzle-orm/sqlite-core";
import type { ZoneChange } from "../../time/day-counter.js";
import { counter, flag, json } from "./columns.js";

export type DayKind =
  "solve" | "daily" | "review" | "question" | "repaired" | "frozen" | "paused" | "zone-change";

const ofMember = () => ({ serverId: text().notNull(), userId: text().notNull() });

/** Deleting a member's row erases everything about them. */
const erasedWithMember = (table: { serverId: AnySQLiteColumn; userId: AnySQLiteColumn }) =>
  foreignKey({
    columns: [table.serverId, table.userId],
    foreignColumns: [members.serverId, members.userId],
  }).onDelete("cascade");

export const members = sqliteTable(
  "members",
  {
    ...ofMember(),
    name: text(),
    hidden: flag(),
    departed: flag(),
    /** When the clean-up first found that they had left. Their data is erased a year later. */
    departedAt: integer(),
    /** When Discord was last asked whether they are still in the server. */
    checkedAt: counter(),
    zone: text(),
    zoneChange: json<ZoneChange>(),
    reminderMinute: integer(),
    remindedDay: integer(),
    /** When to look next whether they need a reminder. Any other change of the row sets it to 0. */
    reminderCheckAt: counter(),
    /** The reward roles that they were given since they last joined. One that is then removed stays off. */
    rolesGiven: json<{ joinedAt: number | null; roleIds: string[] }>(),
    /** When they were last told by DM that a new lesson had opened while they were away. */
    invitedBackAt: integer(),
    /** Discord limits how fast a bot may open DM channels, so each is opened once. */
    dmChannelId: text(),
    /** Whether they have volunteered to be told of questions. */
    helper: flag(),
    /** Volunteers are mentioned in rotation, the lowest turn first. */
    helperTurn: counter(),
    /** The exercises that a regrade has passed, of which no DM could tell them. */
    untoldRegrades: json<string[]>(),
    // The streak as it stood on `streakLastDay`: a cache, which replaying streak_days rebuilds.
    streakLastDay: integer(),
    streakLength: counter(),
    streakBest: counter(),
    streakInARow: counter(),
    streakFreezes: counter(),
    /** When the streak lapses if the member does nothing more. */
    streakEndsAt: counter(),
  },
  (t) => [
    primaryKey({ columns: [t.serverId, t.userId] }),
    index("members_by_streak").on(
      t.serverId,
      t.hidden,
      t.departed,
      desc(t.streakLength),
      t.userId,
      t.streakEndsAt,
    ),
    index("members_by_check").on(t.serverId, t.checkedAt),
    index("members_by_helper_turn").on(t.serverId, t.helper, t.helperTurn),
    index("members_by_reminder").on(t.serverId, t.reminderMinute),
    index("members_by_reminder_check")
      .on(t.serverId, t.reminderCheckAt)
      .where(sql`reminder_minute is not null`),
  ],
);

export const streakDays = sqliteTable(
  "streak_days",
  { ...ofMember(), day: integer().notNull(), kind: text().$type<DayKind>().notNull() },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.day] }), erasedWithMember(t)],
);

export const reading = sqliteTable(
  "reading",
  {
    ...ofMember(),
    lessonId: text().notNull(),
    // These two hold the ids of pages. They keep their names because export format 1 has them.
    snippetId: text().notNull(),
    snippetsRead: json<string[]>().notNull(),
    /** The questions between this lesson's pages that the member has answered correctly. */
    questionsPassed: json<string[]>().notNull().default([]),
    /** The lesson that the member opened last has the highest. It is 0 if they only looked something up. */
    turn: integer().notNull(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.lessonId] }), erasedWithMember(t)],
);

export const work = sqliteTable(
  "work",
  {
    ...ofMember(),
    exerciseId: text().notNull(),
    attempts: counter(),
    lastAttemptAt: integer(),
    solvedAt: integer(),
    points: counter(),
    hintsShown: counter(),
    /** When the solution was opened, if that was before solving. */
    gaveUpAt: integer(),
    /** When the member last gave up the day's bonus, by opening the solution of an exercise solved earlier. */
    solutionSeenAt: integer(),
    sharedAt: integer(),
    sharedCode: text(),
    passingCode: text(),
    /** A stage's passing code, with what the member has since changed in earlier stages. Null if that is nothing. */
    updatedCode: text(),
    draft: text(),
    /** Rises with each change of the draft. At 0, a stage's draft may be only its part, as release 1.1 stored it. */
    draftVersion: counter(),
    draftSavedAt: integer(),
  },
  (t) => [
    primaryKey({ columns: [t.serverId, t.userId, t.exerciseId] }),
    index("work_by_sharing").on(t.serverId, t.exerciseId, t.sharedAt),
    erasedWithMember(t),
  ],
);

export const attempts = sqliteTable(
  "attempts",
  {
    interactionId: text().primaryKey(),
    ...ofMember(),
    exerciseId: text().notNull(),
    sentAt: integer().notNull(),
    verdict: text().notNull(),
    failedCheck: text(),
    /** The line that the wrong value came from. Step through opens there. */
    originLine: integer(),
    diagnoses: json<string[]>().notNull(),
    firstSolve: flag(),
    points: counter(),
    bonus: counter(),
    code: text().notNull(),
    /** The text of the option that was chosen, whose letter is in `code`. Releases up to 1.1.0 stored none. */
    option: text(),
  },
  (t) => [
    index("attempts_by_member").on(t.serverId, t.userId, t.sentAt),
    index("attempts_by_exercise").on(t.serverId, t.exerciseId, t.userId, t.sentAt),
    index("attempts_by_time").on(t.serverId, t.sentAt),
    erasedWithMember(t),
  ],
);

export const pendingSubmissions = sqliteTable(
  "pending_submissions",
  {
    interactionId: text().primaryKey(),
    ...ofMember(),
    exerciseId: text().notNull(),
    sentAt: integer().notNull(),
    /** Where the verdict goes. Only the front end that wrote it can read it. Empty if it goes nowhere. */
    replyTo: text("token").notNull(),
    code: text().notNull(),
    scope: text().$type<"whole" | "part" | "starter">(),
    /** The version of the draft that this answer may replace. */
    draftVersion: integer(),
    /** The attachment that holds the code, until it has been downloaded. */
    file: json<{ name: string; url: string; size: number }>(),
  },
  (t) => [erasedWithMember(t)],
);

export const programs = sqliteTable(
  "programs",
  {
    id: text().primaryKey(),
    ...ofMember(),
    savedAt: integer().notNull(),
    stdin: text().notNull(),
    /** Makes the program draw the same random numbers when it is run again. */
    seed: integer(),
    /** The exercise whose given code runs before the program. */
    exerciseId: text(),
    code: text().notNull(),
  },
  (t) => [
    index("programs_by_member").on(t.serverId, t.userId),
    index("programs_by_time").on(t.savedAt),
    erasedWithMember(t),
  ],
);

/** What a moderator sent with `/mod add`, kept so that a button can open it again. */
export const contentDrafts = sqliteTable(
  "content_drafts",
  {
    id: text().primaryKey(),
    ...ofMember(),
    savedAt: integer().notNull(),
    /** The fields of the form, or a file's name and text. */
    content: json<unknown>().notNull(),
  },
  (t) => [index("content_drafts_by_member").on(t.serverId, t.userId), erasedWithMember(t)],
);

/** Running totals, so that no board ever adds up attempts. */
export const scores = sqliteTable(
  "scores",
  {
    ...ofMember(),
    /** `all`, `term:2`, `month:2027-01` or `week:2027-01-11`. */
    period: text().notNull(),
    points: integer().notNull(),
    reachedAt: integer().notNull(),
    /** Neither hidden nor departed. Copied here so that a rank is counted in the index alone. */
    listed: flag(),
  },
  (t) => [
    primaryKey({ columns: [t.serverId, t.userId, t.period] }),
    index("scores_by_rank").on(t.serverId, t.period, t.listed, desc(t.points), t.reachedAt, t.userId),
    erasedWithMember(t),
  ],
);

export const mistakes = sqliteTable(
  "mistakes",
  { ...ofMember(), mistakeId: text().notNull(), lastAt: integer().notNull() },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.mistakeId] }), erasedWithMember(t)],
);

export const reviewCards = sqliteTable(
  "review_cards",
  {
    ...ofMember(),
    questionId: text().notNull(),
    dueAt: integer().notNull(),
    reviewedAt: integer().notNull(),
    /** The rest of the FSRS card. */
    memory: json<{
      stability: number;
      difficulty: number;
      elapsed_days: number;
      scheduled_days: number;
      reps: number;
      lapses: number;
      state: number;
    }>().notNull(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.questionId] }), erasedWithMember(t)],
);

/** A member's latest review. */
export const reviewSessions = sqliteTable(
  "review_sessions",
  {
    ...ofMember(),
    id: text().notNull(),
    questionIds: json<string[]>().notNull(),
    answers: json<Record<string, boolean>>().notNull(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.userId] }), erasedWithMember(t)],
);

export const dailySolves = sqliteTable(
  "daily_solves",
  { ...ofMember(), day: integer().notNull(), exerciseId: text().notNull() },
  (t) => [
    primaryKey({ columns: [t.serverId, t.userId, t.day, t.exerciseId] }),
    index("daily_solves_by_post").on(t.serverId, t.day, t.exerciseId),
    erasedWithMember(t),
  ],
);

/** Recorded runs, which a member pages through with Step through. */
export const traces = sqliteTable(
  "traces",
  { id: text().primaryKey(), ...ofMember(), savedAt: integer().notNull(), trace: json<object>().notNull() },
  (t) => [
    index("traces_by_member").on(t.serverId, t.userId),
    index("traces_by_time").on(t.savedAt),
    erasedWithMember(t),
  ],
);

/** The design notes that a member was shown on an exercise. */
export const designNotes = sqliteTable(
  "design_notes",
  {
    ...ofMember(),
    exerciseId: text().notNull(),
    noteId: text().notNull(),
    /** Whether a later answer passed without this flaw. */
    isImproved: flag(),
  },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.exerciseId, t.noteId] }), erasedWithMember(t)],
);

/** Questions sent with Ask for help. */
export const helpRequests = sqliteTable(
  "help_requests",
  {
    /** The id of the interaction that sent the question. */
    id: text().primaryKey(),
    ...ofMember(),
    exerciseId: text().notNull(),
    attemptId: text().notNull(),
    askedAt: integer().notNull(),
    question: text().notNull(),
    /** The member thinks that the check is wrong, and no moderator has answered that yet. */
    disputed: flag(),
    /** Until the question has a thread: the channel in which it was asked, if any. */
    threadId: text().notNull(),
    /** Unset until Discord has the message. */
    messageId: text(),
    status: text().$type<"open" | "solved" | "closed">().notNull(),
    /** Written only by release 1.1.0. Export format 1 has it. */
    needsEdit: flag(),
    thanked: flag(),
  },
  (t) => [
    index("help_requests_by_member").on(t.serverId, t.userId, t.exerciseId),
    index("help_requests_by_time").on(t.serverId, t.askedAt),
    index("help_requests_to_post").on(t.serverId, t.messageId),
    erasedWithMember(t),
  ],
);

/** The volunteers whom a question mentions. Who asked it is not stored here. */
export const helpMentions = sqliteTable(
  "help_mentions",
  {
    requestId: text()
      .notNull()
      .references(() => helpRequests.id, { onDelete: "cascade" }),
    ...ofMember(),
  },
  (t) => [
    primaryKey({ columns: [t.requestId, t.userId] }),
    index("help_mentions_by_member").on(t.serverId, t.userId),
    erasedWithMember(t),
  ],
);

/** The member is the one who was thanked. Who thanked them is not stored here. */
export const thanks = sqliteTable(
  "thanks",
  { requestId: text().primaryKey(), ...ofMember(), thankedAt: integer().notNull() },
  (t) => [
    index("thanks_by_member").on(t.serverId, t.userId),
    index("thanks_by_time").on(t.serverId, t.thankedAt),
    erasedWithMember(t),
  ],
);

/** What a member posted with Share. */
export const shares = sqliteTable(
  "shares",
  { id: text().primaryKey(), ...ofMember(), sharedAt: integer().notNull(), post: json<object>().notNull() },
  (t) => [index("shares_by_member").on(t.serverId, t.userId, t.sharedAt), erasedWithMember(t)],
);

/** What a member has typed, in the web editor, into a lesson's program or a run. */
export const programDrafts = sqliteTable(
  "program_drafts",
  { ...ofMember(), id: text().notNull(), code: text().notNull(), version: integer().notNull() },
  (t) => [primaryKey({ columns: [t.serverId, t.userId, t.id] }), erasedWithMember(t)],
);

/** The links that open the web editor. */
export const editorLinks = sqliteTable(
  "editor_links",
  {
    /** The hash of the link's secret. */
    token: text().primaryKey(),
    ...ofMember(),
    usedAt: integer().notNull(),
  },
  (t) => [
    index("editor_links_by_member").on(t.serverId, t.userId),
    index("editor_links_by_time").on(t.usedAt),
    erasedWithMember(t),
  ],
);

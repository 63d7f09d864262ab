// What a member has achieved, and what their reviews ask.
import { desc } from "drizzle-orm";
import { index, integer, text } from "drizzle-orm/sqlite-core";
import { flag, json } from "./columns.js";
import { memberKey, memberTable } from "./members.js";

export type DayKind =
  "solve" | "daily" | "review" | "question" | "repaired" | "frozen" | "paused" | "zone-change";

export const streakDays = memberTable(
  "streak_days",
  { day: integer().notNull(), kind: text().$type<DayKind>().notNull() },
  (t) => [memberKey(t, t.day)],
);

export const reading = memberTable(
  "reading",
  {
    lessonId: text().notNull(),
    // These two hold the ids of pages. They keep their names because export format 1 has them.
    snippetId: text().notNull(),
    snippetsRead: json<string[]>().notNull(),
    /** The questions between this lesson's pages that the member has answered correctly. */
    questionsPassed: json<string[]>().notNull().default([]),
    /** The lesson that the member opened last has the highest. It is 0 if they only looked something up. */
    turn: integer().notNull(),
  },
  (t) => [memberKey(t, t.lessonId)],
);

/** Running totals, so that no board ever adds up attempts. */
export const scores = memberTable(
  "scores",
  {
    /** `all`, `term:2`, `month:2027-01` or `week:2027-01-11`. */
    period: text().notNull(),
    points: integer().notNull(),
    reachedAt: integer().notNull(),
    /** Neither hidden nor departed. Copied here so that a rank is counted in the index alone. */
    listed: flag(),
  },
  (t) => [
    memberKey(t, t.period),
    index("scores_by_rank").on(t.serverId, t.period, t.listed, desc(t.points), t.reachedAt, t.userId),
  ],
);

export const dailySolves = memberTable(
  "daily_solves",
  { day: integer().notNull(), exerciseId: text().notNull() },
  (t) => [
    memberKey(t, t.day, t.exerciseId),
    index("daily_solves_by_post").on(t.serverId, t.day, t.exerciseId),
  ],
);

export const mistakes = memberTable(
  "mistakes",
  { mistakeId: text().notNull(), lastAt: integer().notNull() },
  (t) => [memberKey(t, t.mistakeId)],
);

export const reviewCards = memberTable(
  "review_cards",
  {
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
  (t) => [memberKey(t, t.questionId)],
);

/** A member's latest review. */
export const reviewSessions = memberTable(
  "review_sessions",
  {
    id: text().notNull(),
    questionIds: json<string[]>().notNull(),
    answers: json<Record<string, boolean>>().notNull(),
  },
  (t) => [memberKey(t)],
);

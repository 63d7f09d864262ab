// The code that a member writes, sends and runs.
import { index, integer, text } from "drizzle-orm/sqlite-core";
import { counter, flag, json } from "./columns.js";
import { memberKey, memberTable } from "./members.js";

export const work = memberTable(
  "work",
  {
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
  (t) => [memberKey(t, t.exerciseId), index("work_by_sharing").on(t.serverId, t.exerciseId, t.sharedAt)],
);

export const attempts = memberTable(
  "attempts",
  {
    interactionId: text().primaryKey(),
    exerciseId: text().notNull(),
    sentAt: integer().notNull(),
    verdict: text().notNull(),
    failedCheck: text(),
    /** The line of the diagnosis, or the one that the wrong value came from. Step through opens there. */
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
  ],
);

export const pendingSubmissions = memberTable("pending_submissions", {
  interactionId: text().primaryKey(),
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
});

/** The design notes that a member was shown on an exercise. */
export const designNotes = memberTable(
  "design_notes",
  {
    exerciseId: text().notNull(),
    noteId: text().notNull(),
    /** Whether a later answer passed without this flaw. */
    isImproved: flag(),
  },
  (t) => [memberKey(t, t.exerciseId, t.noteId)],
);

export const programs = memberTable(
  "programs",
  {
    id: text().primaryKey(),
    savedAt: integer().notNull(),
    stdin: text().notNull(),
    /** Makes the program draw the same random numbers when it is run again. */
    seed: integer(),
    /** The exercise whose given code runs before the program. */
    exerciseId: text(),
    code: text().notNull(),
  },
  (t) => [index("programs_by_member").on(t.serverId, t.userId), index("programs_by_time").on(t.savedAt)],
);

/** What a member has typed, in the web editor, into a lesson's program or a run. */
export const programDrafts = memberTable(
  "program_drafts",
  { id: text().notNull(), code: text().notNull(), version: integer().notNull() },
  (t) => [memberKey(t, t.id)],
);

/** Recorded runs, which a member pages through with Step through. */
export const traces = memberTable(
  "traces",
  { id: text().primaryKey(), savedAt: integer().notNull(), trace: json<object>().notNull() },
  (t) => [index("traces_by_member").on(t.serverId, t.userId), index("traces_by_time").on(t.savedAt)],
);

/** What a moderator sent with `/mod add`, kept so that a button can open it again. */
export const contentDrafts = memberTable(
  "content_drafts",
  {
    id: text().primaryKey(),
    savedAt: integer().notNull(),
    /** The fields of the form, or a file's name and text. */
    content: json<unknown>().notNull(),
  },
  (t) => [index("content_drafts_by_member").on(t.serverId, t.userId)],
);

/** The links that open the web editor. */
export const editorLinks = memberTable(
  "editor_links",
  {
    /** The hash of the link's secret. */
    token: text().primaryKey(),
    usedAt: integer().notNull(),
  },
  (t) => [
    index("editor_links_by_member").on(t.serverId, t.userId),
    index("editor_links_by_time").on(t.usedAt),
  ],
);

import { desc } from "drizzle-orm";
import * as schema from "./schema.js";
import { type MakeTable, MEMBER, SERVER } from "./table.js";

export type ServerRow = typeof schema.servers.$inferSelect;
export type Pause = typeof schema.pauses.$inferSelect;
export type TermRow = typeof schema.terms.$inferSelect;
export type OpenedWeek = typeof schema.termWeeks.$inferSelect;
export type QueueEntry = typeof schema.dailyQueue.$inferSelect;
export type LessonRole = typeof schema.lessonRoles.$inferSelect;
export type ContentFile = typeof schema.ownContent.$inferSelect;
export type ReviewSession = typeof schema.reviewSessions.$inferSelect;
export type SavedProgram = typeof schema.programs.$inferSelect;
export type ShareRow = typeof schema.shares.$inferSelect;

/** The tables that need no query of their own. A list without an order is in the order in which it was added. */
export const plainTables = (table: MakeTable) => ({
  servers: table(schema.servers, { key: ["id"] }),
  serverRemovals: table(schema.serverRemovals, { key: SERVER, listBy: [] }),
  pauses: table(schema.pauses, { key: ["id"], listBy: SERVER, orderBy: schema.pauses.firstDay }),
  terms: table(schema.terms, { key: [...SERVER, "number"], listBy: SERVER, orderBy: schema.terms.number }),
  termWeeks: table(schema.termWeeks, {
    key: [...SERVER, "term", "monday"],
    listBy: [...SERVER, "term"],
    orderBy: schema.termWeeks.monday,
  }),
  dailyQueue: table(schema.dailyQueue, {
    key: [...SERVER, "exerciseId"],
    listBy: SERVER,
    orderBy: schema.dailyQueue.position,
  }),
  lessonRoles: table(schema.lessonRoles, {
    key: [...SERVER, "roleId"],
    listBy: SERVER,
    orderBy: schema.lessonRoles.lessons,
  }),
  ownContent: table(schema.ownContent, { key: [...SERVER, "id"], listBy: SERVER }),
  retiredContent: table(schema.retiredContent, { key: [...SERVER, "id"], listBy: SERVER }),
  contentDrafts: table(schema.contentDrafts, { key: [...SERVER, "id"], listBy: MEMBER }),

  dailySolves: table(schema.dailySolves, { key: [...MEMBER, "day", "exerciseId"] }),
  reading: table(schema.reading, {
    key: [...MEMBER, "lessonId"],
    listBy: MEMBER,
    orderBy: desc(schema.reading.turn),
  }),
  mistakes: table(schema.mistakes, { key: [...MEMBER, "mistakeId"], listBy: MEMBER }),
  reviewCards: table(schema.reviewCards, { key: [...MEMBER, "questionId"], listBy: MEMBER }),
  reviewSessions: table(schema.reviewSessions, { key: MEMBER }),
  programs: table(schema.programs, { key: [...SERVER, "id"], listBy: MEMBER }),
  programDrafts: table(schema.programDrafts, { key: [...MEMBER, "id"], listBy: MEMBER }),
  traces: table(schema.traces, { key: [...MEMBER, "id"], listBy: MEMBER }),
  editorLinks: table(schema.editorLinks, { key: ["token"] }),
  helpMentions: table(schema.helpMentions, { key: ["requestId", "userId"] }),
  thanks: table(schema.thanks, { key: ["requestId"] }),
  shares: table(schema.shares, { key: ["id"] }),
});

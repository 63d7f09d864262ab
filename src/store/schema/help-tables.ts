// What a member asks of the group, or shows it.
import { index, integer, primaryKey, text } from "drizzle-orm/sqlite-core";
import { flag, json } from "./columns.js";
import { memberTable } from "./members.js";

/** Questions sent with Ask for help. */
export const helpRequests = memberTable(
  "help_requests",
  {
    /** Up to release 1.1.0, the id of the interaction that sent the question. */
    id: text().primaryKey(),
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
  ],
);

/** The volunteers whom a question mentions. Who asked it is not stored here. */
export const helpMentions = memberTable(
  "help_mentions",
  {
    requestId: text()
      .notNull()
      .references(() => helpRequests.id, { onDelete: "cascade" }),
  },
  (t) => [
    primaryKey({ columns: [t.requestId, t.userId] }),
    index("help_mentions_by_member").on(t.serverId, t.userId),
  ],
);

/** The member is the one who was thanked. Who thanked them is not stored here. */
export const thanks = memberTable(
  "thanks",
  { requestId: text().primaryKey(), thankedAt: integer().notNull() },
  (t) => [
    index("thanks_by_member").on(t.serverId, t.userId),
    index("thanks_by_time").on(t.serverId, t.thankedAt),
  ],
);

/** What a member posted with Share. */
export const shares = memberTable(
  "shares",
  { id: text().primaryKey(), sharedAt: integer().notNull(), post: json<object>().notNull() },
  (t) => [index("shares_by_member").on(t.serverId, t.userId, t.sharedAt)],
);

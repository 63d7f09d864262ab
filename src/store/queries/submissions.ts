import { desc, eq, sql } from "drizzle-orm";
import { attempts, pendingSubmissions as pending } from "../schema.js";
import type { MakeTable } from "../table.js";
import { type Db, inServer, MEMBER_KEY, type Member, ownedBy } from "./scope.js";

export type AttemptRow = typeof attempts.$inferSelect;
export type PendingSubmission = typeof pending.$inferInsert;

export function submissionQueries(db: Db, table: MakeTable) {
  const attemptRows = table(attempts, { key: ["interactionId"] });
  const pendingRows = table(pending, { key: ["interactionId"], listBy: [], orderBy: pending.sentAt });
  const isPending = db
    .select({ sentAt: pending.sentAt })
    .from(pending)
    .where(eq(pending.interactionId, sql.placeholder("id")))
    .prepare();
  const { interactionId, sentAt, verdict, bonus } = attempts;
  const history = db
    .select({ interactionId, sentAt, verdict, bonus })
    .from(attempts)
    .where(ownedBy(attempts, MEMBER_KEY, eq(attempts.exerciseId, sql.placeholder("exerciseId"))))
    .orderBy(sentAt, sql`rowid`)
    .prepare();
  return {
    attempt: (id: string) => attemptRows.get({ interactionId: id }),
    addAttempt: attemptRows.add,
    updateAttempt: (id: string, change: Partial<AttemptRow>) =>
      attemptRows.update({ interactionId: id }, change),
    /** Gives the option's text to the attempts that have only its letter. */
    fillInOption: (
      serverId: string,
      exerciseId: string,
      { letter, text }: { letter: string; text: string },
    ) =>
      db
        .update(attempts)
        .set({ option: sql`coalesce(${attempts.option}, ${text})` })
        .where(inServer(attempts, serverId, eq(attempts.exerciseId, exerciseId), eq(attempts.code, letter)))
        .run(),
    /** A member's attempts at one exercise, oldest first, and without their code, which can be large. */
    history: (who: Member, exerciseId: string) => history.all({ ...who, exerciseId }),
    anyAttemptId: (who: Member) =>
      db.select({ interactionId }).from(attempts).where(ownedBy(attempts, who)).get()?.interactionId,
    latestAttempts: (serverId: string, limit: number) =>
      db
        .select({
          userId: attempts.userId,
          exerciseId: attempts.exerciseId,
          verdict: attempts.verdict,
          failedCheck: attempts.failedCheck,
          diagnoses: attempts.diagnoses,
        })
        .from(attempts)
        .where(inServer(attempts, serverId))
        .orderBy(desc(attempts.sentAt))
        .limit(limit)
        .all(),

    addPending: pendingRows.add,
    changePending: (id: string, change: Partial<PendingSubmission>) =>
      pendingRows.update({ interactionId: id }, change),
    isPending: (id: string) => isPending.get({ id }) !== undefined,
    pending: () => pendingRows.list({}),
    deletePending: (id: string) => pendingRows.remove({ interactionId: id }),
  };
}

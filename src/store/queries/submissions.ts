import { desc, eq, lt, sql } from "drizzle-orm";
import { attempts, pendingSubmissions as pending, programs } from "../schema.js";
import { keepNewest } from "./keep-newest.js";
import { asSql, MEMBER_KEY, preparedWrite } from "./prepared.js";
import { type Db, inServer, type Member, ownedBy } from "./scope.js";

export type AttemptRow = typeof attempts.$inferSelect;
export type PendingSubmission = typeof pending.$inferInsert;
export type SavedProgram = typeof programs.$inferSelect;

export function submissionQueries(db: Db) {
  const attempt = db
    .select()
    .from(attempts)
    .where(eq(attempts.interactionId, sql.placeholder("id")))
    .prepare();
  const deletePending = db
    .delete(pending)
    .where(eq(pending.interactionId, sql.placeholder("id")))
    .prepare();
  const addPending = preparedWrite<PendingSubmission>((row) => db.insert(pending).values(row));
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
  const setAward = preparedWrite<{ id: string; firstSolve: number; points: number; bonus: number }>(
    ({ id, ...award }) => db.update(attempts).set(asSql(award)).where(eq(interactionId, id)),
  );
  return {
    attempt: (id: string) => attempt.get({ id }),
    addAttempt: preparedWrite<AttemptRow>((row) => db.insert(attempts).values(row)),
    setAward: (
      id: string,
      { firstSolve, points, bonus }: Pick<AttemptRow, "firstSolve" | "points" | "bonus">,
    ) => setAward({ id, firstSolve: Number(firstSolve), points, bonus }),
    updateAttempt: (id: string, change: Partial<AttemptRow>) =>
      db.update(attempts).set(change).where(eq(interactionId, id)).run(),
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
    setDiagnoses: (id: string, found: Pick<AttemptRow, "diagnoses" | "originLine">) =>
      db.update(attempts).set(found).where(eq(attempts.interactionId, id)).run(),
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

    addPending,
    changePending: (id: string, change: Partial<PendingSubmission>) =>
      db.update(pending).set(change).where(eq(pending.interactionId, id)).run(),
    isPending: (id: string) => isPending.get({ id }) !== undefined,
    pending: () => db.select().from(pending).orderBy(pending.sentAt).all(),
    deletePending: (id: string) => deletePending.run({ id }),

    program: (serverId: string, id: string) =>
      db
        .select()
        .from(programs)
        .where(inServer(programs, serverId, eq(programs.id, id)))
        .get(),
    addProgram: (row: SavedProgram) => db.insert(programs).values(row).run(),
    keepNewestPrograms: (who: Member, count: number) => keepNewest(db, programs, who, count),
    deleteProgramsBefore: (time: number) => db.delete(programs).where(lt(programs.savedAt, time)).run(),
  };
}

import { accessSync, constants } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import { backupDatabase } from "./backup.js";
import {
  checkDatabaseFile,
  createDatabase,
  databasePath,
  hasDatabase,
  MIGRATIONS,
  markFolderAsUsed,
} from "./database-file.js";
import { erasure } from "./erasure.js";
import { StoreError, withStoreErrors } from "./errors.js";
import { lockFolder } from "./lock.js";
import { plainTables } from "./plain-tables.js";
import { activityQueries } from "./queries/activity.js";
import { boardQueries } from "./queries/boards.js";
import { dailyQueries } from "./queries/daily.js";
import { designNoteQueries } from "./queries/design-notes.js";
import { futureQueries } from "./queries/future.js";
import { helpQueries } from "./queries/help.js";
import { type MemberRow, memberQueries } from "./queries/members.js";
import { outboxQueries } from "./queries/outbox.js";
import { regradeQueries } from "./queries/regrades.js";
import { retentionQueries } from "./queries/retention.js";
import type { Member } from "./queries/scope.js";
import { streakDayQueries } from "./queries/streak-days.js";
import { submissionQueries } from "./queries/submissions.js";
import { workQueries } from "./queries/work.js";
import { sharedCommit } from "./shared-commit.js";
import { reuseStatements } from "./statement-cache.js";
import { type Transaction, tableMaker } from "./table.js";

const FLUSH_RETRY_MS = 1000;

export type Store = ReturnType<typeof storeOn>;

/** Opens the folder's database for one bot, creating or migrating it. Throws StoreError. */
export function openStore(dataDir: string, migrationsFolder = MIGRATIONS): Store {
  const path = databasePath(dataDir);
  const unlock = lockFolder(dataDir);
  let sqlite: Database.Database | undefined;
  try {
    if (!hasDatabase(dataDir)) createDatabase(path, migrationsFolder);
    // A damaged table would otherwise show only when a member's command reads it.
    const { pending } = checkDatabaseFile(path, migrationsFolder);
    if (pending > 0) {
      backupDatabase(dataDir, join(dataDir, `dunder-before-migration-${Date.now()}.db`));
    }
    return withStoreErrors(path, () => {
      // SQLite would open a write-protected file without complaint, and fail at a member's first solve.
      accessSync(path, constants.W_OK);
      markFolderAsUsed(dataDir);
      sqlite = new Database(path);
      sqlite.pragma("journal_mode = WAL");
      // An answer that was acknowledged must survive a power cut, and erased data must not stay in free pages.
      sqlite.pragma("synchronous = FULL");
      sqlite.pragma("secure_delete = ON");
      // A migration that rebuilds a table would otherwise cascade when it drops the old one.
      sqlite.pragma("foreign_keys = OFF");
      if (pending > 0) migrate(drizzle(sqlite), { migrationsFolder });
      sqlite.pragma("foreign_keys = ON");
      // Waiting for another program's lock would freeze the bot for everyone. A write fails at once instead.
      sqlite.pragma("busy_timeout = 0");
      return storeOn(sqlite, unlock);
    });
  } catch (error) {
    sqlite?.close();
    unlock();
    throw error;
  }
}

function storeOn(sqlite: Database.Database, unlock: () => void) {
  reuseStatements(sqlite);
  const db = drizzle(sqlite, { casing: "snake_case" });
  const inTransaction = sqlite.transaction((action: () => unknown) => action());
  let reportDamage: (error: StoreError) => void;
  const damaged = new Promise<StoreError>((resolve) => {
    reportDamage = resolve;
  });
  function transaction<T>(action: () => T): T {
    try {
      return withStoreErrors(sqlite.name, () => inTransaction.immediate(action) as T);
    } catch (error) {
      if (error instanceof StoreError && error.reason === "corrupt") reportDamage(error);
      throw error;
    }
  }

  let flushTimer: NodeJS.Timeout | undefined;
  /**
   * Empties the write-ahead log, which still holds the old contents of deleted rows. That is not possible while
   * another program reads the database, as a backup does, so it is retried until it has worked.
   */
  function flushLog(): void {
    clearTimeout(flushTimer);
    try {
      if (sqlite.pragma("wal_checkpoint(TRUNCATE)", { simple: true }) === 0) return;
    } catch {
      // The disk is full or failing. The next write reports that.
    }
    flushTimer = setTimeout(flushLog, FLUSH_RETRY_MS).unref();
  }
  // A crash may have come between an erasure and its flush.
  flushLog();

  // A nested transaction would cost two more statements, and a single write is undone by SQLite if it fails.
  const inSomeTransaction: Transaction = (action) => (sqlite.inTransaction ? action() : transaction(action));
  const table = tableMaker(db, inSomeTransaction);
  const members = memberQueries(db, table, inSomeTransaction);
  return {
    ...plainTables(table),
    members,
    streakDays: streakDayQueries(db, table),
    work: workQueries(db, table),
    submissions: submissionQueries(db, table),
    designNotes: designNoteQueries(db, table),
    boards: boardQueries(db, table),
    daily: dailyQueries(db, table),
    activity: activityQueries(db),
    help: helpQueries(db, table),
    outbox: outboxQueries(db, table, sqlite),
    regrades: regradeQueries(db, table),
    retention: retentionQueries(db),
    future: futureQueries(db),
    erasure: erasure(db, transaction, flushLog),

    /**
     * All of `action` is on disk when it returns, or none of it. Every write goes through here, and those of
     * `table.ts` do so by themselves.
     */
    transaction,

    /**
     * Like `transaction`, but it does not wait for the disk. A crash of the bot loses nothing. A power cut before
     * the next commit may undo it, so use it only for what Dunder would then write again.
     */
    unsyncedTransaction<T>(action: () => T): T {
      if (sqlite.inTransaction) return action();
      sqlite.exec("PRAGMA synchronous = NORMAL");
      try {
        return transaction(action);
      } finally {
        sqlite.exec("PRAGMA synchronous = FULL");
      }
    },

    /** A transaction that stores something about a member. If they have no row, as after an erasure, it is dropped. */
    writeFor: <T>(who: Member, action: (member: MemberRow) => T): T | undefined =>
      transaction(() => {
        const member = members.get(who);
        return member && action(member);
      }),

    /**
     * Like `transaction`, for writes that come in bursts: several share one commit. `action` may be retried,
     * so it must have no effect outside the database.
     */
    sharedTransaction: sharedCommit(transaction),

    flushLog,

    /** Resolves if a transaction finds the file damaged. More writes could only make that worse. */
    damaged,

    close(): void {
      clearTimeout(flushTimer);
      sqlite.close();
      unlock();
    },
  };
}

import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { rm, stat, statfs } from "node:fs/promises";
import { join } from "node:path";
import type { Logger } from "pino";
import { type Clock, DAY, HOUR } from "../time/clock.js";
import { backupInBackground } from "./backup.js";
import { databasePath, requireDatabase } from "./database-file.js";

const DAILY_NAME = /^dunder-\d{4}-\d\d-\d\d\.db$/;
const MIGRATION_NAME = /^dunder-before-migration-(\d+)\.db$/;
/** Long enough to go back to the previous version. It must end, because the copy holds data erased since. */
const MIGRATION_BACKUP_KEPT = 30 * DAY;

export const backupFolder = (dataDir: string): string => join(dataDir, "backups");

/** The paths of the daily backups, oldest first. */
export function listDailyBackups(dataDir: string): string[] {
  const folder = backupFolder(dataDir);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => DAILY_NAME.test(name)) : [];
  return names.sort().map((name) => join(folder, name));
}

export async function freeBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder);
  return bavail * bsize;
}

/** Makes one backup for each day in UTC, and keeps the newest `kept` of them. */
export class DailyBackups {
  readonly #stopping = new AbortController();
  #running?: Promise<void>;
  #failedAt = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly dataDir: string,
    private readonly kept: number,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {}

  /**
   * Makes today's backup unless it exists. It never rejects: a failure is logged, and retried an hour later.
   */
  async runIfDue(): Promise<void> {
    if (this.#stopping.signal.aborted || this.clock.now() - this.#failedAt < HOUR) return;
    this.#running ??= this.#run()
      .catch((error: unknown) => {
        this.#failedAt = this.clock.now();
        if (!this.#stopping.signal.aborted)
          this.logger.error({ err: error }, "Could not make the daily backup. Trying again in an hour");
      })
      .finally(() => {
        this.#running = undefined;
      });
    await this.#running;
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
  }

  async #run(): Promise<void> {
    const folder = backupFolder(this.dataDir);
    const target = join(folder, `dunder-${new Date(this.clock.now()).toISOString().slice(0, 10)}.db`);
    await this.#removeOldMigrationBackups();
    if (this.kept === 0 || existsSync(target)) return;
    requireDatabase(this.dataDir);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // A crash during a backup leaves its partial file.
    for (const name of readdirSync(folder))
      if (/^dunder-[\d-]+\.db\.partial/.test(name)) await rm(join(folder, name));
    if ((await freeBytes(folder)) < 2 * (await stat(databasePath(this.dataDir))).size)
      throw new Error(
        `The disk that holds ${folder} is nearly full: free some space, or lower DUNDER_BACKUPS.`,
      );
    await backupInBackground(this.dataDir, target, this.#stopping.signal);
    // Old backups go only after the new one is whole. The new one stays even if the clock was once ahead.
    const others = listDailyBackups(this.dataDir).filter((path) => path !== target);
    for (const path of others.slice(0, Math.max(0, others.length + 1 - this.kept))) await rm(path);
    this.logger.info({ path: target }, "Made the daily backup");
  }

  async #removeOldMigrationBackups(): Promise<void> {
    for (const name of readdirSync(this.dataDir)) {
      const madeAt = Number(MIGRATION_NAME.exec(name)?.[1]);
      if (this.clock.now() - madeAt > MIGRATION_BACKUP_KEPT) await rm(join(this.dataDir, name));
    }
  }
}

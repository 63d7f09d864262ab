import type { Logger } from "pino";
import type { Bot } from "../discord/bot.js";
import type { DiscordWork } from "../discord/features.js";
import type { DailyBackups } from "../store/daily-backups.js";
import type { Study } from "../study/study.js";
import { type Clock, HOUR } from "../time/clock.js";
import { isoDate } from "../time/days.js";

const TICK_MS = 20_000;

interface PeriodicTask {
  name: string;
  /** The least time between two runs. Without it, the task runs at every tick and itself asks what is due. */
  every?: number;
  /** It can take minutes, and the next tick, with its daily posts, must not wait for it. */
  isSlow?: boolean;
  run(signal: AbortSignal): unknown;
}

interface Parts {
  study: Study;
  bot: Bot;
  discord: DiscordWork;
  backups: DailyBackups;
  erasesOldData: boolean;
  logger: Logger;
}

/** Everything that Dunder does by the clock. */
export function periodicTasks(parts: Parts): PeriodicTask[] {
  const { study, bot, discord, backups } = parts;
  return [
    { name: "check the clock", run: () => checkClock(parts) },
    { name: "register the commands", run: () => bot.registerCommands() },
    { name: "send posts, edits and reminders", run: () => discord.sendWhatIsDue(bot.client) },
    { name: "resume regrades", run: () => discord.resumeRegrades(bot.client) },
    { name: "delete old programs and traces", every: HOUR, run: () => study.programs.deleteOld() },
    { name: "erase old data", every: HOUR, isSlow: true, run: (signal) => eraseOldData(parts, signal) },
    { name: "make the daily backup", isSlow: true, run: () => backups.runIfDue() },
  ];
}

async function checkClock({ study, bot, logger }: Parts): Promise<void> {
  for (const { serverId, lastDay, isRepaired } of await study.clockCheck.run(bot.discordTime)) {
    const found = `This server has data dated ${isoDate(lastDay)}, which is in the future.`;
    const next = isRepaired
      ? "This machine's clock was ahead then and is right now, so I have moved its posts, points and streak days back."
      : "This machine's clock differs from Discord's, so I have changed nothing, and its posts wait. Correct the clock, and restart Dunder.";
    logger.warn({ serverId }, `${found} ${next}`);
  }
}

/** Erases the data of members who left and of servers that removed the bot, when it is due. */
async function eraseOldData(
  { study, bot, erasesOldData, logger }: Parts,
  signal: AbortSignal,
): Promise<void> {
  const { retention } = study;
  retention.recordAbsences(bot.serverIds());
  if (!erasesOldData) return;
  for (let who = retention.nextExpiredMember(); who; who = retention.nextExpiredMember()) {
    await retention.erase(who, signal);
    if (signal.aborted) return;
    logger.info({ serverId: who.serverId }, "Erased a member who left a year ago");
  }
  for (const serverId of retention.expiredServerIds()) {
    if (!(await bot.wasRemovedFrom(serverId))) continue;
    await retention.erase({ serverId }, signal);
    study.content.forget(serverId);
    if (signal.aborted) return;
    logger.info({ serverId }, "Erased a server that removed the bot 90 days ago");
  }
}

export interface PeriodicWork {
  /** Runs the tasks that are due now, after any tick that is under way. */
  tick(): Promise<void>;
  /** Asks the slow tasks to end, and waits for all. */
  stop(): Promise<void>;
}

/** Ticks at once, and then every 20 seconds. A task never runs twice at once, and its failure stops no other. */
export function startPeriodicWork(tasks: PeriodicTask[], clock: Clock, logger: Logger): PeriodicWork {
  const stopping = new AbortController();
  const running = new Map<PeriodicTask, Promise<unknown>>();
  const startedAt = new Map<PeriodicTask, number>();

  async function runIfDue(task: PeriodicTask): Promise<void> {
    // The distance counts in both directions, because the clock may have been set back.
    const rested = Math.abs(clock.now() - (startedAt.get(task) ?? -Infinity));
    if (stopping.signal.aborted || running.has(task) || rested < (task.every ?? 0)) return;
    startedAt.set(task, clock.now());
    const work = (async () => task.run(stopping.signal))()
      .catch((error: unknown) => logger.warn({ err: error }, `Could not ${task.name}. Trying again later`))
      .finally(() => running.delete(task));
    running.set(task, work);
    if (!task.isSlow) await work;
  }

  let lastTick = Promise.resolve();
  let ticksDue = 0;
  function tick(): Promise<void> {
    ticksDue++;
    lastTick = lastTick.then(async () => {
      await Promise.all(tasks.map(runIfDue));
      ticksDue--;
    });
    return lastTick;
  }

  void tick();
  const timer = setInterval(() => ticksDue === 0 && tick(), TICK_MS);
  return {
    tick,
    async stop() {
      clearInterval(timer);
      stopping.abort();
      await Promise.all([lastTick, ...running.values()]);
    },
  };
}

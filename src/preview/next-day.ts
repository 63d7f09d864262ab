import { localDay, localTime } from "../time/days.js";
import type { Scene } from "./scene.js";

/** A time of day: minutes after midnight in a zone. */
export interface DailyTime {
  zone: string;
  minute: number;
}

/**
 * Moves the clock to tomorrow's time for the daily post. On the way it stops for the bot's periodic work at the
 * time of today's post and of each reminder, because the bot sends neither once its day is over.
 */
export async function stepToNextDay(
  clock: Scene["clock"],
  post: DailyTime,
  reminders: DailyTime[],
  tick: () => Promise<void>,
): Promise<void> {
  const now = clock.now();
  const inDays = (days: number, { zone, minute }: DailyTime): number =>
    localTime(localDay(now, zone) + days, minute, zone);
  const target = inDays(1, post);
  const stops = [post, ...reminders]
    .flatMap((time) => [0, 1, 2].map((days) => inDays(days, time)))
    .filter((stop) => now < stop && stop < target);
  for (const stop of [...stops.sort((a, b) => a - b), target]) {
    clock.aheadMs += Math.max(0, stop - clock.now());
    await tick();
  }
}

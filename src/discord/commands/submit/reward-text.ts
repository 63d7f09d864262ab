import type { Reward } from "../../../practice/types.js";
import type { Withheld } from "../../../study/points.js";
import type { Streak } from "../../../study/streaks/streaks.js";
import { lines, plural, sentence } from "../../ui/text.js";

const NO_POINTS: Record<Withheld, string> = {
  "already-solved": "You had solved this before, so there are no new points.",
  "solution-opened": "No points this time, because you opened the solution first.",
  "not-first-try": "No points this time: a choice earns them on the first try only.",
};

export function streakNews({ length }: Streak): string {
  return length === 1
    ? "🔥 Day 1 of a new streak. Come back tomorrow!"
    : `🔥 That makes a **${length}-day streak**.`;
}

/** What a pass earned, in Markdown. */
export function rewardText(reward: Reward): string {
  const { points, bonus, withheld, totalPoints, newStreakDay, streak, finishedLesson } = reward;
  const total = ` You have ${totalPoints.toLocaleString("en")} in all.`;
  const halved = withheld === "not-first-try" ? " (half, after a wrong answer)" : "";
  const explainsNoPoints = withheld && points === 0 && !(bonus > 0 && withheld === "already-solved");
  return lines(
    points > 0 && `⭐ **+${plural(points, "point")}**${halved}.${bonus > 0 ? "" : total}`,
    explainsNoPoints && NO_POINTS[withheld],
    bonus > 0 && `📅 **+${plural(bonus, "point")}** for the day's exercise.${total}`,
    newStreakDay && streakNews(streak),
    finishedLesson && `🎓 You have finished the lesson **${sentence(finishedLesson)}**!`,
  );
}

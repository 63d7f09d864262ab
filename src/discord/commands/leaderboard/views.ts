import { type APIEmbed, ButtonStyle } from "discord.js";
import type { Lesson } from "../../../course/model.js";
import type { Board, BoardPage, OwnRank, Place, Standing, Winners } from "../../../study/leaderboard.js";
import type { Goal } from "../../../study/term/week-reports.js";
import type { Day } from "../../../time/days.js";
import { buttonId } from "../../routes.js";
import { pageButtons } from "../../ui/buttons.js";
import { goalText, shownName } from "../../ui/group-text.js";
import { button, buttonRows, COLOUR, card, mainButton, type View } from "../../ui/message.js";
import { lines, paragraphs, plural, sentence } from "../../ui/text.js";
import { dateRange, fromNow } from "../../ui/time-text.js";
import { lessonName } from "../lesson/page-view.js";

export const BOARDS: Record<Board, { tab: string; title: string; empty: string }> = {
  week: { tab: "Week", title: "This week", empty: "No points yet this week. Be the first!" },
  month: { tab: "Month", title: "This month", empty: "No points yet this month. Be the first!" },
  term: { tab: "Term", title: "This term", empty: "No points yet this term. Be the first!" },
  all: { tab: "All time", title: "All time", empty: "Solve an exercise to get on the board." },
  streaks: { tab: "Streaks", title: "Longest running streaks", empty: "No streak is running." },
  helpers: {
    tab: "Helpers",
    title: "Most thanked helpers",
    empty: "Nobody has been thanked yet. `/me helper` lets you volunteer.",
  },
};

const MEDALS = [" 🥇", " 🥈", " 🥉"];

const scoreText = (board: Board, score: number): string =>
  plural(score, board === "streaks" ? "day" : board === "helpers" ? "thank-you" : "point");

/** Ranks are code, which lines them up and keeps Markdown from renumbering a tie as a list. */
function rowsText(board: Board, rows: (Place & Partial<Standing>)[], ownId?: string): string {
  const width = String(rows.at(-1)?.rank).length;
  const texts = rows.map(({ rank, name, score, userId }) => {
    const shown = board === "streaks" ? `${scoreText(board, score)} 🔥` : score.toLocaleString("en");
    const mark = `${(board !== "streaks" && MEDALS[rank - 1]) || ""}${ownId && userId === ownId ? " ← you" : ""}`;
    return `\`${`#${rank}`.padStart(width + 1)}\` ${shownName(name)} · **${shown}**${mark}`;
  });
  return texts.join("\n") || BOARDS[board].empty;
}

export interface BoardSection {
  board: Board;
  rows: Standing[];
}

/** The message that stays in the leaderboard channel. */
export function channelBoardView(
  sections: BoardSection[],
  weekEndsAt: number,
  week?: { lesson?: Lesson; goal: Goal },
): View {
  const isReached = week && week.goal.solved >= week.goal.target;
  return card({
    color: COLOUR.notice,
    title: "🏆 Leaderboard",
    description: paragraphs(
      week?.lesson && `📖 ${sentence(lessonName(week.lesson))}`,
      week && lines(isReached ? "🎉 **We reached our goal!**" : "🎯 **Our goal**", goalText(week.goal)),
      `-# The week ends ${fromNow(weekEndsAt)}.`,
    ),
    fields: sections.map(({ board, rows }) => ({ name: BOARDS[board].title, value: rowsText(board, rows) })),
    components: buttonRows([
      mainButton("My place", buttonId("board", { board: "week", page: 0 }), "🏆"),
      button("My progress", buttonId("progress"), { emoji: "📈" }),
    ]),
  });
}

function placeText(board: Board, { rank, score, hidden, total }: OwnRank): string {
  if (rank === undefined && board === "helpers") return "**You:** no thanks yet";
  if (rank === undefined) return `**You:** no ${board === "streaks" ? "streak running" : "points here yet"}`;
  const place = hidden ? `would be #${rank}` : `#${rank} of ${total.toLocaleString("en")}`;
  const line = `**You:** ${place}, with ${scoreText(board, score)}`;
  return hidden ? `${line}\n-# You are hidden from boards. \`/me privacy\` changes that.` : line;
}

export function boardPageView(
  board: Board,
  { rows, page, pages, own }: BoardPage,
  ownId: string,
  hasTermBoard: boolean,
): View {
  const boards = Object.entries(BOARDS).filter(([each]) => each !== "term" || hasTermBoard || each === board);
  const tabs = boards.map(([each, { tab }]) =>
    // The last argument only keeps a tab's id apart from that of Previous.
    button(tab, buttonId("board", { board: each, page: 0, tab: "tab" }), {
      style: each === board ? ButtonStyle.Primary : undefined,
    }),
  );
  return card({
    color: COLOUR.notice,
    title: `🏆 ${BOARDS[board].title}`,
    description: paragraphs(rowsText(board, rows, ownId), placeText(board, own)),
    footer: pages > 1 && `Page ${page + 1} of ${pages.toLocaleString("en")}`,
    components: buttonRows(
      tabs,
      pageButtons(page, pages, (to) => buttonId("board", { board, page: to })),
    ),
  });
}

export function winnersText({ winners, moreWinners }: Winners): string {
  if (winners.length === 0) return "The winners are no longer on the boards.";
  return lines(rowsText("week", winners), moreWinners > 0 && `…and ${moreWinners} more with the same score.`);
}

export function winnersEmbed(monday: Day, week: Winners): APIEmbed {
  return {
    color: COLOUR.passed,
    author: { name: dateRange(monday, monday + 6) },
    title: "🎉 Winners of the week",
    description: winnersText(week),
    footer: { text: `${plural(week.total, "member")} earned points. A new week has begun.` },
  };
}

import { ButtonStyle } from "discord.js";
import { filledProgram, type GapPicks, readFillAnswer } from "../../../../course/kinds/fill.js";
import {
  letteredPieces,
  orderedProgram,
  PIECE_LETTERS,
  readOrderAnswer,
} from "../../../../course/kinds/order.js";
import type { BoardInput, GapsBoard, LinesBoard, Task } from "../../../../course/task.js";
import { buttonId, selectId } from "../../../routes.js";
import {
  type ActionRow,
  type Button,
  button,
  buttonRows,
  card,
  selectRow,
  type View,
} from "../../../ui/message.js";
import { codeBlock, digest, paragraphs, sentence, splitMarkdown } from "../../../ui/text.js";

/** The whole statement is in the message from which the board was opened. */
const STATEMENT_LENGTH = 1200;

/** Set when the puzzle is a question of a review. */
export interface InReview {
  sessionId?: string;
  index?: number;
}

type BoardArgs = InReview & { exerciseId: string; version: string };

interface Layout {
  work: string;
  instruction: string;
  components: ActionRow[];
}

/** Names what the picks in a custom id refer to, so that an old board is recognised after an edit. */
export function boardVersion(input: BoardInput): string {
  const choices =
    input.layout === "lines" ? input.pieces : input.gaps.map((gap) => gap.map(({ text }) => text));
  return digest(choices, 4);
}

const lettersOf = (picks: number[]): string => picks.map((index) => PIECE_LETTERS[index]).join("");
const linePicks = (board: LinesBoard, picks: string): number[] => readOrderAnswer(board, picks) ?? [];
const gapPicks = ({ gaps }: GapsBoard, picks: string): GapPicks =>
  gaps.map((options, gap) => (options[Number(picks[gap])] ? Number(picks[gap]) : undefined));

/** The picks that give an earlier answer, or none if that answer no longer fits the puzzle. */
export function picksOf(input: BoardInput, answer: string): string {
  return input.layout === "lines"
    ? lettersOf(linePicks(input, answer))
    : (readFillAnswer(input, answer) ?? []).join("");
}

export function withGapFilled(picks: string, gap: number, option: string): string {
  return `${picks.padEnd(gap, "-").slice(0, gap)}${option}${picks.slice(gap + 1)}`;
}

export function programOnBoard(input: BoardInput, picks = ""): string {
  return input.layout === "lines"
    ? orderedProgram(input, linePicks(input, picks))
    : filledProgram(input, gapPicks(input, picks));
}

function checkButton(args: BoardArgs & { picks: string }, isReady: boolean): Button {
  const { sessionId, index = 0 } = args;
  const id = sessionId
    ? buttonId("review-puzzle", { ...args, sessionId, index })
    : buttonId("puzzle-check", args);
  return button("Check", id, { style: ButtonStyle.Success, disabled: !isReady });
}

function linesLayout(board: LinesBoard, picks: number[], args: BoardArgs): Layout {
  const idOf = (next: number[], clear?: "clear") =>
    buttonId("order", { ...args, picks: lettersOf(next), clear });
  // A used letter stays in its place, so that the other buttons do not move under the member's thumb.
  const letters = board.pieces.map((_, index) =>
    button(lettersOf([index]), idOf([...picks, index]), {
      style: ButtonStyle.Primary,
      disabled: picks.includes(index),
    }),
  );
  const left = letteredPieces(board, picks);
  const isEmpty = picks.length === 0;
  return {
    work: paragraphs(
      `**Your program**\n${codeBlock(orderedProgram(board, picks) || "# Your first line goes here.", "python")}`,
      left && `**Lines to choose from**\n${codeBlock(left, "python")}`,
    ),
    instruction: "Tap the letters in order. Leave out wrong lines.",
    components: buttonRows(letters, [
      button("Undo", idOf(picks.slice(0, -1)), { disabled: isEmpty }),
      button("Clear", idOf([], "clear"), { disabled: isEmpty }),
      checkButton({ ...args, picks: lettersOf(picks) }, !isEmpty),
    ]),
  };
}

function gapsLayout(board: GapsBoard, picks: GapPicks, boardArgs: BoardArgs): Layout {
  const args = { ...boardArgs, picks: picks.map((pick) => pick ?? "-").join("") };
  const menus = board.gaps.map((options, gap) =>
    selectRow(
      selectId("gap", { ...args, gap }),
      `Choose for gap ${gap + 1}`,
      // A closed menu shows only the chosen label, so the label names its gap.
      options.map(({ text }, index) => ({
        label: `${gap + 1}:  ${text}`,
        value: String(index),
        default: picks[gap] === index,
      })),
    ),
  );
  return {
    work: codeBlock(filledProgram(board, picks), "python"),
    instruction: "Choose an option for each gap, then press Check.",
    components: [...menus, ...buttonRows([checkButton(args, !picks.includes(undefined))])],
  };
}

export function boardView(task: Task<BoardInput>, picks = "", { sessionId, index }: InReview = {}): View {
  const { input } = task;
  const args = { exerciseId: task.id, version: boardVersion(input), sessionId, index };
  const { work, instruction, components } =
    input.layout === "lines"
      ? linesLayout(input, linePicks(input, picks), args)
      : gapsLayout(input, gapPicks(input, picks), args);
  return card({
    author: index !== undefined && `Review · question ${index + 1}`,
    title: `${index === undefined ? "🧩" : "🔁"} ${sentence(task.title)}`,
    description: paragraphs(splitMarkdown(task.statement, STATEMENT_LENGTH)[0], work),
    footer: instruction,
    components,
  });
}
